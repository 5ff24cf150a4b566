// Factorial and binomial, of any real numbers.

import lib/circle, lib/errors, lib/exponential, lib/real, lib/wide

inline half_ln_two_pi() = 0x3ACF_E390_C97D_694D, -62

/// The coefficients of Stirling's series, which is summed only from 16 up.
table STIRLING_NUMERATORS = [1, -1, 1, -1, 1, -691, 1]
table STIRLING_DENOMINATORS = [12, 360, 1260, 1680, 1188, 360360, 156]

/// 1024. Below this, a binomial with a whole left argument is a plain product.
const LONGEST_PRODUCT = 0x4340_0000_0000_0000

inline is_pole(x) = x < 0 and is_whole(x)

pub routine real_factorial(x) -> result {
    if is_pole(x) { raise NO_REAL_RESULT }
    return narrowed(factorial(x))
}

/// k!n. Where poles meet, it is the limit, as APL\360 defines it.
pub routine real_binomial(k, n) -> result {
    let rest = real_subtract(n, k)
    if is_whole(k) and is_whole(n) {
        if k < 0 or (n >= 0 and rest >= 0 and rest < k) { k = rest }
        if k < 0 or (n >= 0 and order_of(k) > n) { return 0 }
        if n < 0 and negated(n) <= k {
            let mirrored = whole_binomial(real_subtract(negated(n), ONE), real_subtract(real_subtract(k, n), ONE))
            if is_odd(k) { return negated(mirrored) }
            return mirrored
        }
        return whole_binomial(k, n)
    }
    if is_pole(n) { raise NO_REAL_RESULT }
    if is_pole(k) or is_pole(rest) { return 0 }
    if is_whole(k) and k < LONGEST_PRODUCT { return narrowed(falling_product(k, n)) }
    if rest > 0 and rest.magnitude < k { k, rest = rest, k }
    if n > LONGEST_PRODUCT and k.magnitude < real_multiply(n, HALF) {
        return narrowed(wide_divide(factorial_ratio(n, k), factorial(k)))
    }
    return narrowed(wide_divide(factorial(n), wide_multiply(factorial(k), factorial(rest))))
}

/// For the lesser of the two k that give the result.
routine whole_binomial(k, n) -> result {
    if k >= LONGEST_PRODUCT { raise TOO_LARGE }
    let result = narrowed(falling_product(k, n))
    if is_huge(result) { return result }
    return real_of(nearest_integer(result))
}

/// n × (n-1) × ... ÷ !k, with k factors.
routine falling_product(k, n) -> m, p {
    let m, p = wide_one()
    for taken in 0..nearest_integer(k) {
        m, p = wide_divide(wide_multiply(m, p, wide_subtract(widened(n), whole(taken))), whole(taken + 1))
    }
    return m, p
}

/// Of an x that is not a pole. Negative ones are reflected: (!x) × !-x is πx ÷ sin πx.
routine factorial(x) -> m, p {
    if x >= 0 { return positive_factorial(x) }
    let halves = nearest_integer(real_add(x, x))
    let sine, power = sine_near(halves, wide_multiply(wide_subtract(widened(x), halved(whole(halves))), wide_pi()))
    return wide_divide(wide_multiply(widened(x), wide_pi()), wide_multiply(sine, power, positive_factorial(x.magnitude)))
}

routine positive_factorial(x) -> m, p {
    let m, p = wide_one()
    if is_whole(x) and x < LONGEST_PRODUCT {
        for factor in 2..nearest_integer(x) + 1 {
            m, p = wide_multiply(m, p, whole(factor))
        }
        return m, p
    }
    let xm, xp = widened(x)
    while bits_before_point(xm, xp) <= 4 {
        xm, xp = wide_add(xm, xp, wide_one())
        m, p = wide_multiply(m, p, xm, xp)
    }
    // ln !x is (x + ½) ln x - x + ½ ln 2π + the series.
    let log, power = wide_multiply(wide_add(xm, xp, halved(wide_one())), logarithm(xm, xp))
    log, power = wide_add(wide_subtract(log, power, xm, xp), wide_add(half_ln_two_pi(), stirling_series(xm, xp)))
    return wide_divide(bounded_exponential(log, power), m, p)
}

/// (!n) ÷ !n-k for a large n, whose two logarithms would cancel if they were taken apart.
routine factorial_ratio(n, k) -> m, p {
    let nm, np = widened(n)
    let km, kp = widened(k)
    let rm, rp = wide_subtract(nm, np, km, kp)
    let log, power = wide_multiply(wide_add(rm, rp, halved(wide_one())), logarithm_past_one(wide_divide(km, kp, rm, rp)))
    log, power = wide_add(log, power, wide_multiply(km, kp, wide_subtract(logarithm(nm, np), wide_one())))
    return bounded_exponential(wide_add(log, power, wide_subtract(stirling_series(nm, np), stirling_series(rm, rp))))
}

/// Two results beyond the reach of `exponential` must not be divided as if they were right.
routine bounded_exponential(m, p) -> m, p {
    if bits_before_point(m, p) > MOST_EXPONENT_BITS { raise TOO_LARGE }
    return exponential(m, p)
}

routine stirling_series(xm, xp) -> m, p {
    let m, p = whole(0)
    for term in reverse 0..size(STIRLING_NUMERATORS) {
        let coefficient, power = wide_divide(whole(STIRLING_NUMERATORS[term]), whole(STIRLING_DENOMINATORS[term]))
        m, p = wide_add(coefficient, power, wide_divide(m, p, squared(xm, xp)))
    }
    return wide_divide(m, p, xm, xp)
}

test "the factorial of ¯0.5 is the root of π" {
    assert real_factorial(negated(HALF)) >> 1 == 0x411C_5BF8_91B4_EF6B >> 1
}

test "binomials of whole numbers are exact" {
    assert real_binomial(real_of(25), real_of(50)) == real_of(126_410_606_437_752)
    assert real_binomial(real_of(3), real_of(-2)) == real_of(-4)
    assert real_binomial(real_of(-5), real_of(-2)) == real_of(-4)
}
