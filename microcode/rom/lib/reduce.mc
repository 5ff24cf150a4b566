// Reduction.

import lib/base, lib/shape, lib/storage, lib/strips

/// A function and an axis, as one value for `in_integers_or_reals`.
pub bits Along { function: 0..=7, axis: 8..=15 }
pub inline along(function, axis) = function | (axis << Along.axis)

pub routine reduce(function, array, axis) -> result {
    if rank(array) == 0 { return array }
    start_shape()
    if rank(array) > 1 { add_extents_without(array, axis) }
    match extent(array, axis) {
        0 => return identities(function)
        1 => return copy_elements(make_shaped(kind(array)), array)
        else => {
            let numbers, _ = as_numbers(function, array, array)
            return settled(function, in_integers_or_reals(fold_blocks, along(function, axis), numbers, numbers))
        }
    }
}

inline add_extents_without(array, axis) {
    add_extents(array, 0, axis)
    add_extents(array, axis + 1, rank(array))
}

routine fold_blocks(operation, kind, array, _) -> result {
    let result = make_shaped(kind)
    let _, length, cell = around_axis(array, operation.axis)
    let from, cell_bytes = elements(array), cell * element_bytes(kind)
    for to in elements(result)..end_of(result) by cell_bytes {
        if not fold(operation.function, kind, to, from, length, cell) { return 0 }
        from += length * cell_bytes
    }
    return result
}

/// An array of the shape being described, full of what `function` gives for no elements.
pub routine identities(function) -> result {
    match function {
        PLUS, MINUS, RESIDUE, LESS, GREATER, NOT_EQUAL, OR => return filled(make_shaped(INTEGER), 0)
        TIMES, DIVIDE, POWER, BINOMIAL, NOT_GREATER, EQUAL, NOT_LESS, AND => return filled(make_shaped(INTEGER), 1)
        MAXIMUM => return filled(make_shaped(REAL), negated(LARGEST_REAL))
        MINIMUM => return filled(make_shaped(REAL), LARGEST_REAL)
        else => {
            let result = make_shaped(INTEGER)
            if count(result) != 0 { raise NO_IDENTITY }
            return result
        }
    }
}

test "a reduction that leaves the integers starts again in reals" {
    start_storage(0x4000, 0x8000)
    clear_settings()
    let sum = reduce(PLUS, counting_from(LARGEST_INTEGER - 1, 2), 0)
    assert kind(sum) == REAL and long[elements(sum)] == real_of(2 * LARGEST_INTEGER - 1)
    let truth = reduce(LESS, as_reals(counting_from(1, 2)), 0)
    assert kind(truth) == INTEGER and int[elements(truth)] == 1
}

test "each common function folds a row of integers and a row of reals alike" {
    start_storage(0x4000, 0x8000)
    clear_settings()
    let integers = counting_from(-7, 3)
    let reals = as_reals(integers)
    assert int[elements(reduce(PLUS, integers, 0))] == -18 and long[elements(reduce(PLUS, reals, 0))] == real_of(-18)
    assert int[elements(reduce(TIMES, integers, 0))] == -210 and long[elements(reduce(TIMES, reals, 0))] == real_of(-210)
    assert int[elements(reduce(MAXIMUM, integers, 0))] == -5 and long[elements(reduce(MAXIMUM, reals, 0))] == real_of(-5)
    assert int[elements(reduce(MINIMUM, integers, 0))] == -7 and long[elements(reduce(MINIMUM, reals, 0))] == real_of(-7)
}
