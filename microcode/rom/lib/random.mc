// Roll and deal, from Lehmer's generator with the constants of APL\360.

import lib/base, lib/shape

const MULTIPLIER = 16807
pub const MODULUS = 0x7FFF_FFFF

/// A number from 0 up to, but not including, `limit`. A limit beyond 31 bits takes two links.
routine draw(limit) -> number {
    random_link = random_link * MULTIPLIER % MODULUS
    if limit <= LARGEST_INTEGER { return random_link * limit / MODULUS }
    let high = random_link
    random_link = random_link * MULTIPLIER % MODULUS
    return high_product((high << 33) | (random_link << 2), limit)
}

/// A limit may be any whole number that a real holds exactly.
routine limit_in(x) -> limit {
    if is_huge(x) { raise TOO_MANY_TO_DRAW }
    clamped_integer(x)
    return nearest_integer(x)
}

pub inline roll(limit) -> number {
    if limit < 1 { raise TOO_FEW_TO_DRAW }
    return draw(limit) + index_origin
}

/// The results are integers if they all fit.
pub routine roll_reals(limits) -> result {
    let result = make_like(REAL, limits)
    for index in 0..count(result) {
        long[elements(result), index] = real_of(roll(limit_in(long[elements(limits), index])))
        tally fetch, operation, store
    }
    return integers_if_small(result)
}

pub routine deal(how_many, out_of) -> result {
    let wanted = only_integer(as_clamped_integers(how_many))
    if count(out_of) != 1 { raise NEEDS_ONE_NUMBER }
    let limit = limit_in(long[elements(as_reals(out_of))])
    if wanted < 0 { raise NEGATIVE_COUNT }
    if wanted > limit { raise TOO_FEW_TO_DRAW }
    if limit > LARGEST_INTEGER { return draw_distinct(REAL, wanted, limit) }
    if limit > 2 * wanted { return draw_distinct(INTEGER, wanted, limit) }
    let result = make_vector(INTEGER, wanted)
    shuffle(result, limit)
    return result
}

routine shuffle(result, limit) {
    let pack = elements(counting_from(index_origin, limit))
    for index in 0..count(result) {
        let chosen = index + draw(limit - index)
        int[elements(result), index] = int[pack, chosen]
        int[pack, chosen] = int[pack, index]
        tally fetch, fetch, store, store
    }
}

/// For a few out of many: draws again after a repeat, which a hash table finds.
routine draw_distinct(kind, wanted, limit) -> result {
    let result, slots, step = make_vector(kind, wanted), 2 * wanted, element_bytes(kind)
    let drawn = elements(filled(make_vector(kind, slots), -1))
    let to = elements(result)
    while to != end_of(result) {
        let number = draw(limit)
        let slot = number % slots
        let there = load(kind, drawn + slot * step)
        tally fetch
        while there >= 0 and there != number {
            slot = (slot + 1) % slots
            there = load(kind, drawn + slot * step)
            tally fetch
        }
        if there == number { continue }
        store(kind, drawn + slot * step, number)
        if kind == REAL { long[to] = real_of(number + index_origin) } else { int[to] = number + index_origin }
        to += step
        tally store, store
    }
    return result
}

test "the link follows the minimal standard generator" {
    put_setting(LINK, 1)
    for _ in 0..10000 { draw(1) }
    assert random_link == 1043618065
}
