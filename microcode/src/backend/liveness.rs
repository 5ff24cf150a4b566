//! Which registers hold a value that is still needed. Globals always do, and are left out.

use std::collections::BTreeSet;

use crate::flow::{Exit, Operation, Register, Routine};

pub type Live = BTreeSet<Register>;

/// Turns what is live after `operation` into what is live before it.
pub fn step_back(live: &mut Live, operation: &Operation) {
    for register in operation.writes() {
        live.remove(register);
    }
    live.extend(operation.reads().into_iter().filter(|register| !matches!(register, Register::Global(_))));
}

/// What is live at the end of each block.
pub fn at_block_ends(routine: &Routine) -> Vec<Live> {
    let mut at_start = vec![Live::new(); routine.blocks.len()];
    let mut at_end = at_start.clone();
    let mut changed = true;
    while changed {
        changed = false;
        for &id in routine.order.iter().rev() {
            let block = &routine.blocks[id];
            let mut live: Live = match block.exit {
                Exit::Return => routine.results.iter().copied().collect(),
                _ => block.exit.targets().iter().flat_map(|&target| &at_start[target]).copied().collect(),
            };
            at_end[id] = live.clone();
            for operation in block.operations.iter().rev() {
                step_back(&mut live, operation);
            }
            changed |= live != at_start[id];
            at_start[id] = live;
        }
    }
    at_end
}
