//! Gives each local a register, by colouring a graph of conflicts.
//!
//! There is no recursion, so nothing is ever saved: a local that lives across a call simply
//! avoids every register that the callee, or anything it calls, may change.

use std::collections::{BTreeMap, BTreeSet};

use super::{liveness, tidy};
use crate::diagnostic::Result;
use crate::flow::{Operation, Register, Routine, Step, Value};
use crate::lower::Program;
use crate::modules::ItemId;

/// Where a routine takes and gives its values, and which registers it may change.
pub struct Signature {
    parameters: Vec<Register>,
    results: Vec<Register>,
    changed: BTreeSet<u8>,
}

pub struct Allocation {
    pub signature: Signature,
    /// The register of each local.
    pub registers: Vec<u8>,
}

/// Locals that will share a register are one node, filed under one of them.
#[derive(Clone, Default)]
struct Node {
    conflicts: BTreeSet<usize>,
    forbidden: BTreeSet<u8>,
    preferred: Vec<u8>,
    merged_into: Option<usize>,
}

struct Graph(Vec<Node>);

/// Allocates `routine`, and drops the copies that this makes needless.
pub fn allocate(
    routine: &mut Routine,
    callees: &BTreeMap<ItemId, Signature>,
    program: &Program,
    item: ItemId,
) -> Result<Allocation> {
    pass_through_registers(routine, callees);
    let mut graph = Graph::of(routine, callees);
    graph.merge_copies(routine);
    let registers = graph.colour(program.lowest_global).ok_or_else(|| {
        let name = &program.modules.items[item].name;
        let hint = format!(
            "it shares {} registers with the routines it calls; keep some values in memory",
            program.lowest_global
        );
        name.span.problem(format!("too many live registers in `{}`", name.text), hint)
    })?;

    let fixed = |register: Register| {
        if let Register::Local(local) = register { Register::Fixed(registers[local]) } else { register }
    };
    for block in &mut routine.blocks {
        block.operations.retain(|operation| {
            let Operation::Step(mut step) = *operation else { return true };
            step.destination = step.destination.map(fixed);
            step.a = if let Value::Register(register) = step.a { fixed(register).into() } else { step.a };
            !tidy::is_idle(&Operation::Step(step))
        });
    }
    let mut changed: BTreeSet<u8> = registers.iter().copied().collect();
    changed.extend(routine.calls().flat_map(|(callee, _)| &callees[&callee].changed));
    let [parameters, results] =
        [&routine.parameters, &routine.results].map(|locals| locals.iter().copied().map(fixed).collect());
    Ok(Allocation { signature: Signature { parameters, results, changed }, registers })
}

/// Copies each call's arguments into the callee's registers, and its results out of them.
fn pass_through_registers(routine: &mut Routine, callees: &BTreeMap<ItemId, Signature>) {
    let at_end = liveness::at_block_ends(routine);
    for &block in &routine.order {
        let mut live = at_end[block].clone();
        let mut reversed = Vec::new();
        for operation in routine.blocks[block].operations.drain(..).rev() {
            if let Operation::Call { callee, ref arguments, ref results, site } = operation {
                let copy = |to, from| Operation::Step(Step::copy(to, from, site));
                let Signature { parameters, results: given, .. } = &callees[&callee];
                let used = results.iter().zip(given).filter(|(result, _)| live.contains(result));
                reversed.extend(used.map(|(&to, &from)| copy(to, from.into())).rev());
                let passed = parameters.iter().copied().map(Value::from).collect();
                reversed.push(Operation::Call { callee, arguments: passed, results: given.clone(), site });
                reversed.extend(parameters.iter().zip(arguments).map(|(&to, &from)| copy(to, from)).rev());
            } else {
                reversed.push(operation.clone());
            }
            liveness::step_back(&mut live, &operation);
        }
        reversed.reverse();
        routine.blocks[block].operations = reversed;
    }
}

