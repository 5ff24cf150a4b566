// Catenate and laminate.

import lib/base, lib/storage

pub routine catenate(a, b, written_axis) -> result {
    if written_axis != 0 {
        let number = axis_number(written_axis)
        if not fits_integer(near_integer(number)) { return laminate(a, b, number) }
    } else if rank(a) <= 1 and rank(b) <= 1 {
        return end_to_end(a, b)
    }
    let model = higher_ranked(a, b)
    let axis = chosen_axis(written_axis, LAST_AXIS, rank(model))
    let a_length, b_length = length_to_join(a, model, axis), length_to_join(b, model, axis)
    start_resized(model, axis, a_length + b_length)
    return join(a, a_length, b, b_length, axis)
}

inline end_to_end(a, b) -> vector {
    let kind, length = common_kind(a, b), count(a) + count(b)
    if length > LARGEST_INTEGER { raise WORKSPACE_FULL }
    let vector = make_vector(kind, length)
    let middle = copy_row(kind, elements(vector), elements(as_kind(kind, a)), count(a))
    copy_row(kind, middle, elements(as_kind(kind, b)), count(b))
    return vector
}

inline higher_ranked(a, b) -> array {
    if rank(b) > rank(a) { return b }
    return a
}

/// How far `part` reaches along `axis`, given that it fits `model` along the others.
routine length_to_join(part, model, axis) -> length {
    let rank = rank(part)
    if rank == 0 { return 1 }
    if rank < rank(model) {
        check_shape_without(model, axis, part)
        return 1
    }
    for other in 0..rank {
        if other != axis and extent(part, other) != extent(model, other) { raise LENGTHS_DIFFER }
    }
    return extent(part, axis)
}

routine laminate(a, b, between) -> result {
    let model = higher_ranked(a, b)
    if is_huge(between) { raise NO_SUCH_AXIS }
    let axis = nearest_integer(real_ceiling(between)) - index_origin
    if not below(axis, rank(model) + 1) { raise NO_SUCH_AXIS }
    if rank(a) != 0 and rank(b) != 0 { check_same_shape(a, b) }
    start_shape()
    add_extents(model, 0, axis)
    add_extent(2)
    add_extents(model, axis, rank(model))
    return join(a, 1, b, 1, axis)
}

routine join(a, a_length, b, b_length, axis) -> result {
    let kind = common_kind(a, b)
    let result = make_shaped(kind)
    if count(result) == 0 { return result }
    let _, length, cell = around_axis(result, axis)
    insert(result, length * cell, 0, as_kind(kind, a), a_length * cell)
    insert(result, length * cell, a_length * cell, as_kind(kind, b), b_length * cell)
    return result
}

/// Puts `run` elements of `part` into each block of `result`, from element `first` of the block.
routine insert(result, block, first, part, run) {
    let kind = kind(result)
    let bytes = element_bytes(kind)
    let from, from_step = elements(part), (rank(part) != 0) * bytes
    for to in elements(result) + first * bytes..end_of(result) by block * bytes {
        move(kind, to, bytes, from, from_step, run)
        from += run * from_step
    }
}

/// Below this many bytes, copying a growing array costs too little to be worth spare room.
const LEAST_WORTH_SPARE = 256

/// A←A,B, when only the name A can see `a`. If B goes after all of A's elements, it is put in the
/// room that the block has to spare; a block that has too little is replaced by one with a quarter
/// more than it needs. So a loop that appends takes time in proportion to its count.
///
/// `room` is the bytes that `a` has for elements, and `resize(array, length, count)` gives an array
/// another first extent.
pub inline append_or_catenate(a, b, written_axis, room, resize) -> result {
    let length = length_after_appending(a, b, written_axis)
    if length == 0 { return catenate(a, b, written_axis) }
    let kind, count, cell = kind(a), count(a), count(a) / extent(a, 0)
    let tail, result = as_kind(kind, b), a
    if length * cell * element_bytes(kind) > room { result = copy_with_spare(a, length, cell) }
    let bytes = element_bytes(kind)
    move(kind, elements(result) + count * bytes, bytes, elements(tail), (rank(tail) != 0) * bytes, length * cell - count)
    resize(result, length, length * cell)
    return result
}

/// The first extent of a,b; or 0 unless that is `a` with more of its kind at the end.
routine length_after_appending(a, b, written_axis) -> length {
    if count(a) == 0 or rank(a) < max(rank(b), 1) { return 0 }
    if written_axis == 0 {
        if rank(a) != 1 { return 0 }
    } else if near_integer(axis_number(written_axis)) != index_origin {
        return 0
    }
    let length = extent(a, 0) + length_to_join(b, a, 0)
    return length * (common_kind(a, b) == kind(a))
}

/// Room is spared only while there is plenty.
routine copy_with_spare(array, length, cell) -> copy {
    let bytes = length * cell * element_bytes(kind(array))
    if bytes >= LEAST_WORTH_SPARE and stack - heap_end > 8 * bytes { length += length / 4 }
    start_resized(array, 0, length)
    return copy_elements(make_shaped(kind(array)), array)
}
