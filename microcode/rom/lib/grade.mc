// Grade, by one of two stable sorts: merging, or for a long list a digit of the keys at a time.

import lib/base, lib/shape, lib/storage

/// Sorts the rows of an array that has more than one axis, by its last column first.
pub routine grade(array, descending) -> indices {
    if rank(array) == 0 { raise NEEDS_VECTOR }
    if holds_characters(array) { raise NEEDS_NUMBERS }
    let _, length, columns = around_axis(array, 0)
    let order = counting_from(0, length)
    if count(array) != 0 {
        let keys, spare = make_vector(kind(array), length), make_vector(INTEGER, length)
        for column in reverse 0..columns {
            fill_keys(keys, elements(array) + column * element_bytes(kind(array)), columns, -descending)
            order, spare = sort(keys, order, spare)
        }
    }
    for place in elements(order)..end_of(order) by size(int) {
        int[place] += index_origin
        tally fetch, store
    }
    return order
}

/// Fills `keys` with integers that sort as every `stride`th number at `from` does. A `flip` of
/// -1 reverses their order.
pub routine fill_keys(keys, from, stride, flip) {
    let to = elements(keys)
    tally_moves(count(keys))
    if kind(keys) == INTEGER {
        for index in 0..count(keys) { int[to, index] = int[from, index * stride] ^ flip }
    } else {
        for index in 0..count(keys) { long[to, index] = order_of(long[from, index * stride]) ^ flip }
    }
}

/// Sorts the indices in `order` by their keys. The two vectors may change places.
pub routine sort(keys, order, spare) -> order, spare {
    if count(order) < MANY_KEYS or stack - heap_end < (8 << MOST_DIGIT_BITS) { return merge_sort(keys, order, spare) }
    let earlier = temporaries_mark()
    if kind(keys) == INTEGER {
        order, spare = radix_sort(int, keys, order, spare)
    } else {
        order, spare = radix_sort(long, keys, order, spare)
    }
    drop_temporaries_since(earlier)
    return order, spare
}

const MANY_KEYS = 256
const MOST_DIGIT_BITS = 11

/// The lowest digit goes first. Only as many are needed as tell the least key from the greatest.
inline radix_sort(key, keys, order, spare) -> order, spare {
    let first, least, greatest = elements(keys), key[elements(keys)], key[elements(keys)]
    for index in 1..count(keys) {
        least, greatest = min(least, key[first, index]), max(greatest, key[first, index])
        tally fetch
    }
    let key_bits = 64 - leading_zeros(greatest - least)
    let digit_bits = min(63 - leading_zeros(count(order)), MOST_DIGIT_BITS)
    let mask, buckets = (1 << digit_bits) - 1, make_vector(INTEGER, 1 << digit_bits)
    for shift in 0..key_bits by digit_bits {
        let places, to = elements(filled(buckets, 0)), elements(spare)
        for place in elements(order)..end_of(order) by size(int) {
            int[places, ((key[first, int[place]] - least) >>> shift) & mask] += 1
            tally fetch, fetch, fetch, store
        }
        start_buckets(buckets)
        for place in elements(order)..end_of(order) by size(int) {
            let index = int[place]
            let bucket = places + ((((key[first, index] - least) >>> shift) & mask) << 2)
            let position = int[bucket]
            int[to, position], int[bucket] = index, position + 1
            tally fetch, fetch, fetch, store, store
        }
        order, spare = spare, order
    }
    return order, spare
}

/// Replaces each bucket's count with the total of those before it.
routine start_buckets(buckets) {
    let total = 0
    for bucket in elements(buckets)..end_of(buckets) by size(int) {
        int[bucket], total = total, total + int[bucket]
        tally fetch, store
    }
}

routine merge_sort(keys, order, spare) -> order, spare {
    let bytes, run = count(order) * size(int), size(int)
    while run < bytes {
        for start in 0..bytes by 2 * run {
            let from, to = elements(order), elements(spare) + start
            let middle, end = from + min(start + run, bytes), from + min(start + 2 * run, bytes)
            if kind(keys) == INTEGER {
                merge(int, elements(keys), to, from + start, middle, end)
            } else {
                merge(long, elements(keys), to, from + start, middle, end)
            }
        }
        order, spare = spare, order
        run *= 2
    }
    return order, spare
}

inline merge(key, keys, to, left, middle, end) {
    let right = middle
    while left < middle and right < end {
        let first, second = int[left], int[right]
        tally fetch, fetch, fetch, fetch, store
        if key[keys, first] <= key[keys, second] {
            int[to] = first
            left += size(int)
        } else {
            int[to] = second
            right += size(int)
        }
        to += size(int)
    }
    if left == middle { left, middle = right, end }
    for from in left..middle by size(int) {
        int[to] = int[from]
        tally fetch, store
        to += size(int)
    }
}
