//! The host's end of `lib/ports.mc`, for the machines that are built on the library.

use aplm_translator::{Charset, OutOfCodes};

use crate::driver::Link;
use crate::symbols::{self, Reading};
use crate::{AplError, Error, Event, Rom, WorkspaceSize};

#[derive(Clone)]
pub struct Ports {
    pub command: u8,
    printer: u8,
    keyboard: u8,
    clock: u8,
    report: u8,
    /// What has come through the report port.
    pub reported: Vec<u8>,
    refused_input: Option<OutOfCodes>,
}

impl Ports {
    pub fn connect(rom: &Rom) -> Result<(Link, Self), Error> {
        let constant = |name| symbols::constant(&rom.image, name).map_err(|why| rom.unsuited(why));
        // An image that came from a file may have been assembled for the other width.
        if constant("ADDRESS_BYTES")? < rom.size.address_bytes() {
            return Err(Error::Unusable(format!(
                "this ROM has halfword addresses, which do not reach {}; use --ws 64K or less",
                rom.size
            )));
        }
        rom.check_size(WorkspaceSize(constant("LEAST_WORKSPACE")? as usize))?;
        let names = ["COMMAND_PORT", "PRINTER_PORT", "KEYBOARD_PORT", "CLOCK_PORT", "REPORT_PORT"];
        let [command, printer, keyboard, clock, report] =
            symbols::bytes(&rom.image, names).map_err(|why| rom.unsuited(why))?;
        let characters = rom
            .image
            .table("CHARACTERS")
            .ok_or_else(|| rom.unsuited("it has no public charset `CHARACTERS`".into()))?;
        let link = Link::new(rom, rom.size.0, Charset::new(characters))?;
        Ok((link, Self { command, printer, keyboard, clock, report, reported: Vec::new(), refused_input: None }))
    }

    pub fn receive(&mut self, link: &mut Link, port: u8, byte: u8) {
        if port == self.printer {
            link.printed.push(link.charset.character(byte));
        } else if port == self.report {
            self.reported.push(byte);
        }
    }

    /// Serves any port but the command port.
    pub fn serve(&self, link: &mut Link, port: u8) -> Reading<Option<Event>> {
        if port == self.keyboard {
            return Ok(Some(Event::WantsInput));
        }
        if port != self.clock {
            return Err(format!("nothing is connected to port {port}"));
        }
        link.now().into_iter().for_each(|part| link.send_number(port, part as u32));
        Ok(None)
    }

    pub fn answer(&mut self, link: &mut Link, typed: Option<&str>) {
        let codes = typed.map(|text| link.charset.encode(text)).transpose();
        match &codes {
            Ok(Some(codes)) => link.send_text(self.keyboard, codes),
            _ => link.send_number(self.keyboard, u32::MAX),
        }
        self.refused_input = codes.err();
    }

    /// Input that cannot be encoded reaches the machine as no input, so the machine's error is not the true one.
    pub fn blame_input(&mut self, error: AplError) -> AplError {
        match self.refused_input.take() {
            Some(cause) => AplError { message: format!("DOMAIN ERROR: {cause}"), ..error },
            None => error,
        }
    }
}

/// Reads what came through the report port.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Reading<&'a [u8]> {
        self.0.split_off(..length).ok_or_else(|| "a report is cut short".into())
    }

    pub fn number(&mut self) -> Reading<i64> {
        Ok(self.take(4)?.iter().fold(0, |number, &byte| number << 8 | i64::from(byte)))
    }

    pub fn text(&mut self) -> Reading<&'a [u8]> {
        let length = self.number()?;
        self.take(length as usize)
    }
}
