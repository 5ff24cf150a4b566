//! The step engine: one microword a cycle.

use std::collections::BTreeSet;
use std::sync::Arc;

use aplm_microcode::Image;
use aplm_microcode::word::{Access, REGISTERS, Word};

use crate::control_store::{ControlStore, Signals};
use crate::fast::{Fast, USUAL_PATIENCE};
use crate::ports::Ports;
use crate::register_file::{RegisterFile, Select};
use crate::sequencer::Sequencer;
use crate::{Census, Fault, Memory};

/// What the engine has done since it was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Words run.
    pub cycles: u64,
    /// Reads of memory, of any size.
    pub reads: u64,
    /// Writes of memory, of any size.
    pub writes: u64,
}

/// Why [`Engine::run`] returned. The word that stopped it has not run: it is not counted and has no effect.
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

/// A micro-engine with a ROM in it.
pub struct Engine {
    pub(crate) control_store: ControlStore,
    pub(crate) datapath: Datapath,
    pub(crate) address: u16,
    pub(crate) census: Option<Census>,
    pub(crate) fast: Option<Box<Fast>>,
}

pub(crate) struct Datapath {
    pub file: RegisterFile,
    pub memory: Memory,
    pub ports: Ports,
    pub sequencer: Sequencer,
    pub counts: Counts,
}

/// What the next word will do. A value is `None` if the word stops before it has one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Buses {
    /// The word.
    pub word: Word,
    /// The A, B and C buses; B is not yet scaled.
    pub operands: [i64; 3],
    /// The ALU's output.
    pub output: Option<i64>,
    /// What goes into the field extractor.
    pub accessed: Option<i64>,
    /// R.
    pub result: Option<i64>,
}

impl Engine {
    /// An engine about to run the word at `entry`, which is 0 for a ROM's `main`.
    pub fn new(image: Arc<Image>, memory: Memory, entry: u16) -> Self {
        let file = RegisterFile::new(image.constants());
        let datapath = Datapath {
            file,
            memory,
            ports: Ports::default(),
            sequencer: Sequencer::default(),
            counts: Counts::default(),
        };
        let fast = Some(Fast::new(USUAL_PATIENCE).into());
        Self { control_store: ControlStore::new(image), datapath, address: entry, census: None, fast }
    }

    /// Sets how often a word must run before it is compiled to host code. With `None`, none ever
    /// is. Nothing but speed depends on it.
    pub fn compile_after(&mut self, runs: Option<u32>) {
        self.fast = runs.map(|runs| Fast::new(runs).into());
        self.set_breakpoints(&self.control_store.breakpoints.clone());
    }

    /// How many cycles have been run by host code.
    pub fn compiled_cycles(&self) -> u64 {
        self.fast.as_ref().map_or(0, |fast| fast.compiled_cycles)
    }

    /// Runs until the cycle count is `limit`, or a word cannot go on.
    pub fn run(&mut self, limit: u64) -> Stop {
        let first = self.datapath.counts.cycles;
        if let Some(mut census) = self.census.take() {
            let stop = self.step(first, limit, |address, next, _| {
                census.record(address, next);
                true
            });
            self.census = Some(census);
            return stop;
        }
        if let Some(mut fast) = self.fast.take()
            && let Some(stop) = fast.run(self, limit)
        {
            self.fast = Some(fast);
            return stop;
        }
        self.step(first, limit, |_, _, _| true)
    }

    /// Steps as `run` does, for a run that began at cycle `first`. After each word, `go_on` is
    /// given its address, the next one and the call stack, and may end the run early.
    #[inline(always)]
    pub(crate) fn step(&mut self, first: u64, limit: u64, mut go_on: impl FnMut(u16, u16, &[u16]) -> bool) -> Stop {
        let (mut address, mut cycles) = (self.address, self.datapath.counts.cycles);
        let stop = loop {
            if cycles >= limit {
                break Stop::Limit;
            }
            let stepped = match self.control_store.fetch(address) {
                Some(word) => self.datapath.cycle(word, address),
                None if cycles != first && self.control_store.has_breakpoint(address) => break Stop::Breakpoint,
                None => self.datapath.decode_and_cycle(&mut self.control_store, address),
            };
            let last = address;
            match stepped {
                Ok(next) => (address, cycles) = (next, cycles + 1),
                Err(stop) => break stop,
            }
            if !go_on(last, address, &self.datapath.sequencer.returns) {
                break Stop::Limit;
            }
        };
        (self.address, self.datapath.counts.cycles) = (address, cycles);
        stop
    }

