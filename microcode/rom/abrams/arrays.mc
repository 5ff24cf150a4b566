// Arrays as the library sees them: descriptors whose elements are in row-major order. See lib/base.

import descriptors, lib/cells

pub inline kind(array) = array.kind
pub inline count(array) = array.count
pub inline rank(array) = array.rank
pub inline elements(array) = array.first
pub inline extent(array, axis) = axis_of(array, axis).extent

pub inline retain(array) = add_reference(array)
pub inline release(array) = drop_reference(array)

/// An instruction may be run again after compaction, so its operands must stay as they are.
pub inline is_expendable(_array) = 0

pub routine new_scalar(kind) -> scalar {
    return add_values(new_descriptor(kind, 0, 1))
}

pub routine new_vector(kind, length) -> vector {
    let vector = new_descriptor(kind, 1, min(length, LARGEST_INTEGER + 1))
    vector.axes.extent = length
    return add_values(vector)
}

pub routine new_array(kind, count, shape) -> array {
    let array = new_descriptor(kind, shape.count, count)
    for axis in 0..shape.count { axis_of(array, axis).extent = int[shape.first, axis] }
    return add_values(array)
}

pub routine new_like(kind, model) -> array {
    return add_values(descriptor_like(kind, model))
}
