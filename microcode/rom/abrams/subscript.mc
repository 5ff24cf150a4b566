// SUBS (section IV.D.3.d, example 4). Scalars and J-vectors are beaten into what they subscript.
// Any other subscripts are dragged along, and the segment is entered once for each element.

import beat, descriptors, evaluate, lib/base, pseudo_stacks, registers, stacks

/// The first subscript is just under the top item.
pub inline subscript(index) = item(index + 1)

pub routine make_integer(item) {
    if item.mark == CHARACTER { raise NEEDS_NUMBERS }
    if item.mark == REAL { item.mark, item.value = INTEGER, clamped_integer(item.value) }
}

/// Where in `array` its subscripts point, if they are all integers; and whether they are.
pub routine locate(array) -> place, is_found {
    let place, subscript = array.first, vs
    for axis in array.axes..end_of_axes(array) by size(Axis) {
        subscript -= size(Item)
        if subscript.mark != INTEGER { return 0, 0 }
        let index = subscript.value - index_origin
        if not below(index, axis.extent) { raise OUT_OF_RANGE }
        place += index * axis.step
    }
    return place, 1
}

pub routine subscript_top(subscripts) {
    if is_segment(vs) and is_one_array(vs) and vs.start.array.rank == subscripts {
        let array = vs.start.array
        let place, is_found = locate(array)
        if is_found { return replace_with_element(subscripts, array, place) }
    }
    if not beat_subscripts(subscripts) { return drag_subscripts(subscripts) }
    // What is left of the subscripts takes no room in QS.
    let under = item(subscripts)
    under.mark, under.descriptor, under.value = SGT, vs.descriptor, vs.value
    vs = under
    if new_rank == 0 { evaluate_to_scalar(vs) }
}

inline replace_with_element(subscripts, array, place) {
    let kind, element = array.kind, place
    if not is_j_vector(array) {
        element = load(kind, place)
        tally fetch
    }
    discard()
    vs -= (subscripts - 1) * size(Item)
    vs.mark = kind
    vs.value = element
}

/// Beats scalar and J-vector subscripts into the array (rules e and f), and says whether that was all.
/// Those that it has dealt with are marked, so that the instruction may be run again.
routine beat_subscripts(subscripts) -> is_done {
    let unbeaten = 0
    for index in 0..subscripts { unbeaten += subscript(index).mark != BEATEN }
    if rank_of(vs) != unbeaten { raise SUBSCRIPT_COUNT }
    let shape, axis, changes, is_done = shape_of_segment(vs), 0, 0, 1
    start_shape()
    for index in 0..subscripts {
        let subscript = subscript(index)
        if subscript.mark == BEATEN { continue }
        let length = extent(shape, axis)
        if is_scalar(subscript) {
            make_integer(subscript)
            set_cut(axis, checked(subscript.value, length), 0, NO_AXIS)
            changes = 1
        } else if is_interval(subscript) {
            cut_by_interval(axis, subscript.start.array, length)
            changes = 1
        } else {
            keep_axis(axis, 0, 1, length)
            is_done &= subscript.mark == ELIDED
        }
        axis += 1
    }
    if not changes { return is_done }
    beat(vs)
    for index in 0..subscripts {
        let subscript = subscript(index)
        if is_scalar(subscript) { subscript.mark = BEATEN } else if is_interval(subscript) { become(subscript, ELIDED, 0) }
    }
    return is_done
}

routine checked(subscript, length) -> index {
    if not below(subscript - index_origin, length) { raise OUT_OF_RANGE }
    return subscript - index_origin
}

routine cut_by_interval(axis, interval, length) {
    let step, offset = interval.axes.step, 0
    if interval.count != 0 {
        offset = checked(interval.first, length)
        checked(interval.first + step * (interval.count - 1), length)
    }
    keep_axis(axis, offset, step, interval.count)
}

/// Each subscript runs on its own iterations of the result, as the operands of a GDF do.
routine drag_subscripts(subscripts) {
    let axis, rank = 0, rank_of_segment(vs)
    start_shape()
    for index in 0..subscripts {
        let subscript = subscript(index)
        if subscript.mark == BEATEN { continue }
        if subscript.mark == ELIDED {
            add_extent(extent(shape_of_segment(vs), axis))
        } else {
            if kind_of_segment(subscript) == CHARACTER and count_of_segment(subscript) != 0 { raise NEEDS_NUMBERS }
            if rank == 1 { limit_deferral(subscript) } else { evaluate_operators(subscript) }
            add_extents(shape_of_segment(subscript), 0, rank_of_segment(subscript))
        }
        axis += 1
    }
    let shape, counter = make_shape(INTEGER), make_counter()
    // With nothing to fetch, the E-machine would never look at the subscripts.
    if shape.count == 0 { check_each_subscript(subscripts) }
    if shape.count > count_of_segment(vs) { evaluate_operators(vs) } else { limit_deferral(vs) }
    let first, iteration = add_accumulators(vs.start), 0
    axis = 0
    for index in 0..subscripts {
        let subscript = subscript(index)
        if subscript.mark == BEATEN { continue }
        if subscript.mark == ELIDED {
            add_counted_subscript(first, axis, counter, 1 << iteration)
            iteration += 1
        } else {
            if iteration != 0 { subscript.start.aux <<= iteration }
            let mask = all_axes(rank_of_segment(subscript)) << iteration
            add_computed_subscript(first, axis, subscript.start, subscript.end, mask, CHECKED, index_origin)
            iteration += rank_of_segment(subscript)
        }
        axis += 1
    }
    close_subscripts(first, subscripts + 1, shape)
}

routine check_each_subscript(subscripts) {
    let axis = 0
    for index in 0..subscripts {
        if is_segment(subscript(index)) {
            let earlier = temporaries_mark()
            let indices = as_clamped_integers(as_array(subscript(index)))
            for place in elements(indices)..end_of(indices) by size(int) { checked(int[place], extent(shape_of_segment(vs), axis)) }
            drop_temporaries_since(earlier)
        }
        axis += subscript(index).mark != BEATEN
    }
}
