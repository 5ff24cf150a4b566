//! Turns a trap into an APL error at the user's line, and empties the stack.

use aplm_translator::crms::{Address, Descriptor, Instruction, Op};
use aplm_translator::syntax::SystemName;

use super::processor::{Core, IORG, Processor, State, Trap};
use super::{Phase, Simple, library_function, library_variable, start_at_bottom};
use crate::AplError;
use crate::apl_error::{MOST_CALLERS, evaluation_note};
use crate::driver::Link;

pub const STACK_FULL: &str = "WS FULL: the runtime stack has no room for this";

pub fn message_for(trap: Trap) -> String {
    String::from(match trap {
        (1, 1) => STACK_FULL,
        (1, 2) => "WS FULL: array storage has no room for this",
        (5, 0) => "RANK ERROR: an argument has the wrong rank",
        (6, 0) => "LENGTH ERROR: the lengths of the arguments do not agree",
        (7, 0) => "DOMAIN ERROR: characters where numbers are needed",
        (8, 3) => "DOMAIN ERROR: the number is beyond 3.4E38",
        (8, _) => "DOMAIN ERROR: an argument is outside what the function takes; an array has at most 65535 elements",
        (9, 1) => "RANK ERROR: an array takes one subscript for each axis",
        (9, 2) => "INDEX ERROR: a subscript is outside the array",
        (10, 0) => "VALUE ERROR: this name has no value",
        (class, number) => return format!("SYSTEM ERROR: trap ({class},{number}); this code is not valid"),
    })
}

impl Simple {
    pub(super) fn error_here(&self, link: &Link, message: String) -> AplError {
        let core = Core(&link.engine);
        let instruction = self.current_instruction(core).map(|(instruction, _)| instruction);
        // A missing result is the fault of the call.
        let is_returning = core.trap() == (10, 0)
            && instruction.as_ref().is_some_and(|instruction| matches!(instruction.op(), Op::Return | Op::Branch));
        let mut error = AplError { message, places: Vec::new(), notes: Vec::new() };
        for (depth, frame) in core.frames().enumerate().skip(is_returning.into()) {
            let Some(loaded) = self.segment.loaded(frame.function) else { continue };
            if loaded.evaluated_by.is_some() {
                let is_innermost = error.places.is_empty() && error.notes.is_empty();
                error.notes.extend(
                    loaded.source.lines.last().filter(|_| is_innermost).map(|line| evaluation_note(&line.text)),
                );
            } else if error.places.len() < MOST_CALLERS || frame.lbase == 0 {
                let mark = loaded.block.mark(frame.pctr.saturating_sub((depth > 0).into()));
                error.places.extend(mark.map(|mark| loaded.source.place(mark.line, mark.column)));
            }
        }
        if let (Some(Instruction::Variable(Op::Fetch, Address::Global(address))), (10, 0)) = (instruction, core.trap())
        {
            error.notes.extend(self.lexical_scope_note(core, address));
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
    pub(super) fn abandon(&mut self, link: &mut Link, error: Option<AplError>) {
        let processor = &mut Processor(&mut link.engine);
        for frame in processor.core().frames().collect::<Vec<_>>() {
            for &(setting, saved) in self.segment.block(frame.function).iter().flat_map(|block| &block.saved_settings) {
                restore(processor, setting, processor.core().data(processor.core().cell(frame, saved)));
            }
            processor.set_data(processor.core().stack_address(frame.lbase) + 1, Descriptor::Undefined);
        }
        start_at_bottom(processor, library_function("DRAIN"), processor.core().state(State::Ltop).max(1));
        self.phase = Phase::Draining(error);
    }
}

fn restore(processor: &mut Processor, setting: SystemName, saved: Descriptor) {
    match (setting, saved.number()) {
        (_, None) => {}
        (SystemName::Origin, Some(origin)) => {
            processor.set_state(State::Flags, processor.core().state(State::Flags) & !IORG | origin as u16 & IORG)
        }
        _ => processor.set_data(library_variable(setting.spelling().trim_start_matches('⎕')), saved),
    }
}
