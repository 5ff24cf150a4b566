//! The SIMPLE processor's part in CRMS APL: it compiles, starts the APL processor, and handles
//! the trap that stops it.

mod audit;
mod display;
mod errors;
mod inspect;
mod listing;
mod processor;
mod segment;
mod services;
#[cfg(test)]
mod tests;
mod traps;

use std::collections::BTreeMap;
use std::sync::Arc;

use aplm_translator::crms::{self, Block, Callee, Descriptor, Library, Names, Purpose};
use aplm_translator::syntax::{Header, SystemName};

use crate::driver::{Driver, Link, Manner};
use crate::source::Source;
use crate::symbols::{self, Reading};
use crate::{AplError, Error, Event, Form, Line, Rom, WorkspaceSize};
use processor::{Core, Division, FF_SA_PORT, MEMORY_BYTES, Processor};
use segment::{Loaded, Segment};

const LEAST_WORKSPACE: WorkspaceSize = WorkspaceSize(16 << 10);
const LONGEST_SEGMENT: usize = 1 << 16;
const TRAPPED: u32 = 3;

/// What the APL processor was last started on, or why it has not been.
#[derive(Clone)]
enum Phase {
    Idle,
    Running,
    /// Stopped for `⎕` or `⍞`.
    Reading(SystemName),
    /// Emptying the stack; the error, if any, is reported after that.
    Draining(Option<AplError>),
    Tidying(Option<AplError>),
}

#[derive(Clone)]
struct Simple {
    division: Division,
    phase: Phase,
    sources: BTreeMap<String, Arc<Source>>,
    names: Names,
    segment: Segment,
    /// How many characters the printer's line has.
    line_length: usize,
    untranslated: Option<Arc<Source>>,
}

/// An APL error whose place is wherever the processor stopped.
type Failure = String;

pub fn connect(rom: &Rom) -> Result<(Link, Box<dyn Driver>), Error> {
    rom.check_size(LEAST_WORKSPACE)?;
    symbols::constant(&rom.image, "MAILBOX").map_err(|why| rom.unsuited(why))?;
    let mut link = Link::new(rom, MEMORY_BYTES, crms::charset())?;
    let division = Division::new(LONGEST_SEGMENT.min(rom.size.0 / 4));
    let processor = &mut Processor(&mut link.engine);
    processor.set_up(division);
    segment::write_library(processor);
    let names = Names::new(Library::get().names.first_free()..division.storage);
    let (sources, line_length, untranslated) = Default::default();
    let simple = Simple {
        division,
        phase: Phase::Running,
        sources,
        names,
        segment: Segment::new(processor),
        line_length,
        untranslated,
    };
    start_at_bottom(processor, library_function("START"), 1);
    Ok((link, Box::new(simple)))
}

fn library_function(name: &str) -> Callee {
    Library::get().names.functions[name].0
}

fn library_variable(name: &str) -> usize {
    Library::get().names.variables[name].into()
}

fn start_at_bottom(processor: &mut Processor, function: Callee, ltop: u16) {
    processor.start_from_bottom(function, ltop);
    processor.command(true);
}

impl Simple {
    fn compile(&mut self, link: &mut Link, source: &Source, purpose: Purpose) -> Result<Block, Failure> {
        Ok(crms::compile(&source.function, purpose, &mut self.names, Some(&Library::get().names), &mut link.charset)?)
    }

    fn load_unnamed(&mut self, link: &mut Link, loaded: Loaded) -> Result<Callee, Failure> {
        let processor = &mut Processor(&mut link.engine);
        let function = self.segment.spare_number(processor)?;
        self.segment.load(processor, function, loaded.into())?;
        Ok(function)
    }

    fn run_statement(&mut self, link: &mut Link, source: Arc<Source>) -> Result<(), Failure> {
        let block = self.compile(link, &source, Purpose::Function)?;
        let function = self.load_unnamed(link, Loaded { source, block, evaluated_by: None })?;
        start_at_bottom(&mut Processor(&mut link.engine), function, 1);
        self.phase = Phase::Running;
        Ok(())
    }

    fn define_function(&mut self, link: &mut Link, source: Arc<Source>) -> Result<(), Failure> {
        let (processor, header) = (&mut Processor(&mut link.engine), &source.function.header);
        let function = self.segment.number_for(processor, &header.name, header.signature())?;
        self.segment.forget(processor, &header.name)?;
        self.names.functions.insert(header.name.clone(), (function, header.signature()));
        self.sources.insert(header.name.clone(), source);
        Ok(())
    }

    fn erase_function(&mut self, link: &mut Link, name: &str) -> Result<(), Failure> {
        self.segment.forget(&mut Processor(&mut link.engine), name)?;
        self.names.functions.remove(name);
        self.sources.remove(name);
        Ok(())
    }

