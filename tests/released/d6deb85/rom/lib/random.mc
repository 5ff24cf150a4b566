// Roll and deal, from Lehmer's generator with the constants of APL\360.

import lib/base, lib/shape

const MULTIPLIER = 16807
pub const MODULUS = 0x7FFF_FFFF

/// A number from 0 up to, but not including, `limit`.
routine draw(limit) -> number {
    random_link = random_link * MULTIPLIER % MODULUS
    return random_link * limit / MODULUS
}

pub inline roll(limit) -> number {
    if limit < 1 { raise TOO_FEW_TO_DRAW }
    return draw(limit) + index_origin
}

pub routine deal(how_many, out_of) -> result {
    let wanted, limit = only_integer(how_many), only_integer(out_of)
    if wanted < 0 { raise NEGATIVE_COUNT }
    if wanted > limit { raise TOO_FEW_TO_DRAW }
    let result = make_vector(INTEGER, wanted)
    if limit <= 2 * wanted { shuffle(result, limit) } else { draw_distinct(result, limit) }
    return result
}

routine shuffle(result, limit) {
    let pack = elements(counting_from(index_origin, limit))
    for index in 0..count(result) {
        let chosen = index + draw(limit - index)
        int[elements(result), index] = int[pack, chosen]
        int[pack, chosen] = int[pack, index]
    }
}

/// For a few out of many: draws again after a repeat, which a hash table finds.
routine draw_distinct(result, limit) {
    let slots = 2 * count(result)
    let drawn = elements(filled(make_vector(INTEGER, slots), -1))
    let index = 0
    while index < count(result) {
        let number = draw(limit)
        let slot = number % slots
        while int[drawn, slot] >= 0 and int[drawn, slot] != number { slot = (slot + 1) % slots }
        if int[drawn, slot] == number { continue }
        int[drawn, slot] = number
        int[elements(result), index] = number + index_origin
        index += 1
    }
}

test "the link follows the minimal standard generator" {
    put_setting(LINK, 1)
    for _ in 0..10000 { draw(1) }
    assert random_link == 1043618065
}
