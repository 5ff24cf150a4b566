//! The host's side of UNIX APL: its compiler, and the readers of its memory.

mod audit;
mod memory;
mod panels;

use std::ops::Range;

use aplm_translator::compiled::{Code, Program, Symbols};

use crate::error::Error;
use crate::machines::interface::{AplDriver, Board, BoardConfig, Field, MachineResult, Panel, View};
use crate::machines::shared::compiled::{self, Catalogue, Frame, Meaning, Target, TargetViews};
use crate::source::Failure;
use crate::workspace::Array;

#[derive(Clone)]
struct Unix;

pub fn connect(config: &BoardConfig) -> Result<(Board, Box<dyn AplDriver>), Error> {
    compiled::connect::<Unix>(config, config.size.0)
}

impl Target for Unix {
    const HAS_ONLY_REALS: bool = true;

    fn compile(program: &Program, symbols: &mut Symbols) -> Result<Code, Failure> {
        aplm_translator::unix::compile(program, symbols).map_err(Failure::Reported)
    }

    fn most_names(view: View) -> MachineResult<usize> {
        view.register("most_names").map(|most| most as usize)
    }

    fn meaning(view: View, name: usize) -> MachineResult<Meaning> {
        memory::meaning(view, name)
    }

    fn array(board: &Board, variable: i64, most: usize) -> MachineResult<Array> {
        memory::array(board, variable, most)
    }

    fn frames(view: View, most: usize) -> MachineResult<Vec<Frame>> {
        Ok(memory::activations(view, most)?.iter().map(|activation| activation.frame).collect())
    }

    fn settings(view: View) -> MachineResult<[i64; 5]> {
        memory::settings(view)
    }
}

impl TargetViews for Unix {
    const STEP_ROUTINES: &[&str] = &["next_operator"];
    const PANEL_TITLES: &[&str] = &[panels::NLIST, panels::ENV];

    fn panel(board: &Board, catalogue: &Catalogue, title: &str, panel: &mut Panel) -> MachineResult<()> {
        panels::fill(board, catalogue, title, panel)
    }

    fn fields(board: &Board, catalogue: &Catalogue, bytes: Range<i64>) -> MachineResult<Vec<Field>> {
        panels::fields(board, catalogue, bytes)
    }

    fn audit(board: &Board, catalogue: &Catalogue) -> MachineResult<()> {
        audit::audit(board.view(), catalogue)
    }
}
