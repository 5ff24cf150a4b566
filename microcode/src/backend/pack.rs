//! Merges single operations into full microwords.
//!
//! The datapath is a pipe: scale, ALU, access, bits. An intermediate value that is used once
//! needs no word of its own if it is made in stages that its user leaves idle.

use std::collections::HashMap;

use super::liveness;
use crate::flow::{Operation, Register, Routine, Step, Value};
use crate::word::{Access, Alu, Bits};

/// How far back a value's maker is sought, which keeps the pass linear.
const WINDOW: usize = 32;

pub fn pack(routine: &mut Routine) {
    for &block in &routine.order {
        propagate_copies(&mut routine.blocks[block].operations, &routine.locals);
    }
    remove_unused(routine);
    let mut mentions = HashMap::<Register, usize>::new();
    for register in
        routine.operations().flat_map(|operation| [operation.reads(), operation.writes().to_vec()]).flatten()
    {
        *mentions.entry(register).or_default() += 1;
    }
    let made_and_used_once = |register| is_intermediate(register, &routine.locals) && mentions[&register] == 2;
    for &block in &routine.order {
        let mut packed = Vec::new();
        for mut operation in std::mem::take(&mut routine.blocks[block].operations) {
            if let Operation::Step(step) = &mut operation {
                while absorb_a_maker(step, &mut packed, made_and_used_once) {}
            }
            packed.push(operation);
        }
        routine.blocks[block].operations = packed;
    }
}

fn is_intermediate(register: Register, locals: &[Option<String>]) -> bool {
    matches!(register, Register::Local(local) if locals[local].is_none())
}

/// Reads a value where it came from, in place of an intermediate copy.
fn propagate_copies(operations: &mut [Operation], locals: &[Option<String>]) {
    let mut copies = Vec::<(Value, Value)>::new();
    for operation in operations {
        for input in operation.inputs_mut() {
            *input = copies.iter().find(|(copy, _)| copy == input).map_or(*input, |&(_, original)| original);
        }
        copies.retain(|&(copy, original)| !operation.changes(copy) && !operation.changes(original));
        if let Operation::Step(step @ Step { destination: Some(copy), .. }) = *operation
            && step.passes()
            && is_intermediate(copy, locals)
        {
            copies.drain(..copies.len().saturating_sub(WINDOW));
            copies.push((copy.into(), step.a));
        }
    }
}

fn remove_unused(routine: &mut Routine) {
    let at_end = liveness::at_block_ends(routine);
    for &block in &routine.order {
        let mut live = at_end[block].clone();
        let operations = &mut routine.blocks[block].operations;
        operations.reverse();
        operations.retain(|operation| {
            let unused = matches!(operation, Operation::Step(step @ Step { destination: Some(local @ Register::Local(_)), .. })
                if !step.has_effect() && !live.contains(local));
            if !unused {
                liveness::step_back(&mut live, operation);
            }
            !unused
        });
        operations.reverse();
    }
}

/// Takes one of the steps that make `user`'s operands out of `earlier`, and into `user`.
fn absorb_a_maker(user: &mut Step, earlier: &mut Vec<Operation>, is_private: impl Fn(Register) -> bool) -> bool {
    let can_swap = user.alu.commutes() && user.scale == 0;
    let swapped = can_swap.then_some(Step { a: user.b, b: user.a, ..*user });
    for candidate in [Some(*user), swapped].into_iter().flatten() {
        for (operand, merge) in [(candidate.a, merged_on_a as fn(_, _) -> _), (candidate.b, merged_on_b)] {
            if let Value::Register(register) = operand
                && is_private(register)
                && let Some((at, maker)) = movable_maker(earlier, register)
                && let Some(merged) = merge(maker, candidate)
            {
                earlier.remove(at);
                // The word is listed under the line that does its work, or that could make it fault.
                let only_copies = candidate.passes() && candidate.destination.is_some();
                *user = Step {
                    site: if only_copies || maker.access != Access::None { maker.site } else { user.site },
                    ..merged
                };
                return true;
            }
        }
    }
    false
}

/// The step that writes `register`, if it would give the same result after all of `earlier`.
fn movable_maker(earlier: &[Operation], register: Register) -> Option<(usize, Step)> {
    let distance = earlier.iter().rev().take(WINDOW).position(|operation| operation.writes().contains(&register))?;
    let at = earlier.len() - 1 - distance;
    let Operation::Step(maker) = earlier[at] else { return None };
    let disturbs = |operation: &Operation| {
        let is_quiet = matches!(operation, Operation::Step(step) if !step.has_effect());
        let needs_order = matches!(maker.access, Access::Read | Access::Input);
        (needs_order && !is_quiet)
            || maker.access == Access::Input
            || operation.changes(maker.a)
            || operation.changes(maker.b)
    };
    (!earlier[at + 1..].iter().any(disturbs)).then_some((at, maker))
}

fn merged_on_a(maker: Step, user: Step) -> Option<Step> {
    let with_makers_alu = Step { alu: maker.alu, a: maker.a, b: maker.b, scale: maker.scale, ..user };
    match (maker.alu, maker.b, user.alu, user.b) {
        (_, _, Alu::Pass, _) if maker.only_alu() => Some(with_makers_alu),
        (_, _, Alu::Pass, _) if user.access == Access::None => {
            let bits = if maker.bits == Bits::ALL { user.bits } else { maker.bits.then(user.bits)? };
            Some(Step { access: maker.access, size: maker.size, bits, ..with_makers_alu })
        }
        (Alu::Add, Value::Constant(first), Alu::Add, Value::Constant(second))
            if maker.only_alu() && maker.scale + user.scale == 0 =>
        {
            Some(Step { b: Value::Constant(first.wrapping_add(second)), ..with_makers_alu })
        }
        _ => None,
    }
}

fn merged_on_b(maker: Step, user: Step) -> Option<Step> {
    match (maker.alu, maker.b) {
        (Alu::ShiftLeft, Value::Constant(scale @ 0..64)) if maker.only_alu() && maker.scale + user.scale == 0 => {
            Some(Step { b: maker.a, scale: scale as u8, ..user })
        }
        _ => None,
    }
}
