//! How often tests have come to each word.

use std::collections::BTreeMap;

use aplm_machine::{Census, Engine};

#[derive(Default)]
pub struct Reach {
    census: Census,
    /// The engine stops before a word that halts, so its census leaves that out.
    halts: BTreeMap<u16, u64>,
}

impl Reach {
    /// Of a run that has ended.
    pub fn of(engine: &Engine, has_halted: bool) -> Self {
        let halts = BTreeMap::from_iter(has_halted.then_some((engine.address(), 1)));
        Self { census: engine.census().cloned().unwrap_or_default(), halts }
    }

    /// How often the word at `address` fell through, and how often it did not.
    pub fn ways_out(&self, address: u16) -> [u64; 2] {
        let [fell_through, left] = self.census.ways_out(address);
        [fell_through, left + self.halts.get(&address).unwrap_or(&0)]
    }

    pub fn runs(&self, address: u16) -> u64 {
        self.ways_out(address).iter().sum()
    }

    pub fn add(&mut self, other: &Self) {
        self.census.add(&other.census);
        for (&address, halts) in &other.halts {
            *self.halts.entry(address).or_default() += halts;
        }
    }
}
