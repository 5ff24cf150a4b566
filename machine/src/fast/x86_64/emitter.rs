//! The state in which a trace is emitted, and the values on the buses.

use aplm_microcode::word::{Condition, REGISTERS};

use super::allocator::Allocator;
use super::assembler::{Arithmetic, Assembler, Flags, Place, RAX, RDX, Reg, Site};
use super::cache::Cache;
use super::code_space::stub_of;
use super::frame::{HOLDERS, in_file};
use super::interval::Interval;
use super::links::{Exit, ExitKind, Way};
use crate::datapath::Datapath;
use crate::fast::guards::Guards;
use crate::fast::profile::PointId;
use crate::register_file::Select;

/// A value on a bus. One whose interval is a single number is in no place.
#[derive(Clone, Copy)]
pub struct Signal {
    pub place: Place,
    pub interval: Interval,
}

impl Signal {
    pub fn new(place: impl Into<Place>, interval: Interval) -> Self {
        Self { place: place.into(), interval }
    }

    pub fn known(number: i64) -> Self {
        Self::new(RAX, Interval::only(number))
    }

    pub fn number(self) -> Option<i64> {
        self.interval.number()
    }

    /// Its number, if an instruction can hold that.
    pub fn immediate(self) -> Option<i32> {
        self.number()?.try_into().ok()
    }

    pub fn register(self) -> Option<Reg> {
        match self.place {
            Place::Register(register) if self.number().is_none() => Some(register),
            _ => None,
        }
    }
}

/// Whether a comparison holds.
#[derive(Clone, Copy)]
pub enum Truth {
    Known(bool),
    If(Flags),
}

impl Truth {
    pub fn negated(self) -> Self {
        match self {
            Self::Known(holds) => Self::Known(!holds),
            Self::If(flags) => Self::If(flags.negated()),
        }
    }
}

pub struct Emitter<'a> {
    pub code: Assembler,
    pub cache: Cache,
    pub allocator: Allocator,
    /// What is known of each register since the last join.
    pub facts: [Interval; REGISTERS],
    /// What has yet to be added to the meter.
    pub unmetered: i64,
    /// The word being emitted.
    pub point: PointId,
    pub exits: &'a mut Vec<Exit>,
    /// Only for what never changes: the constant store and the size of memory.
    pub datapath: &'a Datapath,
    pub guards: &'a Guards,
    /// Whether the host has BMI2, LZCNT and MOVBE.
    pub is_modern: bool,
}

impl Emitter<'_> {
    /// An operand, wherever it is now.
    pub fn peek(&self, select: Select) -> Signal {
        if select.is_constant() {
            return Signal::known(self.datapath.file.get(select));
        }
        let place = self.cache.holder_of(select).map_or(in_file(select).into(), Place::Register);
        Signal::new(place, self.facts[select.index()])
    }

    /// An operand, brought into the cache if it will be wanted again soon.
    pub fn bus(&mut self, select: Select) -> Signal {
        let signal = self.peek(select);
        if signal.number().is_none()
            && signal.register().is_none()
            && let Some(slot) = self.allocator.claim(select, false, &mut self.cache, &mut self.code)
        {
            self.code.load(HOLDERS[slot], signal.place);
            self.cache.put(slot, select, false);
            return Signal::new(HOLDERS[slot], signal.interval);
        }
        signal
    }

    pub fn load(&mut self, to: Reg, signal: Signal) {
        match signal.number() {
            Some(number) => self.code.load_number(to, number),
            None => self.code.load(to, signal.place),
        }
    }

    pub fn in_register(&mut self, signal: Signal, scratch: Reg) -> Reg {
        signal.register().unwrap_or_else(|| {
            self.load(scratch, signal);
            scratch
        })
    }

    pub fn in_place(&mut self, signal: Signal, scratch: Reg) -> Place {
        if signal.number().is_some() { self.in_register(signal, scratch).into() } else { signal.place }
    }

    /// It may put `left` in RAX, and `right` in RDX.
    pub fn compare(&mut self, left: Signal, condition: Condition, right: Signal) -> Truth {
        if let Some(holds) = left.interval.decides(condition, right.interval) {
            return Truth::Known(holds);
        }
        match (left.register(), right.immediate()) {
            (Some(register), Some(0)) => self.code.test(register),
            (_, Some(number)) => self.code.with_number(Arithmetic::Compare, left.place, number),
            _ => {
                let (left, right) = (self.in_register(left, RAX), self.in_place(right, RDX));
                self.code.arithmetic(Arithmetic::Compare, left, right);
            }
        }
        Truth::If(flags_for(condition))
    }

    /// Leaves the word to the step engine unless `condition` holds.
    pub fn guard(&mut self, left: Signal, condition: Condition, right: Signal) {
        let truth = self.compare(left, condition, right);
        self.exit_if(truth.negated(), ExitKind::Guard, None);
    }

    /// Leaves the trace: by `way` after this word, or else before it. Gives the exit's number, if it can be taken.
    pub fn exit_if(&mut self, truth: Truth, kind: ExitKind, way: Option<Way>) -> Option<u32> {
        let flags = match truth {
            Truth::Known(false) => return None,
            Truth::Known(true) => None,
            Truth::If(flags) => Some(flags),
        };
        let site = self.code.jump(flags, self.next_stub());
        Some(self.add_exit(site, kind, way))
    }

    pub fn next_stub(&self) -> u32 {
        stub_of(self.exits.len() as u32)
    }

    pub fn add_exit(&mut self, site: Site, kind: ExitKind, way: Option<Way>) -> u32 {
        let Self { point, cache, unmetered, .. } = *self;
        self.exits.push(Exit { point, way, kind, cache, unmetered, site, runs: 0 });
        self.exits.len() as u32 - 1
    }
}

fn flags_for(condition: Condition) -> Flags {
    match condition {
        Condition::Always | Condition::Equal => Flags::EQUAL,
        Condition::Less => Flags::LESS,
        Condition::Greater => Flags::GREATER,
        Condition::Below => Flags::BELOW,
        Condition::Above => Flags::ABOVE,
        _ => flags_for(condition.negated()).negated(),
    }
}
