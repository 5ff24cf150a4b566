// Transpose.

import lib/base, lib/work_area

pub routine transpose(array) -> result {
    let rank = rank(array)
    let places = make_vector(INTEGER, rank)
    for axis in 0..rank { int[elements(places), axis] = rank - 1 - axis + index_origin }
    return transpose_to(places, array)
}

/// Axis n of `array` becomes axis `places`[n]. Axes that share a place give their diagonal.
pub routine transpose_to(places, array) -> result {
    places = as_integer_list(places)
    let rank, kind = rank(array), kind(array)
    if count(places) != rank { raise ONE_FOR_EACH_AXIS }
    for axis in 0..rank { set_walk(axis, LARGEST_INTEGER, 0, 0) }
    let named, step = 0, element_bytes(kind)
    for axis in reverse 0..rank {
        let place = int[elements(places), axis] - index_origin
        if not below(place, rank) { raise BAD_PERMUTATION }
        named |= 1 << place
        walk(place).length = min(walk(place).length, extent(array, axis))
        walk(place).from_step += step
        step *= extent(array, axis)
    }
    if named & named + 1 != 0 { raise BAD_PERMUTATION }
    if rank <= 1 { return array }

    start_shape()
    for axis in 0..64 - leading_zeros(named) { add_extent(walk(axis).length) }
    let result = make_shaped(kind)
    if count(result) == 0 { return result }
    step = element_bytes(kind)
    for axis in reverse 0..new_rank {
        walk(axis).to_step = step
        step *= new_extent(axis)
    }
    move_box(kind, new_rank, elements(result), elements(array))
    return result
}
