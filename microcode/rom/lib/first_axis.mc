// The functions that see an array as a list of rows: tally, table, and catenation along the first axis.

import lib/base, lib/catenate

pub routine first_extent(array) -> length {
    if rank(array) == 0 { return 1 }
    return extent(array, 0)
}

pub routine table_of(array) -> matrix {
    if rank(array) == 2 { return array }
    start_shape()
    add_extent(first_extent(array))
    add_extent(extent_product(array, 1, rank(array)))
    return copy_elements(make_shaped(kind(array)), array)
}

pub routine catenate_first(a, b, written_axis) -> result {
    if written_axis == 0 { written_axis = make_scalar(INTEGER, index_origin) }
    return catenate(a, b, written_axis)
}
