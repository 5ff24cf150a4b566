//! What a compiled machine shows of itself, with the help of what the host has kept.

use std::ops::Range;

use super::catalogue::Catalogue;
use super::target::Target;
use crate::machines::interface::{Board, Field, HeapBlock, MachineResult, Panel, View};
use crate::machines::shared::heap;

pub trait TargetViews: Target {
    /// The routines of microcode that each instruction enters.
    const STEP_ROUTINES: &[&str];
    /// Its own panels. It also fills in `STACK`; the driver does `INTERNAL_FORM`.
    const PANEL_TITLES: &[&str];

    fn panel(board: &Board, catalogue: &Catalogue, title: &str, panel: &mut Panel) -> MachineResult<()>;
    fn fields(board: &Board, catalogue: &Catalogue, bytes: Range<i64>) -> MachineResult<Vec<Field>>;
    fn audit(board: &Board, catalogue: &Catalogue) -> MachineResult<()>;

    fn heap(view: View) -> MachineResult<Vec<HeapBlock>> {
        heap::blocks(view)
    }
}
