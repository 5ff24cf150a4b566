//! The host's side of the Kansas State machine. The microcode does all the translating, so the
//! driver only passes lines in, and keeps what is reported about them.

mod audit;
mod inspect;
mod listing;
mod names;
mod panels;
mod reports;
mod source;
mod stack;

use std::collections::VecDeque;
use std::sync::Arc;

use aplm_translator::standard_spelling;

use crate::array::Array;
use crate::driver::{self, Driver as _, Link, Manner};
use crate::inspect::{Inspector, Object, Scope};
use crate::ports::{self, Ports, Wanted};
use crate::source::Source;
use crate::symbols::{self, Reading};
use crate::{AplError, Error, Event, Form, Line, Rom, services};
use reports::Reports;

#[derive(Clone)]
struct Driver {
    ports: Ports,
    /// RUN_LINE, RUN_TYPED_LINE and TRANSLATE_LINE, in the order of `Manner`.
    line_commands: [u8; 3],
    erase_name: u8,
    clear_stack: u8,
    /// The rest of a definition. It is sent a line at a time, so that an error can end it.
    unsent: VecDeque<Vec<u8>>,
    reports: Reports,
}

pub fn connect(rom: &Rom) -> Result<(Link, Box<dyn driver::Driver>), Error> {
    let (mut link, ports) = Ports::connect(rom, rom.size.0)?;
    let commands =
        symbols::bytes(&rom.image, ["RUN_LINE", "RUN_TYPED_LINE", "TRANSLATE_LINE", "ERASE_NAME", "CLEAR_STACK"]);
    let [run, typed, translate, erase_name, clear_stack] = commands.map_err(|why| rom.unsuited(why))?;
    let reports = Reports::new(&rom.image).map_err(|why| rom.unsuited(why))?;
    link.send_number(ports.command, rom.size.0 as u32);
    Ok((
        link,
        Box::new(Driver {
            ports,
            line_commands: [run, typed, translate],
            erase_name,
            clear_stack,
            unsent: VecDeque::new(),
            reports,
        }),
    ))
}

fn encoded(link: &mut Link, line: &Line) -> Result<Vec<u8>, AplError> {
    let codes = link.charset.encode_source(&standard_spelling(&line.text));
    codes.map_err(|cause| AplError::on_line(format!("DOMAIN ERROR: {cause}"), line, cause.column))
}

impl Driver {
    fn send(&self, link: &mut Link, command: u8, codes: &[u8]) {
        link.engine.supply(self.ports.command, &[command]);
        link.send_text(self.ports.command, codes);
    }

    fn object(&self, link: &Link, name: &str) -> Option<Object> {
        self.objects(link, Scope::Visible).ok()?.into_iter().find(|(own, _)| own == name).map(|(_, object)| object)
    }

    fn fix(&mut self, link: &mut Link, rows: &Array) -> services::Answer {
        let is_free = |source: &Source| matches!(self.object(link, source.name()), None | Some(Object::Function(_)));
        match services::to_be_fixed(rows, |source| self.allows(&source.function.header) && is_free(source))? {
            Ok(source) => {
                self.define(link, source.clone()).map(|()| Array::text(source.name())).map_err(|error| error.message)
            }
            Err(row) => Ok(Array::integer(row)),
        }
    }
}

impl driver::Driver for Driver {
    fn receive(&mut self, link: &mut Link, sent: &[(u8, u8)]) -> Reading<()> {
        self.ports.receive(link, sent);
        self.reports.hear(link, &mut self.ports.reported)
    }

    fn serve(&mut self, link: &mut Link, port: u8) -> Reading<Option<Event>> {
        if port != self.ports.command {
            let (functions, mut ports) = (&*self, self.ports.clone());
            let find = |link: &Link, name: &str| {
                if let Object::Function(source) = functions.object(link, name)? { Some(source) } else { None }
            };
            let wanted = ports.serve(link, port, find)?;
            self.ports = ports;
            return match wanted {
                Wanted::Nothing => Ok(None),
                Wanted::Event(event) => Ok(Some(event)),
                Wanted::Fix(rows) => {
                    let answer = self.fix(link, &rows);
                    self.ports.reply(link, answer).map(|()| None)
                }
            };
        }
        if let Some(error) = self.reports.take_error() {
            self.unsent.clear();
            return Ok(Some(Event::Error(AplError { message: self.ports.true_message(error.message), ..error })));
        }
        let Some(line) = self.unsent.pop_front() else { return Ok(Some(Event::Ready)) };
        self.send(link, self.line_commands[Manner::Run as usize], &line);
        Ok(None)
    }

    fn answer(&mut self, link: &mut Link, typed: Option<&str>) {
        self.ports.answer(link, typed);
    }

    fn interrupt(&mut self, link: &mut Link) {
        ports::set_interrupt(link, true);
    }

    fn execute(&mut self, link: &mut Link, line: Arc<Source>, manner: Manner) -> Result<(), AplError> {
        let codes = encoded(link, &line.header)?;
        ports::set_interrupt(link, false);
        self.reports.expect(line);
        self.send(link, self.line_commands[manner as usize], &codes);
        Ok(())
    }

    fn define(&mut self, link: &mut Link, function: Arc<Source>) -> Result<(), AplError> {
        let closing = Line::new("", 0, "∇");
        let lines = [&function.header].into_iter().chain(&function.lines).chain([&closing]);
        self.unsent = lines.map(|line| encoded(link, line)).collect::<Result<_, _>>()?;
        self.reports.expect(function);
        Ok(())
    }

    fn erase(&mut self, link: &mut Link, name: &str) {
        let codes = link.charset.encode_source(name).unwrap_or_default();
        self.send(link, self.erase_name, &codes);
    }

    fn clear_stack(&mut self, link: &mut Link) {
        link.engine.supply(self.ports.command, &[self.clear_stack]);
    }

    fn take_translation(&mut self, link: &mut Link, form: Form) -> Reading<(String, Vec<AplError>)> {
        let Some((function, source)) = self.reports.take_finished() else { return Ok(Default::default()) };
        Ok((listing::function_listing(link, function, &source, form)?, source.faults()))
    }

    fn closing_listing(&self, link: &Link) -> Reading<String> {
        listing::name_listing(link)
    }

    fn audit(&self, link: &Link) -> Reading<()> {
        audit::audit(link)
    }
}
