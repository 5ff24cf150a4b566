// Outer and inner product.

import lib/base, lib/dot, lib/reduce, lib/strips

bits Product { reducer: 0..=7, combiner: 8..=15 }

pub routine outer_product(function, a, b) -> result {
    a, b = as_numbers(function, a, b)
    start_shape()
    add_extents(a, 0, rank(a))
    add_extents(b, 0, rank(b))
    return settled(function, in_integers_or_reals(outer_rows, function, a, b))
}

routine outer_rows(function, kind, a, b) -> result {
    let result = make_shaped(kind)
    let left, bytes = elements(a), element_bytes(kind)
    for to in elements(result)..end_of(result) by count(b) * bytes {
        if not apply_strip(function, kind, count(b), to, 1, left, 0, elements(b), 1) { return 0 }
        left += bytes
        tally fetch
    }
    return result
}

/// Starts the shape of an inner product or a decode, and gives the length of the shared axis.
/// The flags say that an argument stretches along it.
pub routine start_inner_shape(a, a_stretches, b, b_stretches) -> length {
    start_shape()
    add_extents(a, 0, rank(a) - 1)
    add_extents(b, 1, rank(b))
    let _, b_length, _ = around_axis(b, 0)
    if a_stretches { return b_length }
    if not b_stretches and last_extent(a) != b_length { raise LENGTHS_DIFFER }
    return last_extent(a)
}

inline inner_length(a, b) = start_inner_shape(a, count(a) == 1, b, count(b) == 1)

pub routine inner_product(reducer, combiner, a, b) -> result {
    let length = inner_length(a, b)
    if length == 0 { return identities(reducer) }
    let result = in_integers_or_reals(inner_rows, reducer | (combiner << Product.combiner), as_numbers(combiner, a, b))
    if length == 1 { return settled(combiner, result) }
    return settled(reducer, result)
}

/// Works a row of the result at a time, so that every strip runs along memory.
routine inner_rows(product, kind, a, b) -> result {
    let length = inner_length(a, b)
    let _, _, columns = around_axis(b, 0)
    let result = make_shaped(kind)
    if count(result) == 0 { return result }
    let bytes, a_step, b_step = element_bytes(kind), count(a) != 1, count(b) != 1
    if a_step and b_step and is_fused(product.reducer, product.combiner, kind) {
        return result * dot_each(product, result, a, b, length, columns * bytes)
    }
    let terms = 0
    if columns == 1 { terms = elements(make_vector(kind, length)) } else { terms = elements(make_vector(kind, columns)) }
    let row = elements(a)
    for to in elements(result)..end_of(result) by columns * bytes {
        if columns == 1 {
            if not apply_strip(product.combiner, kind, length, terms, 1, row, a_step, elements(b), b_step) { return 0 }
            if not fold(product.reducer, kind, to, terms, length, 1) { return 0 }
        } else {
            let into = to
            for index in reverse 0..length {
                let left, right = row + index * a_step * bytes, elements(b) + index * columns * bytes
                if not apply_strip(product.combiner, kind, columns, into, 1, left, 0, right, 1) { return 0 }
                if into == terms and not apply_strip(product.reducer, kind, columns, to, 1, terms, 1, to, 1) { return 0 }
                into = terms
                tally fetch
            }
        }
        row += length * bytes
    }
    return result
}

inline dot_each(product, result, a, b, length, row_bytes) -> fits {
    let kind, row = kind(result), elements(a)
    for to in elements(result)..end_of(result) by row_bytes {
        for column in 0..row_bytes by element_bytes(kind) {
            let right = elements(b) + column
            if not dot(product.reducer, product.combiner, kind, to + column, row, right, row_bytes, length) { return 0 }
        }
        row += length * element_bytes(kind)
    }
    return 1
}
