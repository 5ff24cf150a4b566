// Arithmetic on descriptors (sections 2.1 and 2.2). Reals are rounded to nearest, ties to even.

import descriptors, traps

const COEFFICIENT_BITS = 23
/// A real is its coefficient, as an integer, times 2 to its exponent less this.
const BIAS = 128 + COEFFICIENT_BITS - 1

/// An aligned coefficient is shifted left no further than this; the other is then only sticky.
const WIDEST_GAP = 32

pub inline need_number(descriptor) {
    if descriptor.type == CHARACTER { raise TYPE_ERROR }
}

inline with_sign(descriptor, magnitude) -> number {
    if descriptor.sign { return -magnitude }
    return magnitude
}

inline integer_in(descriptor) = with_sign(descriptor, descriptor.magnitude)

/// There is no minus zero.
pub inline integer(number) -> descriptor {
    if below(number, INTEGER_LIMIT) { return number }
    if not below(-number, INTEGER_LIMIT) { raise INTEGER_OVERFLOW }
    return NEGATIVE_BIT - number
}

/// The same, for a number that cannot be negative.
pub inline natural(number) -> descriptor {
    if not is_natural(number) { raise INTEGER_OVERFLOW }
    return number
}

/// The same, for a number that cannot be too large.
pub inline small_integer(number) -> descriptor {
    if number >= 0 { return number }
    return NEGATIVE_BIT - number
}

/// Any number as m × 2^p, where m is zero or has 23 bits.
routine unpacked(descriptor) -> m, p {
    need_number(descriptor)
    if descriptor.is_real { return with_sign(descriptor, descriptor.coefficient), descriptor.exponent - BIAS }
    if descriptor.magnitude == 0 { return 0, -2 * BIAS }
    let short = leading_zeros(descriptor.magnitude) - (64 - COEFFICIENT_BITS)
    return integer_in(descriptor) << short, -short
}

routine real(m, p) -> descriptor {
    if m == 0 { return 0 }
    let magnitude = max(m, -m)
    let zeros = leading_zeros(magnitude)
    let exponent = p + BIAS + (64 - COEFFICIENT_BITS) - zeros
    if exponent < 0 { raise EXPONENT_UNDERFLOW }
    // With the coefficient in bits 40 to 62, adding just under a half, and its last bit, rounds it.
    let aligned = magnitude << (zeros - 1)
    let coefficient = (aligned + ((1 << 39) - 1) + ((aligned >> 40) & 1)) >>> 40
    if coefficient == (1 << COEFFICIENT_BITS) {
        coefficient >>= 1
        exponent += 1
    }
    if exponent > 0xFF { raise EXPONENT_OVERFLOW }
    return ((m < 0) << Descriptor.sign) | (coefficient << Descriptor.coefficient) | exponent
}

inline are_integers(a, b) = (a | b).type == INTEGER

pub routine sum(a, b) -> descriptor {
    if are_integers(a, b) { return integer(integer_in(a) + integer_in(b)) }
    let am, ap, bm, bp = unpacked(a), unpacked(b)
    if ap < bp { am, ap, bm, bp = bm, bp, am, ap }
    let gap = ap - bp
    if gap > WIDEST_GAP { gap, bm = WIDEST_GAP, max(min(bm, 1), -1) }
    return real((am << gap) + bm, ap - gap)
}

pub routine negative(a) -> descriptor {
    need_number(a)
    return a ^ ((a != 0) << Descriptor.sign)
}

pub inline difference(a, b) = sum(a, negative(b))

pub routine product(a, b) -> descriptor {
    if are_integers(a, b) { return integer(integer_in(a) * integer_in(b)) }
    let am, ap, bm, bp = unpacked(a), unpacked(b)
    return real(am * bm, ap + bp)
}

pub routine quotient(a, b) -> descriptor {
    let am, ap, bm, bp = unpacked(a), unpacked(b)
    if bm == 0 { raise ZERO_DIVISOR }
    let dividend = am << WIDEST_GAP
    let cut, is_inexact = dividend / bm, dividend % bm != 0
    if cut < 0 { is_inexact = -is_inexact }
    return real(2 * cut + is_inexact, ap - bp - WIDEST_GAP - 1)
}

pub routine floor(a) -> descriptor {
    need_number(a)
    if not a.is_real or a.exponent > BIAS { return a }
    let whole = with_sign(a, a.coefficient) >> (BIAS - a.exponent)
    return small_integer(whole)
}

/// The integer that a number is. One of 2^23 or more may be given as any other that large.
pub inline integral(descriptor) -> number {
    if is_natural(descriptor) { return descriptor }
    return unusual_integral(descriptor)
}

routine unusual_integral(descriptor) -> number {
    let m, p = unpacked(descriptor)
    if p >= 0 { return m << min(p, 1) }
    if ((m >> -p) << -p) != m { raise DOMAIN_ERROR }
    return m >> -p
}

pub inline truth(descriptor) -> bit {
    let number = integral(descriptor)
    if not below(number, 2) { raise DOMAIN_ERROR }
    return number
}

test "a tie rounds to the even coefficient" {
    let half = quotient(1, 2)
    assert floor(sum(0x40_0000, half)) == 0x40_0000
    assert floor(sum(0x40_0001, half)) == 0x40_0002
}

test "one is a leading 1 with exponent 128" {
    assert quotient(1, 1) == 0x4000_0080
    assert quotient(integer(-3), 1) == 0xE000_0081
}

test "a difference of zero is the integer" {
    assert difference(quotient(1, 3), quotient(1, 3)) == 0
}

test "a quotient just beyond a tie rounds away from it" {
    assert quotient(5761207, 8217322).coefficient == 5881297
    assert quotient(integer(-5356438), 5385789).coefficient == 8342893
    assert quotient(4409946, integer(-6549282)).coefficient == 5648453
}
