//! What host code keeps where, and the code that passes between it and Rust.
//!
//! RAX and RDX are scratch, and hold nothing from one word to the next.

use std::mem::offset_of;
use std::ops::Range;

use super::assembler::{Address, Arithmetic, Assembler, RCX, RDX, RSP, Reg, Width};
use crate::register_file::Select;
use crate::watchpoints::Tables;

pub const METER: Reg = Reg(14);
pub const MEMORY: Address = Address::new(Reg(15), 0);
/// Its base points into the register file, so that one byte of displacement reaches 32 registers.
const FILE: Address = Address::new(Reg(5), -128);
/// The host registers that stand in for the engine's.
pub const HOLDERS: [Reg; 10] = [RCX, Reg(3), Reg(6), Reg(7), Reg(8), Reg(9), Reg(10), Reg(11), Reg(12), Reg(13)];
const CALLEE_SAVED: [Reg; 6] = [Reg(3), Reg(5), Reg(12), Reg(13), Reg(14), Reg(15)];
const ARGUMENT: Reg = Reg(7);

// On the host's stack.
pub const SPARE: Address = Address::new(RSP, 0);
pub const DIRTY: Address = Address::new(RSP, 8);
pub const TABLES: Address = Address::new(RSP, 16);
pub const SHADOW: Address = Address::new(RSP, 24);
pub const FRAME: Address = Address::new(RSP, 32);

pub fn in_file(select: Select) -> Address {
    FILE.plus(select.offset())
}

/// Bytes that host code goes through in order.
#[repr(C)]
pub struct Window {
    pub next: *const u8,
    pub end: *const u8,
}

impl Window {
    pub fn onto(bytes: Range<*const u8>) -> Self {
        Self { next: bytes.start, end: bytes.end }
    }

    pub fn bytes_left(&self) -> usize {
        self.end.addr() - self.next.addr()
    }
}

/// What Rust hands to host code, which hands back the first four fields.
#[repr(C)]
pub struct Frame {
    pub held: [i64; HOLDERS.len()],
    pub meter: i64,
    /// Room for pairs of a port and a byte.
    pub output: Window,
    pub input: Window,
    pub input_port: i64,
    pub file: *mut i64,
    pub memory: *mut u8,
    pub dirty: *mut bool,
    pub tables: *const Tables,
    pub shadow: *const u8,
    pub start: *const u8,
}

/// A System V function of a [`Frame`].
pub fn prologue(code: &mut Assembler) {
    let field = |offset: usize| Address::new(RDX, offset as i32);
    for register in CALLEE_SAVED {
        code.push(register);
    }
    code.load(RDX, ARGUMENT);
    code.push(RDX);
    for offset in [offset_of!(Frame, shadow), offset_of!(Frame, tables), offset_of!(Frame, dirty)] {
        code.push(field(offset));
    }
    code.push(RDX);
    code.load(METER, field(offset_of!(Frame, meter)));
    code.load(MEMORY.base, field(offset_of!(Frame, memory)));
    code.load(FILE.base, field(offset_of!(Frame, file)));
    code.with_number(Arithmetic::Add, FILE.base, FILE.displacement.abs());
    for (slot, register) in HOLDERS.into_iter().enumerate() {
        code.load(register, field(slot * size_of::<i64>()));
    }
    code.jump_through(field(offset_of!(Frame, start)));
}

/// Returns from that function, with the number of the exit in RAX.
pub fn epilogue(code: &mut Assembler) {
    let field = |offset: usize| Address::new(RDX, offset as i32);
    code.load(RDX, FRAME);
    code.store(Width::Qword, field(offset_of!(Frame, meter)), METER);
    for (slot, register) in HOLDERS.into_iter().enumerate() {
        code.store(Width::Qword, field(slot * size_of::<i64>()), register);
    }
    code.with_number(Arithmetic::Add, RSP, FRAME.displacement + 8);
    for register in CALLEE_SAVED.into_iter().rev() {
        code.pop(register);
    }
    code.ret();
}
