// The instructions of the ETC family that make arrays.
//
// An empty array has no element to show its type, so its block has a mark if it came from
// characters. Only the SIMPLE processor reads that, to pad as APL\360 does.

import arrays, descriptors, numbers, state, storage, traps

inline is_of_characters(number) -> truth {
    let _, nelts, first = contents(number)
    if nelts == 0 { return at(operand(number)).of_characters }
    return word[first].type == CHARACTER
}

/// Replaces `count` operands with `block`, whose elements came from operand `source`.
routine finish(block, count, source) {
    if block.nelts == 0 { block.of_characters = is_of_characters(source) }
    replace(count, descriptor_of(block))
}

pub routine shape() {
    need_operands(1)
    let rank, _, first = contents(0)
    let block = new_vector(rank)
    copy_words(ravel_of(block), first - rank * WORD, rank)
    replace(1, descriptor_of(block))
}

inline length_in(descriptor) -> length {
    let length = integral(descriptor)
    if not below(length, MOST_ELEMENTS + 1) { raise DOMAIN_ERROR }
    return length
}

pub routine reshape() {
    need_operands(2)
    let shape_rank, rank, lengths = contents(0)
    let _, supply, source = contents(1)
    if shape_rank > 1 { raise RANK_ERROR }
    let nelts = 1
    for axis in 0..rank { nelts = min(nelts * length_in(word[lengths, axis]), MOST_ELEMENTS + 1) }
    if nelts > MOST_ELEMENTS or rank > MOST_RANK { raise DOMAIN_ERROR }
    if supply == 0 and nelts != 0 { raise LENGTH_ERROR }
    if rank == 0 { return replace(2, word[source]) }

    let block = new_array(rank, nelts)
    for axis in 0..rank { word[block.shape, axis] = integral(word[lengths, axis]) }
    let to, given = ravel_of(block), min(supply, nelts)
    copy_words(to, source, given)
    copy_words(to + given * WORD, to, nelts - given)
    finish(block, 2, 1)
}

pub routine ravel() {
    need_operands(1)
    let rank, nelts, first = contents(0)
    if rank == 1 { return }
    let block = new_vector(nelts)
    copy_words(ravel_of(block), first, nelts)
    finish(block, 1, 0)
}

pub routine catenate() {
    need_operands(2)
    let a_rank, a_nelts, a = contents(0)
    let b_rank, b_nelts, b = contents(1)
    if a_rank > 1 or b_rank > 1 { raise RANK_ERROR }
    if a_nelts + b_nelts > MOST_ELEMENTS { raise LENGTH_ERROR }
    let block = new_vector(a_nelts + b_nelts)
    copy_words(ravel_of(block), a, a_nelts)
    copy_words(ravel_of(block) + a_nelts * WORD, b, b_nelts)
    finish(block, 2, 0)
}

pub routine index_generator() {
    let length = length_in(only_element())
    let block = new_vector(length)
    let to, origin = ravel_of(block), data.iorg
    for index in 0..length { word[to, index] = index + origin }
    replace(1, descriptor_of(block))
}

/// Pushes the `count` descriptors at `first`, in the code.
pub routine constant_vector(first, count) {
    need_room()
    for index in 0..count {
        if not is_scalar(word[first, index]) { raise UNKNOWN_DESCRIPTOR }
    }
    let block = new_vector(count)
    copy_words(ravel_of(block), first, count)
    push(descriptor_of(block))
}
