// Where the D-machine can defer no longer, and hands a segment to the E-machine.

import descriptors, e_machine, index_unit, lib/base, lib/work_area, registers, stacks

/// Starts the outermost nest of iterations, over the axes of `shape`.
routine begin_nest(shape) {
    is, environment = is_base, is_base + size(Level)
    for axis in shape.axes..end_of_axes(shape) by size(Axis) { begin_iteration(0, axis.extent) }
}

inline end_nest() {
    is, qp = is_base, 0
}

/// Steps all of IS but its top, as an odometer does. Says whether there is another row.
inline next_row() -> has_more {
    let level = is
    loop {
        level.counter = 0
        level -= size(Level)
        if level == is_base { return 0 }
        level.counter += 1
        if level.counter != level.limit { return 1 }
    }
}

/// Stores every element of a segment in `result`. It gives up, and says so, if one is real and
/// `result` is for integers.
routine store_elements(item, result) -> fits {
    if result.count == 0 { return 1 }
    begin_nest(result)
    let first, end, to, result_kind = item.start, item.end, result.first, result.kind
    let row = is
    match result_kind {
        each INTEGER, REAL, CHARACTER => loop {
            bind(first, end, 1)
            if end == first + size(Entry) {
                to = copy_row(result_kind, first, to, row.limit)
            } else {
                for column in 0..row.limit {
                    heed_interrupt()
                    row.counter = column
                    let kind, value = next_element(first, end)
                    if result_kind == INTEGER and kind == REAL { return 0 }
                    if result_kind == REAL and kind == INTEGER { value = real_of(value) }
                    to = put_element(result_kind, to, value)
                }
            }
            if not next_row() { return 1 }
        }
    }
}

inline put_element(kind, to, element) -> next {
    store(kind, to, element)
    tally store, temporary
    return to + element_bytes(kind)
}

/// A segment of one entry has no operator, so the index unit can do a row by itself.
inline copy_row(kind, entry, to, length) -> next {
    let place, stride, end = entry.place, entry.stride, to + length * element_bytes(kind)
    heed_interrupt()
    let op, scalar = entry.op, entry.aux
    if op == E_S {
        while to != end { to = put_element(kind, to, scalar) }
    } else if kind == INTEGER and op == E_J {
        while to != end {
            tally fetch
            to = put_element(kind, to, place)
            place += stride
        }
    } else {
        while to != end {
            tally fetch
            to = put_element(kind, to, load(kind, place))
            place += stride
        }
    }
    return to
}

/// Evaluates a segment into new space, and leaves that array in its place.
pub routine evaluate(item) {
    let earlier, kind = temporaries_mark(), kind_of_segment(item)
    loop {
        let result = make_like(kind, shape_of_segment(item))
        let fits = store_elements(item, result)
        end_nest()
        if fits { become_array(item, result) }
        drop_temporaries_since(earlier)
        if fits { return }
        kind = REAL
    }
}

/// Makes a scalar of an item that has one element.
pub routine evaluate_to_scalar(item) {
    if is_scalar(item) { return }
    begin_nest(shape_of_segment(item))
    bind(item.start, item.end, 0)
    let kind, value = next_element(item.start, item.end)
    end_nest()
    if kind_of_segment(item) == CHARACTER { kind = CHARACTER }
    become(item, kind, value)
}

/// For an operand whose elements will be used more than once.
pub inline evaluate_operators(item) {
    if is_segment(item) and not is_one_array(item) { evaluate(item) }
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
