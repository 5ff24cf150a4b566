// Where the D-machine can defer no longer, and hands a segment to the E-machine.

import descriptors, e_machine, lib/base, lib/work_area, magnitudes, registers, stacks

/// Evaluates a segment into new space, and leaves that array in its place.
pub routine evaluate(item) {
    let earlier, kind = temporaries_mark(), kind_of_segment(item)
    loop {
        let result = make_like(kind, shape_of_segment(item))
        let fits = store_elements(item, result)
        if fits { become_array(item, result) }
        drop_temporaries_since(earlier)
        if fits { return }
        kind = REAL
    }
}

/// Stores every element of a segment in `result`, by adding IA, ASGN and POP to it (example 3).
/// It gives up, and says so, if one is real and `result` is for integers.
routine store_elements(item, result) -> fits {
    if result.count == 0 { return 1 }
    result.values.width = 1
    if copy_plainly(item, result) {
        heed_interrupt()
        return 1
    }
    let end = item.end
    let target = insert(item, end, E_IA, result.kind)
    set_leaf(target, result, all_axes(result.rank))
    target.op = E_IA
    run_assignment(item, item, result, result)
    if not has_outgrown { return 1 }
    release(result)
    shift(item, item.end, end - item.end)
    for entry in item.start..end by size(Entry) { unbind(entry) }
    return 0
}

/// Runs the code from the start of `source` to the end of `target`, which gives an element and then
/// its address in `array`, for each element of `shape`.
pub routine run_assignment(source, target, array, shape) {
    let store = insert(target, target.end, E_ASGN + array.kind, array.kind)
    store.aux = all_axes(shape.rank)
    store.link = 2 * size(Entry)
    if source != target { store.link = store - last_entry(source) }
    insert(target, target.end, E_POP, array.kind)
    run_segment(source.start, target.end, shape)
    widen(array, width_of(array.kind, largest_stored))
}

/// One array or one scalar has no operator, so the index unit can move it without the E-machine.
/// Says whether `source` was that, and so has been copied to `array`, which is not empty.
pub routine copy_plainly(source, array) -> is_copied {
    let kind = array.kind
    if kind_of(source) != kind { return 0 }
    if is_scalar(source) { return spread_scalar(source + Item.value, array) }
    let entry = source.start
    if entry.op == E_S and source.end == entry + 2 * size(Entry) and last_entry(source).op == E_IRD {
        return spread_scalar(entry + Entry.aux, array)
    }
    if not is_one_array(source) or entry.op == E_S { return 0 }
    let from = entry.array
    if is_j_vector(from) { return write_out(from, array) }
    for axis in 0..array.rank { set_walk(axis, extent(array, axis), axis_of(array, axis).step, axis_of(from, axis).step) }
    move_box(kind, array.rank, array.first, from.first)
    widen(array, from.values.width)
    return 1
}

/// The scalar is at the low end of the long at `cell`.
routine spread_scalar(cell, array) -> is_copied {
    let kind = array.kind
    widen(array, width_of(kind, long[cell]))
    if is_row_major(array) {
        filled(array, long[cell])
        return 1
    }
    for axis in 0..array.rank { set_walk(axis, extent(array, axis), axis_of(array, axis).step, 0) }
    move_box(kind, array.rank, array.first, cell + size(long) - element_bytes(kind))
    return 1
}

pub routine write_out(interval, vector) -> is_copied {
    if interval.rank != 1 { return 0 }
    let to, to_step, element, step = vector.first, vector.axes.step, interval.first, interval.axes.step
    for _ in 0..vector.count {
        int[to] = element
        tally fetch, store
        to += to_step
        element += step
    }
    widen(vector, width_of_elements(interval, 0))
    return 1
}

/// Makes a scalar of an item that has one element.
pub routine evaluate_to_scalar(item) {
    if is_scalar(item) { return }
    run_segment(item.start, item.end, shape_of_segment(item))
    let kind = top_kind
    if kind_of_segment(item) == CHARACTER { kind = CHARACTER }
    become(item, kind, top_value)
}

/// For an operand whose elements will be used more than once.
pub inline evaluate_operators(item) {
    if is_segment(item) and not is_one_array(item) { evaluate(item) }
}

/// Evaluates whatever may be reading `array`, which can then be changed in place.
pub routine set_apart(item, array) {
    if is_segment(item) and (not is_one_array(item) or item.start.array.values == array.values) { evaluate(item) }
}

pub inline limit_deferral(item) {
    if is_segment(item) and item.end - item.start > MOST_DEFERRED * size(Entry) { evaluate(item) }
}

/// The value of an item as the library wants it. It lasts as long as the item and the temporaries.
pub routine as_array(item) -> array {
    if is_scalar(item) { return make_scalar(item.mark, item.value) }
    if not is_one_array(item) or not is_row_major(item.start.array) { evaluate(item) }
    return item.start.array
}

/// Makes a segment fit to be kept under a name: a J-vector, or the whole of a value array. A
/// selection is copied, so that it neither keeps a larger array alive nor sees it change.
pub routine settle(item) -> array {
    let array = item.start.array
    if not is_one_array(item) or not (array.is_whole or (is_j_vector(array) and array.rank == 1)) { evaluate(item) }
    return item.start.array
}
