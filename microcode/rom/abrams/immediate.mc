// The operators that are evaluated at once (table 1-3B), by the library. So is any other whose
// operands are unusual or wrong, which is how most errors are found.
//
// The routines are called by name: lib/primitives would also link those that are always deferred.

import descriptors, evaluate, lib/base, lib/catenate, lib/compress, lib/display, lib/domino, lib/format
import lib/grade, lib/product, lib/radix, lib/random, lib/reduce, lib/scalar, lib/scan, lib/search
import lib/services, lib/shape, lib/system, lib/take, registers, stacks

/// The operand K of an operator that works along an axis. One that is WRITTEN is on VS, above
/// the right operand.
pub const WRITTEN = LAST_AXIS + 1

pub inline written_axis(k, item) -> array {
    if k == WRITTEN { return as_array(item) }
    return 0
}

/// The axis of `operand`, from 0, that K means.
pub routine axis_meant(k, operand) -> axis {
    return chosen_axis(written_axis(k, operand + size(Item)), k, rank_of(operand))
}

/// How deep the right operand of an operator is, when there is nothing but its axis above it.
pub inline past_axis(k) = k == WRITTEN

pub routine monadic_at_once(function) {
    replace(1, monadic(function, as_array(vs)))
}

inline monadic(function, b) -> result {
    match function {
        QUERY => if kind(b) == REAL { return roll_reals(b) } else { return rolls(as_integers(b)) }
        GRADE_UP, GRADE_DOWN => return grade(b, function == GRADE_DOWN)
        DOMINO => return matrix_inverse(b)
        FORMAT => return format(b)
        CANONICAL, READ_FILE, UNICODE => return ask_host(function, b, b)
    }
}

inline rolls(limits) -> result {
    let result = limits
    if not is_expendable(limits) { result = make_like(INTEGER, limits) }
    let to, from = elements(result), elements(limits)
    for offset in 0..count(limits) * size(int) by size(int) {
        tally fetch, operation, store
        int[to + offset] = roll(int[from + offset])
    }
    return result
}

pub routine dyadic_at_once(function, k) {
    let b = as_array(item(1 + past_axis(k)))
    let axis = written_axis(k, item(1))
    replace(2 + past_axis(k), dyadic(function, k, axis, as_array(vs), b))
}

inline dyadic(function, k, axis, a, b) -> result {
    match function {
        PLUS..=NOR => return dyadic_scalar(function, a, b)
        COMMA => return catenate(a, b, axis)
        SLASH => return replicate(a, b, chosen_axis(axis, k, rank(b)))
        BACKSLASH => return expand(a, b, chosen_axis(axis, k, rank(b)))
        QUERY => return deal(a, b)
        IOTA => return index_of(a, b)
        RHO => return reshape(a, b)
        TAKE => return take(a, b)
        DROP => return drop(a, b)
        MEMBER => return member(a, b)
        DECODE => return decode(a, b)
        ENCODE => return encode(a, b)
        DOMINO => return matrix_divide(a, b)
        FORMAT => return format_in_fields(a, b)
        WRITE_FILE, APPEND_FILE => return ask_host(function, a, b)
        I_BEAM => return set_by_i_beam(a, only_integer(b))
    }
}

pub routine fold_at_once(slash, k, function) {
    let operand = item(past_axis(k))
    let b = as_array(operand)
    let axis = axis_meant(k, operand)
    if slash == SLASH { b = reduce(function, b, axis) } else { b = scan(function, b, axis) }
    replace(1 + past_axis(k), b)
}

/// `first` is JOT for an outer product.
pub routine product_at_once(first, second) {
    let b = as_array(item(1))
    let a = as_array(vs)
    if first == JOT { return replace(2, outer_product(second, a, b)) }
    replace(2, inner_product(first, second, a, b))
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

/// UIOTA is ⍳N. Its result is a J-vector, which needs no room for its elements.
pub routine interval() {
    let length = vs.value
    if vs.mark != INTEGER { length = only_integer(as_lengths(as_array(vs))) }
    if length < 0 { raise NEGATIVE_COUNT }
    replace_with_j_vector(1, length, index_origin)
}

/// RAV is monadic comma: it makes the top value a vector.
pub routine ravel_top() {
    if vs.mark == INTEGER { return replace_with_j_vector(1, 1, vs.value) }
    if rank_of(vs) == 1 { return }
    replace(1, as_vector(as_array(vs)))
}

/// A temporary descriptor for the elements of an array that is in row-major order.
pub routine as_vector(array) -> vector {
    start_shape()
    add_extent(array.count)
    return described_anew(array, element_bytes(array.kind))
}

/// DRHO reshapes. One element is deferred as it is, and enough elements only need a new descriptor.
pub routine restructure() {
    let b = item(1)
    if count_of(b) == 1 { evaluate_to_scalar(b) }
    let is_progression = is_interval(b)
    let extents, count = as_lengths(as_array(vs)), 1
    start_shape()
    for axis in 0..extents.count {
        let length = int[extents.first, axis]
        if length < 0 { raise NEGATIVE_COUNT }
        add_extent(length)
        count = bounded_product(count, length)
    }
    if new_rank == 0 or (is_segment(b) and count > count_of_segment(b)) { return dyadic_at_once(RHO, LAST_AXIS) }
    if is_progression { return replace(2, described_anew(b.start.array, b.start.array.axes.step)) }
    if is_segment(b) { return replace(2, described_anew(as_array(b), element_bytes(kind_of_segment(b)))) }
    let shape = make_shape(b.mark)
    discard()
    as_segment(b)
    note_shape(shape)
    merge(1, shape)
    drop_temporaries()
}

/// The first elements of `array`, which are `unit` apart, in the shape being described.
pub routine described_anew(array, unit) -> result {
    let result = make_shape(array.kind)
    share_values(result, array)
    result.is_whole = array.is_whole and result.count == array.count
    lay_out_rows(result, unit)
    return result
}
