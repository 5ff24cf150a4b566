//! The ports, as x86-64 code. Output goes to a buffer, and input comes straight from one port's queue.

use std::mem::offset_of;

use aplm_microcode::word::{Bits, Size};

use super::assembler::{Address, Arithmetic, Flags, RAX, RDX, Reg, Width};
use super::emitter::{Emitter, Signal, Truth};
use super::frame::{FRAME, Frame, Window};
use super::links::ExitKind;

impl Emitter<'_> {
    /// Takes `bytes` from a window of the frame, which is in RDX, and leaves their address in RAX.
    fn take_from(&mut self, window: usize, bytes: i32) {
        let field = |offset| Address::new(RDX, (window + offset) as i32);
        self.code.load(RAX, field(offset_of!(Window, next)));
        self.code.arithmetic(Arithmetic::Compare, RAX, field(offset_of!(Window, end)));
        self.exit_if(Truth::If(Flags::EQUAL), ExitKind::Guard, None);
        self.code.with_number(Arithmetic::Add, field(offset_of!(Window, next)), bytes);
    }

    pub fn output(&mut self, port: i64, data: Signal) {
        self.code.load(RDX, FRAME);
        self.take_from(offset_of!(Frame, output), 2);
        self.code.store_number(Width::Byte, Address::new(RAX, 0), port as i32);
        let data = self.in_register(data, RDX);
        self.code.store(Width::Byte, Address::new(RAX, 1), data);
    }

    pub fn input(&mut self, port: Signal, bits: Bits, to: Reg) -> Signal {
        let port = self.in_register(port, RAX);
        self.code.load(RDX, FRAME);
        self.code.arithmetic(Arithmetic::Compare, port, Address::new(RDX, offset_of!(Frame, input_port) as i32));
        self.exit_if(Truth::If(Flags::EQUAL.negated()), ExitKind::Guard, None);
        self.take_from(offset_of!(Frame, input), 1);
        self.read(Address::new(RAX, 0), Size::Byte, bits, to)
    }
}
