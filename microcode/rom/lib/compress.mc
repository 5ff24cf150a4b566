// Compress, replicate and expand.

import lib/base

/// A negative count stands for that many fillers: in place of a cell if there is a count for
/// each cell, and otherwise between cells.
pub routine replicate(counts, array, axis) -> result {
    counts = as_lengths(counts)
    if count(counts) == 1 and rank(array) == 0 and below(int[elements(counts)], 2) {
        return kept_or_not(int[elements(counts)], array)
    }
    let _, length, _ = around_axis(array, axis)
    let total, negatives, all_bits = 0, 0, 0
    for place in elements(counts)..end_of(counts) by size(int) {
        let copies = int[place]
        all_bits |= copies
        if copies < 0 {
            negatives += 1
            copies = -copies
        }
        total += copies
        tally fetch
    }
    if below(all_bits, 2) and rank(array) <= 1 and length == count(counts) { return compressed(counts, total, array) }
    if count(counts) == 1 { return spread(counts, length, total * length, array, axis, 1) }
    if length != 1 and length != count(counts) and length != count(counts) - negatives { raise LENGTHS_DIFFER }
    return spread(counts, count(counts), total, array, axis, length == count(counts))
}

/// The usual target of a conditional branch.
inline kept_or_not(truth, scalar) -> vector {
    let vector = make_vector(kind(scalar), truth)
    if truth { store(kind(scalar), elements(vector), load(kind(scalar), elements(scalar))) }
    return vector
}

/// Every element is stored, and the place moves on only if it is kept. So there is no branch to mispredict.
inline compressed(mask, total, vector) -> result {
    let kind = kind(vector)
    let result = make_vector(kind, total)
    let to, end, from, truth = elements(result), end_of(result), elements(vector), elements(mask)
    match kind {
        each INTEGER, REAL, CHARACTER => while to != end {
            store(kind, to, load(kind, from))
            to += int[truth] * element_bytes(kind)
            from += element_bytes(kind)
            truth += size(int)
        }
    }
    // They are counted as a machine with a branch would make them.
    tally_fetches(count(mask))
    tally_moves(total)
    return result
}

pub routine expand(mask, array, axis) -> result {
    mask = as_integer_list(mask)
    let counts, ones = make_like(INTEGER, mask), 0
    for index in 0..count(mask) {
        let truth = int[elements(mask), index]
        if not below(truth, 2) { raise NEEDS_TRUTH_VALUES }
        int[elements(counts), index] = 2 * truth - 1
        ones += truth
        tally fetch, store
    }
    let _, length, _ = around_axis(array, axis)
    if length != 1 and length != ones { raise LENGTHS_DIFFER }
    return spread(counts, count(counts), count(counts), array, axis, 0)
}

/// Takes `turns` counts for each block; a single count, or a single cell, serves every turn.
routine spread(counts, turns, total, array, axis, fillers_replace) -> result {
    let kind = kind(array)
    start_resized(array, axis, total)
    let result = make_shaped(kind)
    let _, length, cell = around_axis(array, axis)
    let cell_bytes = cell * element_bytes(kind)
    let count_step, from_step = (count(counts) != 1) * size(int), (length != 1) * cell_bytes
    let to, end, block = elements(result), end_of(result), elements(array)
    while to != end {
        let from, next_count = block, elements(counts)
        for _ in 0..turns {
            let copies = int[next_count]
            next_count += count_step
            tally fetch
            if copies > 0 {
                to = repeat_cell(kind, to, from, cell, copies)
            } else if copies < 0 {
                fill(kind, to, -copies * cell, filler(kind))
                to -= copies * cell_bytes
                if not fillers_replace { continue }
            }
            from += from_step
        }
        block += length * cell_bytes
    }
    return result
}

inline repeat_cell(kind, to, from, cell, copies) -> end {
    if cell != 1 {
        for _ in 0..copies {
            copy_bytes(to, from, cell * element_bytes(kind))
            tally_moves(cell)
            to += cell * element_bytes(kind)
        }
        return to
    }
    match kind {
        each INTEGER, REAL, CHARACTER => {
            let element = load(kind, from)
            tally fetch
            loop {
                store(kind, to, element)
                tally store
                to += element_bytes(kind)
                copies -= 1
                if copies == 0 { return to }
            }
        }
    }
}
