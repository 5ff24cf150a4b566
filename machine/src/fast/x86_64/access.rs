//! Memory, the constant store and a debugger's tables, as x86-64 code.

use std::mem::offset_of;

use aplm_microcode::word::{Access, Bits, Condition, Size};

use super::assembler::{Address, Arithmetic, Flags, RAX, RDX, Reg, Shift, Width};
use super::emitter::{Emitter, Signal, Truth};
use super::frame::{DIRTY, MEMORY, SHADOW, TABLES, in_file};
use super::interval::Interval;
use super::links::ExitKind;
use crate::control_store;
use crate::memory::PAGE_BYTES;
use crate::register_file::Select;
use crate::watchpoints::{self, PASSES, Tables};

/// Within this, an offset and the size of memory can be added in an instruction's 32 bits.
pub const NEAR: i64 = 1 << 29;

fn width_of(bytes: usize) -> Width {
    [Width::Byte, Width::Word, Width::Dword, Width::Qword][bytes.ilog2() as usize]
}

impl Emitter<'_> {
    /// The addresses at which a cell of this size can start.
    pub fn starts(&self, size: Size) -> Interval {
        Interval::new(0, self.datapath.memory.bytes().len() as i64 - size.bytes() as i64)
    }

    /// The cell at `address`, once a guard has shown that there is one.
    pub fn cell(&mut self, address: Signal, size: Size) -> Address {
        self.guard(address, Condition::Below, Signal::known((self.starts(size).high + 1).max(0)));
        match address.number() {
            Some(number @ 0..NEAR) => MEMORY.plus(number as i32),
            _ => MEMORY.indexed(self.in_register(address, RAX), 0),
        }
    }

    /// The same at `base + offset`, where the offset and the size of memory are near.
    pub fn cell_beside(&mut self, base: Signal, offset: i64, size: Size) -> Address {
        let register = self.in_register(base, RAX);
        let (base, last) = (Signal::new(register, base.interval), self.starts(size).high);
        if base.interval.low >= -offset {
            self.guard(base, Condition::LessOrEqual, Signal::known(last - offset));
        } else if offset == 0 {
            self.guard(base, Condition::NotAbove, Signal::known(last));
        } else {
            self.code.load_address(RDX, Address::new(register, offset as i32));
            self.guard(Signal::new(RDX, Interval::ANY), Condition::NotAbove, Signal::known(last));
        }
        MEMORY.indexed(register, 0).plus(offset as i32)
    }

    /// Loads only the bytes that hold `bits`.
    pub fn read(&mut self, mut cell: Address, size: Size, mut bits: Bits, to: Reg) -> Signal {
        let mut bytes = size.bytes();
        let (lowest, highest) = (usize::from(bits.shift / 8), usize::from((bits.shift + bits.width - 1) / 8));
        if highest < bytes {
            let fewer = (highest + 1 - lowest).next_power_of_two();
            let dropped = lowest.min(bytes - fewer);
            cell = cell.plus((bytes - dropped - fewer) as i32);
            bits.shift -= 8 * dropped as u8;
            bytes = fewer;
        }
        let width = width_of(bytes);
        if self.is_modern && bytes >= 4 {
            self.code.load_big_endian(width, to, cell);
        } else {
            self.code.load_extended(width, false, to, cell);
            self.code.swap_bytes(width, to);
        }
        let loaded = Interval::of_field(Bits { shift: 0, width: 8 * bytes as u8, signed: false });
        self.extract(bits, Signal::new(to, loaded), to)
    }

    pub fn write(&mut self, cell: Address, size: Size, data: Signal) {
        let width = width_of(size.bytes());
        let swapped = data.number().map(|number| number.swap_bytes() >> (64 - 8 * size.bytes()));
        if let Some(Ok(swapped)) = swapped.map(i32::try_from) {
            self.code.store_number(width, cell, swapped);
        } else if width == Width::Byte {
            let data = self.in_register(data, RDX);
            self.code.store(width, cell, data);
        } else if self.is_modern {
            let data = self.in_register(data, RDX);
            self.code.store_big_endian(width, cell, data);
        } else {
            self.load(RDX, data);
            self.code.swap_bytes(width, RDX);
            self.code.store(width, cell, RDX);
        }
        if self.guards.marks_pages {
            self.code.load_address(RDX, cell);
            self.code.arithmetic(Arithmetic::Subtract, RDX, MEMORY.base);
            self.code.shift(Shift::Right, RDX, PAGE_BYTES.ilog2() as u8);
            self.code.arithmetic(Arithmetic::Add, RDX, DIRTY);
            self.code.store_number(Width::Byte, Address::new(RDX, 0), 1);
        }
    }

    pub fn constant(&mut self, address: Signal, bits: Bits, to: Reg) -> Signal {
        let file = &self.datapath.file;
        if let Some(Ok(number)) = address.number().map(|address| file.constant(address)) {
            return Signal::known(bits.of(number));
        }
        self.guard(address, Condition::Below, Signal::known(file.constants as i64));
        let index = self.in_register(address, RAX);
        self.code.load(to, in_file(Select::FIRST_CONSTANT).indexed(index, 3));
        self.extract(bits, Signal::new(to, Interval::ANY), to)
    }

    /// Leaves the word to the step engine if any byte of `cell` is now watched.
    pub fn guard_watch(&mut self, access: Access, cell: Address, size: Size) {
        let flag = self.guards.flags & control_store::flag(access);
        if flag == 0 {
            return;
        }
        self.code.load(RDX, SHADOW);
        let piece = if size.bytes() < 4 { 1 } else { 4 };
        for offset in (0..size.bytes() as i32).step_by(piece) {
            let flags = Address { base: RDX, ..cell }.plus(offset);
            self.code.test_bits(width_of(piece), flags, i32::from_ne_bytes([flag; 4]));
            self.exit_if(Truth::If(Flags::EQUAL.negated()), ExitKind::Guard, None);
        }
    }

    /// The same if the word at `address` now has a breakpoint, and no pass for it.
    pub fn guard_breakpoint(&mut self, address: u16) {
        if !self.guards.words.contains(&address) {
            return;
        }
        let in_tables = |offset: usize| Address::new(RDX, offset as i32);
        self.code.load(RDX, TABLES);
        self.code.test_bits(Width::Byte, in_tables(offset_of!(Tables, breakpoints) + usize::from(address)), 1);
        let has_none = self.code.skip(Some(Flags::EQUAL));
        if let Some(key) = self.guards.key {
            self.load(RDX, self.peek(key));
            self.code.load_number(RAX, watchpoints::ticket_offset(address));
            self.code.arithmetic(Arithmetic::Add, RAX, RDX);
            self.code.load(RDX, RAX);
            self.code.with_number(Arithmetic::And, RDX, PASSES as i32 - 1);
            self.code.shift(Shift::Left, RDX, 3);
            self.code.arithmetic(Arithmetic::Add, RDX, TABLES);
            self.code.arithmetic(Arithmetic::Compare, RAX, in_tables(offset_of!(Tables, passes)));
        }
        self.exit_if(Truth::If(Flags::EQUAL.negated()), ExitKind::Guard, None);
        self.code.bind(has_none);
    }
}
