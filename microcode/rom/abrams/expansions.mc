// The deferrable operators of table 1-3C, as appendix IV-C expands them. Compression, expansion
// and rotation are subscripts along one axis; membership and index-of are searches.

import beat, descriptors, evaluate, immediate, lib/base, pseudo_stacks, registers, stacks

/// A longer list is sorted or tabled by the library, so that two long vectors are not quadratic.
const LONGEST_DEFERRED_LIST = 64
/// The limit if what is sought is already in memory, so that there is less for deferral to save.
const LONGEST_FOR_STORED = 8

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

/// CMPRS compresses. The left operand is evaluated, since the shape of the result depends on it.
pub routine compress_along(k) {
    let others = 1 + past_axis(k)
    let b = item(others)
    if k != WRITTEN and (vs.mark | b.mark) == INTEGER and below(vs.value, 2) { return replace_with_j_vector(2, vs.value, b.value) }
    if is_scalar(b) { return dyadic_at_once(SLASH, k) }
    limit_deferral(b)
    let axis, shape = axis_meant(k, b), shape_of_segment(b)
    let truths, length = as_lengths(as_array(vs)), extent(shape, axis)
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
    }
    subscript_along(others, axis, chosen, 0, 0)
}

/// EXPND expands. Where the left operand has a 0, CAS chooses the filler.
pub routine expand_along(k) {
    let others = 1 + past_axis(k)
    let b = item(others)
    if is_scalar(b) { return dyadic_at_once(BACKSLASH, k) }
    limit_deferral(b)
    let axis, truths = axis_meant(k, b), as_integer_list(as_array(vs))
    let length = extent(shape_of_segment(b), axis)
    if length == 0 or truths.rank == 0 or ones_in(truths) != length { return dyadic_at_once(BACKSLASH, k) }
    let chosen, ones = make_vector(INTEGER, truths.count), 0
    for index in 0..truths.count {
        let truth = int[truths.first, index]
        tally fetch
        ones += truth
        int[chosen.first, index] = max(ones - 1, 0)
        tally store
    }
    retain(truths)
    subscript_along(others, axis, chosen, 0, temporary(truths))
}

/// ROT rotates. The subscript is a J-vector that starts at the amount, and wraps round.
pub routine rotate_along(k) {
    let others = 1 + past_axis(k)
    let b = item(others)
    if count_of(b) < 2 { return rotate_nothing(k, b) }
    limit_deferral(b)
    let axis, shape = axis_meant(k, b), shape_of_segment(b)
    let length = extent(shape, axis)
    let amounts = as_amounts(as_array(vs), length)
    // The subscripts would outgrow integers, and no workspace holds such an array twice.
    if length > LARGEST_INTEGER / 2 { raise WORKSPACE_FULL }
    let first, residues = 0, 0
    if amounts.count == 1 {
        first = residue(length, int[amounts.first])
    } else {
        check_shape_without(shape, axis, amounts)
        residues = make_like(INTEGER, amounts)
        for index in 0..amounts.count {
            int[residues.first, index] = residue(length, int[amounts.first, index])
            tally fetch, store
        }
    }
    subscript_along(others, axis, temporary(new_j_vector(length, first, 1)), residues, 0)
}

/// With fewer than two elements nothing moves, but the axis and the amounts must still be right.
inline rotate_nothing(k, b) {
    let array = as_array(b)
    let axis, amounts = axis_meant(k, b), as_amounts(as_array(vs), 1)
    if amounts.count != 1 {
        if array.rank == 0 { raise NEEDS_ONE_NUMBER }
        check_shape_without(array, axis, amounts)
    }
    replace(2 + past_axis(k), array)
}

inline residue(length, amount) = (amount % length + length) % length

