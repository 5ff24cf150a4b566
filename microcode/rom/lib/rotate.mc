// Reverse and rotate.

import lib/base

pub routine reversed(array, axis) -> result {
    if count(array) <= 1 { return array }
    let kind = kind(array)
    let result = make_like(kind, array)
    let blocks, length, cell = around_axis(array, axis)
    let bytes = element_bytes(kind)
    let cell_bytes = cell * bytes
    if blocks * cell == 1 {
        move(kind, elements(result), bytes, end_of(array) - bytes, -bytes, length)
        return result
    }
    set_walk(0, blocks, length * cell_bytes, length * cell_bytes)
    set_walk(1, length, cell_bytes, -cell_bytes)
    set_walk(2, cell, bytes, bytes)
    move_box(kind, 2 + (cell != 1), elements(result), elements(array) + (length - 1) * cell_bytes)
    return result
}

pub routine rotate(amounts, array, axis) -> result {
    let _, length, cell = around_axis(array, axis)
    amounts = as_amounts(amounts, length)
    if count(amounts) != 1 {
        if rank(array) == 0 { raise NEEDS_ONE_NUMBER }
        check_shape_without(array, axis, amounts)
    }
    if count(array) <= 1 { return array }
    let kind = kind(array)
    let result = make_like(kind, array)
    let bytes, amount = element_bytes(kind), elements(amounts)
    let block_bytes = length * cell * bytes
    for block in 0..count(array) * bytes by block_bytes {
        let to, from = elements(result) + block, elements(array) + block
        if count(amounts) == 1 {
            rotate_line(kind, to, from, bytes, length * cell, int[amount] * cell)
            continue
        }
        for line in 0..cell * bytes by bytes {
            rotate_line(kind, to + line, from + line, cell * bytes, length, int[amount])
            amount += size(int)
            tally fetch
        }
    }
    return result
}

routine rotate_line(kind, to, from, step, length, amount) {
    amount %= length
    if amount < 0 { amount += length }
    move(kind, to, step, from + amount * step, step, length - amount)
    move(kind, to + (length - amount) * step, step, from, step, amount)
}
