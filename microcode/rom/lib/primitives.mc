// The library's front door: applies any primitive to arrays.
//
// `axis` is the array written in brackets, or 0. The result is a temporary or an argument, so
// the caller ends with `keep`. An argument that `is_expendable` may be overwritten.

import lib/base, lib/catenate, lib/compress, lib/declared, lib/display, lib/domino, lib/format, lib/grade
import lib/product, lib/radix, lib/random, lib/reduce, lib/rotate, lib/scalar, lib/scan
import lib/search, lib/services, lib/shape, lib/storage, lib/system, lib/take, lib/transpose, lib/windows

/// The axis that `function` works along in `array`.
routine axis_for(function, axis, array) -> axis {
    match function {
        ROTATE_FIRST, SLASH_FIRST, BACKSLASH_FIRST => return chosen_axis(axis, FIRST_AXIS, rank(array))
        else => return chosen_axis(axis, LAST_AXIS, rank(array))
    }
}

pub routine monadic(function, axis, b) -> result {
    if function == ROTATE or function == ROTATE_FIRST { return reversed(b, axis_for(function, axis, b)) }
    if axis != 0 { return apply_by_spelling(function, axis, 0, b) }
    match function {
        PLUS..=BINOMIAL, TILDE, QUERY => return monadic_scalar(function, b)
        IOTA => return index_generator(b)
        RHO => return shape_of(b)
        COMMA => return ravel(b)
        TRANSPOSE => return transpose(b)
        GRADE_UP, GRADE_DOWN => return grade(b, function == GRADE_DOWN)
        DOMINO => return matrix_inverse(b)
        FORMAT => return format(b)
        CANONICAL, READ_FILE, UNICODE => return ask_host(function, b, b)
        else => return apply_by_spelling(function, 0, 0, b)
    }
}

pub routine dyadic(function, axis, a, b) -> result {
    match function {
        COMMA => return catenate(a, b, axis)
        ROTATE, ROTATE_FIRST => return rotate(a, b, axis_for(function, axis, b))
        SLASH, SLASH_FIRST => return replicate(a, b, axis_for(function, axis, b))
        BACKSLASH, BACKSLASH_FIRST => return expand(a, b, axis_for(function, axis, b))
        else => if axis != 0 { return apply_by_spelling(function, axis, a, b) }
    }
    match function {
        PLUS..=NOR => return dyadic_scalar(function, a, b)
        QUERY => return deal(a, b)
        IOTA => return index_of(a, b)
        RHO => return reshape(a, b)
        TAKE => return take(a, b)
        DROP => return drop(a, b)
        TRANSPOSE => return transpose_to(a, b)
        MEMBER => return member(a, b)
        DECODE => return decode(a, b)
        ENCODE => return encode(a, b)
        DOMINO => return matrix_divide(a, b)
        FORMAT => return format_in_fields(a, b)
        WRITE_FILE, APPEND_FILE => return ask_host(function, a, b)
        I_BEAM => return set_by_i_beam(a, only_integer(b))
        else => return apply_by_spelling(function, 0, a, b)
    }
}

/// `function`/b or `function`\b, where `slash` is one of the four slashes.
pub routine reduce_or_scan(function, slash, axis, b) -> result {
    if not is_scalar_function(function) { raise NEEDS_SCALAR_FUNCTION }
    if slash == SLASH or slash == SLASH_FIRST { return reduce(function, b, axis_for(slash, axis, b)) }
    return scan(function, b, axis_for(slash, axis, b))
}

/// a `function`/b.
pub routine n_wise_reduce(function, slash, axis, a, b) -> result {
    if not is_scalar_function(function) { raise NEEDS_SCALAR_FUNCTION }
    if slash != SLASH and slash != SLASH_FIRST { raise TAKES_NO_LEFT_ARGUMENT }
    return reduce_windows(function, a, b, axis_for(slash, axis, b))
}

/// a `first`.`second` b. `first` is JOT for an outer product.
pub routine product(first, second, a, b) -> result {
    if not is_scalar_function(second) { raise NEEDS_SCALAR_FUNCTION }
    if first == JOT { return outer_product(second, a, b) }
    if not is_scalar_function(first) { raise NEEDS_SCALAR_FUNCTION }
    return inner_product(first, second, a, b)
}

routine some_vector() -> vector {
    start_storage(0x4000, 0x8000)
    clear_settings()
    return counting_from(1, 3)
}

test "a glyph's other valence is found among the declarations" {
    let vector = some_vector()
    assert count(dyadic(TILDE, 0, vector, make_scalar(INTEGER, 2))) == 2
}

test "a dyadic function needs its left argument" raises NEEDS_LEFT_ARGUMENT {
    monadic(ENCODE, 0, some_vector())
}

test "a monadic function takes no left argument" raises TAKES_NO_LEFT_ARGUMENT {
    let vector = some_vector()
    dyadic(UNICODE, 0, vector, vector)
}

test "most monadic functions take no axis" raises TAKES_NO_AXIS {
    let vector = some_vector()
    monadic(RHO, make_scalar(INTEGER, 1), vector)
}

test "a declared function takes no axis unless its row says so" raises TAKES_NO_AXIS {
    let vector = some_vector()
    dyadic(TILDE, make_scalar(INTEGER, 1), vector, vector)
}

test "a reduction needs a scalar function" raises NEEDS_SCALAR_FUNCTION {
    reduce_or_scan(RHO, SLASH, 0, some_vector())
}

test "a product needs scalar functions" raises NEEDS_SCALAR_FUNCTION {
    let vector = some_vector()
    product(RHO, PLUS, vector, vector)
}
