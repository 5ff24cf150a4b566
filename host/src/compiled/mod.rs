//! The host's side of a machine that stands on the microcode library and has a compiler. The host
//! keeps names and sources, and compiles when `lib/compiled.mc` asks it to.

mod catalogue;
mod inspect;
mod listing;
mod messages;
mod target;

use std::marker::PhantomData;
use std::sync::Arc;

use aplm_translator::compiled::Purpose;
use aplm_translator::syntax::is_name;

use crate::apl_error::evaluation_note;
use crate::array::Array;
use crate::driver::{self, Driver as _, Link, Manner};
use crate::ports::{self, Ports, Wanted};
use crate::source::Source;
use crate::symbols::{self, Reading};
use crate::{AplError, Error, Event, Form, Rom, services};
pub use catalogue::{Catalogue, Unit};
use messages::{Codes, Message, Request};
pub use target::{Frame, Meaning, Target};

/// A part of the listing of a job.
#[derive(Clone)]
enum Listed {
    Line(Arc<Unit>),
    /// It is compiled at the end of the job, when the functions that it calls are known.
    Function(Arc<Source>),
}

#[derive(Clone)]
struct Driver<T> {
    ports: Ports,
    codes: Codes,
    /// RUN_LINE, DEFINE_NAME and ERASE_NAME.
    commands: [u8; 3],
    catalogue: Catalogue,
    /// The latest line of the job.
    line: Arc<Source>,
    definition: [u32; 3],
    request: Option<Request>,
    /// Code that has been sent, and has yet to be given its key.
    sent: Option<Arc<Unit>>,
    /// Why the compiler has just refused. The machine raises only a stock error for that.
    refusal: Option<String>,
    frames: Vec<Frame>,
    error: Option<String>,
    latest: Option<Listed>,
    listed: Vec<Listed>,
    is_listing_due: bool,
    target: PhantomData<T>,
}

pub fn connect<T: Target>(rom: &Rom, memory_bytes: usize) -> Result<(Link, Box<dyn driver::Driver>), Error> {
    let (mut link, ports) = Ports::connect(rom, memory_bytes)?;
    link.send_number(ports.command, rom.size.0 as u32);
    let commands = symbols::bytes(&rom.image, ["RUN_LINE", "DEFINE_NAME", "ERASE_NAME"]);
    let driver = Driver::<T> {
        ports,
        codes: Codes::new(&rom.image).map_err(|why| rom.unsuited(why))?,
        commands: commands.map_err(|why| rom.unsuited(why))?,
        catalogue: Catalogue::default(),
        line: Arc::default(),
        definition: [0; 3],
        request: None,
        sent: None,
        refusal: None,
        frames: Vec::new(),
        error: None,
        latest: None,
        listed: Vec::new(),
        is_listing_due: false,
        target: PhantomData,
    };
    Ok((link, Box::new(driver)))
}

impl<T: Target> Driver<T> {
    fn grant(&mut self, link: &mut Link, request: Request) -> Reading<()> {
        let port = self.ports.command;
        let (source, purpose) = match request {
            Request::Line => (self.line.clone(), Purpose::Line),
            Request::Function(number) => (
                self.catalogue.source(number).ok_or(format!("there is no source {number}"))?.clone(),
                Purpose::Function,
            ),
            Request::Text(purpose, text) => {
                let compiled = self.catalogue.compile_text::<T>(link, &text, purpose);
                self.send_code(link, compiled);
                return Ok(());
            }
            Request::Recheck(frame) => return self.recheck(link, frame),
            Request::Name(text) => {
                let name = text.trim_matches(' ');
                let otherwise = link.view().constant(if is_name(name) { "NEVER_MET" } else { "ILL_FORMED" })?;
                link.send_number(port, self.catalogue.names().find(name).map_or(otherwise as u32, |at| at as u32));
                return Ok(());
            }
            Request::Definition => {
                self.definition.into_iter().for_each(|number| link.send_number(port, number));
                return Ok(());
            }
        };
        let compiled = self.catalogue.compile::<T>(link, &source, purpose, false);
        self.send_code(link, compiled);
        Ok(())
    }

    fn recheck(&mut self, link: &mut Link, frame: Frame) -> Reading<()> {
        let old = self.catalogue.unit(frame.key).ok_or(format!("there is no code {:#X}", frame.key))?.clone();
        if self.catalogue.is_current::<T>(link.view(), &old) {
            link.send_number(self.ports.command, link.view().constant("STILL_GOOD")? as u32);
            return Ok(());
        }
        let compiled = self.catalogue.compile::<T>(link, &old.source, old.purpose, true);
        let statement = old.code.statements.partition_point(|&start| start < frame.offset);
        let offset = compiled.as_ref().map_or(Some(0), |unit| unit.code.statements.get(statement).copied());
        link.send_number(self.ports.command, offset.ok_or("code was rechecked after its last statement")? as u32);
        self.send_code(link, compiled);
        Ok(())
    }

    fn send_code(&mut self, link: &mut Link, compiled: Result<Arc<Unit>, String>) {
        match &compiled {
            Ok(unit) => link.send_text(self.ports.command, &unit.code.bytes),
            Err(_) => link.send_number(self.ports.command, u32::MAX),
        }
        self.sent = compiled.map_err(|refusal| self.refusal = Some(refusal)).ok();
    }

