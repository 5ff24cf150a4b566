//! What a session needs from the host's side of each machine.

use aplm_machine::{Engine, Memory};
use aplm_translator::Charset;

use crate::job::Line;
use crate::symbols::{Reading, View};
use crate::{AplError, Error, Event, Form, Rom};

/// The engine, and what every driver needs beside it.
pub struct Link {
    pub rom: Rom,
    pub engine: Engine,
    pub charset: Charset,
    /// What has been printed, and not yet taken.
    pub printed: String,
}

impl Link {
    pub fn new(rom: &Rom, memory_bytes: usize, charset: Charset) -> Result<Self, Error> {
        let refused = |cause| Error::Unusable(format!("cannot have a workspace of {}: {cause}", rom.size));
        let engine = Engine::new(rom.image.clone(), Memory::new(memory_bytes).map_err(refused)?, 0);
        Ok(Self { rom: rom.clone(), engine, charset, printed: String::new() })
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

    /// Year, month, day, hour, minute, second and millisecond.
    pub fn now(&mut self) -> [i16; 7] {
        let now = jiff::ZonedDateTime::now();
        let [month, day, hour, minute, second] =
            [now.month(), now.day(), now.hour(), now.minute(), now.second()].map(i16::from);
        [now.year(), month, day, hour, minute, second, now.millisecond()]
    }
}

/// The host's side of one machine. Whatever it is given, it acts on when the engine next runs.
pub trait Driver {
    /// Takes a byte that the engine sent.
    fn receive(&mut self, link: &mut Link, port: u8, byte: u8);
    /// The engine waits on `port`. Either lets it go on, or gives the event that the session needs.
    fn serve(&mut self, link: &mut Link, port: u8) -> Reading<Option<Event>>;
    /// Takes a line for `⎕` or `⍞`, or the end of the input.
    fn answer(&mut self, link: &mut Link, typed: Option<&str>);
    /// Takes a line of the job to translate and, if `execute`, to run.
    fn enter(&mut self, link: &mut Link, line: &Line, execute: bool) -> Result<(), AplError>;
    fn erase(&mut self, link: &mut Link, name: &str);
    fn end_job(&mut self, link: &mut Link) -> Result<(), AplError>;
    /// The internal form of what the last line completed, and the errors that running it would meet.
    fn take_translation(&mut self, link: &mut Link, form: Form) -> Reading<(String, Vec<AplError>)>;
    /// What ends a listing of the whole job.
    fn closing_listing(&self, link: &Link) -> Reading<String>;
    /// Checks, between jobs, that storage is sound and that nothing has leaked.
    fn audit(&self, link: &Link) -> Reading<()>;
}
