// VS and QS together. Every array on VS is a segment of QS, and the segments lie in the order of
// their items, so the code of an operator's operands is always side by side.

import arrays, descriptors, lib/cells, lib/temporaries, locations, registers

/// The item `depth` below the top of VS.
pub inline item(depth) = vs - depth * size(Item)

pub inline push(tag, value) {
    if vs >= vs_limit { raise STACK_FULL }
    vs += size(Item)
    vs.mark = tag
    vs.value = value
}

pub inline last_entry(item) = item.end - size(Entry)
pub inline is_one_array(item) = item.descriptor == 0
pub inline all_axes(rank) = (1 << rank) - 1

/// A descriptor that has the shape of a segment's result.
pub inline shape_of_segment(item) -> shape {
    let shape = item.descriptor
    if shape == 0 { return item.start.array }
    return shape
}

pub inline kind_of_segment(item) = last_entry(item).yields
pub inline rank_of_segment(item) = shape_of_segment(item).rank
pub inline count_of_segment(item) = shape_of_segment(item).count

pub inline is_interval(item) = is_segment(item) and is_one_array(item) and is_j_vector(item.start.array) and rank_of_segment(item) == 1

/// These three are for an item that may be a scalar.
pub inline kind_of(item) -> kind {
    if is_scalar(item) { return item.mark }
    return kind_of_segment(item)
}

pub inline rank_of(item) -> rank {
    if is_scalar(item) { return 0 }
    return rank_of_segment(item)
}

pub inline count_of(item) -> count {
    if is_scalar(item) { return 1 }
    return count_of_segment(item)
}

pub inline set_leaf(entry, array, mask) {
    let kind = array.kind
    entry.op = E_IFA - is_j_vector(array)
    entry.yields = kind
    entry.array = array
    entry.aux = mask
    retain(array)
}

/// Pushes a scalar, or defers any other array as a segment of one entry.
pub routine push_array(array) {
    if array.rank == 0 { return push(array.kind, load(array.kind, array.first)) }
    if qs >= qs_limit { raise STACK_FULL }
    push(SGT, 0)
    vs.descriptor = 0
    vs.start = qs
    set_leaf(qs, array, all_axes(array.rank))
    qs += size(Entry)
    vs.end = qs
}

/// Lets go of everything that a segment refers to.
routine empty_segment(item) {
    for entry in item.start..item.end by size(Entry) {
        if entry.array != 0 { release(entry.array) }
    }
    if item.descriptor != 0 { release(item.descriptor) }
    item.descriptor = 0
}

pub inline discard() {
    if vs.mark >= SGT { discard_reference() }
    vs -= size(Item)
}

routine discard_reference() {
    if not is_segment(vs) { return release(vs.descriptor) }
    empty_segment(vs)
    qs = vs.start
}

/// Ends an instruction whose `result` is a temporary, or one of its top `items`.
pub routine replace(items, result) {
    temporary(keep(result))
    for _ in 0..items { discard() }
    push_array(result)
    drop_temporaries()
}

/// Moves all of QS from `at`, which is in the segment of `item` or at its end, by `bytes`.
pub routine shift(item, at, bytes) {
    if bytes > 0 {
        for index in reverse 0..((qs - at) >> 3) { long[at + bytes, index] = long[at, index] }
    } else if bytes < 0 {
        for from in at..qs by size(long) { long[from + bytes] = long[from] }
    }
    qs += bytes
    item.end += bytes
    while item != vs {
        item += size(Item)
        if is_segment(item) {
            item.start += bytes
            item.end += bytes
        }
    }
}

/// Opens a new entry at `at` in the segment of `item`.
pub routine insert(item, at, op, yields) -> entry {
    if qs >= qs_limit { raise STACK_FULL }
    shift(item, at, size(Entry))
    at.op = op
    at.yields = yields
    at.array = 0
    at.blame = instruction - code_base
    return at
}

pub inline append(op, yields) = insert(vs, qs, op, yields)

/// Adds a dyadic OP over `rank` iterations. Its link is to the last entry of its right operand.
pub routine append_operator(function, yields, right, rank) -> entry {
    let entry = append(E_OP + function, yields)
    entry.function = function
    entry.link = entry - right
    entry.aux = all_axes(rank)
    return entry
}

/// Adds IRD, after code whose result has not the shape of any one of its leaves.
pub routine note_shape(shape) {
    let entry = append(E_IRD, kind_of_segment(vs))
    entry.array = shape
    entry.aux = all_axes(shape.rank)
    retain(shape)
}

pub inline name_segment(entry, start, end) {
    entry.back = entry - start
    entry.bytes = end - start
}

/// Adds SGV, S and MIT, which repeat the code from `start` on, inside `rank` iterations.
pub routine repeat_segment(start, count, rank) {
    let yields = kind_of_segment(vs)
    let named = append(E_SGV, yields)
    name_segment(named, start, named)
    append(E_S, INTEGER).aux = count
    append(E_MIT, yields).aux = all_axes(rank)
}

/// Makes a segment of no entries out of an item that has no place in QS.
pub routine open_segment(item) {
    let at, above = qs, vs
    while above != item {
        if is_segment(above) { at = above.start }
        above -= size(Item)
    }
    item.mark = SGT
    item.descriptor = 0
    item.start = at
    item.end = at
}

/// Moves a scalar into QS, where it serves for every element. It has no shape until a `merge`.
pub routine as_segment(item) {
    if is_segment(item) { return }
    let kind, value = item.mark, item.value
    open_segment(item)
    insert(item, item.start, E_S, kind).aux = value
}

/// Puts one array in place of a segment.
pub routine become_array(item, array) {
    empty_segment(item)
    set_leaf(item.start, array, all_axes(array.rank))
    shift(item, item.end, item.start + size(Entry) - item.end)
}

/// Takes a segment out of QS, and leaves its item with this tag and value.
pub routine become(item, tag, value) {
    if is_segment(item) {
        empty_segment(item)
        shift(item, item.end, item.start - item.end)
    }
    item.mark = tag
    item.value = value
}

/// Makes one segment of the top `items`, with the shape of `shape`.
pub routine merge(items, shape) {
    retain(shape)
    let start = qs
    for _ in 0..items {
        if is_segment(vs) {
            start = vs.start
            if vs.descriptor != 0 { release(vs.descriptor) }
        }
        vs -= size(Item)
    }
    vs += size(Item)
    vs.mark = SGT
    vs.descriptor = shape
    vs.start = start
    vs.end = qs
}

/// A temporary descriptor with the extents added since `start_shape`, and no value array.
pub routine make_shape(kind) -> shape {
    let shape = temporary(new_descriptor(kind, new_rank, 0))
    set_shape(shape)
    for axis in 0..new_rank { axis_of(shape, axis).step = 0 }
    return shape
}

pub routine set_shape(shape) {
    let count = 1
    for axis in 0..new_rank {
        axis_of(shape, axis).extent = new_extent(axis)
        count = bounded_product(count, new_extent(axis))
    }
    shape.rank = new_rank
    shape.count = count
}
