//! Checks that every block on the heap is held by exactly the references that it counts.

use std::collections::BTreeMap;

use super::names;
use crate::machines::interface::{Board, MachineError, MachineResult};
use crate::machines::shared::heap;

/// For a machine that has ended its job, so that only names hold anything.
pub fn audit(board: &Board) -> MachineResult<()> {
    let view = board.view();
    if view.register("stack")? != view.register("stack_base")? {
        return Err(MachineError::Corrupt("the stack is not empty".into()));
    }
    let to_descriptor = -view.constant("Value.references")?;
    let mut holders: BTreeMap<i64, i64> =
        heap::used_blocks(view)?.into_iter().map(|contents| (contents + to_descriptor, 0)).collect();
    let mut held: Vec<i64> = names::all(board)?.iter().filter_map(|name| name.binding).collect();
    for &block in holders.keys() {
        let shape = view.field(block, "Value.shape")?;
        if shape != 0 {
            held.push(shape);
        }
    }
    for block in held {
        let Some(count) = holders.get_mut(&block) else {
            return Err(MachineError::Corrupt(format!("the block at {block:#X} is held, but is free")));
        };
        *count += 1;
    }
    for (block, holders) in holders {
        let references = view.field(block, "Value.references")?;
        if holders != references || holders == 0 {
            return Err(MachineError::Corrupt(format!(
                "the block at {block:#X} counts {references} references, and has {holders}"
            )));
        }
    }
    Ok(())
}
