// Wide numbers, in which the elementary functions work so that they round only once.
//
// A wide number is two registers, m and p, and stands for m × 2^p. The magnitude of m has
// exactly 62 bits, and p has no limit. Series are summed in fixed point, with 62 bits after it.

import lib/cells, lib/real

/// The power of a zero, so that it is the lesser in any sum.
const NO_POWER = -1 << 40

pub const FIXED_POWER = -62
pub const FIXED_ONE = 1 << 62

pub inline wide_one() = 1 << 61, -61
pub inline wide_pi() = 0x3243_F6A8_885A_308D, -60

pub inline opposite(m, p) = -m, p
pub inline unsigned(m, p) = absolute(m), p
pub inline halved(m, p) = m, p - 1

/// The least n for which the magnitude is below 2^n.
pub inline bits_before_point(_m, p) = p + 62

/// Makes a wide number of any m × 2^p.
pub routine wide(m, p) -> m, p {
    if m == 0 { return 0, NO_POWER }
    let zeros = leading_zeros(absolute(m))
    let magnitude = (absolute(m) << zeros) >>> 2
    if m < 0 { return -magnitude, p + 2 - zeros }
    return magnitude, p + 2 - zeros
}

pub inline whole(integer) = wide(integer, 0)

pub routine widened(x) -> m, p {
    if x < 0 { return wide(-x.fraction, binary_power(x)) }
    return wide(x.fraction, binary_power(x))
}

pub inline narrowed(m, p) = scaled_real(sign_of(m), absolute(m), p)

/// In fixed point, modulo 4.
pub inline fixed(m, p) -> number {
    if p > FIXED_POWER { return m << (p - FIXED_POWER) }
    return m >> (FIXED_POWER - p)
}

/// Of two fixed-point numbers that are not negative.
pub inline fixed_product(a, b) = high_product(a << 1, b << 1)

pub routine wide_add(am, ap, bm, bp) -> m, p {
    if ap < bp { return wide(bm + (am >> (bp - ap)), bp) }
    return wide(am + (bm >> (ap - bp)), ap)
}

pub inline wide_subtract(am, ap, bm, bp) = wide_add(am, ap, -bm, bp)

pub routine wide_multiply(am, ap, bm, bp) -> m, p {
    let magnitude = high_product(absolute(am) << 2, absolute(bm) << 1)
    if (am ^ bm) < 0 { magnitude = -magnitude }
    return wide(magnitude, ap + bp + 61)
}

pub inline squared(m, p) = wide_multiply(m, p, m, p)

/// The divisor is not zero.
pub routine wide_divide(am, ap, bm, bp) -> m, p {
    let magnitude = high_quotient(absolute(am), absolute(bm) << 2)
    if (am ^ bm) < 0 { magnitude = -magnitude }
    return wide(magnitude, ap - bp - 62)
}

pub inline wide_less(am, ap, bm, bp) -> truth {
    let difference, _ = wide_subtract(am, ap, bm, bp)
    return difference < 0
}

/// Newton's method, which doubles the good bits each time: to 16 with short divisions, and then to 64.
/// m is not negative.
pub routine square_root(m, p) -> m, p {
    if m == 0 { return m, p }
    m >>= p & 1
    let top = m >> 30
    let root = (MIDDLE_ROOT + high_product(top, high_quotient(1, MIDDLE_ROOT))) >> 1
    root = (root + top / root) >> 1
    root = (root + top / root) << 46
    root = (root >>> 1) + (high_quotient(m, root) >>> 1)
    return wide((root >>> 2) + (high_quotient(m, root) >>> 2), ((p + 1) >> 1) - 31)
}

/// The root of 2^31, the middle of what `top` may be.
const MIDDLE_ROOT = 46341

/// c0 + sign x (c1 + sign x (c2 + ...)) by Horner's rule, from the first `terms` of `coefficients`.
/// x is a fraction of 2^64, and the rest is in fixed point.
pub inline polynomial(coefficients, terms, x, sign) -> sum {
    let sum = 0
    for term in reverse 0..terms {
        if sign > 0 { sum = coefficients[term] + high_product(x, sum) } else { sum = coefficients[term] - high_product(x, sum) }
    }
    return sum
}

/// x² as a fraction of 2^64, for |x| below 1.
pub inline small_square(m, p) -> square {
    let magnitude = fixed(absolute(m), p + 2)
    return high_product(magnitude, magnitude)
}

/// The product with a fixed-point number from a half to just over 1.
pub routine times_fixed(m, p, factor) -> m, p {
    let magnitude = high_product(absolute(m) << 2, factor)
    if m < 0 { magnitude = -magnitude }
    return wide(magnitude, p)
}

inline over(n) = FIXED_ONE / n

/// In fixed point.
pub inline over_factorial(n) = over(FACTORIALS[n])

table FACTORIALS = [
    1, 1, 2, 6, 24, 120, 720, 5040, 40_320, 362_880, 3_628_800, 39_916_800, 479_001_600, 6_227_020_800,
    87_178_291_200, 1_307_674_368_000, 20_922_789_888_000, 355_687_428_096_000, 6_402_373_705_728_000,
    121_645_100_408_832_000,
]

table ODD_RECIPROCALS = [
    over(1), over(3), over(5), over(7), over(9), over(11), over(13), over(15), over(17), over(19), over(21),
    over(23), over(25), over(27), over(29), over(31), over(33), over(35), over(37), over(39), over(41), over(43),
    over(45), over(47), over(49), over(51), over(53), over(55), over(57), over(59), over(61), over(63), over(65),
]

/// x × (1 + sign x²/3 + x⁴/5 + sign x⁶/7 ...): the inverse hyperbolic tangent of x if `sign`
/// is 1, and its inverse tangent if `sign` is -1. For |x| up to a half.
pub routine inverse_tangent_series(m, p, sign) -> m, p {
    let square = small_square(m, p)
    let terms = 60 / max(leading_zeros(square), 2) + 2
    match sign {
        each -1, 1 => return times_fixed(m, p, polynomial(ODD_RECIPROCALS, terms, square, sign))
    }
}

/// 1 + sign x²/(n(n+1)) × (1 + sign x²/((n+2)(n+3)) × ...), for |x| up to 1. It is cos x if n
/// is 1 and sin x ÷ x if n is 2; with a `sign` of 1, their hyperbolic twins.
pub routine factorial_series(m, p, n, sign) -> m, p {
    let square = fixed(squared(m, p))
    let sum = FIXED_ONE
    for term in reverse 0..10 {
        let factor = n + 2 * term
        sum = FIXED_ONE + sign * fixed_product(square, sum) / (factor * (factor + 1))
    }
    return wide(sum, FIXED_POWER)
}

test "a real survives widening" {
    assert narrowed(widened(negated(PI))) == negated(PI)
    assert narrowed(wide_pi()) == PI
}

test "square roots" {
    assert narrowed(square_root(whole(2))) == 0x4116_A09E_667F_3BCD
    assert narrowed(square_root(whole(81))) == real_of(9)
}
