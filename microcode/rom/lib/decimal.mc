// Conversion between reals and decimal digits.
//
// Scaling by tens is done on a pair of registers that stands for (high + low ÷ 2^59) × 2^power.
// Its 118 bits are enough that 18 digits name one real, and that real reads back from them.

import lib/characters, lib/cells, lib/real

const LIMB = 59
const LIMB_MASK = (1 << LIMB) - 1

pub const MOST_DIGITS = 18

pub table TENS = [
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000,
    10_000_000_000, 100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000,
    1_000_000_000_000_000, 10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000,
]

const LOG_2 = 1_292_913_986  // to base ten, times 2^32

/// No real needs scaling by more tens than this; any more overflows or underflows alike.
const MOST_TENS = 200

/// Gives `high` exactly 59 bits. The pair is not zero.
routine normalised(high, low, power) -> high, low, power {
    if high == 0 { high, low, power = low, 0, power - LIMB }
    let excess = 64 - LIMB - leading_zeros(high)
    if excess > 0 { return high >> excess, ((high << (LIMB - excess)) | (low >> excess)) & LIMB_MASK, power + excess }
    return (high << -excess) | (low >> (LIMB + excess)), (low << -excess) & LIMB_MASK, power + excess
}

inline tenfold(high, low, digit) = high * 10 + ((low * 10 + digit) >> LIMB), (low * 10 + digit) & LIMB_MASK

routine times_tens(high, low, power, tens) -> high, low, power {
    high, low, power = normalised(high, low, power)
    for _ in 0..tens {
        high, low, power = normalised(tenfold(high, low, 0), power)
    }
    for _ in tens..0 {
        high, low, power = normalised(high / 10, (low + ((high % 10) << LIMB)) / 10, power)
    }
    return high, low, power
}

/// |x| × 10^`tens`, to the nearest integer, which must be below 2^62. x is not zero.
pub routine scaled_integer(x, tens) -> integer {
    let high, low, power = times_tens(x.fraction, 0, binary_power(x), tens)
    if power < 0 { return ((high >> (-power - 1)) + 1) >> 1 }
    return (((high << (power + 1)) | (low >> (LIMB - power - 1))) + 1) >> 1
}

/// |x| rounded to `count` digits, and how many digits stand before its point. x is not zero.
pub routine leading_digits(x, count) -> digits, point {
    // From the highest bit; it is right, or one too few.
    let point = (((binary_power(x) + 63 - leading_zeros(x.fraction)) * LOG_2) >> 32) + 1
    loop {
        let digits = scaled_integer(x, count - point)
        if digits < TENS[count] { return digits, point }
        point += 1
    }
}

/// Reads the number that starts at `next`, which has a digit before or just after any point.
/// It is an integer if it is spelled as one and fits. The kind is 0 if it is too large for a real.
pub routine read_number(next, end) -> kind, number, next {
    let sign = 0
    if byte[next] == '¯' {
        sign = 1 << 63
        next += 1
    }
    let high, low, tens, has_point = 0, 0, 0, 0
    while next < end {
        let character = byte[next]
        if character == '.' and not has_point {
            has_point = 1
        } else if not is_digit(character) {
            break
        } else if high < LIMB_MASK / 10 {
            high, low = tenfold(high, low, character - '0')
            tens -= has_point
        } else {
            tens += 1 - has_point
        }
        next += 1
    }
    let exponent, after = read_exponent(next, end)
    if not has_point and after == next and high == 0 and low <= LARGEST_INTEGER + (sign != 0) {
        if sign != 0 { return INTEGER, -low, next }
        return INTEGER, low, next
    }
    if (high | low) == 0 { return REAL, 0, after }
    let power = LIMB
    high, low, power = times_tens(high, low, power, max(min(tens + exponent, MOST_TENS), -MOST_TENS))
    let mantissa = (high << 4) | (low >> (LIMB - 4))
    if power > OVERFLOWING_POWER or (power == OVERFLOWING_POWER and ((high + 4) >> LIMB) != 0) { return 0, 0, after }
    return REAL, scaled_real(sign, mantissa, power - 4), after
}

/// With this power, a full `high` is 16^63.
const OVERFLOWING_POWER = 4 * 63 - LIMB

/// Reads an exponent such as E¯7, if there is one.
routine read_exponent(start, end) -> exponent, next {
    if start == end or (byte[start] != 'E' and byte[start] != 'e') { return 0, start }
    let next, sign = start + 1, 1
    if next < end and byte[next] == '¯' { next, sign = next + 1, -1 }
    if next == end or not is_digit(byte[next]) { return 0, start }
    let exponent = 0
    while next < end and is_digit(byte[next]) {
        exponent = min(exponent * 10 + byte[next] - '0', LARGEST_INTEGER)
        next += 1
    }
    return sign * exponent, next
}

routine read_string(string) -> kind, number {
    let text = 0x4000
    for index in 0..string_length(string) {
        byte[text, index] = string_character(string, index)
    }
    let kind, number, next = read_number(text, text + string_length(string))
    assert next == text + string_length(string)
    return kind, number
}

test "a tenth is rounded, not cut" {
    let _, tenth = read_string(".1")
    assert tenth == 0x4019_9999_9999_999A
}

test "integers reach both ends of 32 bits" {
    let kind, least = read_string("¯2147483648")
    assert kind == INTEGER and least == -2147483648
    let kind, beyond = read_string("2147483648")
    assert kind == REAL and beyond == 0x4880_0000_0000_0000
}

test "rounding up to a power of ten moves the point" {
    let _, x = read_string("99.996")
    let digits, point = leading_digits(x, 4)
    assert digits == 1000
    assert point == 3
}

test "digits beyond the pair's width count only for their places" {
    let _, whole = read_string("10000000000000000000000000000000000000007")
    let _, with_point = read_string("1.00000000000000000000000000000000000000007E40")
    let _, short = read_string("1e40")
    assert whole == short and with_point == short
}

test "zero with a point or an exponent is the real zero" {
    let kind, zero = read_string("¯0.0E5")
    assert kind == REAL and zero == 0
}

routine length_read(string) -> length {
    let text = 0x4000
    for index in 0..string_length(string) { byte[text, index] = string_character(string, index) }
    let _, _, next = read_number(text, text + string_length(string))
    return next - text
}

test "a number ends before an E that has no digits, and before a second point" {
    assert length_read("12E") == 2 and length_read("12E¯") == 2 and length_read("12EX") == 2
    assert length_read("1.2.3") == 3 and length_read("1E2X") == 3
}

test "a number from 16^63 up has no kind" {
    let kind, _ = read_string("7.237005577332262E75")
    assert kind == REAL
    kind, _ = read_string("7.2370055773322622E75")
    assert kind == 0
    kind, _ = read_string("1E77")
    assert kind == 0
}
