// ASGN and ASGNV (table 2). A statement that fails changes nothing, so the right side is worked out
// in new space first, unless in_place.mc finds that there is no need.

import descriptors, evaluate, in_place, lib/base, lib/compiled, lib/index, names, registers, stacks, subscript

/// Takes the destination off VS, and leaves the value.
pub inline assign(is_value_wanted) {
    let entry, source = named(vs.value), item(1)
    if vs.mark == NPT and (entry.mark | source.mark) <= CHARACTER {
        entry.value = source.value
        entry.mark = source.mark
        vs = source
    } else {
        assign_otherwise(entry, is_value_wanted)
    }
}

/// `entry` means nothing if the destination is a segment.
routine assign_otherwise(entry, is_value_wanted) {
    if is_segment(vs) { return store_in_place(is_value_wanted) }
    if entry.mark == LABEL or entry.mark == FT { raise NOT_ASSIGNABLE }
    if vs.mark == AT { return assign_subscripted(entry, vs.descriptor) }
    bind_item(entry, item(1))
    vs -= size(Item)
}

routine assign_subscripted(entry, subscripts) {
    if entry.mark == UT { raise NOT_SET }
    if is_scalar(entry) or entry.descriptor.rank != subscripts { raise SUBSCRIPT_COUNT }
    let array, source = entry.descriptor, subscript(subscripts)
    if not store_one(array, source) {
        for index in 0..subscripts + 1 { set_apart(subscript(index), array) }
        start_subscripts()
        for index in 0..subscripts { add_subscript(as_indices(subscript(index))) }
        if is_j_vector(array) { array = written_out(array) }
        array = store_indexed(array, is_unshared(array), as_array(source))
        array.values.width = UNMEASURED
        bind_array(entry, array)
        drop_temporaries()
    }
    for _ in 0..subscripts + 1 { discard() }
}

/// Case (a): one scalar into an array of its own kind.
inline store_one(array, source) -> is_stored {
    if source.mark != array.kind or is_j_vector(array) or not is_unshared(array) { return 0 }
    let place, is_found = locate(array)
    if not is_found { return 0 }
    store(array.kind, place, source.value)
    tally store
    array.values.width = UNMEASURED
    return 1
}

routine as_indices(item) -> indices {
    if item.mark == ELIDED { return 0 }
    make_integer(item)
    return as_array(item)
}

routine written_out(interval) -> vector {
    let vector = make_vector(INTEGER, interval.count)
    write_out(interval, vector)
    return vector
}
