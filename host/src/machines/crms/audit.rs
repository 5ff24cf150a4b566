//! Checks array storage: its tags, its ring, and every reference count.

use std::collections::{BTreeMap, BTreeSet};

use aplm_translator::crms::Descriptor;

use super::processor::{Core, Division, State};
use crate::machines::interface::{MachineError, MachineResult};

/// Each block of array storage but the dummy, in order.
pub fn blocks(core: Core, division: Division) -> impl Iterator<Item = u16> {
    let following = move |&block: &u16| {
        let head = core.block(block);
        block
            .checked_add(head.size.max(1))?
            .checked_add(if head.is_free { 0 } else { head.slop })
            .filter(|&next| next < division.dummy)
    };
    std::iter::successors(Some(division.storage), following)
}

pub fn audit(core: Core, division: Division) -> MachineResult<()> {
    let mut holders = BTreeMap::<u16, u16>::new();
    let frame_words: BTreeSet<_> = core.frames().flat_map(|frame| [frame.lbase, frame.lbase.wrapping_add(1)]).collect();
    let stack =
        (0..=core.state(State::Ltop)).filter(|cell| !frame_words.contains(cell)).map(|cell| core.stack_address(cell));
    for cell in (8..division.storage.into()).chain(stack) {
        if let Descriptor::Array(array) = core.data(cell) {
            *holders.entry(array).or_default() += 1;
        }
    }
    let (mut free, mut follows_free, mut end) = (BTreeSet::from([division.dummy]), false, 0);
    for block in blocks(core, division) {
        let head = core.block(block);
        end = block.saturating_add(head.size).saturating_add(if head.is_free { 0 } else { head.slop });
        let is_sound = if head.is_free {
            !follows_free && core.block(end - 1).size == head.size
        } else {
            head.follows_free == follows_free
        };
        if !is_sound || head.size < 3 {
            return Err(MachineError::Corrupt(format!("the tags of the block at {block} are wrong")));
        }
        let held = holders.remove(&block).unwrap_or(0);
        if head.is_free && held == 0 {
            free.insert(block);
        } else if head.is_free || held == 0 || held != head.second_word.0 {
            return Err(MachineError::Corrupt(format!(
                "the block at {block} counts {} references, and has {held}",
                head.second_word.0
            )));
        }
        follows_free = head.is_free;
    }
    if end != division.dummy || core.block(end).follows_free != follows_free || !holders.is_empty() {
        return Err(MachineError::Corrupt("the blocks do not fill array storage".into()));
    }
    let is_linked = |block: u16| core.block(core.block(block).second_word.0).second_word.1 == block;
    if core.free_ring().collect::<BTreeSet<_>>() != free || !free.into_iter().all(is_linked) {
        return Err(MachineError::Corrupt("the free ring does not hold exactly the free blocks".into()));
    }
    Ok(())
}
