//! The field extractor, the last stage of the datapath.

use serde::{Deserialize, Serialize};

/// A run of bits within a 64-bit value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bits {
    /// The lowest bit of the run; bit 0 is the least significant.
    pub shift: u8,
    /// How many bits: at least 1, and at most `64 - shift`.
    pub width: u8,
    /// Whether the top bit of the run is a sign.
    pub signed: bool,
}

impl Bits {
    /// The whole value.
    pub const ALL: Self = Self::unsigned(0, 64);

    pub(crate) const fn unsigned(shift: u8, width: u8) -> Self {
        Self { shift, width, signed: false }
    }

    /// These bits of `value`, moved to the low end.
    #[inline(always)]
    pub fn of(self, value: i64) -> i64 {
        let spare = 64_u32.wrapping_sub(self.width.into());
        let top = value.wrapping_shl(spare.wrapping_sub(self.shift.into()));
        if self.signed { top.wrapping_shr(spare) } else { (top as u64).wrapping_shr(spare) as i64 }
    }

    /// One extraction that does this and then `outer`, if there is one.
    pub(crate) fn then(self, outer: Self) -> Option<Self> {
        if outer.width == 64 {
            return Some(self);
        }
        let inside = outer.shift + outer.width <= self.width;
        inside.then(|| Self { shift: self.shift + outer.shift, ..outer })
    }

    /// Ones in the low `width` bits.
    pub(crate) fn mask(self) -> i64 {
        Self::unsigned(0, self.width).of(-1)
    }

    /// Whether `value` comes back unchanged from a field like this.
    pub(crate) fn holds(self, value: i64) -> bool {
        Self { shift: 0, ..self }.of(value) == value
    }
}
