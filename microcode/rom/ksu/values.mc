// Value blocks (section I.4). A pointer to one is the address of its descriptor.

import lib/cells, lib/storage

/// A vector or array is R H N P D V... and a scalar is P D S. Storage management keeps a
/// reference count before both, and gives a scalar an R of 0 and an N of 1, so that most
/// microcode need not tell them apart.
pub record Value {
    references: address
    shape: address      // R: for an array, a vector of its extents
    halfwords: address  // H: from R to the last element
    count: address      // N: how many elements
    owner: half         // P: the name last given this value
    origin
    descriptor: half { form: 0..=3, kind: 4..=7 }  // D: what the block holds
    elements: area
}

/// What a block holds (table 4). A variable's descriptor is VARIABLE, with its kind and its form.
pub enum { VARIABLE = 0xF000, FUNCTION = 0xF100, LABEL = 0xF200, NO_VALUE = 0x4000 }
pub enum { SCALAR = 1, VECTOR = 2, ARRAY = 4 }

pub inline descriptor_of(kind, form) = VARIABLE + form + (kind << 4)

pub inline is_variable(block) = block.descriptor < FUNCTION

/// H, for `bytes` after the descriptor.
pub inline halfwords_for(bytes) = (Value.elements - Value.shape + bytes + 1) >> 1

/// A block with `bytes` after its descriptor, and one reference.
pub routine new_block(descriptor, count, bytes) -> block {
    let halfwords = halfwords_for(bytes)
    let block = allocate_recycled(size(address) + 2 * halfwords) - Value.references
    block.references = 1
    block.shape = 0
    block.halfwords = halfwords
    block.count = count
    block.owner = 0
    block.descriptor = descriptor
    return block
}

pub inline retain(block) {
    block.references += 1
}

pub inline release(block) {
    let others = block.references - 1
    if others == 0 { destroy(block) } else { block.references = others }
}

routine destroy(block) {
    if (block.descriptor & 0xFF0F) == VARIABLE + SCALAR {
        free_small(block + Value.references)
        return
    }
    let shape = block.shape
    recycle(block + Value.references)
    if shape == 0 { return }
    shape.references -= 1
    if shape.references == 0 { recycle(shape + Value.references) }
}
