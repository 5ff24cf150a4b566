// Array blocks and their reference counts (sections 2.4 and 6.1).

import descriptors, state, storage, traps

/// What follows the allocator's word. The shape is integer descriptors, and the ravel comes next.
pub record Array {
    allocator_word: word
    references: half
    nelts: half
    shape: area
}

pub const MOST_ELEMENTS = 0xFFFF
pub const MOST_RANK = 0xFF

pub routine block_of(descriptor) -> block {
    if descriptor.address >= data_words { raise BAD_DATA_ADDRESS }
    return at(descriptor)
}

pub inline ravel_of(block) = block.shape + block.rank * WORD
pub inline descriptor_of(block) = described(ARRAY, address_of(block))

pub inline retain(descriptor) {
    if descriptor.type == ARRAY { block_of(descriptor).references += 1 }
}

pub inline release(descriptor) {
    if descriptor.type == ARRAY { release_array(descriptor) }
}

routine release_array(descriptor) {
    let block = at(descriptor)
    let others = block.references - 1
    if others == 0 { free(descriptor.address) } else { block.references = others }
}

/// A block with one reference, whose shape and elements are yet to be filled in.
pub routine new_array(rank, nelts) -> block {
    let block = at(make(size(Array) / WORD + rank + nelts))
    block.rank = rank
    block.references = 1
    block.nelts = nelts
    return block
}

pub routine new_vector(length) -> block {
    let block = new_array(1, length)
    word[block.shape] = length
    return block
}

pub routine new_like(model) -> block {
    let block = new_array(model.rank, model.nelts)
    copy_words(block.shape, model.shape, model.rank)
    return block
}

pub routine copy_words(to, from, count) {
    for index in 0..count { word[to, index] = word[from, index] }
}

/// Sees operand `number` as an array. A scalar's one element is its own stack cell.
pub routine contents(number) -> rank, nelts, first {
    let cell = top - number * WORD
    let descriptor = word[cell]
    need_value(descriptor)
    if descriptor.type != ARRAY { return 0, 1, cell }
    let block = block_of(descriptor)
    return block.rank, block.nelts, ravel_of(block)
}

/// The one element of the first operand.
pub inline only_element() -> descriptor {
    need_operands(1)
    if is_scalar(operand(0)) { return operand(0) }
    let _, nelts, first = contents(0)
    if nelts != 1 { raise LENGTH_ERROR }
    return word[first]
}

/// Replaces `count` operands with a result.
pub routine replace(count, result) {
    for _ in 0..count {
        release(word[top])
        top -= WORD
    }
    push(result)
}
