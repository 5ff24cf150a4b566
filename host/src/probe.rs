//! The one way into a session for a tool that watches it, or takes it back to an earlier cycle.
//!
//! The rest of this module is the plain data that [`Probe`] gives.

use std::ops::Range;

use aplm_machine::Engine;
pub use aplm_machine::Paging;
use aplm_microcode::Image;
use aplm_translator::syntax::SystemName;

use crate::error::Error;
use crate::machines::interface::{self, ELEMENTS_SHOWN, Scope};
pub use crate::machines::interface::{
    Field, HeapBlock, INTERNAL_FORM, Instruction, MachineError, Object, Panel, Position, ROWS_SHOWN, STACK, Sentence,
    Tone, is_primitive,
};
use crate::machines::{Machine, Rom};
use crate::session::{COMMANDS, Event, Session};
pub use crate::session::{Checkpoint, SLICE};
use crate::testing;
pub use crate::text::visible;
pub use crate::workspace::{Array, Element};

/// What every ROM offers. Any of it may be asked between any two cycles.
pub trait Probe: Sized {
    fn engine(&self) -> &Engine;
    fn engine_mut(&mut self) -> &mut Engine;
    fn image(&self) -> &Image;
    /// Either runs the engine until it stops, or gives it what it has stopped for; never both.
    fn advance(&mut self, limit: u64) -> Option<Event>;

    fn checkpoint(&mut self) -> Checkpoint;
    fn restore(&mut self, checkpoint: &Checkpoint);
    /// While it records, the clock and the files are asked once, and give the same after a restore.
    fn set_recording(&mut self, is_recording: bool);
    /// Drops the recorded answers that lie ahead, since the run will now go another way.
    fn forget_future(&mut self);
    /// A new session, on the ROM as its source now stands. A built-in ROM has none.
    fn reloaded(&self) -> Option<Result<Self, Error>>;

    /// The routines of microcode that each token or instruction enters.
    fn step_routines(&self) -> &'static [&'static str];
    /// Where the job has got to, if it is on a line.
    fn position(&self) -> Option<Position>;
    /// The token or instruction that is about to run. Ask at the entry of a step routine.
    fn instruction(&self) -> Option<Instruction>;
    /// What that will have done. Ask at the same moment, and finish it with the next [`result`](Self::result).
    fn sentence(&self) -> Option<Sentence>;
    /// The value that the last step left. Ask as the next starts.
    fn result(&self) -> Option<String>;
    /// Whether the step that is about to run is the system's own, and no part of the job.
    fn is_housekeeping(&self) -> bool;
    /// What one of the machine's panels shows, and what its abbreviations stand for.
    fn panel_help(&self, title: &str) -> Option<&'static str>;
    /// The line of microcode that the engine has stopped at, and the calls that led there.
    fn backtrace(&self) -> String;
    /// The titles of the machine's own panels. It may also fill in `INTERNAL_FORM` and `STACK`.
    fn panel_titles(&self) -> &'static [&'static str];
    /// Fills in the panel that has `title`. What is there when it fails is still worth showing.
    fn panel(&self, title: &str, panel: &mut Panel) -> Result<(), MachineError>;
    /// The heap, in order of address.
    fn heap(&self) -> Result<Vec<HeapBlock>, MachineError>;
    /// The fields that lie in `bytes`, and perhaps others near them.
    fn fields(&self, bytes: Range<i64>) -> Vec<Field>;

    /// What only an APL machine offers.
    fn apl(&self) -> Option<AplProbe<'_>>;
}

impl Probe for Session {
    fn engine(&self) -> &Engine {
        &self.board.engine
    }

    fn engine_mut(&mut self) -> &mut Engine {
        &mut self.board.engine
    }

    fn image(&self) -> &Image {
        &self.board.image
    }

    fn advance(&mut self, limit: u64) -> Option<Event> {
        self.run_or_serve(limit)
    }

    fn checkpoint(&mut self) -> Checkpoint {
        self.save_checkpoint()
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        self.restore_checkpoint(checkpoint);
    }

    fn set_recording(&mut self, is_recording: bool) {
        self.board.environment.set_recording(is_recording);
    }

    fn forget_future(&mut self) {
        self.board.environment.forget_future();
    }

    fn reloaded(&self) -> Option<Result<Self, Error>> {
        let path = self.rom.path.as_deref()?;
        let rom = match &self.rom.test {
            Some(test) => testing::microtest(path, &test.name, &self.rom),
            None => Rom::load(self.rom.machine, self.rom.size, Some(path)),
        };
        Some(rom.and_then(|rom| Self::new(&rom.wired_as(&self.rom), &self.options)))
    }

    fn step_routines(&self) -> &'static [&'static str] {
        self.driver.common().step_routines()
    }

    fn position(&self) -> Option<Position> {
        self.driver.common().positions(&self.board, 1).ok()?.pop()
    }

    fn instruction(&self) -> Option<Instruction> {
        self.driver.common().instruction(&self.board).ok()?
    }

    fn sentence(&self) -> Option<Sentence> {
        self.driver.common().sentence(&self.board).ok()?
    }

    fn result(&self) -> Option<String> {
        self.driver.common().result(&self.board).ok()?
    }

    fn is_housekeeping(&self) -> bool {
        self.driver.common().is_housekeeping(&self.board)
    }

    fn panel_help(&self, title: &str) -> Option<&'static str> {
        self.driver.common().panel_help(title)
    }

    fn backtrace(&self) -> String {
        self.board.view().backtrace()
    }

    fn panel_titles(&self) -> &'static [&'static str] {
        self.driver.common().panel_titles()
    }

    fn panel(&self, title: &str, panel: &mut Panel) -> Result<(), MachineError> {
        self.driver.common().panel(&self.board, title, panel)
    }

    fn heap(&self) -> Result<Vec<HeapBlock>, MachineError> {
        self.driver.common().heap(&self.board)
    }

    fn fields(&self, bytes: Range<i64>) -> Vec<Field> {
        self.driver.common().fields(&self.board, bytes).unwrap_or_default()
    }

    fn apl(&self) -> Option<AplProbe<'_>> {
        Some(AplProbe { machine: self.rom.machine, driver: self.driver.apl()?, board: &self.board })
    }
}

/// Reads the workspace of an APL machine.
#[derive(Clone, Copy)]
pub struct AplProbe<'a> {
    pub machine: Machine,
    driver: &'a dyn interface::AplDriver,
    board: &'a interface::Board,
}

impl AplProbe<'_> {
    /// The names that stand for something, as the running function sees them.
    pub fn objects(self) -> Vec<(String, Object)> {
        self.driver.objects(self.board, Scope::Visible).unwrap_or_default()
    }

    /// The value of an [`Object::Variable`], with at most `most` of its elements.
    pub fn array(self, variable: i64, most: usize) -> Option<Array> {
        self.driver.array(self.board, variable, most).ok()
    }

    /// The same on one line.
    pub fn summary(self, variable: i64) -> String {
        interface::summary(self.driver.array(self.board, variable, ELEMENTS_SHOWN))
    }

    /// Whether the machine is only clearing up after an error that has already happened.
    pub fn is_clearing_up(self) -> bool {
        self.driver.is_clearing_up()
    }
}

/// The system names, and the system commands with their `)`.
pub fn system_words() -> impl Iterator<Item = String> {
    SystemName::spellings().map(String::from).chain(COMMANDS.map(|(name, ..)| format!("){name}")))
}
