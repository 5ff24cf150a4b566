// The circle functions.

import lib/errors, lib/exponential, lib/real, lib/wide

/// The bits of 2÷π, after 64 zeros. There are enough to reduce the largest real.
table TWO_OVER_PI = [
    0, 0xA2F9_836E_4E44_1529, 0xFC27_57D1_F534_DDC0, 0xDB62_9599_3C43_9041,
    0xFE51_63AB_DEBB_C561, 0xB724_6E3A_424D_D2E0, 0x0649_2EEA_09D1_921C, 0xFE1D_EB1C_B129_A73E,
]

pub inline right_angle() = halved(wide_pi())

pub routine circle(number, x) -> result {
    if number == 1 or number == 2 { return narrowed(sine(number - 1, x)) }
    let m, p = widened(x)
    match number {
        -7 => {
            if x.magnitude >= ONE { raise NO_REAL_RESULT }
            m, p = inverse_hyperbolic_tangent(m, p)
        }
        -6 => {
            if x < 0 { raise NO_REAL_RESULT }
            m, p = inverse_hyperbolic_sine(other_leg(m, p, wide_one()))
        }
        -5 => m, p = inverse_hyperbolic_sine(m, p)
        -4 => m, p = other_leg(m, p, wide_one())
        -3 => m, p = angle(wide_one(), m, p)
        -2 => {
            m, p = angle(unsigned(m, p), other_leg(wide_one(), m, p))
            if x < 0 { m, p = wide_subtract(wide_pi(), m, p) }
        }
        -1 => m, p = angle(other_leg(wide_one(), m, p), m, p)
        0 => m, p = other_leg(wide_one(), m, p)
        3 => m, p = wide_divide(sine(0, x), sine(1, x))
        4 => m, p = square_root(wide_add(wide_one(), squared(m, p)))
        5 => m, p = hyperbolic_sine(m, p)
        6 => m, p = hyperbolic_cosine(m, p)
        7 => m, p = wide_divide(hyperbolic_sine(m, p), hyperbolic_cosine(m, p))
        else => raise NO_SUCH_CIRCLE
    }
    return narrowed(m, p)
}

/// The root of c² - a², factored so that nothing cancels.
routine other_leg(cm, cp, am, ap) -> m, p {
    let m, p = wide_multiply(wide_subtract(cm, cp, am, ap), wide_add(cm, cp, am, ap))
    if m < 0 { raise NO_REAL_RESULT }
    return square_root(m, p)
}

/// The direction of the point (x, y), where x is not negative.
routine angle(xm, xp, ym, yp) -> m, p {
    let is_negative = ym < 0
    ym, yp = unsigned(ym, yp)
    let eighths = 0
    if wide_less(xm, xp + 1, ym, yp) {
        eighths = 2
        xm, xp, ym, yp = ym, yp, -xm, xp
    } else if wide_less(halved(xm, xp), ym, yp) {
        eighths = 1
        xm, xp, ym, yp = wide_add(ym, yp, xm, xp), wide_subtract(ym, yp, xm, xp)
    }
    let turned, power = wide_multiply(whole(eighths), halved(right_angle()))
    let m, p = wide_add(turned, power, inverse_tangent_series(wide_divide(ym, yp, xm, xp), -1))
    if is_negative { m = -m }
    return m, p
}

/// The sine of x plus some right angles.
routine sine(right_angles, x) -> m, p {
    if x.magnitude < ONE { return sine_near(right_angles, widened(x)) }
    let more, m, p = reduced(x.magnitude)
    if x < 0 { return sine_near(right_angles - more, -m, p) }
    return sine_near(right_angles + more, m, p)
}

table COSINE_SERIES = [
    over_factorial(0), over_factorial(2), over_factorial(4), over_factorial(6), over_factorial(8),
    over_factorial(10), over_factorial(12), over_factorial(14), over_factorial(16), over_factorial(18),
]
table SINE_SERIES = [
    over_factorial(1), over_factorial(3), over_factorial(5), over_factorial(7), over_factorial(9),
    over_factorial(11), over_factorial(13), over_factorial(15), over_factorial(17), over_factorial(19),
]

/// The same, for |x| up to 1.
pub routine sine_near(right_angles, m, p) -> m, p {
    let square = small_square(m, p)
    if bits_before_point(m, p) > 0 { square = -1 }  // as near to 1 as it can be
    if (right_angles & 1) == 1 {
        m, p = wide(polynomial(COSINE_SERIES, size(COSINE_SERIES), square, -1), FIXED_POWER)
    } else {
        m, p = times_fixed(m, p, polynomial(SINE_SERIES, size(SINE_SERIES), square, -1))
    }
    if (right_angles & 2) == 2 { m = -m }
    return m, p
}

/// Splits x into right angles and what is left, by Payne and Hanek's method: the bits of 2÷π
/// that would only add whole turns are skipped.
routine reduced(x) -> right_angles, m, p {
    let first = binary_power(x) + 62
    let middle_bits = bits_of_two_over_pi(first + 64)
    let carried = high_product(x.fraction, bits_of_two_over_pi(first + 128))
    let low = x.fraction * middle_bits + carried
    let high = x.fraction * bits_of_two_over_pi(first) + high_product(x.fraction, middle_bits) + below(low, carried)
    let rest, power = wide_add(wide(signed(high, 62), -62), wide(low >>> 1, -125))
    return (high + (1 << 61)) >>> 62, wide_multiply(rest, power, right_angle())
}

routine bits_of_two_over_pi(first) -> window {
    let index, offset = first >> 6, first & 63
    return (TWO_OVER_PI[index] << offset) | (TWO_OVER_PI[index + 1] >>> (64 - offset))
}

test "the sine of 1, and of 2 to the 200th" {
    assert circle(1, ONE) == 0x40D7_6AA4_7848_6770
    assert circle(1, 0x7310_0000_0000_0000) == 0xC07A_990B_D3DE_1DFF
}

test "the inverse cosine of ¯1 is π" {
    assert circle(-2, negated(ONE)) == PI
}
