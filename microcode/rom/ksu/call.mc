// Function call and return (section II.3).

import errors, function_blocks, layout, lib/cells, lib/settings, lib/storage, lib/work_area, names, stack, tokens, values, watch

/// The address of the next two bytes of the statement being scanned.
pub register nb
/// The body and the tail of FN, which would otherwise be found from its header for every branch.
pub register body, tail
pub register frame, depth
/// The index in brackets of an operator that has been backspaced over, or 0. It is a reference.
pub register held_axis

const DEEPEST = 131072

/// What a frame is for: a defined function, a line of the job, the text of ⍎, an answer to ⎕,
/// or the right argument of ⎕EA. The text of that one is the left argument.
pub enum { CALLED, IMMEDIATE, EXECUTED, TYPED, GUARDED }

/// The caller's status, above the bindings that the call hid. It starts with the paper's marker,
/// an item of type NULL, whose content is the text being evaluated, if any.
pub record Frame {
    marker: word { purpose: 16..=23 }
    text: address
    old_bws: address
    old_sn: address
    old_fn: address
    old_frame: address
    old_axis: address
}

/// Algorithms 4 and 6. The function and its `arguments` are the top items.
pub inline call(arguments) {
    heed_interrupt()
    let function = item(arguments / 2).content
    reserve_frame(function)
    let left, right = item(0).content, item(arguments).content
    pop(arguments + 1)
    shadow_locals(function)
    if arguments == 2 { pass(function.left_name, left) }
    if arguments != 0 { pass(function.right_name, right) }
    push_frame(function, CALLED, 0)
    bind_labels(function)
    if is_watching and nb != tail { heed_stop() }
}

inline bind_labels(function) {
    for label in first_label(tail)..end_of_block(function) by size(Label) { bind(label.label_name, label) }
}

/// A suspended function that has been edited goes on with its new lines, if its names are the same.
pub routine take_up_edits() {
    let old, new = WORK.fn, binding(WORK.fn.owner)
    if new == NO_VALUE or new.descriptor != old.descriptor or new.locals != old.locals { return }
    if end_of_block(new) - first_label(tail_of(new)) != end_of_block(old) - first_label(tail) { return }
    for offset in Function.result_name..header_end(old) - old by size(half) {
        if half[old + offset] != half[new + offset] { return }
    }
    retain(new)
    release(old)
    enter(new)
    bind_labels(new)
}

inline pass(name, value) {
    value.owner = name
    bind(name, value)
}

/// After this, a call cannot fail half way.
pub inline reserve_frame(function) {
    if depth == DEEPEST { raise TOO_DEEP }
    reserve_stack(size(Frame) + size(long) * (function.locals + 3))
}

inline first_name(function) = function + Function.result_name

/// Saves what each local stands for, and leaves it with no value. A setting keeps its value.
routine shadow_locals(function) {
    for slot in first_name(function)..header_end(function) by size(half) {
        let name = half[slot]
        if name == 0 { continue }
        if name.class == NAME {
            stack -= size(address)
            address[stack] = binding(name)
            bind(name, NO_VALUE)
        } else {
            stack -= size(long)
            long[stack] = setting(system_variable(name))
        }
    }
}

inline restore_locals(function) {
    let slot = header_end(function)
    while slot != first_name(function) {
        slot -= size(half)
        let name = half[slot]
        if name == 0 { continue }
        if name.class == NAME {
            release_binding(binding(name))
            bind(name, address[stack])
            stack += size(address)
        } else {
            put_setting(system_variable(name), long[stack])
            stack += size(long)
        }
    }
}

pub inline statement_start() = body + statement_offset(tail, WORK.sn)

/// Saves the status and starts on `function`. The frame takes over both references.
pub routine push_frame(function, purpose, text) {
    if depth != 0 { WORK.bws = nb - statement_start() }
    stack -= size(Frame)
    stack.marker = head(NULL, purpose)
    stack.text = text
    stack.old_bws = WORK.bws
    stack.old_sn = WORK.sn
    stack.old_fn = WORK.fn
    stack.old_frame = frame
    stack.old_axis = held_axis
    frame, held_axis = stack, 0
    depth += 1
    note_peak()
    enter(function)
    WORK.sn = 1
    nb = body
}

inline enter(function) {
    WORK.fn = function
    body = body_of(function)
    tail = tail_of(function)
}

/// Undoes the frame on top of the stack, and goes back into the caller's statement.
pub routine pop_frame() {
    let function, ended = WORK.fn, frame
    if ended.text != 0 { release(ended.text) }
    frame, held_axis = ended.old_frame, ended.old_axis
    depth -= 1
    WORK.bws, WORK.sn, WORK.fn = ended.old_bws, ended.old_sn, ended.old_fn
    if depth != 0 {
        enter(ended.old_fn)
        nb = statement_start() + ended.old_bws
    }
    stack += size(Frame)
    restore_locals(function)
    release(function)
}

/// Drops what the current statement has on the stack.
pub routine clear_statement() {
    while stack != frame { discard() }
    if held_axis != 0 { release(held_axis) }
    held_axis = 0
}

/// Algorithm 5. Says whether there was a result, which is then on the stack.
pub inline return_from_function() -> has_result {
    let name, result = WORK.fn.result_name, NO_VALUE
    if name != 0 {
        result = binding(name)
        bind(name, NO_VALUE)
    }
    pop_frame()
    if result == NO_VALUE {
        if not (stack == frame and ends_statement(half[nb])) { raise NO_RESULT }
        return 0
    }
    push(head(OPERAND, 0), result)
    return 1
}
