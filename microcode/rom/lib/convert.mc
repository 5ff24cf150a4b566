// Arguments in the kind that a primitive wants. Each routine gives its argument back if it can.

import arrays, lib/cells, lib/errors, lib/move, lib/real, lib/tallies, lib/temporaries, lib/tolerance

/// An empty array serves as any kind.
pub inline holds_characters(array) = kind(array) == CHARACTER and count(array) != 0

inline tally_conversion(array) {
    if count(array) != 1 { tally_moves(count(array)) }
}

pub routine as_reals(array) -> reals {
    if kind(array) == REAL { return array }
    if holds_characters(array) { raise NEEDS_NUMBERS }
    let reals = make_like(REAL, array)
    let to, from = elements(reals), elements(array)
    tally_conversion(array)
    for index in 0..count(array) { long[to, index] = real_of(int[from, index]) }
    return reals
}

inline converted_by(integer_of, array) -> integers {
    if kind(array) == INTEGER { return array }
    if holds_characters(array) { raise NEEDS_NUMBERS }
    let integers = make_like(INTEGER, array)
    let to, from = elements(integers), elements(array)
    tally_conversion(array)
    for index in 0..count(array) { int[to, index] = integer_of(long[from, index]) }
    return integers
}

inline exact_integer(x) -> integer {
    let integer = near_integer(x)
    if not fits_integer(integer) { raise NEEDS_INTEGERS }
    return integer
}

pub routine as_integers(array) -> integers {
    return converted_by(exact_integer, array)
}

/// For subscripts, and counts to drop: see `clamped_integer`.
pub routine as_clamped_integers(array) -> integers {
    return converted_by(clamped_integer, array)
}

/// For the counts that make a result longer. No workspace has room for one beyond 32 bits, and a
/// real that is too large to have a units digit is no count at all.
pub routine as_lengths(array) -> lengths {
    if rank(array) > 1 { raise NEEDS_VECTOR }
    if kind(array) == INTEGER { return array }
    let lengths = as_clamped_integers(array)
    for index in 0..count(lengths) {
        if absolute(int[elements(lengths), index]) != LARGEST_INTEGER { continue }
        if long[elements(array), index].magnitude > real_of(1 << 55) { raise NEEDS_INTEGERS }
        raise WORKSPACE_FULL
    }
    return lengths
}

/// For amounts to rotate by. Those beyond 32 bits give way to their residues modulo `length`.
pub routine as_amounts(array, length) -> amounts {
    if kind(array) != REAL { return as_integers(array) }
    let amounts, modulus = make_like(INTEGER, array), real_of(max(length, 1))
    tally_conversion(array)
    for index in 0..count(array) {
        let x = long[elements(array), index]
        if absolute(clamped_integer(x)) == LARGEST_INTEGER { x = real_residue(modulus, real_floor(x)) }
        int[elements(amounts), index] = clamped_integer(x)
    }
    return amounts
}

/// For an array of whole reals: the same as integers, if they all fit.
pub routine integers_if_small(reals) -> array {
    let from = elements(reals)
    if count(reals) != 1 { tally_fetches(count(reals)) }
    for index in 0..count(reals) {
        let x = long[from, index]
        if is_huge(x) or not fits_integer(nearest_integer(x)) { return reals }
    }
    return as_integers(reals)
}

/// The kind of an array that holds the elements of both.
pub routine common_kind(a, b) -> kind {
    if kind(a) == kind(b) or count(b) == 0 { return kind(a) }
    if count(a) == 0 { return kind(b) }
    if kind(a) == CHARACTER or kind(b) == CHARACTER { raise MIXED_KINDS }
    return REAL
}

/// `array` in the kind that `common_kind` chose.
pub inline as_kind(kind, array) -> converted {
    if kind == REAL { return as_reals(array) }
    return array
}

pub routine as_integer_list(array) -> integers {
    if rank(array) > 1 { raise NEEDS_VECTOR }
    return as_integers(array)
}

pub routine only_integer(array) -> integer {
    if count(array) != 1 { raise NEEDS_ONE_NUMBER }
    return int[elements(as_integers(array))]
}

pub inline end_of(array) = elements(array) + count(array) * element_bytes(kind(array))

/// Copies all the elements of `from` into `to`, which has its kind.
pub routine copy_elements(to, from) -> to {
    copy_bytes(elements(to), elements(from), count(from) * element_bytes(kind(from)))
    tally_moves(count(from))
    return to
}

pub inline copy_of(array) = copy_elements(make_like(kind(array), array), array)

pub routine filled(array, element) -> array {
    fill(kind(array), elements(array), count(array), element)
    return array
}
