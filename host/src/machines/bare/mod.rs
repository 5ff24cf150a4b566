//! The host's side of a ROM that is not an APL machine: lines go in, and bytes come out.

mod test_block;

use std::sync::Arc;

use aplm_microcode::MicroTest;
use aplm_translator::Charset;

pub use test_block::check_halt;

use crate::error::Error;
use crate::machines::interface::{
    Board, BoardConfig, Driver, Inspector, LineMode, MachineError, MachineResult, Position, Wait,
};
use crate::source::{AplError, Source};

const JOB_PORT: u8 = 0;
const INPUT_PORT: u8 = 1;
/// The routine that starts each of the ROM's instructions.
const STEP_ROUTINE: &str = "step";
/// Microcode tests may count on this much memory, whatever the workspace.
pub const MIN_MEMORY_BYTES: usize = 64 << 10;

#[derive(Clone)]
struct Bare {
    /// The `test` block that is run in place of `main`.
    test: Option<MicroTest>,
    line: Option<Arc<Source>>,
    /// The start of a character whose other bytes have yet to come.
    unfinished: Vec<u8>,
}

pub fn connect(config: &BoardConfig, test: Option<MicroTest>) -> Result<(Board, Box<dyn Driver>), Error> {
    let board = Board::new(config, config.size.0.max(MIN_MEMORY_BYTES), Charset::new(&[]))?;
    Ok((board, Box::new(Bare { test, line: None, unfinished: Vec::new() })))
}

impl Driver for Bare {
    fn receive(&mut self, board: &mut Board, sent: &[(u8, u8)]) -> MachineResult<()> {
        for &(_, byte) in sent {
            self.unfinished.push(byte);
            if !str::from_utf8(&self.unfinished).is_err_and(|flaw| flaw.error_len().is_none()) {
                board.printed += &String::from_utf8_lossy(&std::mem::take(&mut self.unfinished));
            }
        }
        Ok(())
    }

    fn serve(&mut self, _: &mut Board, port: u8) -> MachineResult<Option<Wait>> {
        match port {
            JOB_PORT => Ok(Some(Wait::Line)),
            INPUT_PORT => Ok(Some(Wait::Input)),
            _ => Err(MachineError::Protocol(format!(
                "nothing feeds port {port}; the job is on port {JOB_PORT}, and input on port {INPUT_PORT}"
            ))),
        }
    }

    fn execute(&mut self, board: &mut Board, line: Arc<Source>, _: LineMode) -> Result<(), AplError> {
        board.engine.supply(JOB_PORT, format!("{}\n", line.header.text).as_bytes());
        self.line = Some(line);
        Ok(())
    }

    fn answer(&mut self, board: &mut Board, typed: Option<&str>) {
        board.engine.supply(INPUT_PORT, typed.map_or("\0".into(), |line| format!("{line}\n")).as_bytes());
    }

    fn halted(&self, board: &Board, status: i64) -> MachineResult<()> {
        match &self.test {
            Some(test) => check_halt(test, board.view(), status),
            None if status == 0 => Ok(()),
            None => Err(MachineError::Halted(status)),
        }
    }
}

impl Inspector for Bare {
    fn step_routines(&self) -> &'static [&'static str] {
        &[STEP_ROUTINE]
    }

    fn positions(&self, _: &Board, most: usize) -> MachineResult<Vec<Position>> {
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
}
