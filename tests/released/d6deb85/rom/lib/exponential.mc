// Exponential, logarithm, power and the hyperbolic functions.

import lib/cells, lib/errors, lib/real, lib/wide

const LN_2 = 0x2C5C_85FD_F473_DE6A  // fixed point
const LN_2_NEXT_BITS = 0xF278_ECE6
const ROOT_2 = 0x2D41_3CCC_FE77_9921  // as a mantissa

/// The exponential of 2^20 is far beyond any real, so larger arguments are treated as that.
pub const MOST_EXPONENT_BITS = 20

/// Splits x into k ln 2 + r, and sums the series for r.
pub routine exponential(m, p) -> m, p {
    p = min(p, MOST_EXPONENT_BITS - 62)
    let k = (m >> -p - 32) / (LN_2 >> 30)
    let r = fixed(m, p) - k * LN_2 - (k * LN_2_NEXT_BITS >> 32)
    while r < 0 {
        r += LN_2
        k -= 1
    }
    let sum = FIXED_ONE >> 1  // halved, since the sum can reach 2
    for term in reverse 1..20 {
        sum = (FIXED_ONE >> 1) + fixed_product(r, sum) / term
    }
    return wide(sum, FIXED_POWER + 1 + k)
}

/// Splits x into 2^k × f with f near 1.
pub routine logarithm(m, p) -> m, p {
    if m <= 0 { raise NO_REAL_RESULT }
    let k = p + 61 + (m > ROOT_2)
    return wide_add(logarithm_past_one(wide_subtract(m, p - k, wide_one())), wide_multiply(whole(k), wide(LN_2, FIXED_POWER)))
}

/// ln(1+x), as 2 artanh(x ÷ (2+x)). For x from -2/3 to 2.
pub routine logarithm_past_one(m, p) -> m, p {
    let half, power = inverse_tangent_series(wide_divide(m, p, wide_add(whole(2), m, p)), 1)
    return half, power + 1
}

pub routine real_power(base, exponent) -> x {
    if exponent == 0 { return ONE }
    if base == 0 {
        if exponent < 0 { raise DIVISION_BY_ZERO }
        return 0
    }
    if base < 0 and not is_whole(exponent) { raise NO_REAL_RESULT }
    let m, p = widened(base.magnitude)
    if exponent == HALF {
        m, p = square_root(m, p)
    } else if is_whole(exponent) and exponent.magnitude < MOST_SQUARINGS {
        m, p = whole_power(m, p, nearest_integer(exponent))
    } else {
        m, p = exponential(wide_multiply(widened(exponent), logarithm(m, p)))
    }
    if base < 0 and is_odd(exponent) { m = -m }
    return narrowed(m, p)
}

/// 512. Repeated squaring is exact where it can be, but its error grows with the exponent.
const MOST_SQUARINGS = 0x4320_0000_0000_0000

routine whole_power(m, p, exponent) -> m, p {
    let product, power = wide_one()
    let rest = absolute(exponent)
    while rest != 0 {
        if rest & 1 == 1 { product, power = wide_multiply(product, power, m, p) }
        m, p = squared(m, p)
        rest >>= 1
    }
    if exponent < 0 { return wide_divide(wide_one(), product, power) }
    return product, power
}

pub routine real_logarithm(base, x) -> exponent {
    if base == x and x > 0 { return ONE }
    if base == ONE { raise DIVISION_BY_ZERO }
    return narrowed(wide_divide(logarithm(widened(x)), logarithm(widened(base))))
}

/// Half of (e^x + sign × e^-x).
routine exponential_mean(m, p, sign) -> m, p {
    let growth, power = exponential(m, p)
    return halved(wide_add(growth, power, wide_divide(whole(sign), growth, power)))
}

pub inline hyperbolic_cosine(m, p) = exponential_mean(m, p, 1)

pub routine hyperbolic_sine(m, p) -> m, p {
    if bits_before_point(m, p) > 0 { return exponential_mean(m, p, -1) }
    return wide_multiply(m, p, factorial_series(m, p, 2, 1))
}

/// For |x| below 1.
pub routine inverse_hyperbolic_tangent(m, p) -> m, p {
    if bits_before_point(m, p) < 0 { return inverse_tangent_series(m, p, 1) }
    return halved(logarithm(wide_divide(wide_add(wide_one(), m, p), wide_subtract(wide_one(), m, p))))
}

pub routine inverse_hyperbolic_sine(m, p) -> m, p {
    let root, root_power = square_root(wide_add(wide_one(), squared(m, p)))
    if bits_before_point(m, p) < 0 { return inverse_tangent_series(wide_divide(m, p, root, root_power), 1) }
    let result, power = logarithm(wide_add(unsigned(m, p), root, root_power))
    if m < 0 { result = -result }
    return result, power
}

test "e and ln 10" {
    assert narrowed(exponential(wide_one())) == 0x412B_7E15_1628_AED3
    assert narrowed(logarithm(whole(10))) == 0x4124_D763_776A_AA2B
}

test "whole powers are exact" {
    assert real_power(real_of(-3), real_of(33)) == real_of(-5_559_060_566_555_523)
}

test "a negative number has no square root" raises NO_REAL_RESULT {
    real_power(negated(ONE), HALF)
}
