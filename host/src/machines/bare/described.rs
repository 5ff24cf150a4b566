//! Asks a ROM's description of itself about a state of the engine.

use std::collections::BTreeSet;

use aplm_microcode::Image;
use aplm_microcode::description::{Accessor, DescribedRegister, Description};

use super::dry_run::{DryRun, End, Stores};
use crate::text::visible;

/// Each answer is `None` if the ROM does not say, or if its microcode faults in saying it.
#[derive(Clone, Copy)]
pub struct Described<'a>(&'a Description);

pub struct Spelling {
    pub text: String,
    /// How far on the next instruction is.
    pub length: i64,
}

impl<'a> Described<'a> {
    pub fn of(image: &'a Image) -> Option<Self> {
        image.source_map().description().map(Self)
    }

    pub fn registers(self) -> &'a [DescribedRegister] {
        &self.0.registers
    }

    fn call(self, state: &mut DryRun, accessor: &Accessor, arguments: &[i64]) -> Option<End> {
        for (&register, &argument) in accessor.parameters.iter().zip(arguments) {
            state.registers[usize::from(register)] = argument;
        }
        state.call_stack.clear();
        state.run(Stores { words: &self.0.words, constants: &self.0.constants }, accessor.entry, &BTreeSet::new())
    }

    fn value(self, state: &mut DryRun, accessor: &Accessor, arguments: &[i64]) -> Option<i64> {
        if let End::Halted(value) = self.call(state, accessor, arguments)? { Some(value) } else { None }
    }

    pub fn counter(self, state: &mut DryRun) -> Option<i64> {
        self.value(state, self.0.counter.as_ref()?, &[])
    }

    pub fn read(self, state: &mut DryRun, register: &DescribedRegister) -> Option<i64> {
        self.value(state, &register.read, &[register.index])
    }

    pub fn write(self, state: &mut DryRun, register: &DescribedRegister, value: i64) -> Option<()> {
        self.call(state, register.write.as_ref()?, &[register.index, value]).map(drop)
    }

    /// The instruction at `address`.
    pub fn spelling(self, mut state: DryRun, address: i64) -> Option<Spelling> {
        let length = self.value(&mut state, self.0.spelling.as_ref()?, &[address])?;
        let text: String = state.sent.iter().map(|&(port, value)| self.0.piece(port, value)).collect::<Option<_>>()?;
        Some(Spelling { text: text.trim().chars().map(visible).collect(), length })
    }
}
