//! One word's datapath, as Cranelift instructions.
//!
//! Every result is stored in the register file at once, so leaving host code has nothing to put back.

use std::mem::offset_of;

use aplm_microcode::word::{Access, Alu, Bits, Condition, Size};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{AbiParam, Block, InstBuilder, MemFlagsData, Signature, Type, Value};
use cranelift_frontend::FunctionBuilder;

use crate::control_store::{self, Signals};
use crate::datapath::Datapath;
use crate::fast::guards::Guards;
use crate::fast::meter::Meter;
use crate::memory::PAGE_BYTES;
use crate::register_file::Select;
use crate::watchpoints::{self, PASSES, Tables};

/// How many registers' values are cached. More than the host has would only be spilled.
const CACHED_REGISTERS: usize = 8;
/// Every access has a guard.
const CHECKED: MemFlagsData = MemFlagsData::new().with_notrap();

/// A value on a bus.
#[derive(Clone, Copy)]
pub enum Signal {
    Known(i64),
    Computed(Value),
}

/// What is known on one path since the last join.
#[derive(Clone)]
pub struct Path {
    pub meter: Value,
    /// What has yet to be added to the meter.
    pub unmetered: i64,
    registers: Vec<(Select, Signal)>,
}

impl Path {
    pub fn new(meter: Value) -> Self {
        Self { meter, unmetered: 0, registers: Vec::new() }
    }

    fn cache(&mut self, select: Select, signal: Signal) {
        self.registers.retain(|&(known, _)| known != select);
        self.registers.drain(..(self.registers.len() + 1).saturating_sub(CACHED_REGISTERS));
        self.registers.push((select, signal));
    }
}

/// A word that has passed its guards, and has had no effect yet.
#[derive(Clone, Copy)]
pub struct Prepared {
    output: Signal,
    pub r: Signal,
    pub c: Signal,
}

pub struct Emitter<'a> {
    pub builder: FunctionBuilder<'a>,
    /// Only for what never changes: the constant store and the size of memory.
    pub datapath: &'a Datapath,
    pub file: Value,
    pub memory: Value,
    pub dirty: Value,
    pub guards: &'a Guards,
    pub tables: Value,
    pub shadow: Value,
    /// The block that leaves the current word to the step engine, once anything needs it.
    pub side_exit: Option<Block>,
}

