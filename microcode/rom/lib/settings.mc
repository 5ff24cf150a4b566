// The settings behind ⎕IO, ⎕CT, ⎕PP, ⎕PW, ⎕RL and ⎕PR.

import lib/real

pub enum { ORIGIN, TOLERANCE, PRECISION, WIDTH, LINK }
pub const SETTINGS = LINK + 1
/// ⎕PR came later, and is numbered after the system variables. Its low three bits follow LINK's.
pub const PROMPT = 8 + SETTINGS

/// What ⍞ gives for the positions of a prompt: nothing, the prompt, or from REPLACED on, a character.
pub enum { LEFT_OUT, KEPT, REPLACED }
pub register prompt_replacement

pub register index_origin, tolerance, print_precision, print_width, random_link
/// The tolerance times 2^64, so that a comparison needs no real arithmetic.
pub register tolerance_fraction

const USUAL_TOLERANCE = 0x361C_25C2_6849_7682  // 1E¯13

pub routine clear_settings() {
    put_setting(ORIGIN, 1)
    put_setting(TOLERANCE, USUAL_TOLERANCE)
    put_setting(PRECISION, 10)
    put_setting(WIDTH, 80)
    put_setting(LINK, 16807)
}

/// The tolerance is a real; the others are integers.
pub routine setting(which) -> number {
    match which {
        ORIGIN => return index_origin
        TOLERANCE => return tolerance
        PRECISION => return print_precision
        WIDTH => return print_width
        LINK => return random_link
        PROMPT => return prompt_replacement
    }
}

pub routine put_setting(which, number) {
    match which {
        ORIGIN => index_origin = number
        TOLERANCE => {
            tolerance = number
            tolerance_fraction = (number << 8) >>> (-binary_power(number) - 56)
        }
        PRECISION => print_precision = number
        WIDTH => print_width = number
        LINK => random_link = number
        PROMPT => prompt_replacement = number
    }
}
