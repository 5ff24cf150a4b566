//! One machine with one workspace. A session does no input or output itself: its owner runs it,
//! and answers the event that stops it.

use std::fmt::Write;

use aplm_machine::{Counts, Engine, Memory, Stop};
use aplm_translator::{Charset, standard_spelling};

use crate::job::Line;
use crate::ksu::Driver;
use crate::symbols::{self, Reading, View};
use crate::{AplError, Error, Rom, WorkspaceSize};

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

pub struct Ports {
    pub command: u8,
    printer: u8,
    keyboard: u8,
    clock: u8,
    report: u8,
}

/// The engine, and what every driver needs to talk to it.
pub struct Link {
    pub rom: Rom,
    pub engine: Engine,
    pub charset: Charset,
    pub ports: Ports,
}

impl Link {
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

/// A machine with a workspace.
pub struct Session {
    link: Link,
    driver: Driver,
    printed: String,
    reported: Vec<u8>,
}

impl Session {
    /// A clear workspace on `rom`.
    pub fn new(rom: &Rom) -> Result<Self, Error> {
        check_size(rom)?;
        let refused = |cause| Error::Unusable(format!("cannot have a workspace of {}: {cause}", rom.size));
        let engine = Engine::new(rom.image.clone(), Memory::new(rom.size.0).map_err(refused)?, 0);
        Self::connect(rom, engine)
            .map_err(|why| Error::Unusable(format!("this is not a ROM for {}: {why}", rom.machine)))
    }

    fn connect(rom: &Rom, engine: Engine) -> Reading<Self> {
        let names = ["COMMAND_PORT", "PRINTER_PORT", "KEYBOARD_PORT", "CLOCK_PORT", "REPORT_PORT"];
        let [command, printer, keyboard, clock, report] = symbols::bytes(&rom.image, names)?;
        let charset = Charset::new(rom.image.table("CHARACTERS").ok_or("it has no public charset `CHARACTERS`")?);
        let mut link =
            Link { rom: rom.clone(), engine, charset, ports: Ports { command, printer, keyboard, clock, report } };
        let driver = Driver::start(&mut link)?;
        Ok(Self { link, driver, printed: String::new(), reported: Vec::new() })
    }

    /// Runs until the cycle count is `limit`, or the machine needs its owner.
    pub fn run(&mut self, limit: u64) -> Event {
        loop {
            let stop = self.link.engine.run(limit);
            self.sort_output();
            let ports = &self.link.ports;
            return match stop {
                Stop::Limit => Event::Limit,
                Stop::Waiting(port) if port == ports.command => {
                    match self.driver.hear(&self.link, &std::mem::take(&mut self.reported)) {
                        Ok(error) => error.map_or(Event::Ready, Event::Error),
                        Err(why) => self.fault(&why),
                    }
                }
                Stop::Waiting(port) if port == ports.keyboard => Event::WantsInput,
                Stop::Waiting(port) if port == ports.clock => {
                    self.tell_time();
                    continue;
                }
                Stop::Waiting(port) => self.fault(&format!("nothing is connected to port {port}")),
                Stop::Halted(status) => self.fault(&format!("the microcode halted with status {status}")),
                Stop::Fault(fault) => self.fault(&fault.to_string()),
            };
        }
    }

    fn sort_output(&mut self) {
        for (port, byte) in self.link.engine.take_output() {
            if port == self.link.ports.printer {
                self.printed.push(self.link.charset.character(byte));
            } else if port == self.link.ports.report {
                self.reported.push(byte);
            }
        }
    }

    fn tell_time(&mut self) {
        let now = jiff::ZonedDateTime::now();
        let [month, day, hour, minute, second] =
            [now.month(), now.day(), now.hour(), now.minute(), now.second()].map(i16::from);
        for part in [now.year(), month, day, hour, minute, second, now.millisecond()] {
            self.link.send_number(self.link.ports.clock, part as u32);
        }
    }

    fn fault(&self, cause: &str) -> Event {
        Event::Fault(format!("engine fault: {cause}{}", whereabouts(self.link.view())))
    }

    /// What has been printed since the last call.
    pub fn take_printed(&mut self) -> String {
        std::mem::take(&mut self.printed)
    }

    /// Answers [`Event::WantsInput`] with a line, or with the end of the input.
    pub fn answer(&mut self, typed: Option<&str>) -> Result<(), AplError> {
        let keyboard = self.link.ports.keyboard;
        let codes = typed.map(|text| self.link.charset.encode(text)).transpose();
        match &codes {
            Ok(Some(codes)) => self.link.send_text(keyboard, codes),
            _ => self.link.send_number(keyboard, u32::MAX),
        }
        codes.map(drop).map_err(|cause| AplError::on_line(format!("DOMAIN ERROR: {cause}"), self.driver.line(), 0))
    }

    /// Answers [`Event::Ready`] with a line to translate and, if `execute`, to run.
    pub(crate) fn enter(&mut self, line: &Line, execute: bool) -> Result<(), AplError> {
        if line.text.chars().nth(LONGEST_LINE).is_some() {
            return Err(AplError::on_line(format!("WS FULL: a line has at most {LONGEST_LINE} characters"), line, 0));
        }
        let codes = self.link.charset.encode_source(&standard_spelling(&line.text));
        let codes = codes.map_err(|cause| AplError::on_line(format!("DOMAIN ERROR: {cause}"), line, cause.column))?;
        self.driver.enter(&mut self.link, line, &codes, execute);
        Ok(())
    }

    pub(crate) fn erase(&mut self, name: &str) {
        let codes = self.link.charset.encode_source(&standard_spelling(name)).unwrap_or_default();
        self.driver.erase(&mut self.link, &codes);
    }

    pub(crate) fn end_job(&mut self) {
        self.driver.end_job(&mut self.link);
    }

    /// The internal form of what the last line completed, and the errors that running it would meet.
    pub(crate) fn take_translation(&mut self, form: Form) -> Reading<(String, Vec<AplError>)> {
        self.driver.take_translation(&self.link, form)
    }

    pub(crate) fn name_listing(&self) -> Reading<String> {
        crate::ksu::name_listing(&self.link)
    }

    /// Checks, between jobs, that storage is sound and that nothing has leaked.
    pub fn audit(&self) -> Result<(), String> {
        crate::ksu::audit(&self.link)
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

/// An image that came from a file may have been assembled for the other width.
fn check_size(rom: &Rom) -> Result<(), Error> {
    let constant = |name| symbols::constant(&rom.image, name);
    if constant("ADDRESS_BYTES").is_ok_and(|bytes| bytes < rom.size.address_bytes()) {
        let message = format!("this ROM has halfword addresses, which do not reach {}; use --ws 64K or less", rom.size);
        return Err(Error::Unusable(message));
    }
    match constant("LEAST_WORKSPACE").map(|least| WorkspaceSize(least as usize)) {
        Ok(least) if rom.size < least => {
            Err(Error::Unusable(format!("a workspace of {} is too small; give --ws {least} or more", rom.size)))
        }
        _ => Ok(()),
    }
}

/// The line of microcode that the engine has stopped at, and the calls that led there.
pub fn whereabouts(View { image, engine }: View) -> String {
    let mut text = format!("\n  in cycle {}, at word {:04X}", engine.counts().cycles, engine.address());
    let callers = engine.call_stack().iter().rev().map(|address| address.wrapping_sub(1));
    for place in [engine.address()].into_iter().chain(callers).flat_map(|address| image.source_map().places(address)) {
        let _ = write!(text, "\n  {}:{}, in {}: {}", place.path, place.line, place.routine, place.text);
    }
    text
}
