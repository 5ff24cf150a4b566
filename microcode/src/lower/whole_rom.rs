//! Assembles `words { }` that are a whole ROM. Each line is the word at the next address.

use std::collections::{BTreeMap, HashMap};

use super::builder::Builder;
use super::program::Program;
use super::word_fields::Bus;
use super::words::Labels;
use crate::diagnostic::{Result, Span};
use crate::flow::{Register, SiteId, Value};
use crate::limits::control_store_full;
use crate::modules::ItemId;
use crate::syntax::tree::{Action, Part, WordLine};
use crate::word::{CONTROL_STORE_WORDS, Operand, Sequence, Word};

#[derive(Default)]
pub struct WholeRom {
    pub words: Vec<(u128, SiteId)>,
    /// Those that are names and not addresses. Tools take them for routines.
    pub labels: BTreeMap<u16, String>,
}

/// Where an operand finds each value: the last place in the constant store that has it.
pub fn constant_pool(constants: &[i64]) -> HashMap<i64, u16> {
    constants.iter().copied().zip(0..).collect()
}

impl<'a> Program<'a> {
    pub fn whole_rom(&mut self, item: ItemId, lines: &'a [WordLine]) -> Result<WholeRom> {
        let (labels, mut pool) = (Labels::of(lines)?, constant_pool(&self.constants));
        let mut builder = Builder::new(self, item);
        builder.is_whole_rom = true;
        let mut rom = WholeRom::default();
        for line in lines {
            match line {
                WordLine::Label(name) if is_address(&name.text) => {}
                WordLine::Label(name) => drop(rom.labels.insert(rom.words.len() as u16, name.text.clone())),
                WordLine::Word(_, span) if rom.words.len() == CONTROL_STORE_WORDS => {
                    return Err(control_store_full(*span));
                }
                WordLine::Word(parts, span) => {
                    rom.words.push((builder.encoded(parts, &labels, &mut pool, *span)?, builder.site(*span)));
                }
            }
        }
        Ok(rom)
    }
}

fn is_address(label: &str) -> bool {
    label.len() == 4 && label.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'))
}

fn number(register: Register) -> u8 {
    match register {
        Register::Fixed(number) | Register::Global(number) => number,
        Register::Local(_) => unreachable!("a whole ROM has no locals"),
    }
}

impl<'a> Builder<'_, 'a> {
    fn encoded(
        &mut self,
        parts: &'a [Part],
        labels: &Labels,
        pool: &mut HashMap<i64, u16>,
        span: Span,
    ) -> Result<u128> {
        if let [Part::Raw(high, low)] = parts {
            return Ok((u128::from(self.constant(high)? as u64) << 64) | u128::from(self.constant(low)? as u64));
        }
        let fields = self.word_fields(parts, span)?;
        let (sequence, target) = match fields.action {
            Some(action) => self.sequence(action, labels, span)?,
            None => (Sequence::Next, 0),
        };
        let target = u16::try_from(target)
            .map_err(|_| span.problem(format!("{target} is not an address"), "TARGET has 16 bits"))?;
        let mut operand = |bus| -> Result<Operand> {
            Ok(match bus {
                Bus::Stored(address) => Operand::Constant(address),
                Bus::Value(Value::Register(register)) => Operand::Register(number(register)),
                Bus::Value(Value::Constant(value)) => Operand::Constant(self.program.pooled(pool, value, span)?),
            })
        };
        let word = Word {
            alu: fields.alu.alu,
            a: operand(fields.alu.a)?,
            b: operand(fields.alu.b)?,
            scale: fields.alu.scale,
            access: fields.access,
            size: fields.size,
            bits: fields.bits,
            destination: fields.destination.map(number),
            c: operand(fields.c)?,
            condition: fields.condition,
            sequence,
            target,
        };
        Ok(word.encode())
    }

    fn sequence(&mut self, action: &'a Action, labels: &Labels, span: Span) -> Result<(Sequence, i64)> {
        let address = |label| labels.find(label).map(|at| at as i64);
        Ok(match action {
            Action::Jump(label) => (Sequence::Jump, address(label)?),
            Action::Call(label) => (Sequence::Call, address(label)?),
            Action::Unwind(label) => (Sequence::Unwind, address(label)?),
            Action::Return => (Sequence::Return, 0),
            Action::Halt(_) => (Sequence::Halt, 0),
            Action::DispatchAt(table, _) => (Sequence::Dispatch, self.constant(table)?),
            Action::DispatchTo(_, targets) => {
                let table = targets.iter().map(address).collect::<Result<Vec<_>>>()?;
                (Sequence::Dispatch, self.program.store_constants(&table, span)?)
            }
        })
    }
}
