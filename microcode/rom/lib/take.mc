// Take and drop.

import lib/base

pub routine take(counts, array) -> result {
    return cut(one_for_each_axis(as_lengths(counts), array), array, 0)
}

pub routine drop(counts, array) -> result {
    if rank(counts) > 1 { raise NEEDS_VECTOR }
    return cut(one_for_each_axis(as_clamped_integers(counts), array), array, 1)
}

routine one_for_each_axis(counts, array) -> counts {
    if rank(array) != 0 and count(counts) != rank(array) { raise ONE_FOR_EACH_AXIS }
    return counts
}

/// A scalar has as many axes of length 1 as the counts ask for.
inline old_extent(array, axis) -> length {
    if rank(array) == 0 { return 1 }
    return extent(array, axis)
}

routine cut(counts, array, is_drop) -> result {
    let rank = count(counts)
    if rank == 0 { return array }
    if rank == 1 { return cut_vector(int[elements(counts)], array, is_drop) }
    start_shape()
    for axis in 0..rank {
        let length = absolute(int[elements(counts), axis])
        if is_drop { length = max(old_extent(array, axis) - length, 0) }
        add_extent(length)
    }
    let kind = kind(array)
    let result = make_shaped(kind)
    if count(result) == 0 or count(array) == 0 { return filled(result, filler(kind)) }

    let to, from, is_padded = elements(result), elements(array), 0
    let to_step, from_step = element_bytes(kind), element_bytes(kind)
    for axis in reverse 0..rank {
        let old, new = old_extent(array, axis), new_extent(axis)
        let kept = min(old, new)
        let keeps_the_end = (int[elements(counts), axis] < 0) != is_drop
        if keeps_the_end {
            to += (new - kept) * to_step
            from += (old - kept) * from_step
        }
        set_walk(axis, kept, to_step, from_step)
        is_padded |= new > old
        to_step *= new
        from_step *= old
    }
    if is_padded { filled(result, filler(kind)) }
    move_box(kind, rank, to, from)
    return result
}

inline cut_vector(amount, vector, is_drop) -> result {
    let kind, old, new = kind(vector), count(vector), absolute(amount)
    if is_drop { new = max(old - new, 0) }
    if new > LARGEST_INTEGER { raise WORKSPACE_FULL }
    let result, kept = make_vector(kind, new), min(old, new)
    if new > old { filled(result, filler(kind)) }
    let to, from = elements(result), elements(vector)
    if (amount < 0) != is_drop {
        to += (new - kept) * element_bytes(kind)
        from += (old - kept) * element_bytes(kind)
    }
    copy_row(kind, to, from, kept)
    return result
}
