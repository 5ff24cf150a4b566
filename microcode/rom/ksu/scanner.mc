// The scanner: separates one item from the text, and adds its internal form to the draft.

import draft, errors, lib/cells, lib/characters, lib/decimal, lib/errors, lib/real, lib/system
import names, source, tokens

/// Translates the next item of the text into its internal form. Gives 0, or the error that the
/// text deserves; the cursor passes the item either way.
pub routine scan_item() -> error {
    let character = byte[cursor]
    if at_number() { return scan_numbers() }
    if character == '\'' { return scan_string() }
    let token = CODES[character]
    if is_letter(character) or character == '⎕' {
        token = scan_name()
        if token == 0 { return NO_SUCH_SYSTEM_NAME }
    } else {
        cursor += 1
        if character == '⍞' { token = system_token(QUOTE_QUAD) }
        if character == '¯' { return BAD_NUMBER }
        if token == 0 { return STRAY_CHARACTER }
    }
    append(token)
    return 0
}

/// The token of the name or system name at the cursor, or 0 if there is none.
pub routine scan_name() -> token {
    let start, character = cursor, ahead(0)
    if character != '⎕' and not is_letter(character) { return 0 }
    cursor = end_of_name(start + 1, text_end)
    if character != '⎕' { return internal_name(start, cursor) }
    for entry in 0..size(SYSTEM_NAMES) by 2 {
        if spells(SYSTEM_NAMES[entry], start + 1) { return SYSTEM_NAMES[entry + 1] }
    }
    return 0
}

/// Whether the text from `start` to the cursor is `string`, in either letter case.
routine spells(string, start) -> truth {
    if cursor - start != string_length(string) { return 0 }
    for index in 0..cursor - start {
        if (byte[start, index] | ('A' - 'a')) != string_character(string, index) { return 0 }
    }
    return 1
}

routine at_number() -> truth {
    let distance = ahead(0) == '¯'
    distance += ahead(distance) == '.'
    return is_digit(ahead(distance))
}

/// Starts a literal, and gives the place for its data. An odd character is padded with a blank.
routine start_literal(kind, count) -> data {
    let bytes = (count * element_bytes(kind) + 1) & -2
    let before = Literal.vector_data
    if count == 1 { before = Literal.scalar_data }
    if before + bytes > 2 * 0xFFFF or count > 0xFFFF { before = Literal.long_data }
    let literal = extend_draft(before + bytes)
    byte[literal + before + bytes - 1] = ' '
    if count == 1 {
        literal.literal_descriptor = SCALAR_LITERAL | MODES[kind]
    } else {
        literal.literal_descriptor = VECTOR_LITERAL | MODES[kind]
        literal.literal_halfwords, literal.literal_count = (before + bytes) >> 1, count
        if before == Literal.long_data { literal.literal_halfwords, literal.literal_count, literal.long_count = 0, 0, count }
    }
    return literal + before
}

/// One real makes them all real, so they are read twice.
routine scan_numbers() -> error {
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
    let data, step = start_literal(kind, count), element_bytes(kind)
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

routine scan_string() -> error {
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
    let data = start_literal(CHARACTER, count)
    for place in data..data + count {
        byte[place] = byte[from]
        from += 1 + (byte[from] == '\'')
    }
    return 0
}
