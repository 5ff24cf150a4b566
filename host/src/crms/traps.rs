//! The trap handler. Traps are precise, so most can be mended and the program started again.

use aplm_translator::crms::{Address, Callee, Descriptor, Instruction, LAST_AXIS, Op, Purpose, function_code};

use super::errors::{STACK_FULL, message_for};
use super::processor::{Core, Processor, State};
use super::segment::Loaded;
use super::{Failure, Phase, Simple, library_function};
use crate::driver::Link;

impl Simple {
    /// The instruction at PCTR, and the address of the next.
    pub(super) fn current_instruction(&self, core: Core) -> Option<(Instruction, u16)> {
        let frame = core.frame();
        Instruction::decode(&self.segment.block(frame.function)?.bytes, frame.pctr.into())
            .map(|(instruction, next)| (instruction, next as u16))
    }

    pub(super) fn handle_trap(&mut self, link: &mut Link) -> Result<(), Failure> {
        let core = Core(&link.engine);
        let (trap, frame) = (core.trap(), core.frame());
        let (instruction, next) = self.current_instruction(core).ok_or_else(|| message_for(trap))?;
        let detours = self.segment.block(frame.function).map(|block| &block.detours[..]).unwrap_or_default();
        let detour = detours.binary_search_by_key(&frame.pctr, |&(from, _)| from).ok().map(|at| detours[at].1);
        let is_empty =
            |number| matches!(core.operand(number), Some(Descriptor::Array(array)) if core.ravel(array).is_empty());
        match (trap, instruction.op()) {
            ((3, 12), _) if core.state(State::Ltop) == 1 => self.phase = Phase::Idle,
            ((3, 12), _) => self.abandon(link, None),
            ((4, 0), _) => return self.attend(link, next),
            ((2, 4), _) => Processor(&mut link.engine).go_to(next),
            ((3, 1), Op::Call) => return self.compile_callee(link, &instruction),
            ((5, 0), _) if let Some(detour) = detour => Processor(&mut link.engine).go_to(detour),
            ((3, 5), Op::AssignIndexed) if let Some(detour) = detour => Processor(&mut link.engine).go_to(detour),
            ((10, 0), Op::Return | Op::Branch) => return self.return_without_result(link),
            ((8, 1), _) => make_real(&mut Processor(&mut link.engine)),
            ((8, 2 | 4), Op::Quotient) => return self.call_library(link, "CAREFULLY", Some(function_code('÷')), next),
            ((8, 2 | 3), Op::Less) => return self.call_library(link, "CAREFULLY", Some(function_code('<')), next),
            ((8, 2 | 3), Op::Equal) => return self.call_library(link, "CAREFULLY", Some(function_code('=')), next),
            ((8, 2), Op::Sum) => return self.call_library(link, "CAREFULLY", Some(function_code('+')), next),
            ((8, 2), Op::Difference) => return self.call_library(link, "CAREFULLY", Some(function_code('-')), next),
            ((8, 2), Op::Product) => return self.call_library(link, "CAREFULLY", Some(function_code('×')), next),
            ((5, 0), Op::Catenate) => return self.call_library(link, "JOIN", Some(LAST_AXIS), next),
            ((6, 0), Op::Catenate) => return Err(message_for((1, 2))),
            ((6, 0), Op::Reshape) if is_empty(1) => {
                let of_characters =
                    matches!(core.operand(1), Some(Descriptor::Array(array)) if core.block(array).is_of_characters);
                let filler = if of_characters { Descriptor::Character(b' ') } else { Descriptor::Integer(0) };
                return self.call_library(link, "RESHAPE_EMPTY", Some(filler), next);
            }
            ((6, 0) | (8, 5), Op::GoTrue) => return self.call_library(link, "IS_TAKEN", None, frame.pctr),
            _ => return Err(message_for(trap)),
        }
        Ok(())
    }

    /// Has the library work on the instruction's operands, with `extra` put under the first, and
    /// then go on at `pctr`.
    fn call_library(
        &mut self,
        link: &mut Link,
        name: &str,
        extra: Option<Descriptor>,
        pctr: u16,
    ) -> Result<(), Failure> {
        let first = Processor(&mut link.engine).pop();
        let called = self.call(link, library_function(name), &Vec::from_iter(extra.into_iter().chain(first)), pctr);
        if let (Err(_), Some(first)) = (&called, first) {
            Processor(&mut link.engine).push(first);
        }
        called
    }

    /// Pushes `arguments` and calls `function`, which will return to `pctr`.
    pub(super) fn call(
        &self,
        link: &mut Link,
        function: Callee,
        arguments: &[Descriptor],
        pctr: u16,
    ) -> Result<(), Failure> {
        let locals = self.segment.block(function).map_or(0, |block| block.variables.len() - block.arguments);
        let processor = &mut Processor(&mut link.engine);
        if !processor.has_room(arguments.len() + locals + 2) {
            return Err(STACK_FULL.into());
        }
        processor.go_to(pctr);
        arguments.iter().for_each(|&argument| processor.push(argument));
        processor.call(function, locals);
        Ok(())
    }

    fn compile_callee(&mut self, link: &mut Link, call: &Instruction) -> Result<(), Failure> {
        let owner = if let Instruction::Call(_, callee) = *call {
            self.segment.owner(callee).map(|owner| (callee, owner))
        } else {
            None
        };
        let (callee, (name, signature)) =
            owner.filter(|(callee, _)| self.segment.loaded(*callee).is_none()).ok_or_else(|| message_for((3, 1)))?;
        let source = self.sources.get(name).filter(|source| source.function.header.signature() == *signature);
        let source =
            source.ok_or("VALUE ERROR: this function has been erased or changed since its caller started")?.clone();
        let block = self.compile(link, &source, Purpose::Function)?;
        Ok(self.segment.load(
            &mut Processor(&mut link.engine),
            callee,
            Loaded { source, block, evaluated_by: None }.into(),
        )?)
    }

    /// A function may leave its result unset if that would only have been displayed.
    fn return_without_result(&mut self, link: &mut Link) -> Result<(), Failure> {
        let core = Core(&link.engine);
        let caller = core.frames().nth(1).ok_or_else(|| message_for((10, 0)))?;
        let optional = self
            .segment
            .block(caller.function)
            .and_then(|block| block.optional_results.iter().find(|(after_call, _)| *after_call == caller.pctr));
        let &(_, pctr) = optional.ok_or("VALUE ERROR: this gives no result")?;
        let result = core.cell(core.frame(), Address::Local(-1));
        let processor = &mut Processor(&mut link.engine);
        processor.set_data(result, Descriptor::Integer(0));
        processor.set_frame(super::processor::Frame { pctr, ..caller });
        Ok(())
    }
}

/// Writes the first operand's integers as reals. Their values are the same, so it does not
/// matter what else shares the array.
fn make_real(processor: &mut Processor) {
    let core = processor.core();
    let top = core.stack_address(core.state(State::Ltop));
    let cells = if let Descriptor::Array(array) = core.data(top) { core.ravel(array) } else { top..top + 1 };
    for cell in cells {
        if let Some(real) = processor.core().data(cell).number().and_then(Descriptor::real) {
            processor.set_data(cell, real);
        }
    }
}
