//! The cycle and memory counters.

/// What the engine has done since it was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Words run.
    pub cycles: u64,
    /// Reads of memory, of any size.
    pub reads: u64,
    /// Writes of memory, of any size.
    pub writes: u64,
}
