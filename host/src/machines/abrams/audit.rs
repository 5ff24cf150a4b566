//! Checks that every descriptor and value array has exactly the references that it counts.

use std::collections::BTreeMap;

use super::descriptors;
use super::registers::{self, Stack};
use crate::machines::interface::{MachineError, MachineResult, View};
use crate::machines::shared::heap;

/// For a machine that has ended its job, so that only names hold anything.
pub fn audit(view: View) -> MachineResult<()> {
    for stack in Stack::ALL {
        if !stack.top_down(view, 1)?.is_empty() {
            return Err(MachineError::Corrupt("a stack is not empty".into()));
        }
    }
    let all = descriptors::all(view, usize::MAX)?;
    if all.last().map_or(view.register("stack")?, |last| last.bytes.end) != view.register("stack_base")? {
        return Err(MachineError::Corrupt("the descriptors do not fill the top of memory".into()));
    }
    let live: Vec<_> = all.iter().filter(|descriptor| descriptor.references != 0).collect();
    let names = (0..view.register("names")? as usize).map(|name| registers::named(view, name));
    let held = names.collect::<MachineResult<Vec<_>>>()?.into_iter().filter_map(|entry| entry.held());
    check("descriptor", live.iter().map(|descriptor| (descriptor.bytes.start, descriptor.references)).collect(), held)?;

    let count = |values| Ok((values, view.field(values, "Values.sharers")?));
    let counts = heap::used_blocks(view)?.into_iter().map(count).collect::<MachineResult<_>>()?;
    check("value array", counts, live.iter().map(|descriptor| descriptor.values).filter(|&values| values != 0))
}

fn check(what: &str, counts: BTreeMap<i64, i64>, held: impl Iterator<Item = i64>) -> MachineResult<()> {
    let mut holders = BTreeMap::new();
    for address in held {
        *holders.entry(address).or_insert(0) += 1;
    }
    for address in counts.keys().chain(holders.keys()) {
        let (counted, found) = (counts.get(address), holders.get(address));
        if counted != found {
            let [counted, found] = [counted, found].map(|number| number.unwrap_or(&0));
            return Err(MachineError::Corrupt(format!(
                "the {what} at {address:#X} counts {counted} references, and has {found}"
            )));
        }
    }
    Ok(())
}
