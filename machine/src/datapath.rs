//! The datapath: all that one word reads and changes.

use aplm_microcode::word::Access;

use crate::address_map::AddressMap;
use crate::control_store::{ControlStore, Signals};
use crate::counts::Counts;
use crate::fault::Fault;
use crate::memory::Memory;
use crate::ports::Ports;
use crate::register_file::RegisterFile;
use crate::sequencer::Sequencer;
use crate::stop::Stop;
use crate::watchpoints::Watchpoints;

pub struct Datapath {
    pub file: RegisterFile,
    pub memory: Memory,
    pub ports: Ports,
    pub sequencer: Sequencer,
    pub counts: Counts,
    pub watchpoints: Watchpoints,
    pub address_map: Option<AddressMap>,
}

impl Datapath {
    /// False if memory has been replaced by one of another size since the watches were set.
    pub fn has_whole_shadow(&self) -> bool {
        self.watchpoints.shadow.as_ref().is_none_or(|shadow| shadow.len() == self.memory.bytes().len())
    }

    /// Runs a word that is new, that a debugger may stop before, or that goes through the address map.
    #[cold]
    pub fn decode_and_cycle(&mut self, store: &mut ControlStore, address: u16, may_stop: bool) -> Result<u16, Stop> {
        if may_stop && self.watchpoints.breaks_at(address, &self.file) {
            return Err(Stop::Breakpoint);
        }
        let word = store.decode(address)?;
        if may_stop && self.watchpoints.watches(&word, &self.file) {
            return Err(Stop::Breakpoint);
        }
        let is_mapped = self.address_map.is_some() && matches!(word.access, Access::Read | Access::Write);
        let cell = if is_mapped { word.output(&self.file) } else { None };
        let next = self.cycle(&word, address)?;
        if let (Some(map), Some(cell)) = (&mut self.address_map, cell) {
            map.refer(cell as usize, word.size, word.access == Access::Write);
        }
        Ok(next)
    }

    /// Runs `word`, and gives the next address. All that can fail comes before all that has an effect.
    #[inline(always)]
    pub fn cycle(&mut self, word: &Signals, address: u16) -> Result<u16, Stop> {
        let (a, b, c) = (self.file.get(word.a), self.file.get(word.b), self.file.get(word.c));
        let output = word.alu.apply(a, b.wrapping_shl(word.scale.into())).ok_or(Fault::Division)?;
        let port = || u8::try_from(output).map_err(|_| Fault::Port(output));
        let accessed = match word.access {
            Access::None => output,
            Access::Read => self.memory.read(output, word.size)?,
            Access::Write => self.memory.read(output, word.size).and(Ok(output))?,
            Access::Constant => self.file.constant(output)?,
            Access::Input => self.ports.next_input(port()?).ok_or(Stop::Waiting(port()?))?.into(),
            Access::Output => port()?.into(),
        };
        let r = word.bits.of(accessed);
        let next = self.sequencer.next(word, address, r, c, &self.file)?;
        match word.access {
            Access::None | Access::Constant => {}
            Access::Read => self.counts.reads += 1,
            Access::Write => {
                self.memory.write(output, word.size, c)?;
                self.counts.writes += 1;
            }
            Access::Input => {
                self.ports.take_input(port()?);
                self.watchpoints.clear_passes();
            }
            Access::Output => self.ports.sent.push((port()?, c as u8)),
        }
        self.file.set(word.destination, r);
        Ok(next)
    }
}
