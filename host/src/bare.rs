//! The host's side of a ROM that is not an APL machine: lines go in, and bytes come out.

use std::ops::Range;
use std::sync::Arc;

use aplm_translator::Charset;

use crate::array::{Array, Element};
use crate::driver::{self, Link, Manner};
use crate::inspect::{Field, HeapBlock, Inspector, Object, Panel, Position, Scope};
use crate::source::Source;
use crate::symbols::Reading;
use crate::{AplError, Error, Event, Form, Rom};

pub const JOB_PORT: u8 = 0;
const INPUT_PORT: u8 = 1;
/// The routine at which the debugger's `token` and `line` stop.
const STEP_ROUTINE: &str = "step";
const NOT_APL: &str = "this ROM is not an APL machine";
/// Microcode tests may count on this much memory, whatever the workspace.
pub const LEAST_MEMORY: usize = 64 << 10;

#[derive(Clone, Default)]
struct Driver {
    line: Option<Arc<Source>>,
    /// The start of a character whose other bytes have yet to come.
    unfinished: Vec<u8>,
}

pub fn connect(rom: &Rom) -> Result<(Link, Box<dyn driver::Driver>), Error> {
    Ok((Link::new(rom, rom.size.0.max(LEAST_MEMORY), Charset::new(&[]))?, Box::<Driver>::default()))
}

impl driver::Driver for Driver {
    fn receive(&mut self, link: &mut Link, sent: &[(u8, u8)]) -> Reading<()> {
        for &(_, byte) in sent {
            self.unfinished.push(byte);
            if !str::from_utf8(&self.unfinished).is_err_and(|flaw| flaw.error_len().is_none()) {
                link.printed += &String::from_utf8_lossy(&std::mem::take(&mut self.unfinished));
            }
        }
        Ok(())
    }

    fn serve(&mut self, _: &mut Link, port: u8) -> Reading<Option<Event>> {
        match port {
            JOB_PORT => Ok(Some(Event::Ready)),
            INPUT_PORT => Ok(Some(Event::WantsInput)),
            _ => {
                Err(format!("nothing feeds port {port}; the job is on port {JOB_PORT}, and input on port {INPUT_PORT}"))
            }
        }
    }

    fn answer(&mut self, link: &mut Link, typed: Option<&str>) {
        link.engine.supply(INPUT_PORT, typed.map_or("\0".into(), |line| format!("{line}\n")).as_bytes());
    }

    fn interrupt(&mut self, _: &mut Link) {}

    fn execute(&mut self, link: &mut Link, line: Arc<Source>, _: Manner) -> Result<(), AplError> {
        link.engine.supply(JOB_PORT, format!("{}\n", line.header.text).as_bytes());
        self.line = Some(line);
        Ok(())
    }

    fn define(&mut self, _: &mut Link, function: Arc<Source>) -> Result<(), AplError> {
        Err(AplError::on_line(NOT_APL, &function.header, 0))
    }

    fn erase(&mut self, _: &mut Link, _: &str) {}

    fn clear_stack(&mut self, _: &mut Link) {}

    fn take_translation(&mut self, _: &mut Link, _: Form) -> Reading<(String, Vec<AplError>)> {
        Err(NOT_APL.into())
    }

    fn audit(&self, _: &Link) -> Reading<()> {
        Ok(())
    }
}

impl Inspector for Driver {
    fn objects(&self, _: &Link, _: Scope) -> Reading<Vec<(String, Object)>> {
        Ok(Vec::new())
    }

    fn array(&self, _: &Link, _: i64, _: usize) -> Reading<Array> {
        Err(NOT_APL.into())
    }

    fn settings(&self, _: &Link) -> Reading<[Element; 5]> {
        Err(NOT_APL.into())
    }

    fn positions(&self, _: &Link, most: usize) -> Reading<Vec<Position>> {
        let position = |source: &Arc<Source>| Position {
            source: source.clone(),
            line: 1,
            columns: 0..source.header.text.chars().count(),
            starts_line: true,
            is_suspended: false,
            is_translating: false,
        };
        Ok(self.line.iter().map(position).take(most).collect())
    }

    fn step_routines(&self) -> &'static [&'static str] {
        &[STEP_ROUTINE]
    }

    fn panel_titles(&self) -> &'static [&'static str] {
        &[]
    }

    fn panel(&self, _: &Link, _: &str, _: &mut Panel) -> Reading<()> {
        Ok(())
    }

    fn heap(&self, _: &Link) -> Reading<Vec<HeapBlock>> {
        Ok(Vec::new())
    }

    fn fields(&self, _: &Link, _: Range<i64>) -> Reading<Vec<Field>> {
        Ok(Vec::new())
    }
}
