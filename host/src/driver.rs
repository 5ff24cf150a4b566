//! What a session needs from the host's side of each machine.

use std::sync::Arc;

use aplm_machine::{Engine, Memory};
use aplm_translator::Charset;
use aplm_translator::syntax::Header;

use crate::folder::Folder;
use crate::inspect::Inspector;
use crate::outside::Outside;
use crate::source::Source;
use crate::symbols::{Reading, View};
use crate::{AplError, Error, Event, Form, Rom};

pub const NAME_IN_USE: &str = "DEFN ERROR: a variable has this name";
pub const NOT_IN_DIALECT: &str = "DEFN ERROR: only the crms machine has arguments by reference or in brackets";

/// The engine, and what every driver needs beside it.
pub struct Link {
    pub rom: Rom,
    pub engine: Engine,
    pub charset: Charset,
    pub outside: Outside,
    /// What has been printed, and not yet taken.
    pub printed: String,
}

impl Link {
    pub fn new(rom: &Rom, memory_bytes: usize, charset: Charset) -> Result<Self, Error> {
        let refused = |cause| Error::Unusable(format!("cannot have a workspace of {}: {cause}", rom.size));
        let engine = rom.engine(Memory::new(memory_bytes).map_err(refused)?);
        Ok(Self {
            rom: rom.clone(),
            engine,
            charset,
            outside: Outside::new(Folder(".".into())),
            printed: String::new(),
        })
    }

    pub fn view(&self) -> View<'_> {
        View { image: &self.rom.image, engine: &self.engine }
    }

    pub fn send_number(&mut self, port: u8, number: u32) {
        self.engine.supply(port, &number.to_be_bytes());
    }

    pub fn send_text(&mut self, port: u8, codes: &[u8]) {
        self.send_number(port, codes.len() as u32);
        self.engine.supply(port, codes);
    }
}

/// How a line of the job is to be taken.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Run,
    /// At a terminal, where a machine may suspend a function that fails.
    RunTyped,
    Translate,
}

/// The host's side of one machine. Whatever it is given, it acts on when the engine next runs.
///
/// The debugger goes back by restoring a clone, and runs the same cycles again. So a driver must
/// be cheap to clone, must reach the world only through `Link::outside`, and must not let the
/// order of a hash table show.
pub trait Driver: Inspector + dyn_clone::DynClone {
    /// Takes what the engine has sent, as ports and bytes. A report may be cut anywhere.
    fn receive(&mut self, link: &mut Link, sent: &[(u8, u8)]) -> Reading<()>;
    /// The engine waits on `port`. Either lets it go on, or gives the event that the session needs.
    /// After an error, the next event is `Ready`.
    fn serve(&mut self, link: &mut Link, port: u8) -> Reading<Option<Event>>;
    /// Takes a line for `⎕` or `⍞`, or the end of the input.
    fn answer(&mut self, link: &mut Link, typed: Option<&str>);
    /// Has what is running end soon, with the error INTERRUPT.
    fn interrupt(&mut self, link: &mut Link);

    /// Takes a line of the job. This and the next three come only after `Ready`.
    fn execute(&mut self, link: &mut Link, line: Arc<Source>, manner: Manner) -> Result<(), AplError>;
    fn define(&mut self, link: &mut Link, function: Arc<Source>) -> Result<(), AplError>;
    fn erase(&mut self, link: &mut Link, name: &str);
    /// Abandons any suspended functions, and frees whatever only the last line needed.
    fn clear_stack(&mut self, link: &mut Link);

    /// Whether the machine has functions with such a header.
    fn allows(&self, header: &Header) -> bool {
        header.bracketed.is_empty() && header.signature().by_reference == [false; 2]
    }
    /// Whether a number from a workspace file keeps its value on this machine.
    fn holds(&self, _literal: &str) -> bool {
        true
    }
    /// Whether assigning to several elements of a vector takes no more room.
    fn assigns_in_place(&self) -> bool {
        true
    }

    /// The internal form of the last line or function, and the errors that running it would meet.
    fn take_translation(&mut self, link: &mut Link, form: Form) -> Reading<(String, Vec<AplError>)>;
    /// What ends a listing of the whole job.
    fn closing_listing(&self, _link: &Link) -> Reading<String> {
        Ok(String::new())
    }
    /// Checks, between jobs, that storage is sound and that nothing has leaked.
    fn audit(&self, link: &Link) -> Reading<()>;
}

dyn_clone::clone_trait_object!(Driver);
