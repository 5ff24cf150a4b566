//! System/360 long reals to and from decimal text, for compilers and workspace files.

use std::sync::OnceLock;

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

/// The powers of ten that a real's digits can need lie within this of 0.
const MAX_TENS: i64 = 100;

/// 10^`tens` as 128 bits, cut short, and the power of two to multiply them by.
fn power_of_ten(tens: i64) -> Option<(u128, i64)> {
    static POWERS: [OnceLock<(u128, i64)>; 2 * MAX_TENS as usize + 1] = [const { OnceLock::new() }; _];
    let power = POWERS.get(usize::try_from(tens + MAX_TENS).ok()?)?.get_or_init(|| {
        let twos = (tens as f64 * 10_f64.log2()).floor() as i64 - 126;
        (scaled(&1_u8.into(), -twos, tens).try_into().unwrap_or(u128::MAX), twos)
    });
    Some(*power)
}

/// As [`scaled`], with no big numbers. `None` if the result is too near a half to be sure of, or too large.
fn scaled_quickly(number: u64, twos: i64, tens: i64) -> Option<u64> {
    let (power, power_twos) = power_of_ten(tens)?;
    let (spare, wide) = (number.checked_ilog2().map(|top| 63 - top)?, u128::from(number));
    // The top 128 bits of the product, which are within 2 of the truth.
    let product = (wide << spare) * (power >> 64) + (((wide << spare) * (power as u64 as u128)) >> 64);
    let shift =
        u32::try_from(i64::from(spare) - twos - power_twos - 64).ok().filter(|shift| (8..128).contains(shift))?;
    let [low, high] = [product - 2, product + 2].map(|bound| ((bound >> (shift - 1)) + 1) >> 1);
    if low == high { low.try_into().ok() } else { None }
}

/// `number` × 2^`twos` × 10^`tens`, to the nearest integer, if that fits.
fn scaled_integer(number: u64, twos: i64, tens: i64) -> Option<u64> {
    scaled_quickly(number, twos, tens).or_else(|| scaled(&number.into(), twos, tens).try_into().ok())
}

/// The positive real nearest to a number of about 2^`log2`. `scale` gives that number times a power of two.
fn nearest(log2: f64, scale: impl Fn(i64) -> Option<u64>) -> Option<u64> {
    // The estimate may be low, so the first exponent whose fraction fits is the one.
    let fitting =
        |exponent: i64| Some((exponent, scale(-binary_power(exponent)).filter(|bits| bits >> FRACTION_BITS == 0)?));
    match (((log2 - 1e-9) / 4.0).floor() as i64 + 65..).find_map(fitting)? {
        (..0, _) => Some(0),
        (exponent @ 0..128, fraction) => Some(((exponent as u64) << FRACTION_BITS) | fraction),
        _ => None,
    }
}

fn nearest_to_decimal(digits: u64, tens: i64) -> Option<u64> {
    nearest((digits as f64).log2() + tens as f64 * 10_f64.log2(), |twos| scaled_integer(digits, twos, tens))
}

/// The real that has the value of `integer`.
pub fn of_integer(integer: i32) -> u64 {
    let Some(top) = integer.unsigned_abs().checked_ilog2() else { return 0 };
    let hex_digits = top / 4 + 1;
    let fraction = u64::from(integer.unsigned_abs()) << (FRACTION_BITS - 4 * hex_digits);
    (if integer < 0 { SIGN } else { 0 }) | (u64::from(64 + hex_digits) << FRACTION_BITS) | fraction
}

/// The nearest `f64`.
pub fn to_f64(real: u64) -> f64 {
    let twos = binary_power(((real & !SIGN) >> FRACTION_BITS) as i64);
    let magnitude = (real & ((1 << FRACTION_BITS) - 1)) as f64 * 2_f64.powi(twos as i32);
    if real & SIGN == 0 { magnitude } else { -magnitude }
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
    let digits = format!("{whole}{fraction}");
    let tens = exponent.replace('¯', "-").parse::<i64>().ok()? - fraction.len() as i64;
    let real = match digits.parse() {
        Ok(digits) => nearest_to_decimal(digits, tens),
        Err(_) => {
            let digits: BigUint = digits.parse().ok()?;
            nearest(magnitude.log2(), |twos| scaled(&digits, twos, tens).try_into().ok())
        }
    };
    real.map(|real| if real == 0 { 0 } else { sign | real })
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
        Some((scaled_integer(fraction, twos, tens)?, -tens))
    };
    let reads_back = |&(digits, tens): &(u64, i64)| nearest_to_decimal(digits, tens) == Some(real & !SIGN);
    match (15..=MAX_DIGITS).filter_map(with_digits).find(reads_back) {
        Some((digits, tens)) => literal(real & SIGN != 0, &digits.to_string(), tens),
        None => {
            let tens = MAX_DIGITS as i64 + 1 - point;
            literal(real & SIGN != 0, &scaled(&fraction.into(), twos, tens).to_string(), -tens)
        }
    }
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
    fn the_quick_way_agrees_with_the_exact_one() {
        let (mut bits, mut quick) = (1975_u64, 0);
        for _ in 0..3000 {
            bits = bits.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let (number, tens) = (bits >> (bits % 61), (bits >> 32) as i64 % 190 - 95);
            let twos = 50 - ((number.max(1) as f64).log2() + tens as f64 * 10_f64.log2()) as i64;
            if let Some(result) = scaled_quickly(number, twos, tens) {
                assert_eq!(BigUint::from(result), scaled(&number.into(), twos, tens));
                quick += 1;
            }
            let real = bits | 1 << (52 + bits % 4);
            assert_eq!(parse(&spell(real)), Some(real));
            let integer = (bits >> 20) as i32 >> (bits % 32);
            assert_eq!(to_f64(of_integer(integer)), f64::from(integer));
        }
        assert!(quick > 2500, "{quick}");
    }

    #[test]
    fn the_ends_of_the_range() {
        assert_eq!((parse("1E76"), parse("1E¯79"), parse("1E¯999999999999")), (None, Some(0), Some(0)));
        for bits in [u64::MAX >> 1, 0x0010_0000_0000_0000, 0x40FF_FFFF_FFFF_FFFF] {
            assert_eq!(parse(&spell(bits)), Some(bits));
        }
    }
}
