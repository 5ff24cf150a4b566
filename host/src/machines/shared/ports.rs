//! The host's end of `lib/ports.mc` and `lib/services.mc`, for the machines built on the library.

use std::sync::Arc;

use aplm_microcode::word::Size;
use aplm_translator::{Charset, hex_real};

use super::{services, values};
use crate::error::Error;
use crate::machines::interface::{Board, BoardConfig, MachineError, MachineResult};
use crate::source::{Failure, Line, Source};
use crate::workspace::{Array, Element, WorkspaceSize};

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
    pending_failure: Option<Failure>,
    /// A value on its way in from a workspace file. It is the answer to the running line's `⎕READ`.
    staged: Option<Arc<Array>>,
    /// The command that loads a variable. The first release's ROMs lack it, and run an [`assignment`].
    pub receive_name: Option<u8>,
}

/// What a driver has to do when the engine waits on a port other than the command port.
pub enum Outstanding {
    Nothing,
    /// Get a line for `⎕` or `⍞`.
    Input,
    /// `⎕FX` of these rows, which it answers with [`Ports::reply`].
    Fix(Array),
}

impl Ports {
    pub fn connect(config: &BoardConfig, memory_bytes: usize) -> Result<(Board, Self), Error> {
        // An image that came from a file may have been assembled for the other width.
        if config.constant("ADDRESS_BYTES")? < config.size.address_bytes() {
            return Err(Error::Unusable(format!(
                "this ROM has halfword addresses, which do not reach {}; use --ws 64K or less",
                config.size
            )));
        }
        config.check_size(WorkspaceSize(config.constant("LEAST_WORKSPACE")? as usize))?;
        let names = ["COMMAND_PORT", "PRINTER_PORT", "KEYBOARD_PORT", "CLOCK_PORT", "REPORT_PORT", "SERVICE_PORT"];
        let [command, printer, keyboard, clock, report, service] = config.byte_constants(names)?;
        let characters = config.image.table("CHARACTERS");
        let characters = characters.ok_or_else(|| config.unsuited("it has no public charset `CHARACTERS`"))?;
        let ports = Self {
            command,
            printer,
            keyboard,
            clock,
            report,
            service,
            reported: Vec::new(),
            requested: Vec::new(),
            pending_failure: None,
            staged: None,
            receive_name: config.byte_constants(["RECEIVE_NAME"]).ok().map(|[command]| command),
        };
        let charset = Charset::new(characters).sparing(config.declarations.new_glyphs().chain(['⍨']));
        Ok((Board::new(config, memory_bytes, charset)?, ports))
    }

    pub fn receive(&mut self, board: &mut Board, sent: &[(u8, u8)]) {
        for &(port, byte) in sent {
            match port {
                _ if port == self.printer => board.printed.push(board.charset.character(byte)),
                _ if port == self.report => self.reported.push(byte),
                _ if port == self.service => self.requested.push(byte),
                _ => {}
            }
        }
    }

    /// `find` gives the function that a name stands for.
    pub fn serve(
        &mut self,
        board: &mut Board,
        port: u8,
        find: impl FnOnce(&Board, &str) -> Option<Arc<Source>>,
    ) -> MachineResult<Outstanding> {
        if port == self.keyboard {
            return Ok(Outstanding::Input);
        } else if port == self.clock {
            for part in board.environment.now() {
                board.send_number(port, part as u32);
            }
            return Ok(Outstanding::Nothing);
        } else if port != self.service {
            return Err(MachineError::UnconnectedPort(port));
        }
        let requested = std::mem::take(&mut self.requested);
        let request = Reader(&requested).request(board);
        let (function, a, b) = request.ok_or_else(|| MachineError::Protocol("a request is cut short".into()))?;
        let name = ["CANONICAL", "FIX", "READ_FILE", "WRITE_FILE", "APPEND_FILE", "UNICODE", "RESPELL"]
            .into_iter()
            .find(|name| board.view().constant(name) == Ok(function));
        let declarations = board.declarations.clone();
        let name = name.or(declarations.with_code(function).map(|row| row.routine.as_str()));
        let answer = match (name, b.elements.first()) {
            (Some("FIX"), _) => return Ok(Outstanding::Fix(b)),
            (Some("CANONICAL"), _) => services::canonical(&b, |name| find(board, name)),
            (Some("RESPELL"), _) => services::respelled(&b),
            (Some("READ_FILE"), _) if let Some(value) = &self.staged => Ok((**value).clone()),
            (Some(name), _) => services::by_name(board, name, &a, &b),
            (None, Some(&Element::Integer(number))) => services::time_i_beam(board, number),
            (None, _) => return Err(MachineError::Protocol(format!("there is no service {function}"))),
        };
        self.reply(board, answer)?;
        Ok(Outstanding::Nothing)
    }

