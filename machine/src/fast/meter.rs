//! The three counts in one integer, so that host code keeps them with one addition.

use crate::counts::Counts;

const FIELD_BITS: u32 = 21;
const FIELD_MASK: i64 = (1 << FIELD_BITS) - 1;
/// Leaves each field room for an overrun.
const MAX_CYCLES: u64 = 1 << (FIELD_BITS - 1);

/// From the top: the cycles left, the reads made and the writes made. It is negative once the cycles are spent.
#[derive(Clone, Copy)]
pub struct Meter(pub i64);

impl Meter {
    pub const CYCLE: i64 = -1 << (2 * FIELD_BITS);
    pub const READ: i64 = 1 << FIELD_BITS;
    pub const WRITE: i64 = 1;

    pub fn with_budget(cycles: u64) -> Self {
        Self(cycles.min(MAX_CYCLES) as i64 * -Self::CYCLE)
    }

    pub fn since(self, start: Self) -> Counts {
        let change = self.0 - start.0;
        Counts {
            cycles: (change >> (2 * FIELD_BITS)).unsigned_abs(),
            reads: ((change >> FIELD_BITS) & FIELD_MASK) as u64,
            writes: (change & FIELD_MASK) as u64,
        }
    }
}
