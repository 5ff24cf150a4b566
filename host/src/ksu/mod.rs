//! The host's side of the Kansas State machine. The microcode does all the translating, so the
//! driver only passes lines in, and keeps what is reported about them.

mod audit;
mod listing;
mod names;
mod source;

use std::collections::HashMap;

use aplm_translator::standard_spelling;

use crate::apl_error::evaluation_note;
use crate::driver::{self, Link};
use crate::job::Line;
use crate::ports::{Ports, Reader};
use crate::symbols::{self, Reading};
use crate::{AplError, Error, Event, Form, Rom};
use source::FunctionSource;

/// The reports of `reports.mc`.
#[derive(Clone, Copy)]
enum Report {
    Begun,
    Item,
    Diamond,
    End,
    Fault,
    Finished,
    Frame,
    Evaluated,
    Error,
}

const REPORTS: [(&str, Report); 9] = [
    ("REPORT_BEGUN", Report::Begun),
    ("REPORT_ITEM", Report::Item),
    ("REPORT_DIAMOND", Report::Diamond),
    ("REPORT_END", Report::End),
    ("REPORT_FAULT", Report::Fault),
    ("REPORT_FINISHED", Report::Finished),
    ("REPORT_FRAME", Report::Frame),
    ("REPORT_EVALUATED", Report::Evaluated),
    ("REPORT_ERROR", Report::Error),
];

struct Driver {
    ports: Ports,
    run_line: u8,
    translate_line: u8,
    erase_name: u8,
    end_job: u8,
    report_codes: [u8; REPORTS.len()],
    line: Line,
    draft: FunctionSource,
    /// By the address of the block. A later function at the same address replaces an earlier one.
    functions: HashMap<i64, FunctionSource>,
    just_finished: Option<i64>,
}

pub fn connect(rom: &Rom) -> Result<(Link, Box<dyn driver::Driver>), Error> {
    let (mut link, ports) = Ports::connect(rom)?;
    let names = |names| symbols::bytes(&rom.image, names).map_err(|why| rom.unsuited(why));
    let [run_line, translate_line, erase_name, end_job] =
        names(["RUN_LINE", "TRANSLATE_LINE", "ERASE_NAME", "END_JOB"])?;
    let report_codes = symbols::bytes(&rom.image, REPORTS.map(|(name, _)| name)).map_err(|why| rom.unsuited(why))?;
    link.send_number(ports.command, rom.size.0 as u32);
    let (line, draft, functions, just_finished) = Default::default();
    Ok((
        link,
        Box::new(Driver {
            ports,
            run_line,
            translate_line,
            erase_name,
            end_job,
            report_codes,
            line,
            draft,
            functions,
            just_finished,
        }),
    ))
}

impl driver::Driver for Driver {
    fn receive(&mut self, link: &mut Link, port: u8, byte: u8) {
        self.ports.receive(link, port, byte);
    }

    fn serve(&mut self, link: &mut Link, port: u8) -> Reading<Option<Event>> {
        if port != self.ports.command {
            return self.ports.serve(link, port);
        }
        let reported = std::mem::take(&mut self.ports.reported);
        let error = self.hear(link, &reported)?;
        Ok(Some(error.map_or(Event::Ready, |error| Event::Error(self.ports.blame_input(error)))))
    }

    fn answer(&mut self, link: &mut Link, typed: Option<&str>) {
        self.ports.answer(link, typed);
    }

    fn enter(&mut self, link: &mut Link, line: &Line, execute: bool) -> Result<(), AplError> {
        let codes = link.charset.encode_source(&standard_spelling(&line.text));
        let codes = codes.map_err(|cause| AplError::on_line(format!("DOMAIN ERROR: {cause}"), line, cause.column))?;
        self.line = line.clone();
        link.engine.supply(self.ports.command, &[if execute { self.run_line } else { self.translate_line }]);
        link.send_text(self.ports.command, &codes);
        Ok(())
    }

    fn erase(&mut self, link: &mut Link, name: &str) {
        let codes = link.charset.encode_source(name).unwrap_or_default();
        link.engine.supply(self.ports.command, &[self.erase_name]);
        link.send_text(self.ports.command, &codes);
    }

    fn end_job(&mut self, link: &mut Link) -> Result<(), AplError> {
        link.engine.supply(self.ports.command, &[self.end_job]);
        Ok(())
    }

    fn take_translation(&mut self, link: &mut Link, form: Form) -> Reading<(String, Vec<AplError>)> {
        let Some(function) = self.just_finished.take() else { return Ok(Default::default()) };
        let source = &self.functions[&function];
        Ok((listing::function_listing(link, function, source, form)?, source.faults()))
    }

    fn closing_listing(&self, link: &Link) -> Reading<String> {
        listing::name_listing(link)
    }

    fn audit(&self, link: &Link) -> Reading<()> {
        audit::audit(link)
    }
}

impl Driver {
    /// Takes in what the machine reported while it worked on one command.
    fn hear(&mut self, link: &Link, reported: &[u8]) -> Reading<Option<AplError>> {
        let mut reader = Reader(reported);
        let (mut places, mut notes) = (Vec::new(), Vec::new());
        while let Some(code) = reader.0.split_off_first() {
            let known = self.report_codes.iter().position(|known| known == code);
            match REPORTS[known.ok_or_else(|| format!("unknown report {code}"))?].1 {
                Report::Begun => self.draft = FunctionSource::new(&self.line),
                Report::Item => self.draft.add_item(reader.item()?),
                Report::Diamond => self.draft.add_marker(reader.item()?),
                Report::End => self.draft.end_statement(reader.item()?, &self.line),
                Report::Fault => self.draft.replace_with_fault(reader.item()?, link.charset.decode(reader.text()?)),
                Report::Finished => {
                    let function = reader.number()?;
                    self.draft.name = names::of_function(link, function);
                    self.functions.insert(function, std::mem::take(&mut self.draft));
                    self.just_finished = Some(function);
                }
                Report::Frame => {
                    let (function, statement, offset) = (reader.number()?, reader.number()?, reader.number()?);
                    places.extend(
                        self.functions
                            .get(&function)
                            .and_then(|source| source.place(statement as usize, offset as usize)),
                    );
                }
                Report::Evaluated => {
                    let text = link.charset.decode(reader.text()?);
                    notes.extend((places.is_empty() && notes.is_empty()).then(|| evaluation_note(&text)));
                }
                Report::Error => {
                    let (column, message) = (reader.number()?, link.charset.decode(reader.text()?));
                    let mut error = self.error_outside_frames(link, message, column)?;
                    if !places.is_empty() {
                        (error.places, error.notes) = (places, notes);
                    }
                    return Ok(Some(error));
                }
            }
        }
        Ok(None)
    }

    fn error_outside_frames(&self, link: &Link, message: String, column: i64) -> Reading<AplError> {
        if column == link.view().constant("AT_HEADER")? {
            return Ok(AplError::on_line(message, &self.draft.header, 0));
        }
        let column = if column == link.view().constant("AT_FRAMES")? { 0 } else { column as usize };
        Ok(AplError::on_line(message, &self.line, column.min(self.line.text.chars().count())))
    }
}

impl Reader<'_> {
    fn item(&mut self) -> Reading<source::Item> {
        Ok(source::Item { columns: self.number()? as usize..self.number()? as usize, bytes: self.number()? as usize })
    }
}