impl Emitter<'_> {
    pub fn side_exit(&mut self) -> Block {
        *self.side_exit.get_or_insert_with(|| self.builder.create_block())
    }

    pub fn value(&mut self, signal: Signal) -> Value {
        match signal {
            Signal::Known(number) => self.builder.ins().iconst(I64, number),
            Signal::Computed(value) => value,
        }
    }

    /// Takes the side exit unless `condition` holds.
    pub fn guard(&mut self, a: Signal, condition: Condition, b: Signal) {
        let truth = self.compare(a, condition, b);
        if !matches!(truth, Signal::Known(1)) {
            let truth = self.value(truth);
            let side_exit = self.side_exit();
            let passed = self.builder.create_block();
            self.builder.ins().brif(truth, passed, &[], side_exit, &[]);
            self.builder.switch_to_block(passed);
        }
    }

    pub fn compare(&mut self, a: Signal, condition: Condition, b: Signal) -> Signal {
        if let (Signal::Known(a), Signal::Known(b)) = (a, b) {
            return Signal::Known(condition.holds(a, b).into());
        }
        let code = match condition {
            Condition::Always => return Signal::Known(1),
            Condition::Equal => IntCC::Equal,
            Condition::NotEqual => IntCC::NotEqual,
            Condition::Less => IntCC::SignedLessThan,
            Condition::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
            Condition::Greater => IntCC::SignedGreaterThan,
            Condition::LessOrEqual => IntCC::SignedLessThanOrEqual,
            Condition::Below => IntCC::UnsignedLessThan,
            Condition::NotBelow => IntCC::UnsignedGreaterThanOrEqual,
            Condition::Above => IntCC::UnsignedGreaterThan,
            Condition::NotAbove => IntCC::UnsignedLessThanOrEqual,
        };
        let (a, b) = (self.value(a), self.value(b));
        Signal::Computed(self.builder.ins().icmp(code, a, b))
    }

    /// Takes the side exit if the word at `address` now has a breakpoint, and no pass for it.
    pub fn guard_breakpoint(&mut self, address: u16, path: &mut Path) {
        if !self.guards.words.contains(&address) {
            return;
        }
        let place = offset_of!(Tables, breakpoints) as i32 + i32::from(address);
        let mut stops = Signal::Computed(self.builder.ins().uload8(I64, CHECKED, self.tables, place));
        if let Some(key) = self.guards.key {
            let key = self.bus(key, path);
            let ticket = self.alu(Alu::Add, key, Signal::Known(watchpoints::ticket_offset(address)));
            let place = self.alu(Alu::And, ticket, Signal::Known(PASSES as i64 - 1));
            let offset = self.alu(Alu::ShiftLeft, place, Signal::Known(3));
            let cell = self.at(self.tables, offset);
            let pass = self.builder.ins().load(I64, CHECKED, cell, offset_of!(Tables, passes) as i32);
            let has_none = self.alu(Alu::NotEqual, Signal::Computed(pass), ticket);
            stops = self.alu(Alu::And, stops, has_none);
        }
        self.guard(stops, Condition::Equal, Signal::Known(0));
    }

    /// The same if any byte that `word` reaches at `address` is now watched.
    fn guard_watch(&mut self, word: &Signals, address: Signal) {
        let flag = self.guards.flags & control_store::flag(word.access);
        if flag == 0 {
            return;
        }
        let cell = self.at(self.shadow, address);
        let flags = self.builder.ins().load(cell_type(word.size), CHECKED, cell, 0);
        let flags = if word.size == Size::Long { flags } else { self.builder.ins().uextend(I64, flags) };
        let watched = self.alu(Alu::And, Signal::Computed(flags), Signal::Known(i64::from_ne_bytes([flag; 8])));
        self.guard(watched, Condition::Equal, Signal::Known(0));
    }

    /// All of `word` that can fail.
    pub fn prepare(&mut self, word: &Signals, path: &mut Path) -> Prepared {
        let a = self.bus(word.a, path);
        let output = if word.alu == Alu::Pass {
            a
        } else {
            let b = self.bus(word.b, path);
            let scaled = self.alu(Alu::ShiftLeft, b, Signal::Known(word.scale.into()));
            self.alu(word.alu, a, scaled)
        };
        if matches!(word.access, Access::Read | Access::Write) {
            let starts = (self.datapath.memory.bytes().len() + 1).saturating_sub(word.size.bytes());
            self.guard(output, Condition::Below, Signal::Known(starts as i64));
            self.guard_watch(word, output);
        }
        let accessed = match word.access {
            Access::Read => self.read(output, word.size),
            Access::Constant => self.constant(output),
            _ => output,
        };
        let c = if word.uses_c() { self.bus(word.c, path) } else { Signal::Known(0) };
        Prepared { output, r: self.extract(word.bits, accessed), c }
    }

    /// All of `word` that has an effect.
    pub fn commit(&mut self, word: &Signals, prepared: Prepared, path: &mut Path) {
        path.unmetered += Meter::CYCLE;
        match word.access {
            Access::Read => path.unmetered += Meter::READ,
            Access::Write => {
                self.write(prepared.output, word.size, prepared.c);
                path.unmetered += Meter::WRITE;
            }
            _ => {}
        }
        if word.destination != Select::DISCARD {
            let r = self.value(prepared.r);
            self.builder.ins().store(CHECKED, r, self.file, word.destination.offset());
            path.cache(word.destination, prepared.r);
        }
    }

    fn bus(&mut self, select: Select, path: &mut Path) -> Signal {
        if select.is_constant() {
            return Signal::Known(self.datapath.file.get(select));
        }
        let known = path.registers.iter().find(|(known, _)| *known == select).map(|&(_, signal)| signal);
        let signal = match known {
            Some(signal) => signal,
            None => Signal::Computed(self.builder.ins().load(I64, CHECKED, self.file, select.offset())),
        };
        path.cache(select, signal);
        signal
    }

    fn alu(&mut self, alu: Alu, a: Signal, b: Signal) -> Signal {
        match (alu, a, b) {
            (_, Signal::Known(a), Signal::Known(b)) if let Some(output) = alu.apply(a, b) => {
                return Signal::Known(output);
            }
            (Alu::Add | Alu::ShiftLeft | Alu::ShiftRight | Alu::ShiftRightUnsigned, _, Signal::Known(0)) => return a,
            // The host traps on a divisor of 0, and may on one of -1.
            (Alu::Divide | Alu::Remainder, ..) => {
                let raised = self.alu(Alu::Add, b, Signal::Known(1));
                self.guard(raised, Condition::Above, Signal::Known(1));
            }
            (Alu::HighQuotient, ..) => self.guard(a, Condition::Below, b),
            _ => {}
        }
        let (x, y) = (self.value(a), self.value(b));
        let instruction = self.builder.ins();
        Signal::Computed(match alu {
            Alu::Pass => x,
            Alu::Add => instruction.iadd(x, y),
            Alu::Subtract => instruction.isub(x, y),
            Alu::And => instruction.band(x, y),
            Alu::Or => instruction.bor(x, y),
            Alu::Xor => instruction.bxor(x, y),
            Alu::ShiftLeft => {
                let shifted = instruction.ishl(x, y);
                self.zero_if_shifted_out(shifted, b)
            }
            Alu::ShiftRightUnsigned => {
                let shifted = instruction.ushr(x, y);
                self.zero_if_shifted_out(shifted, b)
            }
            Alu::ShiftRight if matches!(b, Signal::Known(0..64)) => instruction.sshr(x, y),
            Alu::ShiftRight => {
                let most = instruction.iconst(I64, 63);
                let count = self.builder.ins().umin(y, most);
                self.builder.ins().sshr(x, count)
            }
            Alu::Multiply => instruction.imul(x, y),
            Alu::HighProduct => instruction.umulhi(x, y),
            Alu::Divide => instruction.sdiv(x, y),
            Alu::Remainder => instruction.srem(x, y),
            Alu::HighQuotient => self.high_quotient(x, y),
            Alu::LeadingZeros => instruction.clz(x),
            Alu::Min => instruction.smin(x, y),
            Alu::Max => instruction.smax(x, y),
            Alu::Equal => self.truth(IntCC::Equal, x, y),
            Alu::NotEqual => self.truth(IntCC::NotEqual, x, y),
            Alu::Less => self.truth(IntCC::SignedLessThan, x, y),
            Alu::LessOrEqual => self.truth(IntCC::SignedLessThanOrEqual, x, y),
            Alu::Below => self.truth(IntCC::UnsignedLessThan, x, y),
        })
    }

    /// The host takes a shift count modulo 64.
    fn zero_if_shifted_out(&mut self, shifted: Value, count: Signal) -> Value {
        match self.compare(count, Condition::Below, Signal::Known(64)) {
            Signal::Known(1) => shifted,
            is_in_range => {
                let is_in_range = self.value(is_in_range);
                let zero = self.value(Signal::Known(0));
                self.builder.ins().select(is_in_range, shifted, zero)
            }
        }
    }

    fn truth(&mut self, code: IntCC, x: Value, y: Value) -> Value {
        let truth = self.builder.ins().icmp(code, x, y);
        self.builder.ins().uextend(I64, truth)
    }

    /// Cranelift has no division this wide, so the code calls the ALU.
    fn high_quotient(&mut self, x: Value, y: Value) -> Value {
        extern "C" fn divide(a: i64, b: i64) -> i64 {
            Alu::HighQuotient.apply(a, b).unwrap_or_default()
        }
        let mut signature = Signature::new(self.builder.func.signature.call_conv);
        signature.params.extend([AbiParam::new(I64); 2]);
        signature.returns.push(AbiParam::new(I64));
        let signature = self.builder.import_signature(signature);
        let callee = self.value(Signal::Known(divide as *const () as i64));
        let call = self.builder.ins().call_indirect(signature, callee, &[x, y]);
        self.builder.inst_results(call)[0]
    }

    fn extract(&mut self, bits: Bits, from: Signal) -> Signal {
        let spare = 64 - i64::from(bits.width);
        let shift = i64::from(bits.shift);
        if bits.signed {
            let top = self.alu(Alu::ShiftLeft, from, Signal::Known(spare - shift));
            return self.alu(Alu::ShiftRight, top, Signal::Known(spare));
        }
        let low = self.alu(Alu::ShiftRightUnsigned, from, Signal::Known(shift));
        if spare == shift { low } else { self.alu(Alu::And, low, Signal::Known((u64::MAX >> spare) as i64)) }
    }

    fn constant(&mut self, address: Signal) -> Signal {
        if let Signal::Known(address) = address
            && let Ok(value) = self.datapath.file.constant(address)
        {
            return Signal::Known(value);
        }
        self.guard(address, Condition::Below, Signal::Known(self.datapath.file.constants as i64));
        let offset = self.alu(Alu::ShiftLeft, address, Signal::Known(3));
        let cell = self.at(self.file, offset);
        Signal::Computed(self.builder.ins().load(I64, CHECKED, cell, Select::FIRST_CONSTANT.offset()))
    }

    fn at(&mut self, base: Value, offset: Signal) -> Value {
        let offset = self.value(offset);
        self.builder.ins().iadd(base, offset)
    }

    fn read(&mut self, address: Signal, size: Size) -> Signal {
        let cell = self.at(self.memory, address);
        let loaded = self.builder.ins().load(cell_type(size), CHECKED, cell, 0);
        let value = self.byte_swapped(loaded, size);
        Signal::Computed(if size == Size::Long { value } else { self.builder.ins().uextend(I64, value) })
    }

    fn write(&mut self, address: Signal, size: Size, data: Signal) {
        let cell = self.at(self.memory, address);
        let data = self.value(data);
        let low = if size == Size::Long { data } else { self.builder.ins().ireduce(cell_type(size), data) };
        let stored = self.byte_swapped(low, size);
        self.builder.ins().store(CHECKED, stored, cell, 0);
        if !self.guards.marks_pages {
            return;
        }
        let page = self.alu(Alu::ShiftRightUnsigned, address, Signal::Known(PAGE_BYTES.ilog2().into()));
        let flag = self.at(self.dirty, page);
        let set = self.builder.ins().iconst(I8, 1);
        self.builder.ins().store(CHECKED, set, flag, 0);
    }

    fn byte_swapped(&mut self, value: Value, size: Size) -> Value {
        if size == Size::Byte || cfg!(target_endian = "big") { value } else { self.builder.ins().bswap(value) }
    }
}

fn cell_type(size: Size) -> Type {
    [I8, I16, I32, I64][size as usize]
}
