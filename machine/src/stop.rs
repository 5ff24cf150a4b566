//! The reasons for which a run ends.

use crate::fault::Fault;

/// Why [`Engine::run`](crate::Engine::run) returned.
/// The word that stopped it has not run: it is not counted and has no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The cycle count reached the limit.
    Limit,
    /// The next word has a breakpoint.
    Breakpoint,
    /// The next word reads this port, which has no input.
    Waiting(u8),
    /// The next word halts, with this status.
    Halted(i64),
    /// The next word cannot run.
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
