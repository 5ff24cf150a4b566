//! The engine as a host sees it. Each run goes to the step engine or to the fast engine.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use aplm_microcode::Image;
use aplm_microcode::word::{Access, Operand, REGISTERS, Word};

use crate::address_map::{AddressMap, Paging};
use crate::census::Census;
use crate::control_store::{ControlStore, flag};
use crate::counts::Counts;
use crate::datapath::Datapath;
use crate::fast::{DEFAULT_HOT_THRESHOLD, FastEngine};
use crate::memory::Memory;
use crate::ports::Ports;
use crate::register_file::{RegisterFile, Select};
use crate::sequencer::Sequencer;
use crate::step::StepEngine;
use crate::stop::Stop;
use crate::watchpoints::{Watch, Watchpoints};

/// A micro-engine with a ROM in it.
pub struct Engine {
    pub(crate) step: StepEngine,
    census: Option<Census>,
    pub(crate) fast: Option<Box<FastEngine>>,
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
            watchpoints: Watchpoints::default(),
            address_map: None,
        };
        let fast = Some(FastEngine::new(DEFAULT_HOT_THRESHOLD).into());
        let step = StepEngine { control_store: ControlStore::new(image), datapath, address: entry };
        Self { step, census: None, fast }
    }

    /// Sets how often a word must run before it is compiled to host code. With `None`, none ever
    /// is. Nothing but speed depends on it.
    pub fn compile_after(&mut self, runs: Option<u32>) {
        self.fast = runs.map(|runs| FastEngine::new(runs).into());
        self.update_guards();
    }

    /// How many cycles have been run by host code.
    pub fn compiled_cycles(&self) -> u64 {
        self.fast.as_ref().map_or(0, |fast| fast.compiled_cycles)
    }

    /// Runs until the cycle count is `limit`, or a word cannot go on.
    pub fn run(&mut self, limit: u64) -> Stop {
        let first = self.step.datapath.counts.cycles;
        if let Some(mut census) = self.census.take() {
            let stop = self.step.run(first, limit, |address, next, _| {
                census.record(address, next);
                true
            });
            self.census = Some(census);
            return stop;
        }
        if self.address_map().is_none()
            && let Some(mut fast) = self.fast.take()
            && let Some(stop) = fast.run(&mut self.step, limit)
        {
            self.fast = Some(fast);
            return stop;
        }
        self.step.run_plainly(first, limit)
    }

    /// Makes `run` stop before each of these words, unless it is the first that it runs.
    pub fn set_breakpoints(&mut self, addresses: &BTreeSet<u16>) {
        let StepEngine { control_store, datapath, .. } = &mut self.step;
        for address in addresses.symmetric_difference(&control_store.breakpoints) {
            datapath.watchpoints.tables().breakpoints[usize::from(*address)] = addresses.contains(address);
        }
        control_store.set_breakpoints(addresses);
        self.update_guards();
    }

    /// Makes `run` also stop, as at a breakpoint, before a word that reads or writes these bytes.
    /// It fails if the host has no room to mark them.
    #[doc(hidden)]
    pub fn set_watches(&mut self, watches: &[Watch]) -> std::io::Result<()> {
        let Datapath { watchpoints, memory, .. } = &mut self.step.datapath;
        watchpoints.set_watches(watches, memory.bytes().len())?;
        self.set_accesses_aside();
        Ok(())
    }

    /// Puts an empty address map under every read and write, which keeps the engine to one word at a time.
    #[doc(hidden)]
    pub fn page(&mut self, paging: Paging) {
        self.step.datapath.address_map = Some(AddressMap::new(paging));
        self.set_accesses_aside();
    }

    /// The map that [`page`](Self::page) made.
    #[doc(hidden)]
    pub fn address_map(&self) -> Option<&AddressMap> {
        self.step.datapath.address_map.as_ref()
    }

    fn set_accesses_aside(&mut self) {
        let mapped = self.address_map().map_or(0, |_| flag(Access::Read) | flag(Access::Write));
        self.step.control_store.set_watched(self.step.datapath.watchpoints.flags | mapped);
    }

    /// Lets a run pass the next word's breakpoint whenever the register `key` is as it is now. That
    /// holds until a port is read, a snapshot is restored, or [`clear_passes`](Self::clear_passes).
    #[doc(hidden)]
    pub fn add_pass(&mut self, key: u8) {
        let Datapath { watchpoints, file, .. } = &mut self.step.datapath;
        let key = Some(Select::new(Operand::Register(key)));
        if std::mem::replace(&mut watchpoints.key, key) != key {
            watchpoints.clear_passes();
        }
        watchpoints.add_pass(self.step.address, file);
    }

    /// Makes every breakpoint stop a run again.
    #[doc(hidden)]
    pub fn clear_passes(&mut self) {
        self.step.datapath.watchpoints.clear_passes();
    }

    fn update_guards(&mut self) {
        if let Some(fast) = &mut self.fast {
            fast.guard(&self.step.control_store.breakpoints);
        }
    }

    /// Counts every word from now on, which keeps the engine to one word at a time.
    pub fn take_census(&mut self) {
        self.census = Some(Census::new(self.step.control_store.image.words().len()));
    }

    /// The counts since [`take_census`](Self::take_census).
    pub fn census(&self) -> Option<&Census> {
        self.census.as_ref()
    }

    /// How often each name in a `tally` has been passed since [`take_census`](Self::take_census).
    pub fn tallies(&self) -> BTreeMap<String, u64> {
        let mut tallies = BTreeMap::new();
        for (address, name) in self.step.control_store.image.source_map().tags() {
            *tallies.entry(name.clone()).or_default() += self.census().map_or(0, |census| census.runs(*address));
        }
        tallies
    }

    /// The word at `address`, if it is defined.
    pub fn word(&self, address: u16) -> Option<Word> {
        self.step.control_store.word(address)
    }

    /// What the next word will do, if it is defined.
    pub fn buses(&self) -> Option<Buses> {
        let word = self.step.control_store.word(self.step.address)?;
        let Datapath { file, memory, ports, .. } = &self.step.datapath;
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
        self.step.datapath.counts = counts;
    }

    /// The same for the faults of the address map.
    #[doc(hidden)]
    pub fn count_faults_from(&mut self, faults: u64) {
        if let Some(map) = &mut self.step.datapath.address_map {
            map.faults = faults;
        }
    }

    /// The registers, for a debugger to change.
    pub fn registers_mut(&mut self) -> &mut [i64; REGISTERS] {
        self.step.datapath.file.registers_mut()
    }

    /// Queues `bytes` for the microcode to read from `port`.
    pub fn supply(&mut self, port: u8, bytes: &[u8]) {
        self.step.datapath.ports.input(port).extend(bytes);
    }

    /// The port and byte of everything sent since the last call, in order.
    pub fn take_output(&mut self) -> Vec<(u8, u8)> {
        std::mem::take(&mut self.step.datapath.ports.sent)
    }

    /// The counts so far.
    pub fn counts(&self) -> Counts {
        self.step.datapath.counts
    }

    /// The address of the next word.
    pub fn address(&self) -> u16 {
        self.step.address
    }

    /// The return addresses, oldest first.
    pub fn call_stack(&self) -> &[u16] {
        &self.step.datapath.sequencer.call_stack
    }

    /// The registers.
    pub fn registers(&self) -> &[i64; REGISTERS] {
        self.step.datapath.file.registers()
    }

    /// The memory.
    pub fn memory(&self) -> &Memory {
        &self.step.datapath.memory
    }

    /// The memory, for a host that shares it. Its accesses are not counted.
    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.step.datapath.memory
    }
}
