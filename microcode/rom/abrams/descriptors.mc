// Descriptor arrays and value arrays (section IV.A). Values are allocated from the bottom of M,
// by lib/storage, and descriptors from the top, where its `stack` is the thesis's TOPP.

import lib/cells, lib/storage, registers

/// The element at the indices L is at `first` + the sum of step × L. In a J-vector, which has no
/// value array, that number is the element itself.
pub record Descriptor {
    references: word  // RC: the reference count; 0 if it is free
    values: word      // VBASE: its value array
    first: int        // VBASE + ABASE: where its first element is
    count: word
    forward: word     // the next free descriptor, or where compaction will put this one
    kind: byte
    rank: byte
    room: byte        // LEN, as the rank that it was made for
    is_whole: byte    // whether it gives all of its value array, in order
    axes: area
}

/// One axis: its length (the thesis's RVEC), and the distance between its elements (DEL).
pub record Axis {
    extent: int
    step: int
}

pub record Values {
    sharers: word  // RC: how many descriptors refer to it
    moved_to: word
    data: area
}

/// Except during a compaction, `moved_to` holds a bound on the elements. See magnitudes.mc.
pub record Measured {
    measured_head: area(4)
    width: word
}

pub const UNMEASURED = 0

/// A descriptor whose value array is being looked for. If there is no room, it must be released.
pub register unfinished

pub inline descriptor_bytes(rank) = Descriptor.axes + rank * size(Axis)
pub inline axis_of(array, axis) = array.axes + axis * size(Axis)
pub inline end_of_axes(array) = array + descriptor_bytes(array.rank)
pub inline is_j_vector(array) = array.values == 0
pub inline is_unshared(array) = array.references == 1 and array.values.sharers == 1

/// A descriptor with one reference and no value array, whose axes are yet to be filled in.
pub routine new_descriptor(kind, rank, count) -> array {
    let array = word[WORK.free_descriptors, rank]
    if array != 0 {
        word[WORK.free_descriptors, rank] = array.forward
    } else {
        reserve_stack(descriptor_bytes(rank))
        stack -= descriptor_bytes(rank)
        note_peak()
        array = stack
        array.room = rank
    }
    array.references = 1
    array.values = 0
    array.count = count
    array.kind = kind
    array.rank = rank
    array.is_whole = 0
    return array
}

/// Sets the steps for row-major order, with `unit` between neighbours.
pub routine lay_out_rows(array, unit) {
    let axis = end_of_axes(array)
    while axis != array.axes {
        axis -= size(Axis)
        axis.step = unit
        unit *= axis.extent
    }
}

/// Gives a new descriptor, whose extents are set, a value array of its own.
pub routine add_values(array) -> array {
    let unit = element_bytes(array.kind)
    unfinished = array
    let values = allocate(Values.data + array.count * unit)
    unfinished = 0
    values.sharers = 1
    values.width = UNMEASURED
    array.values = values
    array.first = values.data
    array.is_whole = 1
    lay_out_rows(array, unit)
    return array
}

pub inline share_values(array, owner) {
    let values = owner.values
    array.values = values
    array.first = owner.first
    if values != 0 { values.sharers += 1 }
}

pub routine new_j_vector(length, first, step) -> vector {
    let vector = new_descriptor(INTEGER, 1, length)
    vector.first = first
    vector.axes.extent = length
    vector.axes.step = step
    return vector
}

/// A descriptor with the axes of `model`, and no value array.
pub routine descriptor_like(kind, model) -> array {
    let array = new_descriptor(kind, model.rank, model.count)
    for offset in Descriptor.axes..descriptor_bytes(model.rank) by size(Axis) { long[array + offset] = long[model + offset] }
    return array
}

/// Trades a reference to `array` for one to a descriptor that no one else sees.
pub routine unshared(array) -> own {
    if array.references == 1 { return array }
    let own = descriptor_like(array.kind, array)
    share_values(own, array)
    own.is_whole = array.is_whole
    array.references -= 1
    return own
}

/// Whether the elements lie side by side in memory, in order, as the library needs them.
pub routine is_row_major(array) -> truth {
    if array.is_whole { return 1 }
    if is_j_vector(array) { return 0 }
    let axis, unit = end_of_axes(array), element_bytes(array.kind)
    while axis != array.axes {
        axis -= size(Axis)
        if axis.step != unit and axis.extent > 1 { return 0 }
        unit *= axis.extent
    }
    return 1
}

pub inline add_reference(array) {
    array.references += 1
}

pub inline drop_reference(array) {
    let others = array.references - 1
    array.references = others
    if others == 0 { destroy(array) }
}

routine destroy(array) {
    let values = array.values
    if values != 0 {
        values.sharers -= 1
        if values.sharers == 0 { free(values) }
    }
    if array == stack {
        stack += descriptor_bytes(array.room)
    } else {
        array.forward = word[WORK.free_descriptors, array.room]
        word[WORK.free_descriptors, array.room] = array
    }
}

test "values come from the bottom of M and descriptors from the top" {
    start_storage(0x4000, 0x8000)
    let array = add_values(new_j_vector(10, 0, 1))
    assert array == 0x8000 - descriptor_bytes(1)
    assert array.values - Block.contents == 0x4000
}

test "a value array lasts until its last descriptor goes" {
    start_storage(0x4000, 0x8000)
    let array = add_values(new_j_vector(10, 0, 1))
    add_reference(array)
    let other = unshared(array)
    assert other != array and other.first == array.first
    drop_reference(array)
    assert heap_bytes != 0
    drop_reference(other)
    assert heap_bytes == 0
    assert new_j_vector(1, 0, 1) == array
}
