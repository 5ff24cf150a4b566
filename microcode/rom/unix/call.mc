// Calling functions and evaluated text, and coming back.

import code, frames, lib/base, lib/compiled, lib/recovery, lib/tracing, lib/work_area, nlist, stack, watch

/// The left argument, if there is one, is on top.
pub inline call(valence) {
    let entry = half[pc + 1]
    if entry.use != NF + valence { raise CLASS_CHANGED }
    heed_interrupt()
    if entry.itemp == 0 { compile(entry) }
    let item = entry.itemp
    let header, left, right = item.datap, 0, 0
    if valence == 2 { left = fetch_for_name(0) }
    if valence != 0 { right = fetch_for_name(valence - 1) }
    reserve_frame(header)
    retain(item)
    sp = slot(valence)
    hide_locals(header)
    if valence == 2 { pass(header.left_name, left) }
    if valence != 0 { pass(header.right_name, right) }
    push_frame(header)
    heed_epoch()
}

/// The first reference to a function.
routine compile(entry) {
    entry.itemp = load_code(compile_function(entry.label))
}

inline pass(entry, item) {
    entry.itemp = item
    entry.use = item.type
}

/// A function may give no result only where that would have been displayed.
pub inline return_from_function() {
    let entry = code.result_name
    if entry == 0 or not is_variable(entry.use) {
        abandon_frame()
        if byte[pc + WITH_NAME] != PRINT { return trace_no_result(pc + WITH_NAME + 1) }
        pc += WITH_NAME + 1
        return
    }
    let result = entry.itemp
    entry.use, entry.itemp = UNSET, 0
    pop_frame()
    pc += WITH_NAME
    push_back(result)
}

/// In a function that is watched, TRACE stands between a call and its PRINT.
routine trace_no_result(watch) {
    if byte[watch - 1] != TRACE or byte[end_of_watch(watch)] != PRINT { raise NO_RESULT }
    trace(watch, WITH_NOTHING)
    pc = end_of_watch(watch) + 1
}

/// ⎕EA. The text is the top word, and its alternate is next.
pub routine attempt() {
    check_text(fetch(1))
    evaluate(compile_text(fetch(0), byte[pc + 1] == XEQ), 1)
}

/// Goes on after the operator whose text has been evaluated. ⎕EA then has no need of its alternate.
pub inline pass_evaluator() {
    if byte[pc] == TRY {
        discard()
        pc += 1
    }
    if byte[pc] == NAME { pc += WITH_NAME } else { pc += 1 }
}

/// Starts on a line or some text, whose code is the temporary `item`, in place of the top `words`.
pub routine evaluate(item, words) {
    heed_interrupt()
    reserve_frame(item.datap)
    load_code(item)
    for _ in 0..words { discard() }
    push_frame(item.datap)
}

/// Gives the top word to the ⍎ or the ⎕ that wanted it.
pub routine yield() {
    let value = fetch(0)
    sp = slot(1)
    abandon_frame()
    pass_evaluator()
    push_back(value)
}
