//! The ALU's operations. The assembler folds constants with the same code that the engine runs.

use super::field_codes::field_codes;

field_codes! {
    /// An operation on two 64-bit values. Arithmetic wraps.
    Alu {
        /// A.
        Pass = 0,
        /// A + B.
        Add = 1,
        /// A − B.
        Subtract = 2,
        /// Bitwise and.
        And = 3,
        /// Bitwise or.
        Or = 4,
        /// Bitwise exclusive or.
        Xor = 5,
        /// A shifted left. A count outside 0 to 63 shifts everything out, here and below.
        ShiftLeft = 6,
        /// A shifted right, copying its sign.
        ShiftRight = 7,
        /// A shifted right, filling with zeros.
        ShiftRightUnsigned = 8,
        /// The low half of A × B.
        Multiply = 9,
        /// The high half of the unsigned product.
        HighProduct = 10,
        /// A ÷ B, toward zero.
        Divide = 11,
        /// What `Divide` leaves, with the sign of A.
        Remainder = 12,
        /// A × 2⁶⁴ ÷ B, unsigned. A must be below B.
        HighQuotient = 13,
        /// How many zero bits A starts with.
        LeadingZeros = 14,
        /// The lesser, signed.
        Min = 15,
        /// The greater, signed.
        Max = 16,
        /// 1 if A = B, else 0.
        Equal = 17,
        /// 1 if A ≠ B.
        NotEqual = 18,
        /// 1 if A < B, signed.
        Less = 19,
        /// 1 if A ≤ B, signed.
        LessOrEqual = 20,
        /// 1 if A < B, unsigned.
        Below = 21,
    }
}

impl Alu {
    /// The result, or `None` for a division that has none.
    #[inline(always)]
    pub fn apply(self, a: i64, b: i64) -> Option<i64> {
        let (unsigned_a, unsigned_b) = (a as u64, b as u64);
        let count = || unsigned_b.min(64) as u32;
        Some(match self {
            Self::Pass => a,
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a.unbounded_shl(count()),
            Self::ShiftRight => a.unbounded_shr(count()),
            Self::ShiftRightUnsigned => unsigned_a.unbounded_shr(count()) as i64,
            Self::Multiply => a.wrapping_mul(b),
            Self::HighProduct => ((u128::from(unsigned_a) * u128::from(unsigned_b)) >> 64) as i64,
            Self::Divide | Self::Remainder if b == 0 => return None,
            Self::Divide => a.wrapping_div(b),
            Self::Remainder => a.wrapping_rem(b),
            Self::HighQuotient if unsigned_a >= unsigned_b => return None,
            Self::HighQuotient => ((u128::from(unsigned_a) << 64) / u128::from(unsigned_b)) as i64,
            Self::LeadingZeros => a.leading_zeros().into(),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Equal => (a == b).into(),
            Self::NotEqual => (a != b).into(),
            Self::Less => (a < b).into(),
            Self::LessOrEqual => (a <= b).into(),
            Self::Below => (unsigned_a < unsigned_b).into(),
        })
    }

    pub(crate) fn commutes(self) -> bool {
        use Alu::*;
        matches!(self, Add | And | Or | Xor | Multiply | HighProduct | Min | Max | Equal | NotEqual)
    }
}
