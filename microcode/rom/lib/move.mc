// Moving elements. Every step here is in bytes.

import lib/cells, lib/tallies, lib/work_area

/// Copies upward, eight bytes at a time. The two places must not overlap.
pub routine copy_bytes(to, from, bytes) {
    let in_longs = bytes & -8
    for offset in 0..in_longs by 8 { long[to + offset] = long[from + offset] }
    if in_longs == bytes { return }
    if bytes - in_longs == size(word) {
        word[to + in_longs] = word[from + in_longs]
        return
    }
    for offset in in_longs..bytes { byte[to + offset] = byte[from + offset] }
}

/// Copies `count` elements that lie in a row, and gives the place after the copy.
pub inline copy_row(kind, to, from, count) -> end {
    let bytes = count * element_bytes(kind)
    copy_bytes(to, from, bytes)
    tally_moves(count)
    return to + bytes
}

/// A `from_step` of 0 repeats one element.
pub routine move(kind, to, to_step, from, from_step, count) {
    if to_step == from_step and to_step == element_bytes(kind) and count > 4 {
        tally_moves(count)
        copy_bytes(to, from, count * to_step)
        return
    }
    match kind {
        each INTEGER, REAL, CHARACTER => for _ in 0..count {
            tally fetch, store
            store(kind, to, load(kind, from))
            to += to_step
            from += from_step
        }
    }
}

pub routine fill(kind, to, count, element) {
    match kind {
        each INTEGER, REAL, CHARACTER => {
            let step = element_bytes(kind)
            for place in to..to + count * step by step {
                store(kind, place, element)
                tally store
            }
        }
    }
}

/// What take and expand pad with.
pub inline filler(kind) = (kind == CHARACTER) * ' '

pub inline walk(axis) = LIBRARY.walks + axis * size(Walk)

pub routine set_walk(axis, length, to_step, from_step) {
    let walk = walk(axis)
    walk.length = length
    walk.position = 0
    walk.to_step = to_step
    walk.from_step = from_step
}

/// Copies a box of elements, which the first `rank` walks describe. None is empty.
pub routine move_box(kind, rank, to, from) {
    let row = walk(rank - 1)
    loop {
        move(kind, to, row.to_step, from, row.from_step, row.length)
        // An odometer over the other axes.
        let walk = row
        loop {
            if walk == walk(0) { return }
            walk -= size(Walk)
            let position = walk.position + 1
            if position < walk.length {
                walk.position = position
                break
            }
            to -= walk.position * walk.to_step
            from -= walk.position * walk.from_step
            walk.position = 0
        }
        to += walk.to_step
        from += walk.from_step
    }
}
