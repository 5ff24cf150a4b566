// Assignment to a selection (table 2, case e). SUBS makes the selection a segment with an IA in it,
// and ASGN has the E-machine store each element of the right side straight into the variable.

import descriptors, evaluate, hazards, iterations, lib/base, magnitudes, names, registers, stacks, subscript

/// SUBS, with a name on top. What is unusual or wrong is left for ASGN to give to the library.
pub routine select_target(subscripts) {
    let entry = named(vs.value)
    if entry.mark == DT and not has_one_element(subscripts) and may_store_in_place(entry.descriptor, subscripts) {
        vs -= size(Item)
        push_array(entry.descriptor)
        vs.start.op = E_IA
        subscript_top(subscripts)
    } else {
        vs.mark, vs.descriptor = AT, subscripts
    }
}

inline has_one_element(subscripts) -> truth {
    for index in 0..subscripts {
        if not is_scalar(subscript(index)) { return 0 }
    }
    return 1
}

/// If this says so, nothing can go wrong once the first element has been stored.
routine may_store_in_place(array, subscripts) -> truth {
    if array.rank != subscripts { return 0 }
    let source, has_list = subscript(subscripts), 0
    for index in 0..subscripts {
        let subscript = subscript(index)
        set_apart(subscript, array)
        has_list |= is_segment(subscript) and not is_interval(subscript)
    }
    // The library is the quicker at moving elements through a list, and needs no more room.
    let has_operators = is_segment(source) and not is_one_array(source)
    if (has_list and not has_operators) or not fits_selection(source, array) { return 0 }
    if has_operators and not cannot_fail(source, array.kind) {
        evaluate(source)
        if has_list { return 0 }
    }
    let kind = kind_of(source)
    if kind != array.kind and not (kind == INTEGER and array.kind == REAL) { return 0 }
    lend_references(source, array, -1)
    let is_alone = is_unshared(array)
    lend_references(source, array, 1)
    return is_alone
}

/// Whether the subscripts are right, and choose some elements, in just the shape of `source`.
routine fits_selection(source, array) -> truth {
    let rank = 0
    for axis in 0..array.rank {
        let subscript, length = subscript(axis), extent(array, axis)
        if is_scalar(subscript) {
            if subscript.mark != INTEGER or not below(subscript.value - index_origin, length) { return 0 }
            continue
        }
        if is_segment(subscript) {
            if not are_subscripts(subscript.start, length) { return 0 }
            length = count_of_segment(subscript)
        }
        if length == 0 { return 0 }
        if is_segment(source) and (rank == rank_of_segment(source) or extent(shape_of_segment(source), rank) != length) { return 0 }
        rank += 1
    }
    return is_scalar(source) or rank == rank_of_segment(source)
}

/// Takes away, or gives back, the references that `source` has to the elements of `array`.
routine lend_references(source, array, change) {
    if not is_segment(source) { return }
    lend_reference(source.descriptor, array.values, change)
    for entry in source.start..source.end by size(Entry) { lend_reference(entry.array, array.values, change) }
}

routine lend_reference(descriptor, values, change) {
    if descriptor == 0 or descriptor.values != values { return }
    let before = descriptor.references
    descriptor.references = before + change
    if min(before, before + change) == 0 { values.sharers += change }
}

/// ASGN or ASGNV, with a selection on top. It leaves the right side.
pub routine store_in_place(is_value_wanted) {
    let source, leaf = item(1), vs.start
    while leaf.op != E_IA { leaf += size(Entry) }
    let array = leaf.array
    if is_segment(source) and (is_value_wanted or is_one_array(source) or sees_change(source, vs, array.values)) {
        set_apart(source, array)
    }
    if is_one_array(vs) and copy_plainly(source, array) { return discard() }
    let mark, value = source.mark, source.value
    as_segment(source)
    is_storing_in_place = 1
    run_assignment(source, vs, array, shape_of_segment(vs))
    is_storing_in_place = 0
    discard()
    if mark != SGT { become(source, mark, value) } else if is_one_array(source) { unbind(source.start) }
}
