// Where formatted characters go: to the printer, into an array, or nowhere, to be counted.

import lib/ports, lib/settings, lib/work_area

pub enum { PRINTING, COUNTING }

/// PRINTING, COUNTING, or else the address for the next character.
pub register destination
/// How many characters the line has so far.
pub register line_length

const CONTINUATION_INDENT = 6

pub routine put(character) {
    line_length += 1
    if destination == PRINTING {
        port[PRINTER_PORT] = character
        if character == '\n' {
            line_length = 0
            heed_interrupt()
        }
    } else if destination != COUNTING {
        byte[destination] = character
        destination += 1
    }
}

pub routine put_blanks(count) {
    for _ in 0..count { put(' ') }
}

/// Goes on to an indented line if `wanted` more characters would pass ⎕PW, and says whether it did.
pub routine fold_before(wanted) -> folded {
    if destination != PRINTING or line_length + wanted <= print_width or line_length <= CONTINUATION_INDENT { return 0 }
    put('\n')
    put_blanks(CONTINUATION_INDENT)
    return 1
}

/// Sends characters elsewhere, until `back_to_printer` is given the line length that this gives.
pub inline divert(to) -> printed {
    let printed = line_length
    destination = to
    line_length = 0
    return printed
}

pub inline back_to_printer(printed) {
    destination = PRINTING
    line_length = printed
}
