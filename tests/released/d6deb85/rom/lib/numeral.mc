// One number as decimal digits, and the two ways to write it.

import lib/cells, lib/decimal, lib/printer, lib/real, lib/settings, lib/work_area

/// The current numeral. Its digits, with no zeros at the end, are in LIBRARY.digits, and
/// `point` of them stand before the point; that may be negative, or more than there are.
pub register is_negative, digit_count, point

/// A whole number below this is shown in full, whatever ⎕PP is.
const LONG_WHOLE = 0x4925_40BE_4000_0000  // 1E10
/// A number with more zeros than this after its point is shown with an exponent.
const MOST_LEADING_ZEROS = 5

/// Makes the numeral for `digits` × 10^`tens`.
routine set_numeral(negative, digits, tens) {
    is_negative = negative and digits != 0
    digit_count, point = 0, 1
    if digits == 0 { return }
    while digits % 10 == 0 {
        digits /= 10
        tens += 1
    }
    digit_count = decimal_length(digits)
    point = digit_count + tens
    for index in reverse 0..digit_count {
        byte[LIBRARY.digits, index] = '0' + digits % 10
        digits /= 10
    }
}

routine decimal_length(number) -> length {
    let length = 1
    while length <= MOST_DIGITS and number >= TENS[length] { length += 1 }
    return length
}

pub routine round_to_digits(x, wanted) {
    if x == 0 { return set_numeral(0, 0, 0) }
    wanted = min(wanted, MOST_DIGITS)
    let digits, before_point = leading_digits(x, wanted)
    set_numeral(x < 0, digits, before_point - wanted)
}

pub routine round_to_decimals(x, decimals) {
    round_to_digits(x, MOST_DIGITS)
    if x != 0 and point + decimals < MOST_DIGITS { set_numeral(x < 0, scaled_integer(x, decimals), -decimals) }
}

/// Makes the numeral that display shows, and says whether it needs an exponent.
pub routine round_for_display(kind, place) -> needs_exponent {
    let number = load(kind, place)
    if kind == REAL {
        if number.magnitude >= LONG_WHOLE or not is_whole(number) {
            round_to_digits(number, print_precision)
            return point > print_precision or point < -MOST_LEADING_ZEROS
        }
        number = nearest_integer(number)
    }
    set_numeral(number < 0, absolute(number), 0)
    return 0
}

pub inline whole_width() = is_negative + max(point, 1)
pub inline fraction_digits() = max(digit_count - point, 0)
pub inline mantissa_digits() = max(digit_count - 1, 0)
pub inline exponent_width() = (point < 1) + decimal_length(absolute(point - 1))

/// The width of a point and the digits after it.
pub inline fraction_width(digits) = digits + (digits != 0)

/// Writes digits `first` up to `limit`, which may reach past those there are on either side.
routine put_digits(first, limit) {
    for index in first..limit {
        if below(index, digit_count) { put(byte[LIBRARY.digits, index]) } else { put('0') }
    }
}

routine put_pointed(before, decimals) {
    if is_negative { put('¯') }
    if before < 1 { put('0') }
    put_digits(0, before)
    if decimals == 0 { return }
    put('.')
    put_digits(before, before + decimals)
}

pub inline put_plain(decimals) = put_pointed(point, decimals)

pub routine put_with_exponent(decimals) {
    put_pointed(1, decimals)
    put('E')
    if point < 1 { put('¯') }
    let exponent = absolute(point - 1)
    if exponent >= 10 { put('0' + exponent / 10) }
    put('0' + exponent % 10)
}