    fn fix(&mut self, link: &Link, rows: &Array) -> services::Answer {
        let is_free = |source: &Source| self.catalogue.may_define::<T>(link.view(), source.name());
        match services::to_be_fixed(rows, |source| self.allows(&source.function.header) && is_free(source))? {
            Ok(source) => {
                self.definition = self.catalogue.define::<T>(link.view(), &source)?;
                Ok(Array::text(source.name()))
            }
            Err(row) => Ok(Array::integer(row)),
        }
    }

    fn take_error(&mut self) -> Option<AplError> {
        let raised = self.ports.true_message(self.error.take()?);
        let frames = std::mem::take(&mut self.frames);
        let reached: Vec<_> = frames.iter().filter_map(|&frame| self.catalogue.instruction(frame)).collect();
        let fault = reached.first().and_then(|(_, instruction)| instruction.fault.clone());
        let mut places: Vec<_> = reached
            .iter()
            .filter(|(unit, _)| !unit.is_evaluated())
            .map(|(unit, instruction)| unit.source.place(instruction.line, instruction.column))
            .collect();
        if places.is_empty() {
            places.push(self.line.place(1, 0));
        }
        let evaluated = reached.first().filter(|(unit, _)| unit.is_evaluated());
        let notes = evaluated.iter().map(|(unit, _)| evaluation_note(&unit.source.header.text)).collect();
        Some(AplError { message: self.refusal.take().or(fault).unwrap_or(raised), places, notes })
    }
}

impl<T: Target> driver::Driver for Driver<T> {
    fn receive(&mut self, link: &mut Link, sent: &[(u8, u8)]) -> Reading<()> {
        self.ports.receive(link, sent);
        for message in self.codes.take(&mut self.ports.reported, &link.charset)? {
            match message {
                Message::Ask(request) => self.request = Some(request),
                Message::Key(key) => self.catalogue.add_unit(key, self.sent.take().ok_or("no code awaits a key")?),
                Message::Frame(frame) => self.frames.push(frame),
                Message::Error(message) => self.error = Some(message),
            }
        }
        Ok(())
    }

    fn serve(&mut self, link: &mut Link, port: u8) -> Reading<Option<Event>> {
        if port != self.ports.command {
            let find = |link: &Link, name: &str| self.catalogue.function::<T>(link.view(), name).cloned();
            return match self.ports.serve(link, port, find)? {
                Wanted::Nothing => Ok(None),
                Wanted::Event(event) => Ok(Some(event)),
                Wanted::Fix(rows) => {
                    let answer = self.fix(link, &rows);
                    self.ports.reply(link, answer).map(|()| None)
                }
            };
        }
        match self.request.take() {
            Some(request) => self.grant(link, request).map(|()| None),
            None => Ok(Some(self.take_error().map_or(Event::Ready, Event::Error))),
        }
    }

    fn answer(&mut self, link: &mut Link, typed: Option<&str>) {
        self.ports.answer(link, typed);
    }

    fn interrupt(&mut self, link: &mut Link) {
        ports::set_interrupt(link, true);
    }

    fn execute(&mut self, link: &mut Link, line: Arc<Source>, manner: Manner) -> Result<(), AplError> {
        if manner == Manner::Translate {
            let unit = self.catalogue.compile::<T>(link, &line, Purpose::Line, false);
            self.latest = Some(Listed::Line(unit.map_err(|message| AplError::on_line(message, &line.header, 0))?));
            return Ok(());
        }
        self.catalogue.prune::<T>(link.view());
        ports::set_interrupt(link, false);
        self.line = line;
        link.engine.supply(self.ports.command, &[self.commands[0]]);
        Ok(())
    }

    fn define(&mut self, link: &mut Link, function: Arc<Source>) -> Result<(), AplError> {
        self.catalogue.prune::<T>(link.view());
        let defined = self.catalogue.define::<T>(link.view(), &function);
        self.definition = defined.map_err(|message| AplError::on_line(message, &function.header, 0))?;
        self.latest = Some(Listed::Function(function));
        link.engine.supply(self.ports.command, &[self.commands[1]]);
        Ok(())
    }

    fn erase(&mut self, link: &mut Link, name: &str) {
        if let Some(number) = self.catalogue.names().find(name) {
            link.engine.supply(self.ports.command, &[self.commands[2]]);
            link.send_number(self.ports.command, number as u32);
        }
    }

    /// Nothing is ever suspended, so this only marks the end of a job.
    fn clear_stack(&mut self, _: &mut Link) {
        self.is_listing_due = true;
    }

    fn take_translation(&mut self, link: &mut Link, form: Form) -> Reading<(String, Vec<AplError>)> {
        self.listed.extend(self.latest.take());
        let (mut text, mut errors) = (String::new(), Vec::new());
        if !std::mem::take(&mut self.is_listing_due) {
            return Ok((text, errors));
        }
        for listed in std::mem::take(&mut self.listed) {
            let compiled = match listed {
                Listed::Line(unit) => Ok(unit),
                Listed::Function(source) => (self.catalogue.compile::<T>(link, &source, Purpose::Function, false))
                    .map_err(|message| AplError::on_line(message, &source.header, 0)),
            };
            match compiled {
                Ok(unit) => {
                    text += &listing::listing(&unit, form);
                    errors.extend(listing::faults(&unit));
                }
                Err(error) => errors.push(error),
            }
        }
        Ok((text, errors))
    }

    fn audit(&self, link: &Link) -> Reading<()> {
        T::audit(link, &self.catalogue)
    }
}
