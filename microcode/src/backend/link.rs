//! Places routines in the control store, and encodes their words.

use std::collections::{BTreeMap, HashMap};

use super::schedule::{Code, Slot};
use crate::diagnostic::Result;
use crate::flow::{Control, Register, SiteId, Value};
use crate::limits::control_store_full;
use crate::lower::{Program, WholeRom};
use crate::modules::ItemId;
use crate::word::{CONTROL_STORE_WORDS, Operand, Sequence, Word};

#[derive(Default)]
pub struct Linked {
    pub words: Vec<u128>,
    /// Where each word comes from, and the locals on its A, B and C buses and as its destination.
    pub origins: Vec<(SiteId, [Option<String>; 4])>,
    pub parameters: BTreeMap<u16, Vec<(u8, String)>>,
    pub tags: Vec<(u16, String)>,
    pub addresses: BTreeMap<ItemId, usize>,
    /// The calls that share a word with an earlier statement.
    pub calls: Vec<(u16, SiteId)>,
    /// What stands for routines in a ROM that is all words.
    pub labels: BTreeMap<u16, String>,
    /// Where each constant operand is in the constant store.
    constant_pool: HashMap<i64, u16>,
}

/// Links `entries` and everything they call. The first entry is at address 0.
pub fn link(
    program: &mut Program,
    routines: &BTreeMap<ItemId, Code>,
    entries: &[ItemId],
    handler: Option<ItemId>,
) -> Result<Linked> {
    let mut linked = Linked::default();
    let mut pending: Vec<_> = entries.iter().copied().chain(handler).rev().collect();
    let mut placed = Vec::new();
    let mut free = 0;
    while let Some(item) = pending.pop() {
        if linked.addresses.contains_key(&item) {
            continue;
        }
        let slots = &routines[&item].slots;
        linked.addresses.insert(item, free);
        placed.push(item);
        free += slots.len();
        if free > CONTROL_STORE_WORDS {
            return Err(control_store_full(program.modules.items[item].name.span));
        }
        for slot in slots.iter().rev() {
            if let Control::Call(callee) = slot.control {
                pending.push(callee);
            }
        }
    }
    let handler = handler.map_or(0, |handler| linked.addresses[&handler]);
    for item in placed {
        let base = linked.addresses[&item];
        linked.parameters.insert(base as u16, routines[&item].parameters.clone());
        linked.tags.extend(routines[&item].tags.iter().map(|(slot, name)| ((base + slot) as u16, name.clone())));
        for slot in &routines[&item].slots {
            linked.append(program, &routines[&item], slot, base, handler)?;
        }
    }
    Ok(linked)
}

impl From<WholeRom> for Linked {
    fn from(rom: WholeRom) -> Self {
        let (words, origins) = rom.words.into_iter().map(|(word, site)| (word, (site, Default::default()))).unzip();
        Self { words, origins, labels: rom.labels, ..Self::default() }
    }
}

impl Linked {
    fn append(&mut self, program: &mut Program, code: &Code, slot: &Slot, base: usize, handler: usize) -> Result<()> {
        let Slot { step, condition, control, control_site } = slot;
        if matches!(control, Control::Call(_)) && *control_site != step.site {
            self.calls.push((self.words.len() as u16, *control_site));
        }
        let span = program.sites[step.site].span;
        let name = |value| {
            if let Some(Value::Register(Register::Local(local))) = value { code.locals[local].1.clone() } else { None }
        };
        self.origins
            .push((step.site, [Some(step.a), Some(step.b), Some(step.c), step.destination.map(Value::from)].map(name)));
        let (sequence, target) = match control {
            Control::Next | Control::Undefined => (Sequence::Next, 0),
            Control::Jump(block) => (Sequence::Jump, base + code.starts[*block]),
            Control::Dispatch(table) => {
                let addresses: Vec<_> = table.iter().map(|&block| (base + code.starts[block]) as i64).collect();
                (Sequence::Dispatch, program.store_constants(&addresses, span)? as usize)
            }
            Control::Call(callee) => (Sequence::Call, self.addresses[callee]),
            Control::Return => (Sequence::Return, 0),
            Control::Raise => (Sequence::Unwind, handler),
            Control::Halt => (Sequence::Halt, 0),
        };
        let mut operand = |value| -> Result<Operand> {
            Ok(match value {
                Value::Register(register) => Operand::Register(code.number(register)),
                Value::Constant(constant) => {
                    Operand::Constant(program.pooled(&mut self.constant_pool, constant, span)?)
                }
            })
        };
        let word = Word {
            alu: step.alu,
            a: operand(step.a)?,
            b: operand(step.b)?,
            scale: step.scale,
            access: step.access,
            size: step.size,
            bits: step.bits,
            destination: step.destination.map(|register| code.number(register)),
            c: operand(step.c)?,
            condition: *condition,
            sequence,
            target: target as u16,
        };
        self.words.push(if *control == Control::Undefined { word.encode_undefined() } else { word.encode() });
        Ok(())
    }
}