/// The two registers of a plain copy.
fn copied(operation: &Operation) -> Option<(Register, Register)> {
    match *operation {
        Operation::Step(step @ Step { destination: Some(to), a: Value::Register(from), .. }) if step.passes() => {
            Some((to, from))
        }
        _ => None,
    }
}

impl Graph {
    fn of(routine: &Routine, callees: &BTreeMap<ItemId, Signature>) -> Self {
        let mut graph = Self(vec![Node::default(); routine.locals.len()]);
        let at_end = liveness::at_block_ends(routine);
        for &block in &routine.order {
            let mut live = at_end[block].clone();
            for operation in routine.blocks[block].operations.iter().rev() {
                // A copy and its original hold the same value, so they may share.
                let original = copied(operation).map(|(_, from)| from);
                for &survivor in live.iter().filter(|&&survivor| Some(survivor) != original) {
                    for &written in operation.writes() {
                        graph.separate(written, survivor);
                    }
                    if let (Operation::Call { callee, .. }, Register::Local(local)) = (operation, survivor) {
                        graph.0[local].forbidden.extend(&callees[callee].changed);
                    }
                }
                liveness::step_back(&mut live, operation);
            }
        }
        for group in [&routine.parameters, &routine.results] {
            for &one in group {
                for &other in group {
                    graph.separate(one, other);
                }
            }
        }
        graph
    }

    fn separate(&mut self, one: Register, other: Register) {
        match (one, other) {
            (Register::Local(one), Register::Local(other)) if one != other => {
                self.0[one].conflicts.insert(other);
                self.0[other].conflicts.insert(one);
            }
            (Register::Local(local), Register::Fixed(fixed)) | (Register::Fixed(fixed), Register::Local(local)) => {
                self.0[local].forbidden.insert(fixed);
            }
            _ => {}
        }
    }

    fn node(&self, mut local: usize) -> usize {
        while let Some(other) = self.0[local].merged_into {
            local = other;
        }
        local
    }

    fn merge_copies(&mut self, routine: &Routine) {
        for copy in routine.operations().filter_map(copied) {
            match copy {
                (Register::Local(to), Register::Local(from)) => self.merge(self.node(to), self.node(from)),
                (Register::Local(local), Register::Fixed(fixed)) | (Register::Fixed(fixed), Register::Local(local)) => {
                    let node = self.node(local);
                    self.0[node].preferred.push(fixed);
                }
                _ => {}
            }
        }
    }

    fn merge(&mut self, kept: usize, gone: usize) {
        if kept == gone || self.0[kept].conflicts.contains(&gone) {
            return;
        }
        let node = std::mem::replace(&mut self.0[gone], Node { merged_into: Some(kept), ..Node::default() });
        for neighbour in node.conflicts {
            self.0[neighbour].conflicts.remove(&gone);
            self.separate(Register::Local(kept), Register::Local(neighbour));
        }
        self.0[kept].forbidden.extend(node.forbidden);
        self.0[kept].preferred.extend(node.preferred);
    }

    /// A register below `limit` for every local. Those with a preference choose first.
    fn colour(&self, limit: u8) -> Option<Vec<u8>> {
        let mut colours = vec![None; self.0.len()];
        for settle_for_any in [false, true] {
            for (at, node) in self.0.iter().enumerate().filter(|(_, node)| node.merged_into.is_none()) {
                if colours[at].is_some() {
                    continue;
                }
                let taken: BTreeSet<u8> = node.conflicts.iter().filter_map(|&other| colours[other]).collect();
                let others = if settle_for_any { 0..limit } else { 0..0 };
                let mut choices = node.preferred.iter().copied().chain(others);
                colours[at] = choices.find(|choice| !taken.contains(choice) && !node.forbidden.contains(choice));
            }
        }
        (0..self.0.len()).map(|local| colours[self.node(local)]).collect()
    }
}
