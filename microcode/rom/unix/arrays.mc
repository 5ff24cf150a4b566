// Items, as the library sees them. See lib/base.

import lib/cells, lib/storage
pub import items

pub inline kind(array) = array.type
pub inline count(array) = array.size
pub inline elements(array) = array.datap
pub inline rank(array) = array.rank

/// A scalar counts as having one axis.
pub routine extent(array, axis) -> length {
    if array.rank == 0 { return 1 }
    return int[array.dim, axis]
}

/// Whether it is a temporary, which may be overwritten. A variable's item has the name's reference too.
pub inline is_expendable(array) = array.references == 1

pub inline new_vector(kind, length) -> vector {
    let vector = new_item(kind, 1, length)
    int[vector.dim] = length
    return vector
}

pub inline new_array(kind, count, shape) = with_dimensions(kind, count, shape.size, shape.datap)

pub routine new_like(kind, model) -> array {
    if model.rank == 0 { return new_scalar(kind) }
    return with_dimensions(kind, model.size, model.rank, model.dim)
}

/// The bytes that an item's data may grow to where it lies.
pub inline room_for_elements(array) = array + room_in(array) - array.datap

pub inline resize(array, length, count) {
    array.size = count
    int[array.dim] = length
}

routine with_dimensions(kind, count, rank, dimensions) -> array {
    let array = new_item(kind, rank, count)
    for axis in 0..rank { int[array.dim, axis] = int[dimensions, axis] }
    return array
}