    /// Starts the processor again if `outcome` allows, and otherwise on emptying its stack.
    fn resume(&mut self, link: &mut Link, outcome: Result<(), Failure>) {
        match (outcome, &self.phase) {
            (Err(message), _) => self.abandon(link, Some(self.error_here(link, message))),
            (Ok(()), Phase::Running) => Processor(&mut link.engine).command(true),
            (Ok(()), _) => {}
        }
    }
}

fn has_value(core: Core, names: &Names, name: &str) -> bool {
    names.variables.get(name).is_some_and(|&address| core.data(address.into()) != Descriptor::Undefined)
}

impl Driver for Simple {
    /// The processor sets FF_AS just before it waits, so the waiting says as much.
    fn receive(&mut self, _: &mut Link, _: &[(u8, u8)]) -> Reading<()> {
        Ok(())
    }

    fn serve(&mut self, link: &mut Link, port: u8) -> Reading<Option<Event>> {
        if port != FF_SA_PORT {
            return Err(format!("nothing is connected to port {port}"));
        }
        match &mut self.phase {
            Phase::Idle => return Ok(Some(Event::Ready)),
            Phase::Reading(_) => return Ok(Some(Event::WantsInput)),
            Phase::Running if Core(&link.engine).status() != TRAPPED => {
                Processor(&mut link.engine).give_up_unfinished_array();
                self.resume(link, Err("INTERRUPT".into()));
            }
            Phase::Running => {
                let outcome = self.handle_trap(link);
                self.resume(link, outcome);
            }
            Phase::Draining(error) => {
                self.phase = Phase::Tidying(error.take());
                start_at_bottom(&mut Processor(&mut link.engine), library_function("TIDY"), 1);
            }
            Phase::Tidying(error) => {
                let event = error.take().map(Event::Error);
                self.phase = Phase::Idle;
                return Ok(event);
            }
        }
        Ok(None)
    }

    fn answer(&mut self, link: &mut Link, typed: Option<&str>) {
        let outcome = self.take_input(link, typed);
        self.resume(link, outcome);
    }

    fn interrupt(&mut self, link: &mut Link) {
        if matches!(self.phase, Phase::Running) {
            Processor(&mut link.engine).command(false);
        }
    }

    fn execute(&mut self, link: &mut Link, line: Arc<Source>, manner: Manner) -> Result<(), AplError> {
        self.untranslated = Some(line.clone());
        let started = if manner == Manner::Translate { Ok(()) } else { self.run_statement(link, line.clone()) };
        started.map_err(|message| AplError::on_line(message, &line.header, 0))
    }

    fn define(&mut self, link: &mut Link, function: Arc<Source>) -> Result<(), AplError> {
        self.untranslated = Some(function.clone());
        self.define_function(link, function.clone()).map_err(|message| AplError::on_line(message, &function.header, 0))
    }

    /// Between statements no function is running, so none of this can lack room.
    fn erase(&mut self, link: &mut Link, name: &str) {
        if has_value(Core(&link.engine), &self.names, name) {
            let _ = self.run_statement(link, Source::unnamed(&[Line::new("", 0, &services::erasure(name))]).into());
        } else {
            let _ = self.erase_function(link, name);
        }
    }

    fn clear_stack(&mut self, _: &mut Link) {}

    fn allows(&self, _: &Header) -> bool {
        true
    }

    /// A fraction may be rounded, but a whole number that another machine keeps exactly may not.
    fn holds(&self, literal: &str) -> bool {
        let (exact, kept) = (
            literal.replace('¯', "-").parse().unwrap_or(f64::NAN),
            Descriptor::literal(literal).and_then(Descriptor::number),
        );
        kept.is_some_and(|kept| {
            kept == exact || (kept != 0.0 && (exact.fract() != 0.0 || exact.abs() > 2_f64.powi(53)))
        })
    }

    fn assigns_in_place(&self) -> bool {
        false
    }

    fn take_translation(&mut self, link: &mut Link, form: Form) -> Reading<(String, Vec<AplError>)> {
        let Some(source) = self.untranslated.take() else { return Ok(Default::default()) };
        Ok(match self.compile(link, &source, Purpose::Function) {
            Ok(block) => (
                listing::block_listing(&source, &block, &self.names, &link.charset, form),
                listing::failures(&source, &block, &link.charset),
            ),
            Err(message) => (String::new(), vec![AplError::on_line(message, &source.header, 0)]),
        })
    }

    fn audit(&self, link: &Link) -> Reading<()> {
        audit::audit(Core(&link.engine), self.division)
    }
}
