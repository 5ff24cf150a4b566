// Beating (chapter III, appendix A): a selection is done to a deferred expression by changing the
// storage mapping functions of its arrays. No element is touched.
//
// The thesis has a rule for each operator. Here each operator says what becomes of each axis, as
// a Cut, and one routine applies the cuts.

import descriptors, evaluate, immediate, lib/base, lib/work_area, registers, stacks

inline cut(axis) = WORK.cuts + axis * size(Cut)

pub routine set_cut(axis, offset, direction, target) {
    let cut = cut(axis)
    cut.offset = offset
    cut.direction = direction
    cut.target = target
}

/// Makes `length` elements of `axis` the next axis of the result.
pub inline keep_axis(axis, offset, direction, length) {
    set_cut(axis, offset, direction, new_rank)
    add_extent(length)
}

/// The entry before `entry` that a selection reaches. What is subscripted is passed over: it is
/// the subscripts that are beaten.
inline reached_before(entry) -> earlier {
    if entry.op == E_XT { entry -= entry.subscripted_bytes }
    return entry - size(Entry)
}

/// Applies the cuts to a segment, which takes the shape being described. All the copies are made
/// first, so that a lack of room changes nothing.
pub routine beat(item) {
    let old_rank, entry = shape_of_segment(item).rank, last_entry(item)
    while entry >= item.start {
        if is_leaf(entry) { entry.array = unshared(entry.array) }
        entry = reached_before(entry)
    }
    if not is_one_array(item) {
        item.descriptor = unshared(item.descriptor)
        set_shape(item.descriptor)
    }
    entry = last_entry(item)
    while entry >= item.start {
        if is_leaf(entry) { beat_leaf(entry, old_rank) } else if has_mask(entry) { beat_mask(entry, old_rank) }
        entry = reached_before(entry)
    }
}

routine beat_mask(entry, old_rank) {
    let old_mask = entry.aux
    let mask = (old_mask >> old_rank) << new_rank
    for axis in 0..old_rank {
        if ((old_mask >> axis) & 1) == 1 and cut(axis).target != NO_AXIS { mask |= 1 << cut(axis).target }
    }
    entry.aux = mask
}

routine beat_leaf(leaf, old_rank) {
    let array, old_mask, mask = leaf.array, leaf.aux, 0
    let from, to, count = array.axes, array.axes, 1
    for axis in 0..new_rank { int[WORK.steps, axis] = 0 }
    for axis in 0..old_rank {
        if ((old_mask >> axis) & 1) == 0 { continue }
        let cut = cut(axis)
        array.first += from.step * cut.offset
        if cut.target != NO_AXIS {
            mask |= 1 << cut.target
            int[WORK.steps, cut.target] += from.step * cut.direction
        }
        from += size(Axis)
    }
    for axis in 0..new_rank {
        if ((mask >> axis) & 1) == 0 { continue }
        to.extent = new_extent(axis)
        to.step = int[WORK.steps, axis]
        count = bounded_product(count, to.extent)
        to += size(Axis)
    }
    // Any axes that are left belong to reductions, whose iterations are inside the result's.
    for inner in from..end_of_axes(array) by size(Axis) {
        long[to] = long[inner]
        count = bounded_product(count, to.extent)
        to += size(Axis)
    }
    array.rank = (to - array.axes) / size(Axis)
    array.count = count
    array.is_whole = 0
    leaf.aux = mask | ((old_mask >> old_rank) << new_rank)
    if leaf.aux == 0 and leaf.op != E_IRD { become_constant(leaf) }
}

/// A leaf that has lost all its axes gives one element, wherever the iterations are.
routine become_constant(leaf) {
    let array = leaf.array
    leaf.aux = array.first
    if not is_j_vector(array) {
        leaf.aux = load(array.kind, array.first)
        tally fetch
    }
    leaf.op = E_S
}

/// Beats the operand under the top `others`, which are then done with.
pub routine beat_under(others) {
    beat(item(others))
    done_with(others)
}

/// Ends a selection, whose result is under the top `others`.
pub inline done_with(others) {
    for _ in 0..others { discard() }
    drop_temporaries()
}

/// TAKE and DROP shorten each axis (rules a and b). A take that needs padding is no selection.
pub routine take_or_drop(function) {
    let b = item(1)
    if is_scalar(b) or count_of(vs) != rank_of_segment(b) { return dyadic_at_once(function, LAST_AXIS) }
    if rank_of(vs) > 1 { raise NEEDS_VECTOR }
    let counts, shape = as_clamped_integers(as_array(vs)), shape_of_segment(b)
    start_shape()
    for axis in 0..shape.rank {
        let amount, old = int[counts.first, axis], extent(shape, axis)
        let length = absolute(amount)
        if function == DROP { length = max(old - length, 0) }
        if length > old { return dyadic_at_once(function, LAST_AXIS) }
        let keeps_the_end = (amount < 0) != (function == DROP)
        keep_axis(axis, keeps_the_end * (old - length), 1, length)
    }
    beat_under(1)
}

/// Cuts that change nothing but `axis`.
pub routine cut_along(shape, axis, offset, direction, length) {
    start_shape()
    for other in 0..shape.rank {
        if other == axis { keep_axis(axis, offset, direction, length) } else { keep_axis(other, 0, 1, extent(shape, other)) }
    }
}

/// REV reverses an axis, by starting at its far end and stepping backwards (rule c).
pub routine reverse_along(k) {
    let b = item(past_axis(k))
    let axis = axis_meant(k, b)
    if is_scalar(b) { return done_with(past_axis(k)) }
    let shape = shape_of_segment(b)
    cut_along(shape, axis, extent(shape, axis) - 1, -1, extent(shape, axis))
    beat_under(past_axis(k))
}

/// Monadic transpose.
pub routine reverse_axes() {
    if rank_of(vs) < 2 { return }
    let shape = shape_of_segment(vs)
    start_shape()
    for axis in reverse 0..shape.rank { keep_axis(axis, 0, 1, extent(shape, axis)) }
    beat(vs)
}

/// TRANS moves each axis to a new place (rule d). Axes that share a place give their diagonal.
pub routine transpose_by_places() {
    let b = item(1)
    let places = as_integer_list(as_array(vs))
    if places.count != rank_of(b) { raise ONE_FOR_EACH_AXIS }
    if is_scalar(b) { return done_with(1) }
    let shape, named = shape_of_segment(b), 0
    start_shape()
    for axis in 0..shape.rank {
        let place = int[places.first, axis] - index_origin
        if not below(place, shape.rank) { raise BAD_PERMUTATION }
        while new_rank <= place { add_extent(LARGEST_INTEGER) }
        int[LIBRARY.new_extents, place] = min(new_extent(place), extent(shape, axis))
        set_cut(axis, 0, 1, place)
        named |= 1 << place
    }
    if named != all_axes(new_rank) { raise BAD_PERMUTATION }
    beat_under(1)
}

/// Transformation TR11: makes `axis` of a segment its last, as a reduction needs it.
pub routine move_to_last(item, axis) {
    let shape = shape_of_segment(item)
    if axis == shape.rank - 1 { return }
    start_shape()
    for other in 0..shape.rank {
        if other != axis { keep_axis(other, 0, 1, extent(shape, other)) }
    }
    keep_axis(axis, 0, 1, extent(shape, axis))
    beat(item)
}