    /// Gets ready for a line of the job.
    pub fn start_line(&mut self, board: &mut Board) {
        self.staged = None;
        set_interrupt(board, false);
    }

    /// Sends the value for the command that loads a variable.
    pub fn send_variable(&mut self, board: &mut Board, value: Arc<Array>) -> Result<(), Failure> {
        self.start_line(board);
        Ok(self.reply(board, Ok(Arc::unwrap_or_clone(value)))?)
    }

    /// Has the next `⎕READ` give `value`, which the machine then receives straight into its place.
    pub fn stage(&mut self, value: Arc<Array>) {
        self.staged = Some(value);
    }

    /// Answers a request.
    pub fn reply(&mut self, board: &mut Board, answer: Result<Array, Failure>) -> MachineResult<()> {
        match answer.and_then(|array| Ok((encoded(&mut board.charset, &array)?, array))) {
            Ok(((kind, bytes), array)) => {
                let kind = board.view().constant(kind)?;
                for &number in [kind as usize, array.shape.len()].iter().chain(&array.shape) {
                    board.send_number(self.service, number as u32);
                }
                board.send_text(self.service, &bytes);
            }
            Err(failure) => {
                self.pending_failure = Some(failure);
                board.send_number(self.service, 0);
            }
        }
        Ok(())
    }

    pub fn answer(&mut self, board: &mut Board, typed: Option<&str>) {
        self.pending_failure = None;
        match typed.map(|text| board.charset.encode(text)) {
            Some(Ok(codes)) => return board.send_text(self.keyboard, &codes),
            Some(Err(cause)) => self.pending_failure = Some(cause.into()),
            None if is_interrupted(board) => self.pending_failure = Some(Failure::Interrupt),
            None => {}
        }
        board.send_number(self.keyboard, u32::MAX);
    }

    /// What to report for an error that the machine has raised with `message`.
    pub fn true_message(&mut self, message: String) -> String {
        self.pending_failure.take().map_or(message, |failure| failure.to_string())
    }
}

/// The line that gives `name` a value which is then staged.
pub fn assignment(name: &str, value: &Array) -> Arc<Source> {
    let text = match value.elements[..] {
        [number @ (Element::Integer(_) | Element::Real(_))] if value.shape.is_empty() => number.literal(),
        _ => "⎕READ 0".into(),
    };
    Source::unnamed(&[Line::new("", 0, &format!("{name}←{text}"))]).into()
}

/// The library's name for an array's kind, and the bytes of its elements.
fn encoded(charset: &mut Charset, array: &Array) -> Result<(&'static str, Vec<u8>), Failure> {
    let text: String = array.elements.iter().filter_map(|element| element.character()).collect();
    if text.chars().count() == array.elements.len() && array.of_characters {
        return Ok(("CHARACTER", charset.encode(&text)?));
    }
    let has_reals = array.elements.iter().any(|element| matches!(element, Element::Real(_)));
    let mut bytes = Vec::new();
    for &element in &array.elements {
        match element {
            Element::Integer(integer) if has_reals => bytes.extend(hex_real::of_integer(integer).to_be_bytes()),
            Element::Integer(integer) => bytes.extend(integer.to_be_bytes()),
            Element::Real(real) => bytes.extend(real.to_be_bytes()),
            Element::Character(_) => return Err(Failure::Domain("an array cannot hold both numbers and characters")),
        }
    }
    Ok((if has_reals { "REAL" } else { "INTEGER" }, bytes))
}

/// The address of the flag that the library heeds. A ROM without it cannot be interrupted.
fn interrupt_flag(board: &Board) -> Option<i64> {
    Some(board.view().constant("LIBRARY").ok()? + board.view().constant("Library.interrupt").ok()?)
}

pub fn set_interrupt(board: &mut Board, is_set: bool) {
    if let Some(flag) = interrupt_flag(board) {
        let _ = board.engine.memory_mut().write(flag, Size::Long, is_set.into());
    }
}

fn is_interrupted(board: &Board) -> bool {
    interrupt_flag(board).is_some_and(|flag| board.engine.memory().read(flag, Size::Long).is_ok_and(|value| value != 0))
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

    /// The function that the service port is asked for, and its two arguments.
    fn request(&mut self, board: &Board) -> Option<(i64, Array, Array)> {
        Some((self.number()?, self.array(board)?, self.array(board)?))
    }

    fn array(&mut self, board: &Board) -> Option<Array> {
        let (kind, rank) = (self.number()?, self.number()?);
        let shape = (0..rank).map(|_| self.number().map(|length| length as usize)).collect::<Option<_>>()?;
        let array = Array {
            shape,
            elements: values::elements(board, kind, self.text()?).ok()?,
            of_characters: board.view().constant("CHARACTER") == Ok(kind),
        };
        (array.count() == array.elements.len()).then_some(array)
    }
}
