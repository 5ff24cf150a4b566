// A scalar function of two numbers, which is most of what a loop does.

import apply, lib/base, lib/elements, stack

/// The result overwrites an argument that is a temporary, if there is one. `work_out` gives it.
pub inline apply_scalar(work_out, function) {
    let left, right = peek(0), peek(1)
    let a, b = item_for(left), item_for(right)
    if not (is_real_scalar(a) and is_real_scalar(b)) { return apply_dyadic(function, 0) }
    let x = work_out(function, number_in(a), number_in(b))
    if b == right and is_expendable(b) {
        long[b.dim] = x
        if a == left { release_scalar(a) }
    } else if a == left and is_expendable(a) {
        long[a.dim] = x
        address[slot(1)] = a
        if b == right { b.references = b.references - 1 }
    } else {
        return replace_with_number(x)
    }
    sp = slot(1)
}

routine replace_with_number(x) {
    let scalar = new_scalar(DA)
    long[scalar.dim] = x
    discard()
    let_go(peek(0))
    address[sp] = scalar
}

/// Counters and sums are seldom negative and seldom need rounding, and can take a short way.
pub inline of_numbers(function, a, b) -> x {
    if function == TIMES { return real_multiply(a, b) }
    if a | b >= 0 {
        match function {
            PLUS => return sum(a, b)
            MINUS => return difference(a, b)
            RESIDUE => return residue(a, b)
            LESS => return is_less(a, b)
            GREATER => return is_less(b, a)
        }
    }
    return of_any_numbers(function, a, b)
}

/// The long way, of which one copy serves every operator.
pub routine of_any_numbers(function, a, b) -> x {
    return of_reals(function, a, b)
}

const FRACTION = (1 << Real.exponent) - 1

/// The difference of the exponents. Filling one fraction keeps the other from borrowing.
inline digits_apart(greater, lesser) = ((greater | FRACTION) - lesser).exponent

inline sum(a, b) -> x {
    let greater, lesser = max(a, b), min(a, b)
    let digits, fraction = digits_apart(greater, lesser), lesser.fraction
    let part = fraction >> (digits << 2)
    let x = greater + part
    if part << (digits << 2) != fraction or below(FRACTION, x ^ greater) { return real_add(a, b) }
    return x
}

const LEAST_FRACTION = 1 << 52
/// A real with this exponent is its fraction.
const WHOLE_EXPONENT = 64 + 14

inline difference(a, b) -> x {
    if a == b { return 0 }
    if a < b { return real_subtract(a, b) }
    let digits, fraction = digits_apart(a, b), b.fraction
    let part = fraction >> (digits << 2)
    if part << (digits << 2) != fraction or a.fraction - part < LEAST_FRACTION { return real_subtract(a, b) }
    return a - part
}

/// The residue of whole numbers is exact, and needs no tolerance.
inline residue(a, b) -> x {
    let divisor, dividend = whole_or_zero(a), whole_or_zero(b)
    if divisor == 0 or dividend == 0 { return real_residue(a, b) }
    let rest = dividend % divisor
    if rest == 0 { return 0 }
    let empty_digits = leading_zeros(rest) - 8 >> 2
    return (rest << (empty_digits << 2)) + (WHOLE_EXPONENT - empty_digits << Real.exponent)
}

inline whole_or_zero(x) -> integer {
    let shift, fraction = 4 * WHOLE_EXPONENT - (x.exponent << 2), x.fraction
    let integer = fraction >> shift
    if integer << shift != fraction { return 0 }
    return integer
}

inline is_less(a, b) -> truth {
    if a >= b { return 0 }
    let fraction = b.fraction
    if fraction - (a.fraction >> (digits_apart(b, a) << 2)) <= high_product(fraction, tolerance_fraction) { return 0 }
    return ONE
}

routine check_short_ways(a, b) {
    assert of_numbers(PLUS, a, b) == of_reals(PLUS, a, b)
    assert of_numbers(MINUS, a, b) == of_reals(MINUS, a, b)
    assert of_numbers(RESIDUE, a, b) == of_reals(RESIDUE, a, b)
    assert of_numbers(LESS, a, b) == of_reals(LESS, a, b)
    assert of_numbers(GREATER, a, b) == of_reals(GREATER, a, b)
}

table AWKWARD = [
    0, ONE, HALF, PI, negated(ONE), 0x41F0_0000_0000_0000, 0x4210_0000_0000_0000, 0x4211_0000_0000_0000,
    0x40FF_FFFF_FFFF_FFFF, 0x4110_0000_0000_0001, 0x433F_1000_0000_0000, 0x4EFF_FFFF_FFFF_FFFF,
    0x4F10_0000_0000_0001, 0x6012_3000_0000_0000, 0x3280_0000_0000_0000, 0x0010_0000_0000_0000,
]

test "the short ways give the library's bits" {
    clear_settings()
    for i in 0..size(AWKWARD) {
        for j in 0..size(AWKWARD) { check_short_ways(AWKWARD[i], AWKWARD[j]) }
    }
}

test "a sum that carries into the sign is too large" raises TOO_LARGE {
    of_numbers(PLUS, LARGEST_REAL, LARGEST_REAL)
}
