// The code for a subscripted segment (appendix IV-C, section 5), in the order that it has in QS:
//
//   JMP, the segments of the subscripts, the segment that they index, an XT for each of its axes,
//   ISC or IXL and then XS for each axis, SG, and IRD.
//
// The routines here add the parts after the segments, in that order, to the top item.

import descriptors, lib/base, registers, stacks

/// The XT entries, for the segment from `subscripted` to the end of QS. Gives the first.
pub routine add_accumulators(subscripted) -> first {
    let shape, first = shape_of_segment(vs), qs
    for axis in 0..shape.rank {
        let accumulator = append(E_XT, kind_of_segment(vs))
        accumulator.stack_depth = 0
        accumulator.subscripted_bytes = 0
        accumulator.changed = all_axes(shape.rank)
        accumulator.subscript_now = 0
        accumulator.subscript_limit = extent(shape, axis)
    }
    first.stack_depth = shape.rank
    first.subscripted_bytes = first - subscripted
    return first
}

/// A J-vector long enough for any axis. As the descriptor of an IXL, it lets that be beaten.
pub inline make_counter() = temporary(new_j_vector(LARGEST_INTEGER, 0, 1))

/// The subscript for `axis` is an element of `interval`, from 0, and follows the iteration in `mask`.
pub routine add_counted_subscript(first, axis, interval, mask) {
    let entry = append(E_IXL, INTEGER)
    set_leaf(entry, interval, mask)
    entry.op = E_IXL
    add_index_store(first, axis, WRAPPED, 0)
}

/// The subscript for `axis` is what the segment from `start` to `end` gives.
pub routine add_computed_subscript(first, axis, start, end, mask, stray, least) {
    let entry = append(E_ISC, INTEGER)
    entry.aux = mask
    name_segment(entry, start, end)
    add_index_store(first, axis, stray, least)
}

routine add_index_store(first, axis, stray, least) {
    let entry = append(E_XS, INTEGER)
    entry.function = stray
    entry.least = least
    entry.aux = 1 << axis
    entry.to_first = entry - first
    entry.link = entry - first - axis * size(Entry)
}

/// Ends the code, which takes the place of the top `items`.
pub routine close_subscripts(first, items, shape) {
    let entry = append(E_SG, first.yields)
    entry.link = entry - first
    name_segment(entry, first - first.subscripted_bytes, first)
    note_shape(shape)
    merge(items, shape)
    let after_accumulators = first + (first.stack_depth + 1) * size(Entry)
    let jump = insert(vs, vs.start, E_JMP, INTEGER)
    jump.link = after_accumulators - jump
    drop_temporaries()
}
