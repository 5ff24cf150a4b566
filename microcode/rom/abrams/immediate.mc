// The operators that are evaluated at once (table 1-3B), by the library. So is any other whose
// operands are unusual or wrong, which is how most errors are found.

import descriptors, evaluate, lib/base, lib/primitives, lib/shape, registers, stacks

/// The operand K of an operator that works along an axis. One that is WRITTEN is on VS, above
/// the right operand.
pub const WRITTEN = LAST_AXIS + 1

inline written_axis(k, item) -> array {
    if k == WRITTEN { return as_array(item) }
    return 0
}

/// The axis of `operand`, from 0, that K means.
pub routine axis_meant(k, operand) -> axis {
    return chosen_axis(written_axis(k, operand + size(Item)), k, rank_of(operand))
}

/// How deep the right operand of an operator is, when there is nothing but its axis above it.
pub inline past_axis(k) = k == WRITTEN

/// The library tells ⊖ ⌿ ⍀ from ⌽ / \ by the next number. No other function is given FIRST_AXIS.
inline along_k(function, k) = function + (k == FIRST_AXIS)

pub routine monadic_at_once(function, k) {
    let b = as_array(item(past_axis(k)))
    replace(1 + past_axis(k), monadic(along_k(function, k), written_axis(k, vs), b))
}

pub routine dyadic_at_once(function, k) {
    let b = as_array(item(1 + past_axis(k)))
    let axis = written_axis(k, item(1))
    replace(2 + past_axis(k), dyadic(along_k(function, k), axis, as_array(vs), b))
}

pub routine fold_at_once(slash, k, function) {
    let b = as_array(item(past_axis(k)))
    replace(1 + past_axis(k), reduce_or_scan(function, along_k(slash, k), written_axis(k, vs), b))
}

pub routine product_at_once(first, second) {
    let b = as_array(item(1))
    replace(2, product(first, second, as_array(vs), b))
}

pub routine replace_with_j_vector(items, length, first) {
    replace(items, temporary(new_j_vector(length, first, 1)))
}

/// URHO needs no element of its operand.
pub routine dimension() {
    match rank_of(vs) {
        0 => replace_with_j_vector(1, 0, 0)
        1 => replace_with_j_vector(1, 1, shape_of_segment(vs).count)
        else => replace(1, shape_of(shape_of_segment(vs)))
    }
}

/// UIOTA.
pub routine interval() {
    let length = vs.value
    if vs.mark != INTEGER {
        if rank_of(vs) > 1 { raise NEEDS_VECTOR }
        length = only_integer(as_array(vs))
    }
    if length < 0 { raise NEGATIVE_COUNT }
    replace_with_j_vector(1, length, index_origin)
}

/// RAV.
pub routine ravel_top() {
    if vs.mark == INTEGER { return replace_with_j_vector(1, 1, vs.value) }
    if rank_of(vs) == 1 { return }
    let array = as_array(vs)
    start_shape()
    add_extent(array.count)
    replace(1, described_anew(array, element_bytes(array.kind)))
}

/// DRHO. One element is deferred as it is, and enough elements only need a new descriptor.
pub routine restructure() {
    let b = item(1)
    if count_of(b) == 1 { evaluate_to_scalar(b) }
    let is_interval = is_segment(b) and is_one_array(b) and is_j_vector(b.start.array) and rank_of(b) == 1
    let extents, count = as_integer_list(as_array(vs)), 1
    start_shape()
    for axis in 0..extents.count {
        let length = int[extents.first, axis]
        if length < 0 { raise NEGATIVE_COUNT }
        add_extent(length)
        count = bounded_product(count, length)
    }
    if new_rank == 0 or (is_segment(b) and count > count_of(b)) { return dyadic_at_once(RHO, LAST_AXIS) }
    if is_interval { return replace(2, described_anew(b.start.array, b.start.array.axes.step)) }
    if is_segment(b) { return replace(2, described_anew(as_array(b), element_bytes(kind_of(b)))) }
    let shape = make_shape(b.mark)
    discard()
    as_segment(b)
    merge(1, shape)
    drop_temporaries()
}

/// The first elements of `array`, which are `unit` apart, in the shape being described.
routine described_anew(array, unit) -> result {
    let result = make_shape(array.kind)
    share_values(result, array)
    result.is_whole = array.is_whole and result.count == array.count
    lay_out_rows(result, unit)
    return result
}
