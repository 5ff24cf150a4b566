//! Turns a trap into an APL error at the user's line, and empties the stack.

use aplm_translator::crms::{Address, Descriptor, Instruction, Op};
use aplm_translator::syntax::SystemName;

use super::processor::{Core, IORG, Processor, State};
use super::simple::{Phase, Simple, start_at_bottom};
use super::trap;
use crate::machines::interface::Board;
use crate::source::{AplError, Failure, MAX_CALLERS, evaluation_note};

impl Simple {
    pub(super) fn error_here(&self, board: &Board, failure: &Failure) -> AplError {
        let core = Core(&board.engine);
        let instruction = self.current_instruction(core).map(|(instruction, _)| instruction);
        // A missing result is the fault of the call.
        let is_returning = core.trap() == trap::VALUE_ERROR
            && instruction.as_ref().is_some_and(|instruction| matches!(instruction.op(), Op::Return | Op::Branch));
        let mut error = AplError { message: failure.to_string(), places: Vec::new(), notes: Vec::new() };
        for (depth, frame) in core.frames().enumerate().skip(is_returning.into()) {
            let Some(loaded) = self.segment.loaded(frame.function) else { continue };
            if loaded.evaluated_by.is_some() {
                let is_innermost = error.places.is_empty() && error.notes.is_empty();
                if is_innermost && let Some(line) = loaded.source.lines.last() {
                    error.notes.push(evaluation_note(&line.text));
                }
            } else if (error.places.len() < MAX_CALLERS || frame.lbase == 0)
                && let Some(mark) = loaded.block.mark(frame.pctr.saturating_sub((depth > 0).into()))
            {
                error.places.push(loaded.source.place(mark.line, mark.column));
            }
        }
        if core.trap() == trap::VALUE_ERROR
            && let Some(Instruction::Variable(Op::Fetch, Address::Global(address))) = instruction
            && let Some(note) = self.lexical_scope_note(core, address)
        {
            error.notes.push(note);
        }
        error
    }

    fn lexical_scope_note(&self, core: Core, address: u16) -> Option<String> {
        let (name, _) = self.names.variables.iter().find(|&(_, &own)| own == address)?;
        let mut callers =
            core.frames().filter_map(|frame| self.segment.loaded(frame.function)).map(|loaded| &loaded.source.function);
        let caller = callers.find(|function| function.header.has_local(name) || function.line_of(name).is_some())?;
        Some(format!(
            "{name} is local to the caller {}, but on this machine scope is lexical; pass it as an argument",
            caller.header.name
        ))
    }

    /// Has the processor release all that the stack holds, and then reports `error`.
    pub(super) fn abandon(&mut self, board: &mut Board, error: Option<AplError>) {
        let processor = &mut Processor(&mut board.engine);
        for frame in processor.core().frames().collect::<Vec<_>>() {
            for &(setting, saved) in self.segment.block(frame.function).iter().flat_map(|block| &block.saved_settings) {
                self.restore(processor, setting, processor.core().data(processor.core().cell(frame, saved)));
            }
            processor.set_data(processor.core().stack_address(frame.lbase) + 1, Descriptor::Undefined);
        }
        processor.set_trace_flags(0);
        start_at_bottom(processor, self.library_function("DRAIN"), processor.core().state(State::Ltop).max(1));
        self.phase = Phase::Draining(error);
    }

    fn restore(&self, processor: &mut Processor, setting: SystemName, saved: Descriptor) {
        match (setting, saved.number()) {
            (_, None) => {}
            (SystemName::Origin, Some(origin)) => processor
                .set_state(State::Flags, (processor.core().state(State::Flags) & !IORG) | (origin as u16 & IORG)),
            _ => processor.set_data(self.library_variable(setting.spelling().trim_start_matches('⎕')), saved),
        }
    }
}
