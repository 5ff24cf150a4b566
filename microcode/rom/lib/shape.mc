// Index generator, shape, reshape and ravel.

import lib/base

/// The `length` integers from `first` up.
pub routine counting_from(first, length) -> vector {
    let vector = make_vector(INTEGER, length)
    for place in elements(vector)..end_of(vector) by size(int) {
        tally store
        int[place] = first
        first += 1
    }
    return vector
}

pub routine index_generator(array) -> vector {
    let length = only_integer(as_lengths(array))
    if length < 0 { raise NEGATIVE_COUNT }
    return counting_from(index_origin, length)
}

pub routine shape_of(array) -> shape {
    let shape = make_vector(INTEGER, rank(array))
    for axis in 0..count(shape) {
        int[elements(shape), axis] = extent(array, axis)
        tally store
    }
    return shape
}

pub routine ravel(array) -> vector {
    if rank(array) == 1 { return array }
    return copy_elements(make_vector(kind(array), count(array)), array)
}

/// An empty `array` gives its filler.
pub routine reshape(shape, array) -> result {
    shape = as_lengths(shape)
    start_shape()
    for axis in 0..count(shape) {
        let length = int[elements(shape), axis]
        if length < 0 { raise NEGATIVE_COUNT }
        add_extent(length)
    }
    let kind = kind(array)
    let result = make_shaped(kind)
    if count(array) == 0 { return filled(result, filler(kind)) }
    let to, wanted = elements(result), count(result) * element_bytes(kind)
    let done = min(count(array) * element_bytes(kind), wanted)
    tally_moves(count(result))
    copy_bytes(to, elements(array), done)
    while done < wanted {
        copy_bytes(to + done, to, min(done, wanted - done))
        done *= 2
    }
    return result
}
