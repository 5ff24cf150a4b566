//! How often each word has run.

/// For each word, how often it led to the word after it, and how often elsewhere.
#[derive(Clone, Debug, Default)]
pub struct Census(Vec<[u64; 2]>);

impl Census {
    pub(crate) fn new(words: usize) -> Self {
        Self(vec![[0; 2]; words])
    }

    #[inline(always)]
    pub(crate) fn record(&mut self, address: u16, next: u16) {
        self.0[usize::from(address)][usize::from(next != address.wrapping_add(1))] += 1;
    }

    /// How often the word at `address` fell through, and how often it did not.
    pub fn ways_out(&self, address: u16) -> [u64; 2] {
        self.0.get(usize::from(address)).copied().unwrap_or_default()
    }

    /// How often the word at `address` has run.
    pub fn runs(&self, address: u16) -> u64 {
        self.ways_out(address).iter().sum()
    }

    /// Adds the counts of another run of the same ROM.
    pub fn add(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), [0; 2]);
        for (own, more) in self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()) {
            *own += more;
        }
    }
}
