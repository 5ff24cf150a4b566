// Exponential, logarithm, power and the hyperbolic functions.

import lib/cells, lib/errors, lib/real, lib/wide

const TWO = 0x4120_0000_0000_0000
const LN_2 = 0x2C5C_85FD_F473_DE6A  // fixed point
const LN_2_NEXT_BITS = 0xF278_ECE6
const ROOT_2 = 0x2D41_3CCC_FE77_9921  // as a mantissa

/// The exponential of 2^20 is far beyond any real, so larger arguments are treated as that.
pub const MOST_EXPONENT_BITS = 20

/// A sixteenth of ln 2, in the same two parts.
const STEP = LN_2 >> 4
const STEP_NEXT_BITS = ((LN_2 & 15) << 28) | (LN_2_NEXT_BITS >> 4)
const STEPS_IN_ONE = (1 << 62) / (STEP >> 16)  // times 2^16

/// The powers of 2 from 0 to 15/16, in fixed point.
table POWERS_OF_STEP = [
    0x4000_0000_0000_0000, 0x42D5_61B3_E624_3D8A, 0x45CA_E0F1_F545_EB73, 0x48E1_E9B9_D588_E19B,
    0x4C1B_F828_C6DC_54B8, 0x4F7A_9930_48D0_88D7, 0x52FF_6B54_D8A8_9C75, 0x56AC_1F75_2150_A563,
    0x5A82_7999_FCEF_3242, 0x5E84_51CF_AC06_1B5F, 0x62B3_9508_AA83_6D6F, 0x6712_460A_8FC2_4072,
    0x6BA2_7E65_6B4E_B57A, 0x7066_6F76_154A_7089, 0x7560_6373_EE92_1C97, 0x7A92_BE8A_9243_6616,
]

table EXPONENTIAL_SERIES = [
    over_factorial(0), over_factorial(1), over_factorial(2), over_factorial(3), over_factorial(4),
    over_factorial(5), over_factorial(6), over_factorial(7), over_factorial(8), over_factorial(9),
]

/// Splits x into some steps and a small r, and sums the series for r.
pub routine exponential(m, p) -> m, p {
    p = min(p, MOST_EXPONENT_BITS - 62)
    let steps = ((m >> (-p - 20)) * STEPS_IN_ONE) >> 36
    let r = fixed(m, p) - steps * STEP - ((steps * STEP_NEXT_BITS) >> 32)
    while r < 0 {
        r += STEP
        steps -= 1
    }
    let sum = polynomial(EXPONENTIAL_SERIES, size(EXPONENTIAL_SERIES), r << 2, 1)
    return wide(high_product(sum << 1, POWERS_OF_STEP[steps & 15]), FIXED_POWER + 1 + (steps >> 4))
}

/// Splits x into 2^k × f with f near 1, whose logarithm is 2 artanh((f-1) ÷ (f+1)).
pub routine logarithm(m, p) -> m, p {
    if m <= 0 { raise NO_REAL_RESULT }
    let place_of_one = 61 + (m > ROOT_2)
    let k, one = p + place_of_one, 1 << place_of_one
    let half, power = inverse_tangent_series(wide_divide(whole(m - one), whole(m + one)), 1)
    return wide_add(half, power + 1, wide_multiply(whole(k), LN_2, FIXED_POWER))
}

/// ln(1+x), as 2 artanh(x ÷ (2+x)). For x from -2/3 to 2.
pub routine logarithm_past_one(m, p) -> m, p {
    let half, power = inverse_tangent_series(wide_divide(m, p, wide_add(whole(2), m, p)), 1)
    return half, power + 1
}

pub routine real_power(base, exponent) -> x {
    if exponent == TWO { return real_multiply(base, base) }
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
        if (rest & 1) == 1 { product, power = wide_multiply(product, power, m, p) }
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
