// What came after the thesis: the rows of lib/declarations, n-wise reduction and ⍨. None is deferred.

import evaluate, immediate, lib/base, lib/declarations, lib/declared, lib/windows, registers, stacks, system

/// DECL applies the primitive or system function that has this `code`.
pub routine apply_row(k, code) {
    let arguments = declared_arguments(code)
    let items = arguments + past_axis(k)
    if declared_with_effects(code) { commit(items) }
    let axis, a, b = 0, 0, 0
    if arguments != 0 {
        b = as_array(item(items - 1))
        axis = written_axis(k, item(items - 2))
    }
    if arguments == 2 { a = as_array(vs) }
    replace(items, apply_declared(code, axis, a, b))
}

/// WINDOW is n-wise reduction.
pub routine windows_at_once(k, function) {
    let right = item(1 + past_axis(k))
    let b = as_array(right)
    let axis = axis_meant(k, right)
    replace(2 + past_axis(k), reduce_windows(function, as_array(vs), b, axis))
}

/// SWAP is for A f⍨B. Segments lie in the order of their items, so the operands are worked out and pushed again.
pub routine swap_operands(k) {
    let b = held(item(1 + past_axis(k)))
    let axis = 0
    if k == WRITTEN { axis = held(item(1)) }
    let a = held(vs)
    for _ in 0..2 + past_axis(k) { discard() }
    push_array(a)
    if axis != 0 { push_array(axis) }
    push_array(b)
    drop_temporaries()
}

/// DUP is for f⍨B.
pub routine repeat_operand(k) {
    push_array(as_array(item(past_axis(k))))
    drop_temporaries()
}

/// The value of an item, which outlasts it.
routine held(item) -> array {
    let array = as_array(item)
    retain(array)
    return temporary(array)
}
