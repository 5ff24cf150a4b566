// Program segments, and LS, the stack of location counters (sections IV.A and IV.B).

import descriptors, registers

/// The start of a piece of code: the thesis's function descriptor. Code is kept as a vector of
/// characters, so it is counted, shared and moved as any array is.
pub record Code {
    key: word          // what the host knows it by
    checked: word      // `class_changes`, when it was last known to be right
    body: word         // where the instructions start, after the locals and the line table
    line_count: word
    local_count: half  // FLCL: how many locals follow
    names_used: half
    result_name: half  // each of these three may be NO_NAME
    left_name: half
    right_name: half
    locals: area
}

pub const NO_NAME = 0xFFFF

pub record Local {
    first_mark: byte  // UT, LABEL or SETTING
    name: half        // or the number of a setting
    label_line: word
}

pub inline end_of_locals(code) = code.locals + code.local_count * size(Local)

/// Where a line starts, from the start of the code. Lines count from 1.
pub inline line_start(code, line) = word[end_of_locals(code), line - 1]

/// The line that has the instruction at `offset`, found by halving the line table.
pub routine line_at(code, offset) -> line {
    let low, high = 1, code.line_count
    while low < high {
        let middle = (low + high + 1) >> 1
        if line_start(code, middle) <= offset { low = middle } else { high = middle - 1 }
    }
    return low
}

/// An entry of LS. The top one's `rel` and `current` are in registers.
pub record Location {
    code: word     // a counted reference
    rel: word      // the next instruction
    current: word  // the one being executed
    frame: word    // FREG: the top of VS, once the bindings that the call hid were on it
    purpose: half
    callee: half   // the name of a function that was CALLED
}

/// A defined function, a line of the job, the text of ⍎, an answer to ⎕, and the right argument of ⎕EA.
pub enum { CALLED, IMMEDIATE, EVALUATED, TYPED, GUARDED }

/// The entry of the latest function that has stopped, or else the base of LS. The machine waits there for a line.
pub register stopped

/// FBASE, and the addresses of the next byte of code and of the current instruction.
pub register code_base, pc, instruction

/// Counts the times that a name has become, or stopped being, a function.
pub register class_changes

pub inline note_place() {
    ls.rel = pc - code_base
    ls.current = instruction - code_base
}

pub inline resume_segment() {
    code_base = ls.code.first
    pc, instruction = code_base + ls.rel, code_base + ls.current
}

/// Takes the next `cell` from the code: an opcode, or one of its operands.
pub inline operand(cell) -> value {
    let value = cell[pc]
    pc += size(cell)
    return value
}
