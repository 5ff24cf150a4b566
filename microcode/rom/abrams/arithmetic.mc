// The scalar functions of single elements. A number is its kind and its bits; the E-machine
// treats a character as the integer that is its code.

import lib/base, lib/elements, lib/exponential, lib/gamma, lib/wide

inline as_real(kind, number) -> x {
    if kind == REAL { return number }
    return real_of(number)
}

/// With a constant `function`, two integers take only a few words.
pub inline dyadic_element(function, a_kind, a, b_kind, b) -> kind, result {
    if (a_kind | b_kind) == INTEGER and not needs_reals(function) {
        let result = of_integers(function, a, b)
        if not may_widen(function) or fits_integer(result) { return INTEGER, result }
    }
    return in_reals(function, a_kind, a, b_kind, b)
}

pub routine in_reals(function, a_kind, a, b_kind, b) -> kind, result {
    a = as_real(a_kind, a)
    b = as_real(b_kind, b)
    match function {
        each PLUS..=NOR => {
            let result = of_reals(function, a, b)
            if gives_truth(function) { return INTEGER, result != 0 }
            return REAL, result
        }
    }
}

pub routine dyadic_of(function, a_kind, a, b_kind, b) -> kind, result {
    match function {
        each PLUS..=NOR => return dyadic_element(function, a_kind, a, b_kind, b)
    }
}

/// Any but roll, which must not be skipped or repeated, and so is never deferred.
pub routine monadic_of(function, kind, b) -> kind, result {
    match function {
        PLUS => return kind, b
        MINUS => return dyadic_element(MINUS, INTEGER, 0, kind, b)
        TIMES => return INTEGER, (b > 0) - (b < 0)
        DIVIDE => return REAL, real_divide(ONE, as_real(kind, b))
        MAXIMUM => if kind == INTEGER { return kind, b } else { return integer_if_small(real_ceiling(b)) }
        MINIMUM => if kind == INTEGER { return kind, b } else { return integer_if_small(real_floor(b)) }
        RESIDUE => if b >= 0 { return kind, b } else { return dyadic_element(MINUS, INTEGER, 0, kind, b) }
        POWER => return REAL, narrowed(exponential(widened(as_real(kind, b))))
        LOGARITHM => return REAL, narrowed(logarithm(widened(as_real(kind, b))))
        CIRCLE => return REAL, real_multiply(PI, as_real(kind, b))
        BINOMIAL => return REAL, real_factorial(as_real(kind, b))
        TILDE => return dyadic_element(NOR, INTEGER, 0, kind, b)
    }
}

routine integer_if_small(whole_real) -> kind, number {
    if is_huge(whole_real) { return REAL, whole_real }
    let integer = nearest_integer(whole_real)
    if fits_integer(integer) { return INTEGER, integer }
    return REAL, whole_real
}

pub routine dyadic_yield(function, a_kind, b_kind) -> kind {
    if gives_truth(function) { return INTEGER }
    if needs_reals(function) { return REAL }
    return max(a_kind, b_kind)
}

pub routine monadic_yield(function, kind) -> kind {
    match function {
        PLUS, MINUS, RESIDUE => return kind
        TIMES, MAXIMUM, MINIMUM, TILDE => return INTEGER
        else => return REAL
    }
}

test "an integer that overflows becomes a real" {
    let kind, sum = dyadic_of(PLUS, INTEGER, LARGEST_INTEGER, INTEGER, 1)
    assert kind == REAL and sum == real_of(LARGEST_INTEGER + 1)
    kind, sum = monadic_of(RESIDUE, INTEGER, -LARGEST_INTEGER - 1)
    assert kind == REAL and sum == real_of(LARGEST_INTEGER + 1)
}
