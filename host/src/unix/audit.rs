//! Checks that every item on the heap is held by exactly the references that it counts.

use std::collections::BTreeMap;

use super::memory;
use crate::compiled::Catalogue;
use crate::heap;
use crate::symbols::{Reading, View};

/// For a machine that has ended its job, so that only names hold anything.
pub fn audit(view: View, catalogue: &Catalogue) -> Reading<()> {
    let (stack, word) = (view.register("stak")?, view.constant("ADDRESS_BYTES")?);
    if view.register("sp")? != stack || view.register("staktop")? + word - stack != view.constant("STKS")? * word {
        return Err("the stack has not been reset".into());
    }
    let mut blocks = heap::used_blocks(view)?;
    blocks.remove(&stack).then_some(()).ok_or("the stack is in a free block")?;
    let mut holders: BTreeMap<i64, i64> = blocks.into_iter().map(|item| (item, 0)).collect();
    for (number, name) in catalogue.names().spellings().iter().enumerate() {
        let item = view.field(memory::entry(view, number)?, "Nlist.itemp")?;
        if item == 0 {
            continue;
        }
        *holders.get_mut(&item).ok_or_else(|| format!("the item of {name} is free"))? += 1;
        if view.field(item, "Item.type")? == view.constant("IN")? {
            return Err(format!("the numbers of {name} are not reals"));
        }
    }
    for (item, holders) in holders {
        let references = view.field(item, "Item.references")?;
        if holders != references || holders == 0 {
            return Err(format!("the item at {item:#X} counts {references} references, and has {holders}"));
        }
    }
    Ok(())
}
