//! One machine with one workspace. A session does no input or output itself: its owner runs it,
//! and answers the event that stops it.

use aplm_machine::{Counts, Stop};
use aplm_translator::standard_spelling;

use crate::driver::{Driver, Link};
use crate::job::Line;
use crate::symbols::Reading;
use crate::{AplError, Error, Rom};

/// In characters. It bounds what one line can cost.
const LONGEST_LINE: usize = 1_000_000;

/// Why [`Session::run`] returned.
#[derive(Debug)]
pub enum Event {
    /// The cycle count reached the limit.
    Limit,
    /// The machine wants the next line of the job.
    Ready,
    /// `⎕` or `⍞` wants a line.
    WantsInput,
    /// A statement failed. The machine has cleared its stack, and can go on.
    Error(AplError),
    /// The engine cannot go on. The text says why, and names the line of microcode.
    Fault(String),
}

/// How a translation is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// With the source and the meaning of each part.
    Annotated,
    /// Only the bytes.
    Hex,
}

/// A machine with a workspace.
pub struct Session {
    link: Link,
    driver: Box<dyn Driver>,
}

impl Session {
    /// A clear workspace on `rom`.
    pub fn new(rom: &Rom) -> Result<Self, Error> {
        rom.machine.connect(rom).map(|(link, driver)| Self { link, driver })
    }

    /// Runs until the cycle count is `limit`, or the machine needs its owner.
    pub fn run(&mut self, limit: u64) -> Event {
        let Self { link, driver } = self;
        loop {
            let stop = link.engine.run(limit);
            link.engine.take_output().into_iter().for_each(|(port, byte)| driver.receive(link, port, byte));
            let served = match stop {
                Stop::Limit => Ok(Some(Event::Limit)),
                Stop::Waiting(port) => driver.serve(link, port),
                Stop::Halted(status) => Err(format!("the microcode halted with status {status}")),
                Stop::Fault(fault) => Err(fault.to_string()),
            };
            match served {
                Ok(None) => {}
                Ok(Some(event)) => return event,
                Err(cause) => return Event::Fault(format!("engine fault: {cause}{}", link.view().whereabouts())),
            }
        }
    }

    /// What has been printed since the last call.
    pub fn take_printed(&mut self) -> String {
        std::mem::take(&mut self.link.printed)
    }

    /// Answers [`Event::WantsInput`] with a line, or with the end of the input.
    pub fn answer(&mut self, typed: Option<&str>) {
        self.driver.answer(&mut self.link, typed);
    }

    /// Answers [`Event::Ready`] with a line to translate and, if `execute`, to run.
    pub(crate) fn enter(&mut self, line: &Line, execute: bool) -> Result<(), AplError> {
        if line.text.chars().nth(LONGEST_LINE).is_some() {
            return Err(AplError::on_line(format!("WS FULL: a line has at most {LONGEST_LINE} characters"), line, 0));
        }
        self.driver.enter(&mut self.link, line, execute)
    }

    pub(crate) fn erase(&mut self, name: &str) {
        self.driver.erase(&mut self.link, &standard_spelling(name));
    }

    pub(crate) fn end_job(&mut self) -> Result<(), AplError> {
        self.driver.end_job(&mut self.link)
    }

    pub(crate) fn take_translation(&mut self, form: Form) -> Reading<(String, Vec<AplError>)> {
        self.driver.take_translation(&mut self.link, form)
    }

    pub(crate) fn closing_listing(&self) -> Reading<String> {
        self.driver.closing_listing(&self.link)
    }

    /// Checks, between jobs, that storage is sound and that nothing has leaked.
    pub fn audit(&self) -> Result<(), String> {
        self.driver.audit(&self.link)
    }

    /// The engine's counts so far.
    pub fn counts(&self) -> Counts {
        self.link.engine.counts()
    }

    /// The most bytes that values, functions and the stack have taken at once.
    pub fn peak_bytes(&self) -> u64 {
        self.link.view().register("peak_bytes").unwrap_or(0) as u64
    }
}
