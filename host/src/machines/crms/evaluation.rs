//! A service's operands and its result.
//!
//! The SIMPLE processor allocates no arrays. To give the program a value, it compiles a function that makes it.

use std::sync::Arc;

use aplm_translator::crms::{Address, Descriptor, Purpose};
use aplm_translator::syntax::{Context, is_name};

use super::processor::{Core, Value};
use super::segment::{Loaded, Role};
use super::simple::Simple;
use super::trap::{self, failure_for};
use super::workspace::array_of;
use crate::machines::interface::Board;
use crate::source::{Failure, Line, Source};
use crate::workspace::Array;

pub fn operand(board: &Board) -> Result<Value, Failure> {
    let core = Core(&board.engine);
    core.operand(0).and_then(|descriptor| core.value(descriptor)).ok_or_else(|| failure_for(trap::UNKNOWN_DESCRIPTOR))
}

pub fn array_operand(board: &Board, number: u16) -> Result<Array, Failure> {
    Core(&board.engine)
        .operand(number)
        .and_then(|descriptor| array_of(board, descriptor, usize::MAX))
        .ok_or_else(|| failure_for(trap::UNKNOWN_DESCRIPTOR))
}

pub fn text_rows(board: &Board, most_axes: usize) -> Result<Vec<String>, Failure> {
    array_operand(board, 0)?.rows(most_axes)
}

impl Simple {
    pub(super) fn give_array(&mut self, board: &mut Board, value: &Array) -> Result<(), Failure> {
        let code = self.stage(board, value)?;
        self.give(board, code)
    }

    pub(super) fn give(&mut self, board: &mut Board, expression: String) -> Result<(), Failure> {
        self.evaluate(board, &[expression], Context::Value, Role::Plain)
    }

    /// Evaluates `lines` for the ATTENTION at PCTR.
    pub(super) fn evaluate(
        &mut self,
        board: &mut Board,
        lines: &[String],
        context: Context,
        role: Role,
    ) -> Result<(), Failure> {
        let source = Source::unnamed(&lines.iter().map(|text| Line::new("", 0, text)).collect::<Vec<_>>());
        let next = Core(&board.engine).frame().pctr + 1;
        self.call_text(board, source.into(), context, role, next)
    }

    /// Calls `source` as a function that has the current frame's variables, by reference, and returns to `pctr`.
    pub(super) fn call_text(
        &mut self,
        board: &mut Board,
        source: Arc<Source>,
        context: Context,
        role: Role,
        pctr: u16,
    ) -> Result<(), Failure> {
        let core = Core(&board.engine);
        let (frame, loaded) = (core.frame(), self.current(core));
        let mut borrowed: Vec<String> = loaded.block.variables.iter().filter(|name| is_name(name)).cloned().collect();
        borrowed.sort_unstable();
        borrowed.dedup();
        let reference = |address| match (core.data(core.cell(frame, address)), address) {
            (indirect @ (Descriptor::GlobalReference(_) | Descriptor::LocalReference(_)), _) => indirect,
            (_, Address::Local(offset)) => Descriptor::LocalReference(frame.lbase.wrapping_add_signed(offset)),
            (_, Address::Global(global)) => Descriptor::GlobalReference(global),
        };
        let arguments: Vec<_> = borrowed.iter().filter_map(|name| loaded.block.local(name)).map(reference).collect();

        let caller = loaded.evaluated_by.as_ref().unwrap_or(&loaded.source).clone();
        let block = self.compile(
            board,
            &source,
            Purpose::Evaluation { context, caller: &caller.function, borrowed: &borrowed },
        )?;
        let function = self.load_unnamed(board, Loaded { source, block, evaluated_by: Some(caller), role })?;
        self.call(board, function, &arguments, pctr)
    }

    /// The function that asks. The library lends no variables or labels.
    pub(super) fn current(&self, core: Core) -> Arc<Loaded> {
        self.segment.loaded(core.frame().function).cloned().unwrap_or_default()
    }
}
