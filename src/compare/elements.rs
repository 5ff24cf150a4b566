//! The counts by which Abrams compares machines.

use std::ops::{Add, Sub};

use aplm_host::Session;
use aplm_host::probe::Probe;

#[derive(Clone, Copy, Default)]
pub struct Elements {
    pub fetches: u64,
    pub stores: u64,
    pub operations: u64,
    pub temporaries: u64,
}

impl Elements {
    /// So far, in a session whose engine takes a census. `None` if its ROM does not count them.
    pub fn of(session: &Session) -> Option<Self> {
        let tallies = session.engine().tallies();
        let tagged = |name| tallies.get(name).copied().unwrap_or(0);
        // What `lib/tallies.mc` counts many at a time.
        let summed = |name: &str| {
            let (&number, _) = session.image().source_map().globals().iter().find(|(_, own)| *own == name)?;
            Some(session.engine().registers()[usize::from(number)] as u64)
        };
        Some(Self {
            fetches: tagged("fetch") + summed("tallied_fetches")?,
            stores: tagged("store") + summed("tallied_stores")?,
            operations: tagged("operation") + summed("tallied_operations")?,
            temporaries: summed("tallied_space")?,
        })
    }

    pub fn all(self) -> [u64; 4] {
        [self.fetches, self.stores, self.operations, self.temporaries]
    }

    /// The terms of his ratios RF, RS, RM and RT.
    pub fn ratio_terms(self) -> [u64; 4] {
        [self.fetches, self.stores, self.fetches + self.stores, self.temporaries]
    }

    fn each_with(self, other: Self, combine: fn(u64, u64) -> u64) -> Self {
        let [fetches, stores, operations, temporaries] =
            std::array::from_fn(|at| combine(self.all()[at], other.all()[at]));
        Self { fetches, stores, operations, temporaries }
    }
}

impl Add for Elements {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.each_with(other, u64::add)
    }
}

impl Sub for Elements {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.each_with(other, u64::sub)
    }
}
