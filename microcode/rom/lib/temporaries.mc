// Making arrays. Whatever a primitive makes is listed here, so primitives never free anything:
// the ROM calls `keep` on the result, or `drop_temporaries` after an error.

import arrays, lib/cells, lib/errors, lib/tallies, lib/work_area

register temporary_count
/// How many extents `add_extent` has been given, for the array that is being described.
pub register new_rank

/// Lists an array that the caller has a reference to, and takes that reference over.
pub inline temporary(array) -> array {
    address[LIBRARY.temporaries, temporary_count] = array
    temporary_count += 1
    return array
}

pub inline temporaries_mark() = temporary_count

pub routine drop_temporaries_since(mark) {
    while temporary_count != mark {
        temporary_count -= 1
        release(address[LIBRARY.temporaries, temporary_count])
    }
}

pub inline drop_temporaries() = drop_temporaries_since(0)

/// Ends a primitive. The caller gets a reference to `result`, which may be an argument.
pub inline keep(result) -> result {
    // Most often it is the last that was made, and the list's reference will do.
    if temporary_count != 0 and address[LIBRARY.temporaries - size(address), temporary_count] == result {
        temporary_count -= 1
    } else {
        retain(result)
    }
    if temporary_count != 0 { drop_temporaries() }
    return result
}

pub routine make_scalar(kind, element) -> scalar {
    let scalar = temporary(new_scalar(kind))
    store(kind, elements(scalar), element)
    return scalar
}

pub routine make_vector(kind, length) -> vector {
    let vector = temporary(new_vector(kind, length))
    tally_space(length)
    return vector
}

/// An array with the shape of `model`.
pub routine make_like(kind, model) -> array {
    let array = temporary(new_like(kind, model))
    tally_space(count(array))
    return array
}

pub inline start_shape() {
    new_rank = 0
}

pub inline new_extent(axis) = int[LIBRARY.new_extents, axis]

pub routine add_extent(length) {
    if new_rank == MOST_AXES { raise TOO_MANY_AXES }
    if length > LARGEST_INTEGER { raise WORKSPACE_FULL }
    int[LIBRARY.new_extents, new_rank] = length
    new_rank += 1
}

/// Adds the extents of `array` from axis `first` up to, but not including, `limit`.
pub routine add_extents(array, first, limit) {
    for axis in first..limit { add_extent(extent(array, axis)) }
}

/// A product of extents. One too large for any array is cut down, so that it cannot wrap.
pub inline bounded_product(a, b) = min(a * b, LARGEST_INTEGER + 1)

/// An array with the extents added since `start_shape`.
pub routine make_shaped(kind) -> array {
    if new_rank == 0 { return temporary(new_scalar(kind)) }
    if new_rank == 1 { return make_vector(kind, new_extent(0)) }
    let shape, total = temporary(new_vector(INTEGER, new_rank)), 1
    for axis in 0..new_rank {
        int[elements(shape), axis] = new_extent(axis)
        total = bounded_product(total, new_extent(axis))
    }
    let array = temporary(new_array(kind, total, shape))
    tally_space(total)
    return array
}
