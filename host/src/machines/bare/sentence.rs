//! Says what an instruction does, by trying it on a copy of the engine's state.

use aplm_microcode::description::STEP_ROUTINE;

use super::described::Described;
use super::dry_run::{DryRun, End, Stores};
use crate::machines::interface::Board;

/// In the past tense, for the instruction that is about to run.
pub fn effects(board: &Board, machine: Described) -> Option<String> {
    let Board { image, engine, .. } = board;
    let (mut before, mut after) = (DryRun::new(engine), DryRun::new(engine));
    after.call_stack = engine.call_stack().into();
    let stores = Stores { words: image.words(), constants: image.constants() };
    let end = after.run(stores, engine.address(), &image.source_map().entries(STEP_ROUTINE))?;
    let (mut stored, sent) = (after.written.clone(), after.sent.len());

    let (from, to) = (machine.counter(&mut before), machine.counter(&mut after));
    let mut effects = Vec::new();
    for register in machine.registers() {
        let (old, new) = (machine.read(&mut before, register), machine.read(&mut after, register));
        // A register that moves as the counter does is the counter.
        if let Some(value) = new.filter(|_| new != old && (old, new) != (from, to)) {
            effects.push(format!("set {} to {}", register.name, both_ways(value)));
        }
    }
    // What the description has read is where registers are kept.
    stored.retain(|address, _| !before.read.contains(address));
    if let Some(first) = stored.keys().next() {
        effects.push(format!("stored {} at {first:#X}", bytes(stored.len())));
    }
    if sent > 0 {
        effects.push(format!("sent {}", bytes(sent)));
    }
    let next = from.and_then(|from| Some(from.wrapping_add(machine.spelling(DryRun::new(engine), from)?.length)));
    match (end, to) {
        (End::Halted(status), _) => effects.push(format!("halted with status {status}")),
        (End::WantsInput, _) => effects.push("read input".into()),
        (End::Arrived, Some(to)) if next != Some(to) => effects.push(format!("went to {to:#X}")),
        _ => {}
    }
    Some(match effects.split_last() {
        None => "changed nothing".into(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    })
}

fn bytes(count: usize) -> String {
    format!("{count} byte{}", if count == 1 { "" } else { "s" })
}

/// In decimal, and in hexadecimal too where that says more.
pub fn both_ways(value: i64) -> String {
    if value < 10 { value.to_string() } else { format!("{value} ({value:#X})") }
}
