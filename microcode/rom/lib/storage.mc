// Storage allocation. The heap grows up, the stack grows down, and they share the gap between.
//
// Blocks carry boundary tags (Knuth, section 2.5), so a freed block joins its free neighbours
// at once. Free blocks are listed by the power of two below their size. No free block touches
// the gap: it rejoins the gap instead.

import lib/cells, lib/errors, lib/work_area

pub record Block {
    tag: address { is_free: 0, follows_free: 1 }  // and, in the other bits, the block's bytes
    contents: area
    next_free: address
    previous_free: address
}  // A free block repeats its bytes in its last cell.

const FREE = 1
const FOLLOWS_FREE = 2
const GRAIN = 2 * ADDRESS_BYTES

/// Most blocks hold one number, and are this size. A freed one waits on the spare list, still
/// tagged as used, until it is wanted again or room runs short.
pub const SMALL_BLOCK = 16 + 4 * ADDRESS_BYTES

/// A search gives up on the list of the right size after this many, if there is other room.
const MOST_TRIES = 8

pub register heap_start, heap_end  // heap_end is the paper's ω
pub register stack, stack_base
pub register spare_blocks
register listed_sizes  // bit n is set if free list n has a block
pub register heap_bytes, peak_bytes

inline block_bytes(block) = block.tag & ~(FREE | FOLLOWS_FREE)
inline list_number(bytes) = 63 - leading_zeros(bytes)
inline last_cell(block, bytes) = block + bytes - size(address)

pub routine start_storage(first, limit) {
    heap_start = first
    heap_end = first
    stack_base = limit
    stack = limit
}

pub inline bytes_in_use() = heap_bytes + stack_base - stack
pub inline bytes_available() = stack_base - heap_start - bytes_in_use()

pub inline block_after(block) = block + block_bytes(block)

/// How many bytes the used block at `contents` can hold, which may be more than were asked for.
pub inline room_in(contents) = block_bytes(contents - Block.contents) - Block.contents

pub inline note_peak() {
    peak_bytes = max(peak_bytes, bytes_in_use())
}

inline bytes_for(wanted) = max((wanted + (Block.contents + GRAIN - 1)) & -GRAIN, SMALL_BLOCK)

/// Finds room for `wanted` bytes. The block is no smaller than SMALL_BLOCK.
pub routine allocate(wanted) -> contents {
    let bytes = bytes_for(wanted)
    if bytes > stack_base { raise WORKSPACE_FULL }
    let block = find_room(bytes, MOST_TRIES)
    if block == 0 {
        give_back_spares()
        block = find_room(bytes, stack_base)
        if block == 0 { raise WORKSPACE_FULL }
    }
    heap_bytes += block_bytes(block)
    note_peak()
    return block.contents
}

pub inline allocate_small() -> contents {
    let contents = spare_blocks
    if contents == 0 { return allocate(SMALL_BLOCK - Block.contents) }
    spare_blocks = address[contents]
    return contents
}

pub inline free_small(contents) {
    address[contents] = spare_blocks
    spare_blocks = contents
}

/// Short arrays come and go with every primitive. Their blocks are not split and joined each time, but
/// wait in a list for each size, still tagged as used, though not counted in `heap_bytes`.
inline short_list(bytes) = LIBRARY + Library.short_lists + (bytes >> 1)
const LONG_BLOCK = SHORT_SIZES * GRAIN

/// As `allocate`, for a block that `recycle` will free.
pub inline allocate_recycled(wanted) -> contents {
    let bytes = bytes_for(wanted)
    if bytes >= LONG_BLOCK { return allocate(wanted) }
    let contents = address[short_list(bytes)]
    if contents == 0 { return allocate(wanted) }
    address[short_list(bytes)] = address[contents]
    heap_bytes += bytes
    note_peak()
    return contents
}

pub inline recycle(contents) {
    let bytes = block_bytes(contents - Block.contents)
    if bytes >= LONG_BLOCK { return free(contents) }
    address[contents] = address[short_list(bytes)]
    address[short_list(bytes)] = contents
    heap_bytes -= bytes
}

pub routine free(contents) {
    let block = contents - Block.contents
    let bytes = block_bytes(block)
    heap_bytes -= bytes
    let after = block + bytes
    if block.follows_free {
        block -= address[block - size(address)]
        unlist(block)
    }
    if after == heap_end {
        heap_end = block
        return
    }
    if after.is_free {
        unlist(after)
        after += block_bytes(after)
    }
    list(block, after - block)
}

