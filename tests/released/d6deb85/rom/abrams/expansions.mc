// The deferrable operators of table 1-3C, as appendix IV-C expands them. Compression, expansion
// and rotation are subscripts along one axis; membership and index-of are searches.

import beat, descriptors, evaluate, immediate, lib/base, registers, stacks, subscript

/// A longer list is sorted or tabled by the library, so that two long vectors are not quadratic.
const LONGEST_DEFERRED_LIST = 64

/// How many ones an array of integers has; or -1, if it has anything but ones and zeros.
routine ones_in(truths) -> ones {
    let ones = 0
    for place in elements(truths)..end_of(truths) by size(int) {
        let truth = int[place]
        tally fetch
        if not below(truth, 2) { return -1 }
        ones += truth
    }
    return ones
}

/// CMPRS. The left operand is evaluated, since the shape of the result depends on it.
pub routine compress_along(k) {
    let others = 1 + past_axis(k)
    let b = item(others)
    if k != WRITTEN and vs.mark | b.mark == INTEGER and below(vs.value, 2) { return replace_with_j_vector(2, vs.value, b.value) }
    if is_scalar(b) { return dyadic_at_once(SLASH, k) }
    limit_deferral(b)
    let axis, shape = axis_meant(k, b), shape_of_segment(b)
    let truths, length = as_integer_list(as_array(vs)), extent(shape, axis)
    let ones = ones_in(truths)
    if ones < 0 or (truths.count != 1 and truths.count != length) { return dyadic_at_once(SLASH, k) }
    if ones == 0 or ones == truths.count {
        cut_along(shape, axis, 0, 1, length * (ones != 0))
        return beat_under(others)
    }
    let chosen = make_vector(INTEGER, ones)
    let to = chosen.first
    for index in 0..length {
        tally fetch
        if int[truths.first, index] == 0 { continue }
        int[to] = index
        tally store
        to += size(int)
        tally temporary
    }
    subscript_along(others, axis, chosen, 0, CHECKED)
}

/// EXPND. Where the left operand has a 0, the subscript is out of range.
pub routine expand_along(k) {
    let others = 1 + past_axis(k)
    let b = item(others)
    if is_scalar(b) { return dyadic_at_once(BACKSLASH, k) }
    limit_deferral(b)
    let axis, truths = axis_meant(k, b), as_integer_list(as_array(vs))
    if ones_in(truths) != extent(shape_of_segment(b), axis) { return dyadic_at_once(BACKSLASH, k) }
    let chosen, ones = make_vector(INTEGER, truths.count), 0
    for index in 0..truths.count {
        let truth = int[truths.first, index]
        tally fetch
        ones += truth
        int[chosen.first, index] = truth * ones - 1
        tally store
    }
    subscript_along(others, axis, chosen, 0, FILLED)
}

/// ROT. The subscript is a J-vector that starts at the amount, and wraps round.
pub routine rotate_along(k) {
    let others = 1 + past_axis(k)
    let b = item(others)
    if count_of(b) < 2 { return rotate_nothing(k, b) }
    limit_deferral(b)
    let axis, shape = axis_meant(k, b), shape_of_segment(b)
    let amounts, length = as_integers(as_array(vs)), extent(shape, axis)
    // The subscripts would outgrow integers, and no workspace holds such an array twice.
    if length > LARGEST_INTEGER / 2 { raise WORKSPACE_FULL }
    let first, residues = 0, 0
    if amounts.count == 1 {
        first = residue(length, int[amounts.first])
    } else {
        check_shape_without(shape, axis, amounts)
        residues = make_like(INTEGER, amounts)
        for index in 0..amounts.count { int[residues.first, index] = residue(length, int[amounts.first, index]) }
    }
    subscript_along(others, axis, temporary(new_j_vector(length, first, 1)), residues, WRAPPED)
}

/// With fewer than two elements nothing moves, but the axis and the amounts must still be right.
inline rotate_nothing(k, b) {
    let array = as_array(b)
    let axis, amounts = axis_meant(k, b), as_integers(as_array(vs))
    if amounts.count != 1 {
        if array.rank == 0 { raise NEEDS_ONE_NUMBER }
        check_shape_without(array, axis, amounts)
    }
    replace(2 + past_axis(k), array)
}

inline residue(length, amount) = (amount % length + length) % length

/// Subscripts the operand under the top `others` by `chosen` along `axis`, and by intervals along
/// the rest. `addends` is 0, or an array over those other axes. Both are temporaries.
routine subscript_along(others, axis, chosen, addends, stray) {
    start_resized(shape_of_segment(item(others)), axis, chosen.count)
    let shape = make_shape(INTEGER)
    let interval = temporary(new_j_vector(LARGEST_INTEGER, 0, 1))
    for _ in 0..others { discard() }
    enclose_in_subscripts(stray, 0)
    for other in 0..shape.rank {
        if other != axis {
            prepend(interval, 1 << other)
            continue
        }
        if addends != 0 {
            insert(vs, vs.start, E_OP + PLUS, INTEGER).function = PLUS
            prepend(addends, all_axes(shape.rank) ^ 1 << axis)
        }
        prepend(chosen, 1 << axis)
    }
    merge(1, shape)
    drop_temporaries()
}

routine prepend(array, mask) {
    set_leaf(insert(vs, vs.start, E_J, INTEGER), array, mask)
}

/// EPS and DIOTA. The list is evaluated, and what is sought stays deferred.
pub routine search_for(function) {
    let sought, list = item(function == IOTA), item(function == MEMBER)
    let is_mixed = (kind_of(sought) == CHARACTER) != (kind_of(list) == CHARACTER)
    if is_scalar(sought) or is_mixed or count_of(list) > LONGEST_DEFERRED_LIST { return dyadic_at_once(function, LAST_AXIS) }
    if function == IOTA and rank_of(list) > 1 { raise NEEDS_VECTOR }
    limit_deferral(sought)
    let array = as_array(list)
    temporary(keep(array))
    become(list, ELIDED, 0)
    let shape = shape_of_segment(sought)
    let entry = insert(sought, sought.end, E_SEARCH, INTEGER)
    entry.function = function
    entry.aux = index_origin
    entry.array = array
    retain(array)
    merge(2, shape)
    drop_temporaries()
}
