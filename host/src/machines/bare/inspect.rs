//! Where a bare ROM has got to.

use std::sync::Arc;

use super::driver::Bare;
use crate::machines::interface::{Board, Inspector, MachineResult, Position};
use crate::source::Source;

/// The routine that starts each of the ROM's instructions.
const STEP_ROUTINE: &str = "step";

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
