// The item structure and the types (section 1.2).

import lib/cells, lib/storage

/// The first three are the library's kinds, so an item's type is its kind.
pub enum {
    UNSET           // a name that stands for nothing
    IN = INTEGER    // integers, on their way from one primitive to the next
    DA = REAL       // numbers
    CH = CHARACTER  // characters
    LV              // on the stack: not an item, but a variable's nlist entry
    EL              // a subscript that has been left out
    QD              // ⎕
    QQ              // ⍞
    LB              // a label
    NF, MF, DF      // functions of 0, 1 and 2 arguments
}

/// The data follows the dimensions. `references` is not in the paper: it lets a variable, an
/// argument and the stack share an item.
pub record Item {
    rank: byte
    type: byte
    size: address
    index: address  // always 0, since the library keeps its place in registers
    datap: address
    references: address
    dim: area
}

/// One read tests both the rank and the type.
pub inline is_real_scalar(item) = half[item] == DA

/// The data of a scalar, which has no dimensions.
pub inline number_in(scalar) = long[scalar.dim]

/// An item with one reference, whose dimensions are yet to be set.
pub routine new_item(kind, rank, count) -> item {
    let before_data = Item.dim + rank * size(int)
    let item = allocate_recycled(before_data + count * element_bytes(kind))
    describe(item, rank, count, item + before_data)
    item.type = kind
    return item
}

inline describe(item, rank, count, data) {
    item.rank = rank
    item.size = count
    item.index = 0
    item.datap = data
    item.references = 1
}

/// Only scalars are put on the spare list, so one from there is still described, apart from the
/// first cell, which held the link. That is the rank, the type, and perhaps the top of the size.
pub inline new_scalar(kind) -> scalar {
    let scalar = spare_blocks
    if scalar == 0 { scalar = stock_scalar() }
    spare_blocks = address[scalar]
    address[scalar] = kind << (8 * (size(address) - 2))
    return scalar
}

routine stock_scalar() -> scalar {
    let scalar = allocate_small()
    describe(scalar, 0, 1, scalar.dim)
    free_small(scalar)
    return scalar
}

pub inline retain(item) {
    item.references = item.references + 1
}

pub routine release(item) {
    release_in_line(item)
}

/// For the operators that loops and calls spend their time in.
pub inline release_in_line(item) {
    let references = item.references
    if references != 1 {
        item.references = references - 1
    } else if item.rank == 0 {
        free_small(item)
    } else {
        recycle(item)
    }
}

pub inline release_scalar(scalar) {
    if scalar.references == 1 { free_small(scalar) } else { scalar.references = scalar.references - 1 }
}

test "a matrix is rank, type, size, index, datap, its dimensions, and eight bytes a number" {
    start_storage(0x4000, 0x8000)
    let matrix = new_item(DA, 2, 6)
    assert half[matrix] == 0x0200 + DA
    assert address[matrix + 2, 0] == 6
    assert address[matrix + 2, 2] == matrix + 2 + 4 * size(address) + 2 * size(int)
    assert heap_end >= matrix.datap + 48
    release(matrix)
    assert heap_bytes == 0
}

test "a scalar that is used again has its new type" {
    start_storage(0x4000, 0x8000)
    let first = new_scalar(CH)
    release(first)
    let second = new_scalar(DA)
    assert second == first
    assert is_real_scalar(second)
    assert second.size == 1
    assert second.datap == second.dim
}
