//! Checks that every item on the heap is held by exactly the references that it counts.

use std::collections::BTreeMap;

use super::memory;
use crate::machines::interface::{MachineError, MachineResult, View};
use crate::machines::shared::compiled::Catalogue;
use crate::machines::shared::heap;

/// For a machine that has ended its job, so that only names hold anything.
pub fn audit(view: View, catalogue: &Catalogue) -> MachineResult<()> {
    let (stack, word) = (view.register("stak")?, view.constant("ADDRESS_BYTES")?);
    if view.register("sp")? != stack || view.register("staktop")? + word - stack != view.constant("STKS")? * word {
        return Err(MachineError::Corrupt("the stack has not been reset".into()));
    }
    let mut blocks = heap::used_blocks(view)?;
    if !blocks.remove(&stack) {
        return Err(MachineError::Corrupt("the stack is in a free block".into()));
    }
    let mut holders: BTreeMap<i64, i64> = blocks.into_iter().map(|item| (item, 0)).collect();
    for (number, name) in catalogue.names().spellings().iter().enumerate() {
        let item = view.field(memory::entry(view, number)?, "Nlist.itemp")?;
        if item == 0 {
            continue;
        }
        let Some(count) = holders.get_mut(&item) else {
            return Err(MachineError::Corrupt(format!("the item of {name} is free")));
        };
        *count += 1;
        if view.field(item, "Item.type")? == view.constant("IN")? {
            return Err(MachineError::Corrupt(format!("the numbers of {name} are not reals")));
        }
    }
    for (item, holders) in holders {
        let references = view.field(item, "Item.references")?;
        if holders != references || holders == 0 {
            return Err(MachineError::Corrupt(format!(
                "the item at {item:#X} counts {references} references, and has {holders}"
            )));
        }
    }
    Ok(())
}
