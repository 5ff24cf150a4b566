// The dyadic scalar functions of two elements.

import lib/base, lib/circle, lib/exponential, lib/gamma

/// A result that needs reals.
pub const TOO_WIDE = 1 << 32

pub inline needs_reals(function) = below(function - LOGARITHM, BINOMIAL + 1 - LOGARITHM)

/// Whether `of_integers` may give a result that does not fit 32 bits.
pub inline may_widen(function) = function <= DIVIDE or below(function - POWER, BINOMIAL + 1 - POWER)

pub inline of_integers(function, a, b) -> result {
    if function >= AND and not below(a | b, 2) { raise NEEDS_TRUTH_VALUES }
    match function {
        PLUS => return a + b
        MINUS => return a - b
        TIMES => return a * b
        DIVIDE => {
            if b == 0 or a % b != 0 { return TOO_WIDE }
            return a / b
        }
        MAXIMUM => return max(a, b)
        MINIMUM => return min(a, b)
        RESIDUE => {
            if a == 0 { return b }
            let rest = b % a
            if (rest ^ a) < 0 and rest != 0 { rest += a }
            return rest
        }
        POWER => return integer_power(a, b)
        LOGARITHM, CIRCLE, BINOMIAL => return TOO_WIDE
        LESS => return a < b
        NOT_GREATER => return a <= b
        EQUAL => return a == b
        NOT_LESS => return a >= b
        GREATER => return a > b
        NOT_EQUAL => return a != b
        AND => return a & b
        OR => return a | b
        NAND => return (a & b) ^ 1
        NOR => return (a | b) ^ 1
    }
}

pub routine integer_result(function, a, b) -> result {
    match function {
        each PLUS..=NOR => return of_integers(function, a, b)
    }
}

routine integer_power(base, exponent) -> power {
    if exponent < 0 { return TOO_WIDE }
    let power = 1
    loop {
        if (exponent & 1) == 1 { power *= base }
        exponent >>= 1
        if exponent == 0 { return power }
        base *= base
        if not fits_integer(base) or not fits_integer(power) { return TOO_WIDE }
    }
}

/// Truth values are reals too, so that a reduction can go on with them.
pub inline of_reals(function, a, b) -> result {
    match function {
        PLUS => return real_add(a, b)
        MINUS => return real_subtract(a, b)
        TIMES => return real_multiply(a, b)
        DIVIDE => return real_divide(a, b)
        MAXIMUM => return order_of(max(order_of(a), order_of(b)))
        MINIMUM => return order_of(min(order_of(a), order_of(b)))
        RESIDUE => return real_residue(a, b)
        POWER => return real_power(a, b)
        LOGARITHM => return real_logarithm(a, b)
        CIRCLE => return circle(near_integer(a), b)
        BINOMIAL => return real_binomial(a, b)
        LESS => return ONE * tolerably_less(a, b)
        NOT_GREATER => return ONE * (not tolerably_less(b, a))
        EQUAL => return ONE * tolerably_equal(a, b)
        NOT_LESS => return ONE * (not tolerably_less(a, b))
        GREATER => return ONE * tolerably_less(b, a)
        NOT_EQUAL => return ONE * (not tolerably_equal(a, b))
        AND..=NOR => return ONE * integer_result(function, truth_of(a), truth_of(b))
    }
}

pub routine real_result(function, a, b) -> result {
    match function {
        each PLUS..=BINOMIAL, LESS..=NOT_EQUAL => return of_reals(function, a, b)
        AND..=NOR => return ONE * integer_result(function, truth_of(a), truth_of(b))
    }
}

test "a residue has the sign of its left argument" {
    assert integer_result(RESIDUE, 3, -7) == 2
    assert integer_result(RESIDUE, -3, 7) == -2
    assert integer_result(RESIDUE, -3, 6) == 0
}

test "a power that leaves 32 bits asks for reals" {
    assert integer_result(POWER, -2, 31) == -2147483648
    assert not fits_integer(integer_result(POWER, 2, 31))
    assert not fits_integer(integer_result(POWER, 65536, 4))
}

test "each function of two integers" {
    assert integer_result(PLUS, 12, -3) == 9 and integer_result(MINUS, 12, -3) == 15
    assert integer_result(TIMES, 12, -3) == -36 and integer_result(DIVIDE, 12, -3) == -4
    assert integer_result(DIVIDE, 12, 5) == TOO_WIDE and integer_result(DIVIDE, 12, 0) == TOO_WIDE
    assert integer_result(MAXIMUM, 12, -3) == 12 and integer_result(MINIMUM, 12, -3) == -3
    assert integer_result(RESIDUE, 0, -3) == -3 and integer_result(CIRCLE, 1, 1) == TOO_WIDE
    assert integer_result(NOT_GREATER, 5, 5) == 1 and integer_result(NOT_GREATER, 6, 5) == 0
    assert integer_result(NOT_LESS, 5, 5) == 1 and integer_result(NOT_LESS, 5, 6) == 0
    assert integer_result(EQUAL, 5, 5) == 1 and integer_result(NOT_EQUAL, 5, 5) == 0
}

test "integer logic, for each pair of truth values" {
    for a in 0..2 {
        for b in 0..2 {
            assert integer_result(AND, a, b) == a * b and integer_result(NAND, a, b) == 1 - a * b
            assert integer_result(OR, a, b) == max(a, b) and integer_result(NOR, a, b) == 1 - max(a, b)
        }
    }
}

test "integer logic refuses other numbers" raises NEEDS_TRUTH_VALUES {
    integer_result(AND, 1, 2)
}

inline check_reals_against_integers(function, a, b) {
    assert real_result(function, real_of(a), real_of(b)) == real_of(integer_result(function, a, b))
}

test "whole reals give what integers do" {
    clear_settings()
    for function in PLUS..POWER { check_reals_against_integers(function, -12, 3) }
    for function in MAXIMUM..POWER + 1 { check_reals_against_integers(function, -2, 5) }
    for a in -2..3 {
        for b in -2..3 {
            for function in MAXIMUM..MINIMUM + 1 { check_reals_against_integers(function, a, b) }
            for function in LESS..NOT_EQUAL + 1 { check_reals_against_integers(function, a, b) }
        }
    }
    for function in AND..NOR + 1 {
        for pair in 0..4 { check_reals_against_integers(function, pair >> 1, pair & 1) }
    }
}

test "the functions that only reals have" {
    clear_settings()
    assert tolerably_equal(real_result(LOGARITHM, real_of(2), real_of(8)), real_of(3))
    assert tolerably_equal(real_result(CIRCLE, real_of(-4), real_of(5)), real_result(POWER, real_of(24), HALF))
    assert real_result(BINOMIAL, real_of(2), real_of(5)) == real_of(10)
}

test "comparisons of reals are tolerant" {
    clear_settings()
    let near = ONE + 1
    assert real_result(LESS, ONE, near) == 0 and real_result(NOT_LESS, ONE, near) == ONE
    assert real_result(GREATER, near, ONE) == 0 and real_result(NOT_GREATER, near, ONE) == ONE
    assert real_result(EQUAL, ONE, near) == ONE and real_result(NOT_EQUAL, ONE, near) == 0
}

test "∧ of reals refuses other numbers" raises NEEDS_TRUTH_VALUES {
    clear_settings()
    real_result(AND, ONE, HALF)
}
