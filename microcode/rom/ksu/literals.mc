// The scanner's part that makes literals of numbers and strings.

import draft, errors, lib/base, lib/characters, lib/decimal, lib/services, source, tokens

pub routine at_number() -> truth {
    let distance = ahead(0) == '¯'
    distance += ahead(distance) == '.'
    return is_digit(ahead(distance))
}

/// Starts a literal, and gives the place for its data. An odd character is padded with a blank.
routine start_literal(kind, count, is_scalar) -> data {
    let bytes = (count * element_bytes(kind) + 1) & -2
    let before = Literal.vector_data
    if is_scalar { before = Literal.scalar_data }
    if before + bytes > 2 * 0xFFFF or count > 0xFFFF { before = Literal.long_data }
    let literal = extend_draft(before + bytes)
    byte[literal + before + bytes - 1] = ' '
    if is_scalar {
        literal.literal_descriptor = SCALAR_LITERAL | MODES[kind]
    } else {
        literal.literal_descriptor = VECTOR_LITERAL | MODES[kind]
        literal.literal_halfwords, literal.literal_count = (before + bytes) >> 1, count
        if before == Literal.long_data { literal.literal_halfwords, literal.literal_count, literal.long_count = 0, 0, count }
    }
    return literal + before
}

/// One real makes them all real, so they are read twice.
pub routine scan_numbers() -> error {
    let start, count, kind = cursor, 0, INTEGER
    while at_number() {
        let own_kind, _, after = read_number(cursor, text_end)
        cursor = after
        if own_kind == 0 { return TOO_LARGE }
        if ahead(0) == '.' { return BAD_NUMBER }
        kind = max(kind, own_kind)
        count += 1
        skip_blanks()
    }
    let data, step = start_literal(kind, count, count == 1), element_bytes(kind)
    cursor = start
    for place in data..data + count * step by step {
        skip_blanks()
        let own_kind, number, after = read_number(cursor, text_end)
        if own_kind != kind { number = real_of(number) }
        store(kind, place, number)
        cursor = after
    }
    return 0
}

pub routine scan_string() -> error {
    let from, count = cursor + 1, 0
    loop {
        cursor += 1
        if cursor == text_end { return OPEN_QUOTE }
        if byte[cursor] == '\'' {
            cursor += 1
            if ahead(0) != '\'' { break }
        }
        count += 1
    }
    let data = start_literal(CHARACTER, count, count == 1)
    for place in data..data + count {
        byte[place] = byte[from]
        from += 1 + (byte[from] == '\'')
    }
    return 0
}

/// A string in double quotes is always a vector, and may have escapes.
pub routine scan_double_quoted() -> error {
    cursor += 1
    let start, count = cursor, 0
    while ahead(0) != '"' or ahead(1) == '"' {
        if cursor == text_end { return OPEN_QUOTE }
        cursor += 1 + at_escape()
        count += 1
    }
    let data = start_literal(CHARACTER, count, 0)
    cursor = start
    for place in data..data + count {
        let character = ahead(0)
        if at_escape() {
            cursor += 1
            character = escaped(ahead(0))
        }
        byte[place] = character
        cursor += 1
    }
    cursor += 1
    return 0
}

/// The code point that each letter stands for after a backslash.
table CONTROLS[256] = ['a': 7, 'b': 8, 't': 9, 'n': 10, 'v': 11, 'f': 12, 'r': 13]

/// Whether the next two characters stand for one.
routine at_escape() -> truth {
    let first, second = ahead(0), ahead(1)
    if first == '"' { return second == '"' }
    return first == '\\' and (second == '"' or second == '\\' or CONTROLS[second] != 0)
}

/// Only the host knows which code a control character has been lent.
routine escaped(letter) -> character {
    if CONTROLS[letter] == 0 { return letter }
    let earlier = temporaries_mark()
    let point = make_scalar(INTEGER, CONTROLS[letter])
    let character = byte[elements(ask_host(UNICODE, point, point))]
    drop_temporaries_since(earlier)
    return character
}
