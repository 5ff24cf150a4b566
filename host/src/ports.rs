//! The host's end of `lib/ports.mc` and `lib/services.mc`, for the machines built on the library.

use std::sync::Arc;

use aplm_microcode::word::Size;
use aplm_translator::Charset;
use aplm_translator::syntax::SystemName;

use crate::array::{Array, Element};
use crate::driver::Link;
use crate::services::{self, Answer};
use crate::source::Source;
use crate::symbols::{self, Reading, View};
use crate::{Error, Event, Rom, WorkspaceSize};

#[derive(Clone)]
pub struct Ports {
    pub command: u8,
    printer: u8,
    keyboard: u8,
    clock: u8,
    report: u8,
    service: u8,
    /// What has come through the report port, and has not been read.
    pub reported: Vec<u8>,
    requested: Vec<u8>,
    /// Why the host has just refused something. The machine raises only a stock error for that.
    refusal: Option<String>,
}

/// What a driver has to do when the engine waits on a port other than the command port.
pub enum Wanted {
    Nothing,
    Event(Event),
    /// `⎕FX` of these rows, which it answers with [`Ports::reply`].
    Fix(Array),
}

impl Ports {
    pub fn connect(rom: &Rom, memory_bytes: usize) -> Result<(Link, Self), Error> {
        let constant = |name| symbols::constant(&rom.image, name).map_err(|why| rom.unsuited(why));
        // An image that came from a file may have been assembled for the other width.
        if constant("ADDRESS_BYTES")? < rom.size.address_bytes() {
            return Err(Error::Unusable(format!(
                "this ROM has halfword addresses, which do not reach {}; use --ws 64K or less",
                rom.size
            )));
        }
        rom.check_size(WorkspaceSize(constant("LEAST_WORKSPACE")? as usize))?;
        let names = ["COMMAND_PORT", "PRINTER_PORT", "KEYBOARD_PORT", "CLOCK_PORT", "REPORT_PORT", "SERVICE_PORT"];
        let [command, printer, keyboard, clock, report, service] =
            symbols::bytes(&rom.image, names).map_err(|why| rom.unsuited(why))?;
        let characters = rom
            .image
            .table("CHARACTERS")
            .ok_or_else(|| rom.unsuited("it has no public charset `CHARACTERS`".into()))?;
        let link = Link::new(rom, memory_bytes, Charset::new(characters))?;
        let (reported, requested, refusal) = Default::default();
        Ok((link, Self { command, printer, keyboard, clock, report, service, reported, requested, refusal }))
    }

    pub fn receive(&mut self, link: &mut Link, sent: &[(u8, u8)]) {
        for &(port, byte) in sent {
            match port {
                _ if port == self.printer => link.printed.push(link.charset.character(byte)),
                _ if port == self.report => self.reported.push(byte),
                _ if port == self.service => self.requested.push(byte),
                _ => {}
            }
        }
    }

    /// `find` gives the function that a name stands for.
    pub fn serve(
        &mut self,
        link: &mut Link,
        port: u8,
        find: impl FnOnce(&Link, &str) -> Option<Arc<Source>>,
    ) -> Reading<Wanted> {
        if port == self.keyboard {
            return Ok(Wanted::Event(Event::WantsInput));
        } else if port == self.clock {
            link.outside.now().into_iter().for_each(|part| link.send_number(port, part as u32));
            return Ok(Wanted::Nothing);
        } else if port != self.service {
            return Err(format!("nothing is connected to port {port}"));
        }
        let requested = std::mem::take(&mut self.requested);
        let mut reader = Reader(&requested);
        let (function, a, b) = (|| Some((reader.number()?, reader.array(link)?, reader.array(link)?)))()
            .ok_or("a request is cut short")?;
        let name = ["CANONICAL", "FIX", "READ_FILE", "WRITE_FILE", "APPEND_FILE"]
            .into_iter()
            .find(|name| link.view().constant(name) == Ok(function));
        let answer = match (name, b.elements.first()) {
            (Some("FIX"), _) => return Ok(Wanted::Fix(b)),
            (Some("CANONICAL"), _) => services::canonical(&b, |name| find(link, name)),
            (Some("READ_FILE"), _) => services::use_file(link, SystemName::Read, &a, &b),
            (Some("WRITE_FILE"), _) => services::use_file(link, SystemName::Write, &a, &b),
            (Some(_), _) => services::use_file(link, SystemName::Append, &a, &b),
            (None, Some(&Element::Integer(number))) => services::time_i_beam(link, number),
            (None, _) => return Err(format!("there is no service {function}")),
        };
        self.reply(link, answer).map(|()| Wanted::Nothing)
    }

