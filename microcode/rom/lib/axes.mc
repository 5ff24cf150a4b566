// Shapes and axes.

import arrays, lib/cells, lib/convert, lib/errors, lib/settings, lib/temporaries, lib/tolerance

/// What a primitive works along when it is given no axis.
pub enum { FIRST_AXIS, LAST_AXIS }

/// The axis, from 0, that `written` names. That is the array in brackets, or 0 if there is none.
/// A scalar counts as having one axis.
pub routine chosen_axis(written, usual, rank) -> axis {
    let last = max(rank - 1, 0)
    if written == 0 { return usual * last }
    let axis = near_integer(axis_number(written)) - index_origin
    if not below(axis, last + 1) { raise NO_SUCH_AXIS }
    return axis
}

pub routine axis_number(written) -> x {
    if count(written) != 1 or rank(written) > 1 or kind(written) == CHARACTER { raise NO_SUCH_AXIS }
    return long[elements(as_reals(written))]
}

/// The product of the extents from axis `first` up to, but not including, `limit`.
pub routine extent_product(array, first, limit) -> product {
    let product = 1
    for axis in first..limit { product = bounded_product(product, extent(array, axis)) }
    return product
}

/// Sees `array` as `blocks` blocks, each of `length` cells along `axis`, each of `cell` elements.
pub routine around_axis(array, axis) -> blocks, length, cell {
    let rank = rank(array)
    if rank <= 1 { return 1, count(array), 1 }
    return extent_product(array, 0, axis), extent(array, axis), extent_product(array, axis + 1, rank)
}

pub routine last_extent(array) -> length {
    if rank(array) <= 1 { return count(array) }
    return extent(array, rank(array) - 1)
}

/// Starts a shape like that of `array`, with `length` along `axis`.
pub routine start_resized(array, axis, length) {
    start_shape()
    add_extents(array, 0, axis)
    add_extent(length)
    add_extents(array, axis + 1, rank(array))
}

pub routine check_same_shape(a, b) {
    let rank = rank(a)
    if rank != rank(b) { raise RANKS_DIFFER }
    if rank == 1 and count(a) == count(b) { return }
    for axis in 0..rank {
        if extent(a, axis) != extent(b, axis) { raise LENGTHS_DIFFER }
    }
}

/// Checks that `part` has the shape of `whole` without `axis`.
pub routine check_shape_without(whole, axis, part) {
    if rank(part) != rank(whole) - 1 { raise RANKS_DIFFER }
    for other in 0..rank(part) {
        if extent(part, other) != extent(whole, other + (other >= axis)) { raise LENGTHS_DIFFER }
    }
}
