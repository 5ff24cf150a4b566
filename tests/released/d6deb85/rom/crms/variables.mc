// The FETCH and MEMREF families, and INDEX.

import arrays, descriptors, numbers, state, storage, traps

/// The first bytes of the three ways to address a variable.
pub enum { SHORT_LOCAL = 0x00, LONG_LOCAL = 0x40, LONG_GLOBAL = 0x50, MEMREF = 0x60 }

enum { ASSIGN = 16, ASSIGN_NORESULT, REFERENCE, TEST_DEFINED }

/// `truncated` is the low `bits` of a negative address.
pub inline local_cell(truncated, bits) -> cell {
    let cell = frame + (truncated - (1 << bits)) * WORD
    if cell < bottom { raise BAD_STACK_ADDRESS }
    return cell
}

pub inline global_cell(address) -> cell {
    if address < size(State) / WORD or address >= data_words { raise BAD_DATA_ADDRESS }
    return data + address * WORD
}

/// The cell that an indirect parameter word stands for.
routine referent(indirect) -> cell {
    let cell = bottom + indirect.address * WORD
    if indirect.is_global {
        cell = global_cell(indirect.address)
    } else if cell > top {
        raise BAD_STACK_ADDRESS
    }
    if word[cell].type == INDIRECT { raise DOUBLE_INDIRECTION }
    return cell
}

pub inline fetch(cell, length) {
    let value = word[cell]
    need_room()
    if not is_scalar(value) { value = fetched(value) }
    push(value)
    pc += length
}

routine fetched(value) -> value {
    if value.type == INDIRECT { value = word[referent(value)] }
    if value.type == UNDEFINED { raise VALUE_ERROR }
    retain(value)
    return value
}

pub inline memref(suboperation) {
    let form, cell, length = byte[pc + 1], 0, 3
    if form < LONG_LOCAL {
        cell, length = local_cell(form, 6), 2
    } else if form < LONG_GLOBAL {
        cell = local_cell(half[pc + 1] & 0xFFF, 12)
    } else if form < MEMREF {
        cell = global_cell(half[pc + 1] & 0xFFF)
    } else {
        raise MALFORMED_MEMREF
    }
    if word[cell].type == INDIRECT { cell = referent(word[cell]) }
    match suboperation {
        1..=15 => assign_indexed(cell, suboperation)
        each ASSIGN, ASSIGN_NORESULT => {
            need_operands(1)
            let old, value = word[cell], operand(0)
            if suboperation == ASSIGN { retain(value) } else { top -= WORD }
            word[cell] = value
            release(old)
        }
        REFERENCE => {
            need_room()
            if cell < bottom {
                push(described(INDIRECT, address_of(cell) + (1 << Descriptor.is_global)))
            } else {
                push(described(INDIRECT, (cell - bottom) >> 2))
            }
        }
        TEST_DEFINED => {
            need_room()
            push(word[cell].type != UNDEFINED)
        }
        else => raise UNDEFINED_MEMREF
    }
    pc += length
}

/// An array that something else shares is copied first, so that only this variable changes.
routine assign_indexed(cell, rank) {
    need_operands(rank + 1)
    let array, value = word[cell], operand(rank)
    if array.type == UNDEFINED { raise UNKNOWN_DESCRIPTOR }
    for number in 0..rank + 1 { need_value(operand(number)) }
    if value.type == ARRAY { raise RANK_ERROR }
    let offset = element_offset(array, rank, 0)
    let block = at(array)
    if block.references != 1 {
        let shared = block
        block = new_like(shared)
        copy_words(ravel_of(block), ravel_of(shared), shared.nelts)
        shared.references -= 1
        word[cell] = descriptor_of(block)
    }
    word[ravel_of(block), offset] = value
    top -= rank * WORD
}

pub routine index(rank) {
    need_operands(rank + 1)
    let array = operand(0)
    let offset = element_offset(array, rank, 1)
    let element = word[ravel_of(at(array)), offset]
    top -= rank * WORD
    word[top] = element
    release(array)
}

/// The place in the ravel that `rank` subscripts choose, from operand `first` on.
routine element_offset(array, rank, first) -> offset {
    need_value(array)
    for number in first..first + rank {
        let subscript = operand(number)
        if is_scalar(subscript) { continue }
        if subscript.type != ARRAY and subscript.type != UNDEFINED { raise UNKNOWN_DESCRIPTOR }
        raise RANK_ERROR
    }
    if array.type != ARRAY { raise RANK_ERROR }
    let block, offset = block_of(array), 0
    if block.rank != rank { raise WRONG_SUBSCRIPT_COUNT }
    for axis in 0..rank {
        let position, length = integral(operand(first + axis)) - data.iorg, word[block.shape, axis]
        if not below(position, length) { raise INDEX_ERROR }
        offset = offset * length + position
    }
    return offset & 0xFFFF
}
