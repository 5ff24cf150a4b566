//! What the engine refuses to do.

/// Why a word could not run. It has had no effect, and is still the next word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    /// The word has an unassigned code, or lies past the end of the ROM.
    #[error("undefined microword")]
    UndefinedWord,
    /// An access reached outside memory.
    #[error("bad memory address {0:#X}")]
    MemoryAddress(i64),
    /// An access or a dispatch reached outside the constant store.
    #[error("bad constant store address {0:#X}")]
    ConstantAddress(i64),
    /// A dispatch table held something that is not an address.
    #[error("bad control store address {0:#X}")]
    ControlAddress(i64),
    /// A port number was above 255.
    #[error("bad port number {0}")]
    Port(i64),
    /// A divisor was zero, or a quotient did not fit.
    #[error("division with no result")]
    Division,
    /// A call found the call stack full.
    #[error("full call stack")]
    CallStackFull,
    /// A return found the call stack empty.
    #[error("return with an empty call stack")]
    CallStackEmpty,
}
