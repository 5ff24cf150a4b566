// Talking to a host that compiles. It keeps the source text and the spellings of names, and the
// machine knows both by number. Code arrives as a temporary vector of characters.

import lib/base, lib/characters, lib/input, lib/ports, lib/services

/// What the host may ask, after it has sent the size of memory.
pub enum {
    RUN_LINE     // `compile_line` fetches it
    DEFINE_NAME  // `receive_definition` fetches it
    ERASE_NAME   // the name's number follows
}

/// What the machine may tell the host or ask of it. Answers come through the command port.
pub enum {
    ASK_LINE
    ASK_FUNCTION    // the source's number
    ASK_STATEMENT   // text
    ASK_VALUE       // text
    ASK_RECHECK     // a key and an offset
    ASK_NAME        // text
    ASK_DEFINITION
    TELL_KEY        // the key of the code that came last
    TELL_FRAME      // a key and an offset
    TELL_ERROR      // the message
}

/// Answers in place of an offset or a name's number.
pub enum { STILL_GOOD = 0xFFFF_FFF0, NEVER_MET, ILL_FORMED }

/// The host wants to know of this many of the latest frames, and of the first.
pub const MOST_REPORTED = 8
pub const DEEPEST = 131072

/// Not an error: a bare → abandons everything in silence.
pub const ESCAPE = -1
/// For an instruction that stands for a mistake. The host has the message.
pub const COMPILED_FAULT = "SYNTAX ERROR: the compiler has refused this"
pub const TOO_DEEP = "WS FULL: calls are nested more than 131072 deep"
pub const NOT_ASSIGNABLE = "SYNTAX ERROR: only a variable can be assigned"
pub const CLASS_CHANGED = "SYNTAX ERROR: this name has changed its class since the statement began"
pub const NOT_SET = "VALUE ERROR: this name has no value"
pub const NO_RESULT = "VALUE ERROR: this gives no result"

inline tell(what) {
    port[REPORT_PORT] = what
}

routine tell_text(what, first, length) {
    tell(what)
    report_number(length)
    for place in first..first + length { port[REPORT_PORT] = byte[place] }
}

pub routine compile_line() -> code {
    tell(ASK_LINE)
    return receive_line(COMMAND_PORT)
}

pub routine compile_function(source) -> code {
    tell(ASK_FUNCTION)
    report_number(source)
    return receive_line(COMMAND_PORT)
}

/// For ⍎. Unless it `is_statement`, the code leaves a value.
pub routine compile_text(characters, is_statement) -> code {
    if rank(characters) > 1 { raise NEEDS_VECTOR }
    if count(characters) != 0 and not holds_characters(characters) { raise NEEDS_CHARACTERS }
    tell_text(ASK_VALUE - is_statement, elements(characters), count(characters))
    return receive_line(COMMAND_PORT)
}

/// For ⎕. An empty line is asked for again.
pub routine compile_input() -> code {
    loop {
        let line = receive_typed_line()
        let first, end = elements(line), end_of(line)
        while first != end and byte[first] == ' ' { first += 1 }
        if first != end and byte[first] != '⍝' { return compile_text(line, 0) }
        drop_temporaries()
    }
}

/// Gives the code that came last a `key`, which no other code in use has.
pub routine name_code(key) {
    tell(TELL_KEY)
    report_number(key)
}

/// Code is right only while the same names are functions. This gives 0 if it still is, and
/// otherwise new code, with the offset there of the statement that started at `offset`.
pub routine recheck(key, offset) -> code, offset {
    tell(ASK_RECHECK)
    report_number(key)
    report_number(offset)
    offset = receive_number(COMMAND_PORT)
    if offset == STILL_GOOD { return 0, 0 }
    return receive_line(COMMAND_PORT), offset
}

pub routine receive_definition() -> name, source, valence {
    tell(ASK_DEFINITION)
    let name = receive_number(COMMAND_PORT)
    let source = receive_number(COMMAND_PORT)
    return name, source, receive_number(COMMAND_PORT)
}

/// ⎕FX. The answer is the function's name, or the number of a row that is wrong.
pub inline fix(rows, define) -> answer {
    let answer = ask_host(FIX, rows, rows)
    if kind(answer) == CHARACTER { define(receive_definition()) } else { int[elements(answer)] += index_origin }
    return answer
}

/// For ⎕NC and ⎕EX: what `action` gives for each row, whose name is a number, NEVER_MET or ILL_FORMED.
pub inline for_each_name(rows, action) -> result {
    if rank(rows) > 2 { raise NEEDS_MATRIX }
    if count(rows) != 0 and not holds_characters(rows) { raise NEEDS_CHARACTERS }
    start_shape()
    add_extents(rows, 0, rank(rows) - 1)
    let result, width = make_shaped(INTEGER), last_extent(rows)
    for row in 0..count(result) {
        tell_text(ASK_NAME, elements(rows) + row * width, width)
        let outcome = action(receive_number(COMMAND_PORT))
        int[elements(result), row] = outcome
    }
    return result
}

/// Before `report_error`, latest first. `offset` is that of any byte of the instruction.
pub routine report_frame(key, offset) {
    tell(TELL_FRAME)
    report_number(key)
    report_number(offset)
}

pub routine report_error(error) {
    tell(TELL_ERROR)
    report_number(string_length(error))
    for index in 0..string_length(error) { port[REPORT_PORT] = string_character(error, index) }
}
