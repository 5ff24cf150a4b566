// The index unit (section IV.E.1), which finds the elements that the E-machine fetches and stores.
//
// A leaf is bound when it is first executed: it gets an iteration control block, above the code in
// QS. From then on the change bits say how much of its address must be worked out again.

import descriptors, iterations, lib/cells, registers

/// The end of the control blocks.
pub register controls_end

/// A block is read from its last word, which is that of the innermost iteration.
inline last_control(leaf) = leaf + leaf.function * size(Entry)

/// QP in the thesis: the pseudo-iteration stack that controls the running segment, or 0.
routine pseudo_stack() -> first {
    let segment = activation
    while segment.activator != 0 {
        let activator = segment.activator
        if activator.op == E_SG { return activator - activator.link }
        segment -= size(Activation)
    }
    return 0
}

/// Binds the leaf at `qp`, and makes it the instruction `bound`. The outer iterations of its
/// environment are those of the pseudo-iteration stack, if there is one, and the rest are on IS.
pub routine bind(bound, may_step) {
    let array, mask, pseudo, control = qp.array, qp.aux, pseudo_stack(), controls_end
    if control + array.rank * size(Entry) > qs_limit {
        qp = 0
        raise STACK_FULL
    }
    let level, step = 0, 0
    for axis in array.axes..end_of_axes(array) by size(Axis) {
        let bit = mask & -mask
        mask ^= bit
        if pseudo != 0 and (bit >> pseudo.stack_depth) == 0 {
            control.op = E_QT
            control.counter_at = pseudo + (63 - leading_zeros(bit)) * size(Entry) + Accumulator.subscript_now
        } else {
            level = is
            while level.bit != bit { level -= size(Level) }
            control.op = E_NT
            control.counter_at = level + Level.counter
        }
        step = axis.step
        control.is_last = mask == 0
        control.change_bit = bit
        control.partial = 0
        control.del = step
        control += size(Entry)
    }
    controls_end = control
    qp.function = (control - qp) / size(Entry) - 1
    qp.place = array.first
    if may_step and level != 0 and level == is {
        qp.stride = step * is.increment
        qp.op = bound
    } else {
        qp.op = bound + E_HELD
    }
}

/// For a leaf that follows the innermost iteration: one step on, unless an outer one has changed.
pub inline stepped_place() -> place {
    if changes < 0 { return row_start() }
    let place = qp.place + qp.stride
    qp.place = place
    return place
}

routine row_start() -> place {
    let control, place = last_control(qp), qp.array.first
    for _ in 0..qp.array.rank {
        place += control.del * int[control.counter_at]
        control -= size(Entry)
    }
    qp.place = place
    return place
}

/// Those of the entry's iterations whose change bits are set.
pub inline changed_axes() = qp.aux & changes

/// For any other leaf: only the axes that have `changed` are worked out again.
pub inline changed_place(changed) -> place {
    let control, place = last_control(qp), qp.place
    while changed != 0 {
        let bit = control.change_bit
        if (changed & bit) != 0 {
            let partial = control.del * int[control.counter_at]
            place += partial - control.partial
            control.partial = partial
            changed ^= bit
        }
        control -= size(Entry)
    }
    qp.place = place
    return place
}
