//! Descriptors: the 32-bit values of section 2.

const SIGN: u32 = 1 << 31;
const LEADING_ONE: u32 = 1 << 30;
const TYPE_SHIFT: u32 = 23;
const INTEGER_LIMIT: u32 = 1 << TYPE_SHIFT;
const FRACTION_BITS: i32 = 22;
const GLOBAL: u32 = 1 << 16;

/// A value of the machine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Descriptor {
    /// Of magnitude below 2²³.
    Integer(i32),
    /// Not zero, and with at most 23 significant bits.
    Real(f64),
    /// An 8-bit code.
    Character(u8),
    /// The address of an array block.
    Array(u16),
    /// An indirect parameter word for a global variable, by its address.
    GlobalReference(u16),
    /// One for a local variable, by its distance from SBASE.
    LocalReference(u16),
    /// The undefined value.
    Undefined,
    /// Any other word.
    Unknown(u32),
}

impl Descriptor {
    /// The number that an APL literal spells, unless it is too large.
    pub fn literal(spelling: &str) -> Option<Self> {
        let spelling = spelling.replace('¯', "-");
        match spelling.parse::<i32>() {
            Ok(integer) if integer.unsigned_abs() < INTEGER_LIMIT => Some(Self::Integer(integer)),
            _ => Self::real(spelling.parse().ok()?),
        }
    }

    /// The nearest real, unless it is too large. One that is too small is the integer 0.
    pub fn real(number: f64) -> Option<Self> {
        if number.abs() < 2_f64.powi(-128) {
            return Some(Self::Integer(0));
        }
        let unit = 2_f64.powi(exponent_of(number) - FRACTION_BITS);
        let rounded = (number / unit).round_ties_even() * unit;
        (rounded.abs() < 2_f64.powi(128)).then_some(Self::Real(rounded))
    }

    /// Its value, if it is a number.
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Integer(integer) => Some(integer.into()),
            Self::Real(real) => Some(real),
            _ => None,
        }
    }

    /// The word that holds it.
    pub fn word(self) -> u32 {
        let typed = |code: u32, contents: u32| code << TYPE_SHIFT | contents;
        let sign = |negative| if negative { SIGN } else { 0 };
        match self {
            Self::Integer(integer) => sign(integer < 0) | integer.unsigned_abs(),
            Self::Real(real) => {
                let coefficient = real.abs() * 2_f64.powi(FRACTION_BITS - exponent_of(real));
                sign(real < 0.0) | (coefficient as u32) << 8 | (exponent_of(real) + 128) as u32
            }
            Self::Character(code) => typed(1, code.into()),
            Self::Array(address) => typed(2, address.into()),
            Self::GlobalReference(address) => typed(3, GLOBAL | u32::from(address)),
            Self::LocalReference(address) => typed(3, address.into()),
            Self::Undefined => typed(4, 0),
            Self::Unknown(word) => word,
        }
    }

    /// What `word` holds.
    pub fn from_word(word: u32) -> Self {
        let sign = if word & SIGN == 0 { 1 } else { -1 };
        let rest = word & !SIGN;
        let known = match rest >> TYPE_SHIFT {
            _ if word & LEADING_ONE != 0 => Self::Real(
                f64::from(sign * (rest >> 8) as i32) * 2_f64.powi((word & 0xFF) as i32 - 128 - FRACTION_BITS),
            ),
            0 => Self::Integer(sign * rest as i32),
            1 => Self::Character(word as u8),
            2 => Self::Array(word as u16),
            3 if word & GLOBAL != 0 => Self::GlobalReference(word as u16),
            3 => Self::LocalReference(word as u16),
            _ => Self::Undefined,
        };
        if known.word() == word { known } else { Self::Unknown(word) }
    }
}

/// The power of two at or just below the magnitude.
fn exponent_of(number: f64) -> i32 {
    (number.to_bits() >> 52 & 0x7FF) as i32 - 1023
}
