// The scanner: separates one item from the text, and adds its internal form to the draft.

import draft, errors, lib/characters, lib/declarations, lib/system, literals, names, source, tokens

/// Translates the next item of the text into its internal form. Gives 0, or the error that the
/// text deserves; the cursor passes the item either way.
pub routine scan_item() -> error {
    let character = byte[cursor]
    if at_number() { return scan_numbers() }
    if character == '\'' { return scan_string() }
    if character == '"' { return scan_double_quoted() }
    let token = CODES[character]
    if is_letter(character) or character == '⎕' {
        token = scan_name()
        if token == 0 { return NO_SUCH_SYSTEM_NAME }
    } else {
        cursor += 1
        if character == '⍞' { token = system_token(QUOTE_QUAD) }
        if character == '¯' { return BAD_NUMBER }
        if token == 0 { token = declared_glyph(character) }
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
        if spells(SYSTEM_NAMES[entry], start) { return SYSTEM_NAMES[entry + 1] }
    }
    for code in FIRST_DECLARED..DECLARED_LIMIT {
        if spells(declared_spelling(code), start) { return declared_token(code) }
    }
    return 0
}

routine declared_glyph(character) -> token {
    for code in FIRST_DECLARED..DECLARED_LIMIT {
        let spelling = declared_spelling(code)
        if string_length(spelling) == 1 and string_character(spelling, 0) == character { return declared_token(code) }
    }
    return 0
}

/// `code` is that of the first row with its spelling.
routine declared_token(code) -> token {
    let spelling = declared_spelling(code)
    let valences = (function_row(spelling, 2) != 0) + 2 * (function_row(spelling, 1) != 0)
    return (DECLARED_CODE << Token.class) + (valences << Token.valences) + code
}

/// Whether the text from `start` to the cursor is `string`, in either letter case.
routine spells(string, start) -> truth {
    if cursor - start != string_length(string) { return 0 }
    for index in 0..cursor - start {
        if (byte[start, index] | ('A' - 'a')) != string_character(string, index) { return 0 }
    }
    return 1
}
