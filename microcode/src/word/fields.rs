//! The microword, decoded.

use super::access::{Access, Size};
use super::alu::Alu;
use super::bits::Bits;
use super::sequence::{Condition, Sequence};

/// What drives the A, B or C bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A register.
    Register(u8),
    /// The value at this address of the constant store.
    Constant(u16),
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