    /// Answers a request, with characters or integers.
    pub fn reply(&mut self, link: &mut Link, answer: Answer) -> Reading<()> {
        let encoded = answer.and_then(|array| {
            let integer = |element: &Element| {
                if let Element::Integer(integer) = element { Some(integer.to_be_bytes()) } else { None }
            };
            let text: String = array.elements.iter().filter_map(|element| element.character()).collect();
            let mut bytes = link.charset.encode(&text).map_err(|cause| format!("DOMAIN ERROR: {cause}"))?;
            bytes.extend(array.elements.iter().filter_map(integer).flatten());
            Ok((array, bytes))
        });
        let Ok((array, bytes)) = encoded.map_err(|refusal| self.refusal = Some(refusal)) else {
            link.send_number(self.service, 0);
            return Ok(());
        };
        let kind = link.view().constant(if array.of_characters { "CHARACTER" } else { "INTEGER" })?;
        [kind as usize, array.shape.len()]
            .iter()
            .chain(&array.shape)
            .for_each(|&number| link.send_number(self.service, number as u32));
        link.send_text(self.service, &bytes);
        Ok(())
    }

    pub fn answer(&mut self, link: &mut Link, typed: Option<&str>) {
        let codes = typed.map(|text| link.charset.encode(text)).transpose();
        match &codes {
            Ok(Some(codes)) => link.send_text(self.keyboard, codes),
            _ => link.send_number(self.keyboard, u32::MAX),
        }
        self.refusal = codes.err().map(|cause| format!("DOMAIN ERROR: {cause}"));
    }

    /// What to report for an error that the machine has raised with `message`.
    pub fn true_message(&mut self, message: String) -> String {
        self.refusal.take().unwrap_or(message)
    }
}

/// Sets or clears the flag that the library heeds. A ROM without it cannot be interrupted.
pub fn set_interrupt(link: &mut Link, is_set: bool) {
    if let (Ok(area), Ok(offset)) = (link.view().constant("LIBRARY"), link.view().constant("Library.interrupt")) {
        let _ = link.engine.memory_mut().write(area + offset, Size::Long, is_set.into());
    }
}

/// Elements of the library's `kind`, from their bytes.
pub fn elements(link: &Link, kind: i64, bytes: &[u8]) -> Reading<Vec<Element>> {
    Ok(match element_bytes(link.view(), kind)? {
        1 => bytes.iter().map(|&code| Element::Character(link.charset.character(code))).collect(),
        4 => bytes.as_chunks().0.iter().map(|&cell| Element::Integer(i32::from_be_bytes(cell))).collect(),
        _ => bytes.as_chunks().0.iter().map(|&cell| Element::Real(u64::from_be_bytes(cell))).collect(),
    })
}

pub fn element_bytes(view: View, kind: i64) -> Reading<i64> {
    let sizes = [("CHARACTER", 1), ("INTEGER", 4), ("REAL", 8)];
    sizes
        .into_iter()
        .find(|(name, _)| view.constant(name) == Ok(kind))
        .map(|(_, bytes)| bytes)
        .ok_or_else(|| format!("there is no kind {kind}"))
}

/// The settings of `lib/settings.mc`, in the order of their numbers.
pub fn settings(view: View) -> Reading<[i64; 5]> {
    let [origin, tolerance, precision, width, link] =
        ["index_origin", "tolerance", "print_precision", "print_width", "random_link"].map(|name| view.register(name));
    Ok([origin?, tolerance?, precision?, width?, link?])
}

pub fn as_elements([origin, tolerance, precision, width, link]: [i64; 5]) -> [Element; 5] {
    let integer = |number| Element::Integer(number as i32);
    [integer(origin), Element::Real(tolerance as u64), integer(precision), integer(width), integer(link)]
}

/// Reads what came through a port. It gives `None` where more has yet to come.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn number(&mut self) -> Option<i64> {
        Some(self.0.split_off(..4)?.iter().fold(0, |number, &byte| number << 8 | i64::from(byte)))
    }

    pub fn text(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        self.0.split_off(..length as usize)
    }

    fn array(&mut self, link: &Link) -> Option<Array> {
        let (kind, rank) = (self.number()?, self.number()?);
        let shape = (0..rank).map(|_| self.number().map(|length| length as usize)).collect::<Option<_>>()?;
        let array = Array {
            shape,
            elements: elements(link, kind, self.text()?).ok()?,
            of_characters: link.view().constant("CHARACTER") == Ok(kind),
        };
        (array.count() == array.elements.len()).then_some(array)
    }
}
