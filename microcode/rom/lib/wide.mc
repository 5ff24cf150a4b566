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

/// Newton's method, from above. m is not negative.
pub routine square_root(m, p) -> m, p {
    if m == 0 { return m, p }
    m >>= p & 1
    let root = (1 << 63) - 1
    for _ in 0..6 {
        root = (root + high_quotient(m, root)) >>> 1
    }
    return wide(root, ((p + 1) >> 1) - 32)
}

/// x × (1 + sign x²/3 + x⁴/5 + sign x⁶/7 ...): the inverse hyperbolic tangent of x if `sign`
/// is 1, and its inverse tangent if `sign` is -1. For |x| up to a half.
pub routine inverse_tangent_series(m, p, sign) -> m, p {
    let square = fixed(squared(m, p))
    let sum = 0
    let bits_gained = max(leading_zeros(square) - 2, 2)
    for term in reverse 0..64 / bits_gained + 1 {
        sum = FIXED_ONE / (2 * term + 1) + sign * fixed_product(square, sum)
    }
    return wide_multiply(m, p, wide(sum, FIXED_POWER))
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
