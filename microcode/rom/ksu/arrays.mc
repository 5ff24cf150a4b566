// Value blocks, as the library sees them. See lib/base.

import lib/cells, lib/storage
pub import values

pub inline kind(array) = array.kind
pub inline count(array) = array.count
pub inline elements(array) = array.elements

pub inline rank(array) -> rank {
    let rank = array.form >> 1
    if rank <= 1 { return rank }
    return array.shape.count
}

pub inline extent(array, axis) -> length {
    let shape = array.shape
    if shape == 0 { return array.count }
    return int[shape.elements, axis]
}

/// Whether nothing but the running primitive can see the array.
pub inline is_expendable(array) = array.references == 1

pub inline new_scalar(kind) -> scalar {
    let scalar = allocate_small() - Value.references
    scalar.references = 1
    scalar.shape = 0
    scalar.count = 1
    scalar.owner = 0
    scalar.descriptor = descriptor_of(kind, SCALAR)
    if kind == CHARACTER { byte[scalar.elements + 1] = ' ' }
    return scalar
}

pub inline new_vector(kind, length) = new_block(descriptor_of(kind, VECTOR), length, length * element_bytes(kind))

pub routine new_array(kind, count, shape) -> array {
    let array = new_block(descriptor_of(kind, ARRAY), count, count * element_bytes(kind))
    array.shape = shape
    retain(shape)
    return array
}

/// The bytes that an array may grow to where it lies. One that shares its extents may not grow.
pub inline room_for_elements(array) -> bytes {
    if array.shape != 0 and array.shape.references != 1 { return 0 }
    return room_in(array + Value.references) + Value.references - Value.elements
}

pub inline resize(array, length, count) {
    array.count = count
    array.halfwords = halfwords_for(count * element_bytes(array.kind))
    if array.shape != 0 { int[array.shape.elements] = length }
}

pub routine new_like(kind, model) -> array {
    match model.form {
        SCALAR => return new_scalar(kind)
        VECTOR => return new_vector(kind, model.count)
        else => return new_array(kind, model.count, model.shape)
    }
}

test "a character scalar is P D S, padded with a blank" {
    start_storage(0x4002, 0x8000)
    let scalar = new_scalar(CHARACTER)
    byte[scalar.elements] = 'A'
    scalar.owner = 0x2004
    assert (long[scalar - 2] >>> 16) == 0x2004_F041_C140
}

test "an integer vector is R H N P D V" {
    start_storage(0x4002, 0x8000)
    let vector = new_vector(INTEGER, 3)
    assert half[vector] == 0xF012
    let r = vector - 2 - 3 * size(address)
    assert address[r, 0] == 0
    assert address[r, 1] == 3 * size(address) / 2 + 2 + 6
    assert address[r, 2] == 3
}

test "R of an array points at the descriptor of its extents, which go when it goes" {
    start_storage(0x4002, 0x8000)
    let extents = new_vector(INTEGER, 3)
    let array = new_array(CHARACTER, 12, extents)
    release(extents)
    assert half[array] == 0xF044
    assert half[array.shape] == 0xF012
    release(array)
    assert heap_bytes == 0
}
