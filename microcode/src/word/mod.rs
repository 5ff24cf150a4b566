//! The microword: what one cycle does. `docs/engine.md` is its manual.
//!
//! A cycle computes `R = bits(access(alu(A, B << scale)))`, may write R to a register, and picks
//! the next address, perhaps by comparing R with C.

/// Declares an enum whose discriminants are the codes of a microword field.
macro_rules! field_codes {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $code:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($(#[$variant_doc])* $variant = $code,)* }

        impl $name {
            pub(crate) fn from_code(code: u16) -> Option<Self> {
                match code { $($code => Some(Self::$variant),)* _ => None }
            }
        }
    };
}

mod alu;
mod bits;
mod encoding;
mod sequence;

pub use alu::Alu;
pub use bits::Bits;
pub use sequence::{Condition, Sequence};

/// How many registers the engine has.
pub const REGISTERS: usize = 256;
/// How many words the control store holds.
pub const CONTROL_STORE_WORDS: usize = 1 << 16;
/// How many values the constant store holds.
pub const CONSTANT_STORE_WORDS: usize = 1 << 15;
/// How many return addresses the sequencer holds.
pub const CALL_STACK_DEPTH: usize = 64;

/// What drives the A, B or C bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A register.
    Register(u8),
    /// The value at this address of the constant store.
    Constant(u16),
}

field_codes! {
    /// What the ALU's output is used to reach.
    Access {
        /// Nothing: the output goes straight on.
        None = 0,
        /// Reads memory at that address.
        Read = 1,
        /// Writes C to memory at that address.
        Write = 2,
        /// Reads the constant store at that address.
        Constant = 3,
        /// Takes a byte from that port.
        Input = 4,
        /// Sends the low byte of C to that port.
        Output = 5,
    }
}

field_codes! {
    /// How much memory a read or write moves.
    Size {
        /// One byte.
        Byte = 0,
        /// Two bytes.
        Half = 1,
        /// Four bytes.
        Word = 2,
        /// Eight bytes.
        Long = 3,
    }
}

impl Size {
    /// The size in bytes.
    pub fn bytes(self) -> usize {
        1 << self as usize
    }
}

/// One microword, field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    /// The ALU's operation.
    pub alu: Alu,
    /// The ALU's left input.
    pub a: Operand,
    /// The ALU's right input, before scaling.
    pub b: Operand,
    /// How far B is shifted left, 0 to 63.
    pub scale: u8,
    /// The memory or port access.
    pub access: Access,
    /// The size of a memory access.
    pub size: Size,
    /// The bits that become R.
    pub bits: Bits,
    /// The register that receives R.
    pub destination: Option<u8>,
    /// The data of a write, and what R is compared with.
    pub c: Operand,
    /// When the sequencer acts. Otherwise control falls through.
    pub condition: Condition,
    /// What the sequencer does.
    pub sequence: Sequence,
    /// A control store address or, for a dispatch, the table's constant store address.
    pub target: u16,
}
