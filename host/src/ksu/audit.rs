//! Checks that every block on the heap is held by exactly the references that it counts.

use std::collections::BTreeMap;

use super::names;
use crate::driver::Link;
use crate::heap;
use crate::symbols::Reading;

/// For a machine that has ended its job, so that only names hold anything.
pub fn audit(link: &Link) -> Reading<()> {
    let view = link.view();
    if view.register("stack")? != view.register("stack_base")? {
        return Err("the stack is not empty".into());
    }
    let to_descriptor = -view.constant("Value.references")?;
    let mut holders: BTreeMap<i64, i64> =
        heap::used_blocks(view)?.into_iter().map(|contents| (contents + to_descriptor, 0)).collect();
    let mut held: Vec<i64> = names::all(link)?.iter().filter_map(|name| name.binding).collect();
    for &block in holders.keys() {
        held.extend(Some(view.field(block, "Value.shape")?).filter(|&shape| shape != 0));
    }
    for block in held {
        *holders.get_mut(&block).ok_or_else(|| format!("the block at {block:#X} is held, but is free"))? += 1;
    }
    for (block, holders) in holders {
        let references = view.field(block, "Value.references")?;
        if holders != references || holders == 0 {
            return Err(format!("the block at {block:#X} counts {references} references, and has {holders}"));
        }
    }
    Ok(())
}
