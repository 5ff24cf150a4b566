//! The host's side of the Kansas State machine. The microcode does all the translating, so the
//! driver only passes lines in, and keeps what is reported about them.

mod audit;
mod listing;
mod names;
mod source;

use std::collections::HashMap;

pub use audit::audit;
pub use listing::name_listing;

use crate::apl_error::excerpt;
use crate::job::Line;
use crate::session::Link;
use crate::symbols::{self, Reading};
use crate::{AplError, Form};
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

pub struct Driver {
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

impl Driver {
    pub fn start(link: &mut Link) -> Reading<Self> {
        let [run_line, translate_line, erase_name, end_job] =
            symbols::bytes(&link.rom.image, ["RUN_LINE", "TRANSLATE_LINE", "ERASE_NAME", "END_JOB"])?;
        let report_codes = symbols::bytes(&link.rom.image, REPORTS.map(|(name, _)| name))?;
        link.send_number(link.ports.command, link.rom.size.0 as u32);
        let (line, draft, functions) = Default::default();
        Ok(Self {
            run_line,
            translate_line,
            erase_name,
            end_job,
            report_codes,
            line,
            draft,
            functions,
            just_finished: None,
        })
    }

    pub fn line(&self) -> &Line {
        &self.line
    }

    pub fn enter(&mut self, link: &mut Link, line: &Line, codes: &[u8], execute: bool) {
        self.line = line.clone();
        link.engine.supply(link.ports.command, &[if execute { self.run_line } else { self.translate_line }]);
        link.send_text(link.ports.command, codes);
    }

    pub fn erase(&self, link: &mut Link, name: &[u8]) {
        link.engine.supply(link.ports.command, &[self.erase_name]);
        link.send_text(link.ports.command, name);
    }

    pub fn end_job(&self, link: &mut Link) {
        link.engine.supply(link.ports.command, &[self.end_job]);
    }

    /// Takes in what the machine reported while it worked on one command.
    pub fn hear(&mut self, link: &Link, reported: &[u8]) -> Reading<Option<AplError>> {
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
                    let (_, text) = excerpt(&link.charset.decode(reader.text()?), 0);
                    notes.extend(
                        (places.is_empty() && notes.is_empty()).then(|| format!("the text being evaluated was {text}")),
                    );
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

    pub fn take_translation(&mut self, link: &Link, form: Form) -> Reading<(String, Vec<AplError>)> {
        let Some(function) = self.just_finished.take() else { return Ok(Default::default()) };
        let source = &self.functions[&function];
        Ok((listing::function_listing(link, function, source, form)?, source.faults()))
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Reading<&'a [u8]> {
        self.0.split_off(..length).ok_or_else(|| "a report is cut short".into())
    }

    fn number(&mut self) -> Reading<i64> {
        Ok(self.take(4)?.iter().fold(0, |number, &byte| number << 8 | i64::from(byte)))
    }

    fn text(&mut self) -> Reading<&'a [u8]> {
        let length = self.number()?;
        self.take(length as usize)
    }

    fn item(&mut self) -> Reading<source::Item> {
        Ok(source::Item { columns: self.number()? as usize..self.number()? as usize, bytes: self.number()? as usize })
    }
}
