//! The step engine: one microword a cycle.

use std::sync::Arc;

use aplm_microcode::Image;
use aplm_microcode::word::{Access, REGISTERS};

use crate::control_store::{ControlStore, Signals};
use crate::ports::Ports;
use crate::register_file::RegisterFile;
use crate::sequencer::Sequencer;
use crate::{Fault, Memory};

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
    control_store: ControlStore,
    datapath: Datapath,
    address: u16,
}

struct Datapath {
    file: RegisterFile,
    memory: Memory,
    ports: Ports,
    sequencer: Sequencer,
    counts: Counts,
}

impl Engine {
    /// An engine about to run the word at `entry`, which is 0 for a ROM's `main`.
    pub fn new(image: Arc<Image>, memory: Memory, entry: u16) -> Self {
        let file = RegisterFile::new(image.constants());
        let datapath =
            Datapath { file, memory, ports: Ports::new(), sequencer: Sequencer::default(), counts: Counts::default() };
        Self { control_store: ControlStore::new(image), datapath, address: entry }
    }

    /// Runs until the cycle count is `limit`, or a word cannot go on.
    pub fn run(&mut self, limit: u64) -> Stop {
        let (mut address, mut cycles) = (self.address, self.datapath.counts.cycles);
        let stop = loop {
            if cycles >= limit {
                break Stop::Limit;
            }
            let Some(word) = self.control_store.fetch(address) else {
                match self.control_store.decode(address) {
                    Ok(()) => continue,
                    Err(fault) => break fault.into(),
                }
            };
            match self.datapath.cycle(word, address) {
                Ok(next) => (address, cycles) = (next, cycles + 1),
                Err(stop) => break stop,
            }
        };
        (self.address, self.datapath.counts.cycles) = (address, cycles);
        stop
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
