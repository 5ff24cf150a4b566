//! Simplifies a flow graph: no jump leads to a jump, and no block is cut in two for nothing.

use crate::flow::{BlockId, Exit, Operation, Routine, Value};

pub fn simplify(routine: &mut Routine) {
    thread_jumps(routine);
    let predecessors = count_predecessors(routine);
    let mut absorbed = vec![false; routine.blocks.len()];
    for &block in &routine.order {
        while let Exit::Jump(next) = routine.blocks[block].exit
            && predecessors[block] > 0
            && predecessors[next] == 1
            && !absorbed[block]
        {
            let rest = std::mem::take(&mut routine.blocks[next].operations);
            routine.blocks[block].operations.extend(rest);
            let tags = std::mem::take(&mut routine.blocks[next].tags);
            routine.blocks[block].tags.extend(tags);
            routine.blocks[block].exit = routine.blocks[next].exit.clone();
            routine.blocks[block].exit_site = routine.blocks[next].exit_site;
            absorbed[next] = true;
        }
    }
    routine.order.retain(|&block| predecessors[block] > 0 && !absorbed[block]);
}

/// Whether the operation only moves a register to itself.
pub fn is_self_move(operation: &Operation) -> bool {
    matches!(operation, Operation::Step(step) if step.passes() && !step.is_by_hand && step.destination.map(Value::from) == Some(step.a))
}

fn thread_jumps(routine: &mut Routine) {
    let mut leads_to: Vec<BlockId> = (0..routine.blocks.len()).collect();
    let end_of_chain = |leads_to: &[BlockId], mut block: BlockId| {
        while leads_to[block] != block {
            block = leads_to[block];
        }
        block
    };
    for &block in routine.order.iter().rev() {
        if let Exit::Jump(next) = routine.blocks[block].exit
            && routine.blocks[block].is_empty()
        {
            leads_to[block] = end_of_chain(&leads_to, next);
        }
    }
    for &block in &routine.order {
        for target in routine.blocks[block].exit.targets_mut() {
            *target = end_of_chain(&leads_to, *target);
        }
    }
}

/// How many edges lead into each block, from the blocks that can be reached.
fn count_predecessors(routine: &Routine) -> Vec<usize> {
    let mut predecessors = vec![0; routine.blocks.len()];
    let mut pending = vec![routine.order[0]];
    while let Some(block) = pending.pop() {
        predecessors[block] += 1;
        if predecessors[block] == 1 {
            pending.extend(routine.blocks[block].exit.targets());
        }
    }
    predecessors
}