    /// Makes `run` stop before each of these words, unless it is the first that it runs.
    pub fn set_breakpoints(&mut self, addresses: &BTreeSet<u16>) {
        self.control_store.set_breakpoints(addresses);
        self.fast.iter_mut().for_each(|fast| fast.bar(addresses));
    }

    /// The word at `address`, if it is defined.
    pub fn word(&self, address: u16) -> Option<Word> {
        self.control_store.word(address)
    }

    /// What the next word will do, if it is defined.
    pub fn buses(&self) -> Option<Buses> {
        let (word, Datapath { file, memory, ports, .. }) = (self.control_store.word(self.address)?, &self.datapath);
        let operands = [word.a, word.b, word.c].map(|operand| file.get(Select::new(operand)));
        let output = word.alu.apply(operands[0], operands[1] << word.scale);
        let accessed = output.and_then(|output| match word.access {
            Access::Read => memory.read(output, word.size).ok(),
            Access::Constant => file.constant(output).ok(),
            Access::Input => ports.next_input(output.try_into().ok()?).map(i64::from),
            Access::None | Access::Write | Access::Output => Some(output),
        });
        Some(Buses { word, operands, output, accessed, result: accessed.map(|value| word.bits.of(value)) })
    }

    /// Goes on counting from `counts`, as when this engine takes over from another.
    pub fn count_from(&mut self, counts: Counts) {
        self.datapath.counts = counts;
    }

    /// The registers, for a debugger to change.
    pub fn registers_mut(&mut self) -> &mut [i64; REGISTERS] {
        self.datapath.file.registers_mut()
    }

    /// Queues `bytes` for the microcode to read from `port`.
    pub fn supply(&mut self, port: u8, bytes: &[u8]) {
        self.datapath.ports.input(port).extend(bytes);
    }

    /// The port and byte of everything sent since the last call, in order.
    pub fn take_output(&mut self) -> Vec<(u8, u8)> {
        std::mem::take(&mut self.datapath.ports.sent)
    }

    /// The counts so far.
    pub fn counts(&self) -> Counts {
        self.datapath.counts
    }

    /// The address of the next word.
    pub fn address(&self) -> u16 {
        self.address
    }

    /// The return addresses, oldest first.
    pub fn call_stack(&self) -> &[u16] {
        &self.datapath.sequencer.returns
    }

    /// The registers.
    pub fn registers(&self) -> &[i64; REGISTERS] {
        self.datapath.file.registers()
    }

    /// The memory.
    pub fn memory(&self) -> &Memory {
        &self.datapath.memory
    }

    /// The memory, for a host that shares it. Its accesses are not counted.
    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.datapath.memory
    }
}

impl Datapath {
    #[cold]
    fn decode_and_cycle(&mut self, control_store: &mut ControlStore, address: u16) -> Result<u16, Stop> {
        self.cycle(&control_store.decode(address)?, address)
    }

    /// Runs `word`, and gives the next address. All that can fail comes before all that has an effect.
    #[inline(always)]
    fn cycle(&mut self, word: &Signals, address: u16) -> Result<u16, Stop> {
        let (a, b, c) = (self.file.get(word.a), self.file.get(word.b), self.file.get(word.c));
        let output = word.alu.apply(a, b.wrapping_shl(word.scale.into())).ok_or(Fault::Division)?;
        let mut finish = |value| {
            let r = word.bits.of(value);
            self.sequencer.next(word, address, r, c, &self.file).map(|next| (r, next))
        };
        let port = || u8::try_from(output).map_err(|_| Fault::Port(output));
        let (r, next) = match word.access {
            Access::None => finish(output)?,
            Access::Read => finish(self.memory.read(output, word.size)?).inspect(|_| self.counts.reads += 1)?,
            Access::Write => {
                self.memory.read(output, word.size)?;
                let finished = finish(output)?;
                self.memory.write(output, word.size, c)?;
                self.counts.writes += 1;
                finished
            }
            Access::Constant => finish(self.file.constant(output)?)?,
            Access::Input => {
                let input = self.ports.input(port()?);
                let byte = *input.front().ok_or(Stop::Waiting(port()?))?;
                finish(byte.into()).inspect(|_| _ = input.pop_front())?
            }
            Access::Output => {
                let port = port()?;
                finish(output).inspect(|_| self.ports.sent.push((port, c as u8)))?
            }
        };
        self.file.set(word.destination, r);
        Ok(next)
    }
}
