// Function blocks (section I.5):
//
//     H N P D   V S L R L1...Ln O B   statements   X'10000000' T T1...Tm   labels
//
// H, N, P and D are those of a Value. The paper has no labels. Here they are the last locals,
// and each has a record after the tail, to which a call binds its name.

import draft, lib/cells, lib/move, tokens, values

pub record Function {
    origin
    valence: half { arguments: 0..=3 }  // D
    locals: address                     // V
    result_name: half                   // S
    left_name: half                     // L
    right_name: half                    // R
    local_names: area
}

pub record HeaderEnd {
    end_of_names: half     // O
    tail_offset: address   // B, from the descriptor
    first_statement: area
}

pub record Tail {
    tail_marker: word
    statements: address  // T; the offsets T1...Tm follow, counted from the end of the header
    offsets: area
}

pub record Label {
    label_name: half
    origin
    label_descriptor: half
    label_line: address
}

pub inline header_end(function) = function.local_names + 2 * function.locals
pub inline body_of(function) = header_end(function).first_statement
pub inline tail_of(function) = function + header_end(function).tail_offset
pub inline statement_offset(tail, number) = address[tail + Tail.statements, number]
pub inline first_label(tail) = tail.offsets + tail.statements * size(address) - Label.label_name
/// N counts the bytes from V on.
pub inline end_of_block(function) = function.elements + function.count

/// Lays the draft out as a function block, and drops it.
pub routine function_of_draft() -> function {
    let draft = draft()
    let locals, statements = draft.local_count + draft.label_count, draft.statement_count
    let header_bytes = size(Function) + 2 * locals + size(HeaderEnd)
    let tail_bytes = size(Tail) + statements * size(address) + draft.label_count * size(Label)
    let bytes = header_bytes - Function.locals + draft.code_bytes + tail_bytes
    let function = new_block(FUNCTION + (draft.draft_left != 0) + (draft.draft_right != 0), bytes, bytes)
    function.halfwords -= size(address) / 2  // a function has no R
    function.owner = draft.draft_name
    function.locals = locals
    function.result_name = draft.draft_result
    function.left_name = draft.draft_left
    function.right_name = draft.draft_right
    copy_bytes(function.local_names, draft.draft_locals, 2 * draft.local_count)
    header_end(function).end_of_names = 0
    header_end(function).tail_offset = header_bytes + draft.code_bytes

    let tail = tail_of(function)
    tail.tail_marker = TAIL_MARKER
    tail.statements = statements
    let line, offset = first_draft_line(), 0
    let label, next_local = first_label(tail), draft.local_count
    for number in 1..statements + 1 {
        address[tail + Tail.statements, number] = offset
        copy_bytes(body_of(function) + offset, line.line_code, line.line_bytes)
        offset += line.line_bytes
        if line.line_label != 0 {
            half[function.local_names, next_local] = line.line_label
            next_local += 1
            label.label_name = line.line_label
            label.label_descriptor = LABEL
            label.label_line = number
            label += size(Label)
        }
        line = line_after(line)
    }
    drop_draft()
    return function
}
