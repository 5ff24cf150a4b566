// The functions of reals that forgive rounding errors.

import lib/cells, lib/errors, lib/real, lib/settings

/// Whether a and b differ by no more than ⎕CT times the larger.
pub routine tolerably_equal(a, b) -> truth {
    if a.magnitude < b.magnitude { a, b = b, a }
    if (a ^ b) < 0 { return 0 }
    let difference = a.fraction - (b.fraction >> ((a.exponent - b.exponent) << 2))
    return difference <= high_product(a.fraction, tolerance_fraction)
}

pub inline tolerably_less(a, b) = order_of(a) < order_of(b) and not tolerably_equal(a, b)

pub routine real_floor(x) -> floor {
    if is_huge(x) { return x }
    if x.magnitude <= tolerance { return 0 }
    if x >= ONE {
        // Unless x is close below an integer, the digits after its point are just dropped.
        let unit = 1 << -binary_power(x)
        let part = x & (unit - 1)
        if ((unit - part) >> 1) > high_product(x.fraction + 1, tolerance_fraction) + 1 { return x - part }
    }
    let integer = nearest_integer(x)
    let nearest = real_of(integer)
    if tolerably_less(x, nearest) { return real_of(integer - 1) }
    return nearest
}

pub inline real_ceiling(x) = negated(real_floor(negated(x)))

/// a|b, which has the sign of a. It is exact if both are whole.
pub routine real_residue(a, b) -> residue {
    if a == 0 { return b }
    let below_b = real_remainder(a, b)
    if below_b == 0 { return 0 }
    let above_b = real_subtract(a.magnitude, below_b)
    if not (is_whole(a) and is_whole(b)) {
        if min(below_b, above_b) <= real_multiply(tolerance, b.magnitude) { return 0 }
        // Just short of a multiple, the residue could not be told from the modulus.
        if (a ^ b) < 0 and tolerably_equal(above_b, a.magnitude) { return 0 }
    }
    if (a ^ b) >= 0 { return below_b | sign_of(a) }
    if above_b == a.magnitude { return 0 }
    return above_b | sign_of(a)
}

/// About 1E¯10. It does not follow ⎕CT, so that setting that to 0 breaks no subscript.
const INTEGER_SLACK = 0x3880_0000_0000_0000

/// The integer that x is near enough to serve as. If there is none, one that does not fit 32 bits.
pub routine near_integer(x) -> integer {
    if is_huge(x) { return 1 << 32 }
    let integer = nearest_integer(x)
    if is_whole(x) { return integer }
    let nearest = real_of(integer)
    if real_subtract(x, nearest).magnitude <= INTEGER_SLACK or tolerably_equal(x, nearest) { return integer }
    return 1 << 32
}

/// The same for a count or a place, where any whole number beyond 32 bits does as the nearest within them.
pub routine clamped_integer(x) -> integer {
    if is_huge(x) { x = sign_of(x) | real_of(LARGEST_INTEGER) }
    let integer = nearest_integer(x)
    if not is_whole(x) and near_integer(x) != integer { raise NEEDS_INTEGERS }
    return max(min(integer, LARGEST_INTEGER), -LARGEST_INTEGER)
}

pub routine truth_of(x) -> truth {
    let truth = near_integer(x)
    if not below(truth, 2) { raise NEEDS_TRUTH_VALUES }
    return truth
}

test "tolerance reaches across a change of exponent" {
    clear_settings()
    assert tolerably_equal(ONE, 0x40FF_FFFF_FFFF_FF00)
    assert not tolerably_equal(ONE, 0x40FF_FFFF_FFFF_0000)
    assert not tolerably_equal(0, 0x0110_0000_0000_0000)
}

test "with no tolerance, neighbours differ" {
    put_setting(TOLERANCE, 0)
    assert not tolerably_equal(ONE, 0x40FF_FFFF_FFFF_FFFF)
    assert tolerably_equal(PI, PI)
}