/// Subscripts the operand under the top `others` by `chosen` along `axis`, and by the counters along
/// the rest. `addends` is 0, or an array over those other axes. `truths` is 0, or a vector that has
/// a 0 wherever a filler goes. All three are temporaries.
routine subscript_along(others, axis, chosen, addends, truths) {
    start_resized(shape_of_segment(item(others)), axis, chosen.count)
    let shape, counter = make_shape(INTEGER), make_counter()
    for _ in 0..others { discard() }
    // The shape of one array is that of the first entry, which is about to be another.
    merge(1, shape_of_segment(vs))
    let start, bytes, mask = vs.start, vs.end - vs.start, 1 << axis
    if addends != 0 {
        mask = all_axes(shape.rank)
        let sum = insert(vs, start, E_OP + PLUS, INTEGER)
        sum.function = PLUS
        sum.link = 2 * size(Entry)
        sum.aux = mask
        prepend(addends, mask ^ (1 << axis))
    }
    if addends != 0 or not is_j_vector(chosen) { prepend(chosen, 1 << axis) }
    let subscripted = qs - bytes
    let first = add_accumulators(subscripted)
    for other in 0..shape.rank {
        if other != axis {
            add_counted_subscript(first, other, counter, 1 << other)
        } else if subscripted == start {
            add_counted_subscript(first, axis, chosen, mask)
        } else {
            add_computed_subscript(first, axis, start, subscripted, mask, WRAPPED, 0)
        }
    }
    if truths != 0 {
        set_leaf(append(E_IFA, INTEGER), truths, 1 << axis)
        append(E_CAS, INTEGER).link = 3 * size(Entry)
        append(E_S, max(first.yields & CHARACTER, INTEGER)).aux = filler(first.yields)
    }
    close_subscripts(first, 1, shape)
}

routine prepend(array, mask) {
    set_leaf(insert(vs, vs.start, E_IFA, INTEGER), array, mask)
}

/// EPS and DIOTA are ∊ and dyadic ⍳. The list is evaluated, and what is sought stays deferred.
pub routine search_for(function) {
    let sought, list = item(function == IOTA), item(function == MEMBER)
    let is_mixed = (kind_of(sought) == CHARACTER) != (kind_of(list) == CHARACTER)
    if is_scalar(sought) or is_mixed { return dyadic_at_once(function, LAST_AXIS) }
    let longest = LONGEST_DEFERRED_LIST
    if is_one_array(sought) and sought.start.op == E_IFA { longest = LONGEST_FOR_STORED }
    if not below(count_of(list) - 1, longest) { return dyadic_at_once(function, LAST_AXIS) }
    if function == IOTA and rank_of(list) > 1 { raise NEEDS_VECTOR }
    limit_deferral(sought)
    let vector, counter = as_vector(as_array(list)), make_counter()
    become(list, ELIDED, 0)
    merge(2, shape_of_segment(sought))
    add_search(function, vector, counter, rank_of_segment(vs))
    drop_temporaries()
}

/// The answer for an element that is not in the list waits on VS under that element. A match
/// replaces it, and leaves the iteration (appendix IV-C, sections 3 and 4).
routine add_search(function, list, counter, rank) {
    let sought = last_entry(vs)
    append(E_S, INTEGER).aux = list.count * (function == IOTA)
    add_plain(E_VXC)
    let jump = append(E_JMP, INTEGER)
    let copy = append(E_DUP, INTEGER)
    set_leaf(append(E_IFA, INTEGER), list, 1 << rank)
    append_operator(EQUAL, INTEGER, copy, rank + 1)
    append(E_J1, INTEGER).link = 2 * size(Entry)
    add_plain(E_CY)
    add_plain(E_VXC)
    add_plain(E_POP)
    let answer = append(E_S, INTEGER)
    answer.aux = 1
    if function == IOTA {
        set_leaf(answer, counter, 1 << rank)
        answer.op = E_IXL
    }
    add_plain(E_VXC)
    add_plain(E_LVE)
    jump.link = qs - jump
    repeat_segment(copy, list.count, rank)
    let found = append(E_POP, INTEGER)
    if function == IOTA {
        add_plain(E_ORG)
        append_operator(PLUS, INTEGER, found, rank)
    }
    let note = append(E_IRP, INTEGER)
    note.link = note - sought
    note.aux = all_axes(rank)
}

routine add_plain(op) {
    append(op, INTEGER)
}
