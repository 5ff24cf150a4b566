//! Where an APL variable is kept, for a debugger to watch it, show it or change it.

use std::ops::Range;

use super::error::MachineError;

/// The bytes that a variable's value depends on. Until one is written, or the host serves the
/// machine, or one of the routines is entered, the name has the same value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Storage {
    /// The cells that say what the name stands for. Each use of the name reads the first byte of one.
    pub binding: Vec<Range<i64>>,
    /// The routine of microcode in which such a read is a use, and not part of an assignment or a call.
    pub reader: &'static str,
    /// The address of its value's block, if it has a value.
    pub block: Option<i64>,
    /// Its kind, its size and its elements.
    pub contents: Vec<Range<i64>>,
    /// The routines of microcode that can give the name another meaning without writing to any of those.
    pub routines: &'static [&'static str],
}

/// Why an element of a variable cannot be set.
#[derive(Debug, thiserror::Error)]
pub enum SetError {
    /// The machine has no way to.
    #[error("this machine's variables cannot be set; change its memory, or use apl")]
    Unsupported,
    /// The name is not a variable's.
    #[error("it has no value")]
    NoValue,
    /// The other elements would have to be converted.
    #[error("its other elements are of another kind")]
    OtherKind,
    /// The machine has no such element.
    #[error("this machine cannot hold that value")]
    NotHeld,
    /// The value is shared, and cannot be copied.
    #[error("its value is shared, and there is no room for a copy")]
    NoRoom,
    /// The value is shared, and this machine has no way to copy it.
    #[error("its value is shared with another name, or with the stack")]
    Shared,
    /// The machine's memory makes no sense at this cycle.
    #[error(transparent)]
    Unreadable(#[from] MachineError),
}
