//! Runs microwords on a copy of the engine's state, which the engine itself never sees.

use std::collections::{BTreeMap, BTreeSet};

use aplm_machine::{Engine, Memory};
use aplm_microcode::word::{Access, CALL_STACK_DEPTH, Operand, REGISTERS, Sequence, Size, Word};

/// A run that takes longer is given up.
const MAX_CYCLES: usize = 20_000;

#[derive(Clone, Copy)]
pub struct Stores<'a> {
    pub words: &'a [u128],
    pub constants: &'a [i64],
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Halted(i64),
    /// The routine that it started in has returned.
    Returned,
    /// It has come to a word that it was to stop at.
    Arrived,
    WantsInput,
}

#[derive(Clone)]
pub struct DryRun<'a> {
    memory: &'a Memory,
    pub registers: [i64; REGISTERS],
    pub call_stack: Vec<u16>,
    /// The bytes that it has written, by address.
    pub written: BTreeMap<i64, u8>,
    /// The address of each byte that it has read.
    pub read: Vec<i64>,
    /// Each port and value that it has sent.
    pub sent: Vec<(i64, i64)>,
}

impl<'a> DryRun<'a> {
    pub fn new(engine: &'a Engine) -> Self {
        Self {
            memory: engine.memory(),
            registers: *engine.registers(),
            call_stack: Vec::new(),
            written: BTreeMap::new(),
            read: Vec::new(),
            sent: Vec::new(),
        }
    }

    /// Runs from `address`. It gives `None` where the engine would fault.
    pub fn run(&mut self, stores: Stores, mut address: u16, stops: &BTreeSet<u16>) -> Option<End> {
        for _ in 0..MAX_CYCLES {
            let word = Word::decode(*stores.words.get(usize::from(address))?)?;
            if word.access == Access::Input {
                return Some(End::WantsInput);
            }
            let c = self.operand(stores, word.c)?;
            let result = self.datapath(stores, word, c)?;
            address = address.wrapping_add(1);
            if word.condition.holds(result, c) {
                address = match word.sequence {
                    Sequence::Next => address,
                    Sequence::Jump => word.target,
                    Sequence::Call if self.call_stack.len() == CALL_STACK_DEPTH => return None,
                    Sequence::Call => {
                        self.call_stack.push(address);
                        word.target
                    }
                    Sequence::Return if self.call_stack.is_empty() => return Some(End::Returned),
                    Sequence::Return => self.call_stack.pop()?,
                    Sequence::Dispatch => {
                        (*stores.constants.get(result.wrapping_add(word.target.into()) as usize)?).try_into().ok()?
                    }
                    Sequence::Unwind => {
                        self.call_stack.clear();
                        word.target
                    }
                    Sequence::Halt => return Some(End::Halted(result)),
                };
            }
            if stops.contains(&address) {
                return Some(End::Arrived);
            }
        }
        None
    }

    fn operand(&self, stores: Stores, operand: Operand) -> Option<i64> {
        match operand {
            Operand::Register(number) => Some(self.registers[usize::from(number)]),
            Operand::Constant(address) => stores.constants.get(usize::from(address)).copied(),
        }
    }

    /// Gives R.
    fn datapath(&mut self, stores: Stores, word: Word, c: i64) -> Option<i64> {
        let mut value = word.alu.apply(self.operand(stores, word.a)?, self.operand(stores, word.b)? << word.scale)?;
        match word.access {
            Access::Read => value = self.load(value, word.size)?,
            Access::Write => self.store(value, word.size, c)?,
            Access::Constant => value = *stores.constants.get(value as usize)?,
            Access::Output => self.sent.push((value, c)),
            Access::None | Access::Input => {}
        }
        let result = word.bits.of(value);
        if let Some(register) = word.destination {
            self.registers[usize::from(register)] = result;
        }
        Some(result)
    }

    pub fn load(&mut self, address: i64, size: Size) -> Option<i64> {
        let cell = self.memory.bytes().get(address as usize..)?.get(..size.bytes())?;
        let mut value = 0;
        for (address, old) in (address..).zip(cell) {
            value = (value << 8) | i64::from(*self.written.get(&address).unwrap_or(old));
            self.read.push(address);
        }
        Some(value)
    }

    pub fn store(&mut self, address: i64, size: Size, value: i64) -> Option<()> {
        self.memory.read(address, size).ok()?;
        let bytes = value.to_be_bytes();
        self.written.extend((address..).zip(bytes[bytes.len() - size.bytes()..].iter().copied()));
        Some(())
    }
}
