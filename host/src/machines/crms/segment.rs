//! The two procedure segments.
//!
//! A function is compiled when it is first called: until then its directory entry is too large an
//! address, so the CALL traps. To recompile one, its entry is simply made so again.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use aplm_translator::crms::{Block, Callee, Library};
use aplm_translator::syntax::{Signature, names_in};

use super::processor::{DATA_BASE, Frame, LIBRARY_BASE, PROGRAM_BASE, Processor};
use crate::source::{Failure, Source};

const DIRECTORY_WORDS: usize = 2048;
const ABSENT: u32 = 0xFFFF;
/// CALLTRACE and RTNTRACE. Each of the user's functions has them, so the state's flags decide.
const TRACED: u32 = 0b11 << 30;
const SEGMENT_FULL: Failure = Failure::WsFull("the procedure segment has no room for this");

pub fn write_library(processor: &mut Processor, library: &Library) {
    let functions = &library.functions;
    let mut address = functions.len() + 1;
    processor.set_word(LIBRARY_BASE, (address as u32) << 16);
    for (number, (_, block)) in (1..).zip(functions) {
        address += write_block(processor, LIBRARY_BASE, number, address, block);
    }
}

/// Gives the block's length.
fn write_block(processor: &mut Processor, base: usize, number: usize, address: usize, block: &Block) -> usize {
    let words = block.bytes.len() / 4;
    processor.set_word(base + number, (words << 16 | address) as u32);
    processor.set_words(base + address, &block.bytes);
    words
}

/// A function block in the user's segment.
#[derive(Default)]
pub struct Loaded {
    pub source: Arc<Source>,
    pub block: Block,
    /// For the text of `⍎` or `⎕`: the function whose labels it sees.
    pub evaluated_by: Option<Arc<Source>>,
    pub role: Role,
}

/// What becomes of an error in evaluated text.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    /// It passes to the caller.
    #[default]
    Plain,
    /// The text is the right argument of `⎕EA`, which goes on with its left.
    Guarded,
    /// The text is an answer to `⎕`, which may ask again.
    Typed,
    /// The text is a line of the job, which sees the locals of a function that has stopped.
    Line,
}

impl Loaded {
    /// Whether it is text that has no line of its own.
    pub fn is_evaluated(&self) -> bool {
        self.evaluated_by.is_some() && self.role != Role::Line
    }

    fn mentions(&self, name: &str) -> bool {
        let function = &self.source.function;
        function.header.name == name
            || function.statements.iter().any(|statement| names_in(&statement.text).any(|word| word == name))
    }
}

/// The user's segment.
#[derive(Clone)]
pub struct Segment {
    library: Arc<Library>,
    loaded: BTreeMap<u16, Arc<Loaded>>,
    /// The numbers that code may call. Running code may outlive a function, so they are never reused.
    owners: BTreeMap<u16, (String, Signature)>,
    free_word: usize,
    /// Numbers are tried from here on, so that loading takes no search.
    next_number: u16,
}

impl Segment {
    pub fn new(processor: &mut Processor, library: Arc<Library>) -> Self {
        processor.set_word(PROGRAM_BASE, (DIRECTORY_WORDS as u32) << 16);
        for number in 1..DIRECTORY_WORDS {
            processor.set_word(PROGRAM_BASE + number, ABSENT);
        }
        Self { library, loaded: BTreeMap::new(), owners: BTreeMap::new(), free_word: DIRECTORY_WORDS, next_number: 1 }
    }

    pub fn loaded(&self, function: Callee) -> Option<&Arc<Loaded>> {
        self.loaded.get(&function.0)
    }

    /// The source of each block.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.loaded.values().map(|loaded| &*loaded.source)
    }

    /// The block of a function in either segment.
    pub fn block(&self, function: Callee) -> Option<&Block> {
        let in_library = || self.library.function(function).map(|(_, block)| block);
        if function.is_alternate() { in_library() } else { self.loaded(function).map(|loaded| &loaded.block) }
    }

    pub fn owner(&self, function: Callee) -> Option<&(String, Signature)> {
        self.owners.get(&function.0)
    }

    /// The number by which code calls the function `name`.
    pub fn number_for(
        &mut self,
        processor: &mut Processor,
        name: &str,
        signature: Signature,
    ) -> Result<Callee, Failure> {
        let owner = (name.to_string(), signature);
        let known = self.owners.iter().find(|(_, other)| **other == owner).map(|(&number, _)| Callee(number));
        let function = match known {
            Some(function) => function,
            None => self.spare_number(processor)?,
        };
        self.owners.insert(function.0, owner);
        Ok(function)
    }

    pub fn spare_number(&mut self, processor: &mut Processor) -> Result<Callee, Failure> {
        let find = |segment: &Self| {
            (segment.next_number..DIRECTORY_WORDS as u16)
                .find(|number| !segment.loaded.contains_key(number) && !segment.owners.contains_key(number))
        };
        if find(self).is_none() {
            self.keep_only_running(processor);
        }
        self.next_number = find(self).ok_or(SEGMENT_FULL)?;
        Ok(Callee(self.next_number))
    }

    pub fn load(&mut self, processor: &mut Processor, function: Callee, loaded: Arc<Loaded>) -> Result<(), Failure> {
        let fits = |segment: &Self| PROGRAM_BASE + segment.free_word + loaded.block.bytes.len() / 4 <= DATA_BASE;
        if !fits(self) {
            self.keep_only_running(processor);
        }
        if !fits(self) {
            return Err(SEGMENT_FULL);
        }
        self.place(processor, function.0, loaded);
        Ok(())
    }

    fn place(&mut self, processor: &mut Processor, number: u16, loaded: Arc<Loaded>) {
        let header = PROGRAM_BASE + self.free_word;
        self.free_word += write_block(processor, PROGRAM_BASE, number.into(), self.free_word, &loaded.block);
        if !loaded.source.name().is_empty() {
            processor.set_word(header, processor.core().word(header) | TRACED);
        }
        self.loaded.insert(number, loaded);
    }

    /// Frames hold numbers and byte addresses within blocks, so the blocks are free to move.
    pub fn keep_only_running(&mut self, processor: &mut Processor) {
        let running: HashSet<_> = processor.core().frames().map(|frame| frame.function.0).collect();
        (self.free_word, self.next_number) = (DIRECTORY_WORDS, 1);
        for (number, loaded) in std::mem::take(&mut self.loaded) {
            processor.set_word(PROGRAM_BASE + usize::from(number), ABSENT);
            if running.contains(&number) {
                self.place(processor, number, loaded);
            }
        }
    }

    /// Has every function that mentions `name` compiled again. One that is running goes on with
    /// its old code, under another number.
    pub fn forget(&mut self, processor: &mut Processor, name: &str) -> Result<(), Failure> {
        let is_stale = |number: &u16| self.loaded.get(number).is_some_and(|loaded| loaded.mentions(name));
        for number in self.owners.keys().copied().filter(is_stale).collect::<Vec<_>>() {
            let running: Vec<_> = processor.core().frames().filter(|frame| frame.function.0 == number).collect();
            let retired = if running.is_empty() { None } else { Some(self.spare_number(processor)?) };
            if let (Some(loaded), Some(function)) = (self.loaded.remove(&number), retired) {
                processor.set_word(
                    PROGRAM_BASE + function.number(),
                    processor.core().word(PROGRAM_BASE + usize::from(number)),
                );
                for frame in running {
                    processor.set_frame(Frame { function, ..frame });
                }
                self.loaded.insert(function.0, loaded);
            }
            processor.set_word(PROGRAM_BASE + usize::from(number), ABSENT);
        }
        Ok(())
    }
}