/// Makes sure that `bytes` more can be pushed.
pub inline reserve_stack(bytes) {
    if stack - bytes < heap_end { widen_gap(bytes) }
}

routine widen_gap(bytes) {
    give_back_spares()
    if stack - bytes < heap_end { raise WORKSPACE_FULL }
}

pub routine give_back_spares() {
    while spare_blocks != 0 {
        let contents = spare_blocks
        spare_blocks = address[contents]
        free(contents)
    }
    for bytes in SMALL_BLOCK..LONG_BLOCK by GRAIN {
        while address[short_list(bytes)] != 0 {
            let contents = address[short_list(bytes)]
            address[short_list(bytes)] = address[contents]
            heap_bytes += bytes
            free(contents)
        }
    }
}

/// For a ROM that has slid all the used blocks down, so that they stop at `end`.
pub routine forget_free_blocks(end) {
    for number in 0..32 { address[LIBRARY.free_lists, number] = 0 }
    heap_end, listed_sizes = end, 0
}

/// A used block of at least `bytes`, or 0.
routine find_room(bytes, tries) -> block {
    let number = list_number(bytes)
    let block = address[LIBRARY.free_lists, number]
    while block != 0 and tries > 0 {
        if block_bytes(block) >= bytes { return carve(block, bytes) }
        block = block.next_free
        tries -= 1
    }
    let larger = listed_sizes & (-2 << number)
    if larger != 0 {
        return carve(address[LIBRARY.free_lists, list_number(larger & -larger)], bytes)
    }
    if stack - bytes < heap_end { return 0 }
    block = heap_end
    heap_end += bytes
    block.tag = bytes
    return block
}

/// Takes `bytes` from the low end of a free block, or all of it if the rest would be useless.
routine carve(block, bytes) -> block {
    unlist(block)
    let whole = block_bytes(block)
    if whole - bytes < SMALL_BLOCK {
        bytes = whole
        (block + whole).follows_free = 0
    } else {
        list(block + bytes, whole - bytes)
    }
    block.tag = bytes
    return block
}

routine list(block, bytes) {
    block.tag = bytes | FREE
    address[last_cell(block, bytes)] = bytes
    (block + bytes).tag |= FOLLOWS_FREE
    let number = list_number(bytes)
    let first = address[LIBRARY.free_lists, number]
    block.next_free = first
    block.previous_free = 0
    if first != 0 { first.previous_free = block }
    address[LIBRARY.free_lists, number] = block
    listed_sizes |= 1 << number
}

routine unlist(block) {
    let next, previous = block.next_free, block.previous_free
    if next != 0 { next.previous_free = previous }
    if previous != 0 {
        previous.next_free = next
        return
    }
    let number = list_number(block_bytes(block))
    address[LIBRARY.free_lists, number] = next
    if next == 0 { listed_sizes ^= 1 << number }
}

test "a freed block is used again" {
    start_storage(0x4000, 0x8000)
    let first = allocate(100)
    allocate(100)
    free(first)
    assert allocate(100) == first
}

test "a freed block joins both neighbours" {
    start_storage(0x4000, 0x8000)
    let low, middle, high = allocate(100), allocate(100), allocate(100)
    allocate(100)
    free(low)
    free(high)
    free(middle)
    assert allocate(300) == low
}

test "freeing everything empties the heap" {
    start_storage(0x4000, 0x8000)
    let low, high = allocate(500), allocate(40)
    free(low)
    let part = allocate(100)
    free(high)
    free(part)
    assert heap_end == heap_start
    assert heap_bytes == 0
    assert listed_sizes == 0
}

test "spare blocks are given back when room runs short" {
    start_storage(0x4000, 0x4100)
    let first, second = allocate_small(), allocate_small()
    free_small(first)
    free_small(second)
    assert allocate(0xF0) == first
}

test "a short block is recycled for its own size, or for any when room runs short" {
    start_storage(0x4000, 0x4100)
    let first, second = allocate_recycled(60), allocate_recycled(60)
    recycle(first)
    assert allocate_recycled(60) == first
    recycle(first)
    recycle(second)
    assert heap_bytes == 0
    assert allocate_recycled(0xF0) == first
}

test "the heap stops at the stack" raises WORKSPACE_FULL {
    start_storage(0x4000, 0x4100)
    stack -= 0x80
    allocate(0x80)
}

test "the peak counts the heap and the stack, and outlasts what is freed" {
    start_storage(0x4000, 0x8000)
    stack -= 0x100
    free(allocate(0x200 - Block.contents))
    assert peak_bytes == 0x300
    allocate(0x40)
    assert peak_bytes == 0x300
}
