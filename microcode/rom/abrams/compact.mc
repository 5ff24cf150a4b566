// Garbage collection (section IV.A): slides the value arrays down and the descriptors up, so that
// all free memory is in the pool between them.
//
// It runs only between instructions. Nothing then points at a value array but descriptors, and
// nothing at a descriptor but the stacks and NT.

import descriptors, lib/cells, lib/storage, locations, registers

/// An instruction that finds no room is run again after a compaction. It may evaluate an operand
/// each time, and free more, so it has a few tries.
const MOST_RESTARTS = 3
pub register restarts

/// Compacts, and says so, if the current instruction is to be run again.
pub routine may_restart() -> truth {
    if restarts == MOST_RESTARTS or ls == ls_base { return 0 }
    restarts += 1
    compact()
    pc = instruction
    return 1
}

/// Comes before work that cannot be done twice, such as reading input. There must be no temporaries.
pub routine forbid_restart() {
    restarts = MOST_RESTARTS
    if 2 * (stack - heap_end) < bytes_available() { compact() }
}

pub routine compact() {
    if ls != ls_base { note_place() }
    compact_values()
    compact_descriptors()
    if ls != ls_base { resume_segment() }
}

inline next_descriptor(array) = array + descriptor_bytes(array.room)
inline bytes_of(block) = block.tag & -4

routine compact_values() {
    give_back_spares()
    let block, to = heap_start, heap_start
    while block != heap_end {
        if not block.is_free {
            block.contents.moved_to = to.contents
            to += bytes_of(block)
        }
        block += bytes_of(block)
    }
    let array = stack
    while array != stack_base {
        let values = array.values
        if array.references != 0 and values != 0 {
            array.first += values.moved_to - values
            array.values = values.moved_to
        }
        array = next_descriptor(array)
    }
    block, to = heap_start, heap_start
    while block != heap_end {
        let bytes = bytes_of(block)
        if not block.is_free {
            slide_down(to, block, bytes)
            to.tag = bytes
            to.contents.width = UNMEASURED
            to += bytes
        }
        block += bytes
    }
    forget_free_blocks(to)
}

routine slide_down(to, from, bytes) {
    if to == from { return }
    for offset in 0..bytes by size(word) { word[to + offset] = word[from + offset] }
}

/// Descriptors can only be walked upward, so they are gathered at the bottom and then lifted.
routine compact_descriptors() {
    let array, live = stack, 0
    while array != stack_base {
        if array.references != 0 { live += descriptor_bytes(array.room) }
        array = next_descriptor(array)
    }
    let to = stack_base - live
    array = stack
    while array != stack_base {
        array.forward = to
        if array.references != 0 { to += descriptor_bytes(array.room) }
        array = next_descriptor(array)
    }
    redirect_references()
    array, to = stack, stack
    while array != stack_base {
        let bytes = descriptor_bytes(array.room)
        if array.references != 0 {
            slide_down(to, array, bytes)
            to += bytes
        }
        array += bytes
    }
    for index in reverse 0..live / size(word) { word[stack_base - live, index] = word[stack, index] }
    stack = stack_base - live
    for rank in 0..MOST_AXES + 1 { word[WORK.free_descriptors, rank] = 0 }
}

routine redirect_references() {
    redirect_items(nt, named(names))
    redirect_items(vs_base + size(Item), vs + size(Item))
    for entry in qs_base..qs by size(Entry) {
        if entry.array != 0 { entry.array = entry.array.forward }
    }
    for location in ls_base + size(Location)..ls + size(Location) by size(Location) {
        location.code = location.code.forward
    }
}

routine redirect_items(first, limit) {
    for item in first..limit by size(Item) {
        if item.mark >= SGT and item.descriptor != 0 { item.descriptor = item.descriptor.forward }
    }
}
