// The operators that end a statement.

import code, frames, lib/base, lib/display, lib/primitives, lib/printer, lib/work_area, stack, watch

/// A DA that is still on the stack is freed here.
pub inline end_statement() {
    while sp != fp { discard() }
    pc += 1
    heed_epoch()
}

pub routine print() {
    display(fetch(0))
    drop_temporaries()
}

/// APL\360's mixed output: values with semicolons between share a line.
pub routine print_side_by_side(values) {
    for depth in 0..values { display_among_others(fetch(depth), depth + 1 == values) }
    put('\n')
}

pub inline go_to(offset) {
    heed_interrupt()
    pc = code + offset
    heed_epoch()
}

/// →(top word)/LABEL, which need make no vector if the word is one truth value.
pub inline branch_if() {
    let pointer = peek(0)
    let item = item_for(pointer)
    if not is_real_scalar(item) { return branch_if_any() }
    let truth = number_in(item)
    if truth != 0 and truth != ONE { return branch_if_any() }
    sp = fp
    if item == pointer { release_scalar(item) }
    if truth != 0 { return go_to(address[pc + 1]) }
    pc += WITH_COUNT
    heed_epoch()
}

routine branch_if_any() {
    let chosen = dyadic(SLASH, 0, fetch(0), make_scalar(IN, 1))
    let offset = pc + WITH_COUNT - code
    if count(chosen) != 0 {
        // A negative count gives a filler in place of the label, and that is line 0.
        if int[chosen.datap] == 0 { offset = line_offset(code, 0) } else { offset = address[pc + 1] }
    }
    drop_temporaries()
    clear_statement()
    go_to(offset)
}

/// A branch in evaluated text is taken by the function that evaluated it. One in a line of the
/// job resumes a function that has stopped, or else ends the line, whose code lists no lines.
pub routine branch() {
    let targets = item_for(peek(0))
    if rank(targets) > 1 { raise NEEDS_VECTOR }
    if count(targets) == 0 { return end_statement() }
    let line = first_integer(targets)
    while code.purpose == FOR_TEXT { abandon_frame() }
    clear_statement()
    if not below(line - 1, code.last_line) {
        if code.purpose == FOR_LINE and stopped != 0 { return resume(line) }
        line = 0
    }
    go_to(line_offset(code, line))
}

inline first_integer(targets) -> line {
    if targets.type == IN { return int[targets.datap] }
    if targets.type == CH { raise NEEDS_NUMBERS }
    return clamped_integer(long[targets.datap])
}
