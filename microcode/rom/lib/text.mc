// ⎕A, and ⎕FI and ⎕VI, which read numbers from text without executing it.

import lib/base, lib/characters, lib/decimal, lib/recovery, lib/services

const CAPITALS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

pub routine capitals() -> letters {
    let letters = make_vector(CHARACTER, string_length(CAPITALS))
    for index in 0..count(letters) { byte[elements(letters), index] = string_character(CAPITALS, index) }
    return letters
}

/// ⎕FI: the number that each field spells, or 0.
pub routine numbers_in(text) -> numbers {
    return read_fields(text, REAL)
}

/// ⎕VI: whether each field spells a number.
pub routine validity(text) -> truths {
    return read_fields(text, INTEGER)
}

/// Fields are parted by blanks and controls. Only the host knows the codes that it has lent to those.
inline is_gap(points, index) = int[elements(points), index] <= 0x20

/// The result holds numbers if its `kind` is REAL, and otherwise truth values.
routine read_fields(text, kind) -> result {
    check_text(text)
    let points, fields = ask_host(UNICODE, text, text), 0
    for index in 0..count(text) {
        if not is_gap(points, index) and (index == 0 or is_gap(points, index - 1)) { fields += 1 }
    }
    let result, spelling, end = make_vector(kind, fields), make_vector(CHARACTER, count(text)), 0
    for field in 0..fields {
        while is_gap(points, end) { end += 1 }
        let start = end
        while end != count(text) and not is_gap(points, end) { end += 1 }
        let is_number, x = read_field(elements(text) + start, elements(text) + end, elements(spelling))
        if kind == REAL { long[elements(result), field] = x } else { int[elements(result), field] = is_number }
    }
    return result
}

enum { OTHER, DIGIT, SIGN, POINT, LETTER_E, CLASSES }

table CLASS_OF[256] = ['0'..='9': DIGIT, '¯': SIGN, '-': SIGN, '+': SIGN, '.': POINT, 'E': LETTER_E, 'e': LETTER_E]

/// How much of a number has been read. It may end in the states from WHOLE on.
enum { WRONG, START, SIGNED, BARE_POINT, AT_E, E_SIGNED, WHOLE, FRACTION, EXPONENT }

table NEXT_STATE = [
//  other  digit     sign      point       E
    WRONG, WRONG,    WRONG,    WRONG,      WRONG,  // WRONG
    WRONG, WHOLE,    SIGNED,   BARE_POINT, WRONG,  // START
    WRONG, WHOLE,    WRONG,    BARE_POINT, WRONG,  // SIGNED
    WRONG, FRACTION, WRONG,    WRONG,      WRONG,  // BARE_POINT
    WRONG, EXPONENT, E_SIGNED, WRONG,      WRONG,  // AT_E
    WRONG, EXPONENT, WRONG,    WRONG,      WRONG,  // E_SIGNED
    WRONG, WHOLE,    WRONG,    FRACTION,   AT_E,   // WHOLE
    WRONG, FRACTION, WRONG,    WRONG,      AT_E,   // FRACTION
    WRONG, EXPONENT, WRONG,    WRONG,      WRONG,  // EXPONENT
]

/// Checks a field while it copies it to `spelling`, with its signs as APL writes them.
routine read_field(start, end, spelling) -> is_number, x {
    let state, to = START, spelling
    for place in start..end {
        let character = byte[place]
        state = NEXT_STATE[state * CLASSES + CLASS_OF[character]]
        if character == '+' { continue }
        if character == '-' { character = '¯' }
        byte[to] = character
        to += 1
    }
    if state < WHOLE { return 0, 0 }
    let kind, number, _ = read_number(spelling, to)
    if kind == INTEGER { number = real_of(number) }
    return kind != 0, number
}
