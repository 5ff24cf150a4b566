// Drag-along (section IV.D.3): scalar functions, reductions and products are not done, but added
// to the segments of their operands.

import arithmetic, beat, descriptors, evaluate, immediate, lib/base, registers, stacks

/// Whether the E-machine can apply `function`. Characters can only be compared with characters.
routine can_defer(function, a, b) -> truth {
    let a_kind, b_kind = kind_of(a), kind_of(b)
    if (a_kind | b_kind) < CHARACTER { return 1 }
    return a_kind == b_kind and (function == EQUAL or function == NOT_EQUAL)
}

/// Two numbers are dealt with at once, as in example 1.
pub inline dyadic_operator(function) {
    let a_kind, b_kind = vs.mark, item(1).mark
    if (a_kind | b_kind) >= CHARACTER { return drag_dyadic(function) }
    let kind, value = dyadic_element(function, a_kind, vs.value, b_kind, item(1).value)
    vs -= size(Item)
    vs.mark = kind
    vs.value = value
}

/// Defers a dyadic scalar function, by joining the segments of its two operands (example 2).
routine drag_dyadic(function) {
    let a, b = vs, item(1)
    if not can_defer(function, a, b) { return dyadic_at_once(function, LAST_AXIS) }
    if is_scalar(a) and is_scalar(b) { return replace_with_truth((a.value == b.value) == (function == EQUAL)) }
    limit_deferral(b)
    limit_deferral(a)
    let model = b
    if count_of(a) == 1 and (count_of(b) != 1 or rank_of(b) >= rank_of(a)) {
        evaluate_to_scalar(a)
    } else if count_of(b) == 1 {
        evaluate_to_scalar(b)
        model = a
    } else {
        check_same_shape(shape_of_segment(a), shape_of_segment(b))
    }
    combine(function, shape_of_segment(model), rank_of_segment(model))
}

inline replace_with_truth(truth) {
    vs -= size(Item)
    vs.mark = INTEGER
    vs.value = truth
}

routine combine(function, shape, rank) {
    let yields = dyadic_yield(function, kind_of(vs), kind_of(item(1)))
    as_segment(item(1))
    as_segment(vs)
    append_operator(function, yields, last_entry(item(1)), rank)
    merge(2, shape)
}

pub routine monadic_operator(function) {
    let kind = kind_of(vs)
    if kind == CHARACTER { return monadic_of_characters(function) }
    if is_scalar(vs) {
        vs.mark, vs.value = monadic_of(function, kind, vs.value)
        return
    }
    limit_deferral(vs)
    let shape = shape_of_segment(vs)
    let entry = append(E_MONADIC, monadic_yield(function, kind))
    entry.function = function
    entry.aux = all_axes(shape.rank)
    merge(1, shape)
}

/// Only an empty array of characters will do, and + leaves it as it is.
inline monadic_of_characters(function) {
    let numbers = as_integers(as_array(vs))
    if function == PLUS { drop_temporaries() } else { replace(1, numbers) }
}

/// GDF, the general dyadic form, as in example 5. The right operand's mask moves to the inner
/// iterations. Operands with operators are evaluated first, since each element is used often.
pub routine outer_form(function) {
    let a, b = vs, item(1)
    if not can_defer(function, a, b) { return product_at_once(JOT, function) }
    if is_scalar(a) and is_scalar(b) { return product_at_once(JOT, function) }
    if is_scalar(a) or is_scalar(b) { return drag_dyadic(function) }
    evaluate_operators(b)
    evaluate_operators(a)
    let left, right = a.start.array, b.start.array
    start_shape()
    add_extents(left, 0, left.rank)
    add_extents(right, 0, right.rank)
    let shape = make_shape(INTEGER)
    b.start.aux <<= left.rank
    combine(function, shape, shape.rank)
    last_entry(vs).function |= GENERAL
    note_shape(shape)
    drop_temporaries()
}

/// An inner product is the reduction of a diagonal of a GDF. The masks say so directly.
pub routine inner_form(reducer, combiner) {
    let a, b = vs, item(1)
    if is_scalar(a) or is_scalar(b) or not can_defer(combiner, a, b) { return product_at_once(reducer, combiner) }
    let length = extent(shape_of_segment(b), 0)
    if length < 2 or last_extent(shape_of_segment(a)) != length { return product_at_once(reducer, combiner) }
    let rows, columns = rank_of_segment(a) - 1, rank_of_segment(b) - 1
    if rows + columns == 0 {
        limit_deferral(b)
        limit_deferral(a)
    } else {
        evaluate_operators(b)
        evaluate_operators(a)
    }
    start_shape()
    add_extents(shape_of_segment(a), 0, rows)
    add_extents(shape_of_segment(b), 1, columns + 1)
    let shape = make_shape(INTEGER)
    if rows + columns != 0 {
        move_to_last(b, 0)
        b.start.aux <<= rows
        a.start.aux = all_axes(rows) | (1 << (rows + columns))
    }
    combine(combiner, shape, shape.rank + 1)
    last_entry(vs).function |= GENERAL
    enclose_in_reduction(reducer, length, shape)
}

/// RED defers a reduction. The library has the cases of fewer than two elements, and of characters.
pub routine reduce_along(k, function) {
    let b = item(past_axis(k))
    if is_scalar(b) or kind_of_segment(b) == CHARACTER { return fold_at_once(SLASH, k, function) }
    limit_deferral(b)
    let axis, operand = axis_meant(k, b), shape_of_segment(b)
    let length = extent(operand, axis)
    if length < 2 { return fold_at_once(SLASH, k, function) }
    start_shape()
    add_extents(operand, 0, axis)
    add_extents(operand, axis + 1, operand.rank)
    let shape = make_shape(INTEGER)
    move_to_last(b, axis)
    if past_axis(k) { discard() }
    enclose_in_reduction(function, length, shape)
}

/// RED jumps over the operand and its operator, to code that repeats them from the last element to
/// the first (appendix IV-C, section 2). A result that is a scalar is evaluated at once.
routine enclose_in_reduction(function, length, shape) {
    let yields = dyadic_yield(function, kind_of_segment(vs), INTEGER)
    let head = insert(vs, vs.start, E_RED, yields)
    append_operator(function, yields, head, shape.rank + 1)
    head.link = qs - head
    repeat_segment(head + size(Entry), -length, shape.rank)
    note_shape(shape)
    merge(1, shape)
    drop_temporaries()
    if shape.rank == 0 { evaluate_to_scalar(vs) }
}
