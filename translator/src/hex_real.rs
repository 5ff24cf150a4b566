//! System/360 long reals to and from decimal text, for compilers and workspace files.

use num_bigint::BigUint;

const SIGN: u64 = 1 << 63;
const FRACTION_BITS: u32 = 56;
/// No real needs more digits than this to be told from its neighbours.
const MAX_DIGITS: usize = 18;

/// A real is its fraction times 2 to this power.
fn binary_power(exponent: i64) -> i64 {
    4 * (exponent - 64) - i64::from(FRACTION_BITS)
}

/// `number` × 2^`twos` × 10^`tens`, to the nearest integer; a half goes up.
fn scaled(number: &BigUint, twos: i64, tens: i64) -> BigUint {
    let factor = |twos: i64, tens: i64| BigUint::from(10_u8).pow(tens.max(0) as u32) << twos.max(0);
    (((number * factor(twos, tens)) << 1) / factor(-twos, -tens) + 1_u8) >> 1
}

/// The real nearest to an APL literal such as `¯1.5E¯7`, unless it is too large or not one.
pub fn parse(literal: &str) -> Option<u64> {
    let (sign, unsigned) = literal.strip_prefix('¯').map_or((0, literal), |rest| (SIGN, rest));
    let magnitude: f64 = unsigned.replace('¯', "-").parse().ok().filter(|magnitude| *magnitude < 1e77)?;
    if magnitude < 1e-80 {
        return Some(0);
    }
    let (mantissa, exponent) = unsigned.split_once(['E', 'e']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: BigUint = format!("{whole}{fraction}").parse().ok()?;
    let tens = exponent.replace('¯', "-").parse::<i64>().ok()? - fraction.len() as i64;
    // The estimate may be low, so the first exponent whose fraction fits is the one.
    let fitting = |exponent: i64| {
        Some((
            exponent,
            u64::try_from(scaled(&digits, -binary_power(exponent), tens))
                .ok()
                .filter(|bits| bits >> FRACTION_BITS == 0)?,
        ))
    };
    match ((magnitude.log2() / 4.0).floor() as i64 + 64..).find_map(fitting)? {
        (..0, _) => Some(0),
        (exponent @ 0..128, fraction) => Some(sign | (exponent as u64) << FRACTION_BITS | fraction),
        _ => None,
    }
}

/// A short APL literal that [`parse`] reads as `real`.
pub fn spell(real: u64) -> String {
    let fraction = real & ((1 << FRACTION_BITS) - 1);
    if fraction == 0 {
        return "0".into();
    }
    let twos = binary_power(((real & !SIGN) >> FRACTION_BITS) as i64);
    let point = ((fraction as f64).log10() + twos as f64 * 2_f64.log10()).floor() as i64 + 1;
    let with_digits = |count: usize| {
        let tens = count as i64 - point;
        literal(real & SIGN != 0, &scaled(&fraction.into(), twos, tens).to_string(), -tens)
    };
    (15..=MAX_DIGITS)
        .map(with_digits)
        .find(|text| parse(text) == Some(real))
        .unwrap_or_else(|| with_digits(MAX_DIGITS + 1))
}

/// The APL literal for `digits` × 10^`tens`.
pub fn literal(is_negative: bool, digits: &str, tens: i64) -> String {
    let sign = if is_negative { "¯" } else { "" };
    let point = digits.len() as i64 + tens;
    let digits = digits.trim_end_matches('0');
    let pointed = |at: usize| {
        if at >= digits.len() { format!("{digits:0<at$}") } else { format!("{}.{}", &digits[..at], &digits[at..]) }
    };
    match point {
        1..=18 => format!("{sign}{}", pointed(point as usize)),
        -5..=0 => format!("{sign}0.{}{digits}", "0".repeat(-point as usize)),
        _ => format!("{sign}{}E{}", pointed(1), point - 1).replace('-', "¯"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_and_bits_agree() {
        for (text, bits) in [
            ("1.5", 0x4118_0000_0000_0000),
            ("¯0.1", 0xC019_9999_9999_999A),
            ("16", 0x4210_0000_0000_0000),
            ("1E¯13", 0x361C_25C2_6849_7682),
        ] {
            assert_eq!((parse(text), spell(bits).as_str()), (Some(bits), text));
        }
    }

    #[test]
    fn the_ends_of_the_range() {
        assert_eq!((parse("1E76"), parse("1E¯79"), parse("1E¯999999999999")), (None, Some(0), Some(0)));
        for bits in [u64::MAX >> 1, 0x0010_0000_0000_0000, 0x40FF_FFFF_FFFF_FFFF] {
            assert_eq!(parse(&spell(bits)), Some(bits));
        }
    }
}
