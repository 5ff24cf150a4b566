// Decode and encode.

import lib/base, lib/product, lib/strips

pub routine decode(radices, digits) -> result {
    return in_integers_or_reals(decode_rows, 0, radices, digits)
}

/// Horner's rule, on a row of results at a time.
routine decode_rows(_, kind, radices, digits) -> result {
    let _, places, columns = around_axis(digits, 0)
    let radix_step, digit_step = last_extent(radices) != 1, places != 1
    let length = start_inner_shape(radices, not radix_step, digits, not digit_step)
    let result = filled(make_shaped(kind), 0)
    let row, bytes = elements(radices), element_bytes(kind)
    for to in elements(result)..end_of(result) by columns * bytes {
        for place in 0..length {
            let radix, digit = row + place * radix_step * bytes, elements(digits) + place * digit_step * columns * bytes
            if not apply_strip(TIMES, kind, columns, to, 1, to, 1, radix, 0) { return 0 }
            if not apply_strip(PLUS, kind, columns, to, 1, to, 1, digit, 1) { return 0 }
        }
        row += last_extent(radices) * bytes
    }
    return result
}

pub routine encode(radices, numbers) -> result {
    start_shape()
    add_extents(radices, 0, rank(radices))
    add_extents(numbers, 0, rank(numbers))
    return in_integers_or_reals(encode_columns, 0, radices, numbers)
}

/// Each column of `radices` is a number system. All the numbers give up a digit at a time.
routine encode_columns(_, kind, radices, numbers) -> result {
    let result = make_shaped(kind)
    if count(result) == 0 { return result }
    let _, places, systems = around_axis(radices, 0)
    let count, bytes = count(numbers), element_bytes(kind)
    let rests = make_vector(kind, count)
    let rest = elements(rests)
    for system in 0..systems {
        copy_elements(rests, numbers)
        for place in reverse 0..places {
            let index = place * systems + system
            let radix, digit = elements(radices) + index * bytes, elements(result) + index * count * bytes
            apply_strip(RESIDUE, kind, count, digit, 1, radix, 0, rest, 1)
            if place == 0 { break }
            if not apply_strip(MINUS, kind, count, rest, 1, rest, 1, digit, 1) { return 0 }
            // A radix of 0 has taken all there was.
            if load(kind, radix) != 0 and not apply_strip(DIVIDE, kind, count, rest, 1, rest, 1, radix, 0) { return 0 }
        }
    }
    return result
}
