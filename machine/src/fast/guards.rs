//! What host code is made for. Code is flushed when that no longer suits the engine.

use std::collections::BTreeSet;

use crate::datapath::Datapath;
use crate::register_file::Select;

/// A debugger sets and clears the same stops again and again, so none is dropped.
#[derive(Default)]
pub struct Guards {
    /// Every word that has had a breakpoint.
    pub words: BTreeSet<u16>,
    /// The flag of every kind of access that has been watched.
    pub flags: u8,
    pub key: Option<Select>,
    /// Whether a write marks its page as dirty.
    pub marks_pages: bool,
    pub memory_bytes: usize,
}

impl Guards {
    /// Takes in these breakpoints. Says whether any is new.
    pub fn add_breakpoints(&mut self, breakpoints: &BTreeSet<u16>) -> bool {
        let known = self.words.len();
        self.words.extend(breakpoints);
        self.words.len() > known
    }

    /// Takes in the watches and the memory that the datapath has now. Says whether anything has changed.
    pub fn adapt_to(&mut self, Datapath { watchpoints, memory, .. }: &Datapath) -> bool {
        let before = (self.flags, self.key, self.marks_pages, self.memory_bytes);
        self.flags |= watchpoints.flags;
        (self.key, self.marks_pages, self.memory_bytes) = (watchpoints.key, memory.wants_marks, memory.bytes().len());
        before != (self.flags, self.key, self.marks_pages, self.memory_bytes)
    }
}
