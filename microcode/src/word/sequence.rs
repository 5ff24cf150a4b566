//! The fields that choose the next address.

use super::alu::Alu;
use super::field_codes::field_codes;

field_codes! {
    /// What the sequencer does when the condition holds. Code 0 is undefined, so that running
    /// into an empty word is a fault.
    Sequence {
        /// Goes to the next word.
        Next = 1,
        /// Goes to the target.
        Jump = 2,
        /// Pushes the next address and goes to the target.
        Call = 3,
        /// Pops an address and goes there.
        Return = 4,
        /// Goes to the address in the constant store at target + R.
        Dispatch = 5,
        /// Empties the call stack and goes to the target.
        Unwind = 6,
        /// Stops the engine, with R as its status.
        Halt = 7,
    }
}

field_codes! {
    /// A comparison of R with C.
    Condition {
        /// No comparison.
        Always = 0,
        /// R = C.
        Equal = 1,
        /// R ≠ C.
        NotEqual = 2,
        /// R < C, signed.
        Less = 3,
        /// R ≥ C, signed.
        GreaterOrEqual = 4,
        /// R > C, signed.
        Greater = 5,
        /// R ≤ C, signed.
        LessOrEqual = 6,
        /// R < C, unsigned.
        Below = 7,
        /// R ≥ C, unsigned.
        NotBelow = 8,
        /// R > C, unsigned.
        Above = 9,
        /// R ≤ C, unsigned.
        NotAbove = 10,
    }
}

impl Condition {
    /// Whether the comparison is true.
    #[inline(always)]
    pub fn holds(self, r: i64, c: i64) -> bool {
        match self {
            Self::Always => true,
            Self::Equal => r == c,
            Self::NotEqual => r != c,
            Self::Less => r < c,
            Self::GreaterOrEqual => r >= c,
            Self::Greater => r > c,
            Self::LessOrEqual => r <= c,
            Self::Below => (r as u64) < c as u64,
            Self::NotBelow => r as u64 >= c as u64,
            Self::Above => r as u64 > c as u64,
            Self::NotAbove => r as u64 <= c as u64,
        }
    }

    /// The opposite comparison.
    pub fn negated(self) -> Self {
        use Condition::*;
        self.exchanged(&[
            (Equal, NotEqual),
            (Less, GreaterOrEqual),
            (Greater, LessOrEqual),
            (Below, NotBelow),
            (Above, NotAbove),
        ])
    }

    /// The same comparison with R and C changing sides.
    pub(crate) fn mirrored(self) -> Self {
        use Condition::*;
        self.exchanged(&[(Less, Greater), (LessOrEqual, GreaterOrEqual), (Below, Above), (NotBelow, NotAbove)])
    }

    /// The ALU's operation that gives this comparison as 0 or 1, if there is one.
    pub(crate) fn as_alu(self) -> Option<Alu> {
        match self {
            Self::Equal => Some(Alu::Equal),
            Self::NotEqual => Some(Alu::NotEqual),
            Self::Less => Some(Alu::Less),
            Self::LessOrEqual => Some(Alu::LessOrEqual),
            Self::Below => Some(Alu::Below),
            _ => None,
        }
    }

    fn exchanged(self, pairs: &[(Self, Self)]) -> Self {
        let mut both_ways = pairs.iter().flat_map(|&(x, y)| [(x, y), (y, x)]);
        both_ways.find(|&(from, _)| from == self).map_or(self, |(_, to)| to)
    }
}
