//! What the SIMPLE processor does for an ATTENTION.
//!
//! It allocates no arrays. To give the program a value, it compiles a function that makes it.

use std::sync::Arc;

use aplm_translator::crms::{Address, Descriptor, Purpose, Service};
use aplm_translator::syntax::{Context, Declaration, SystemName, is_name};

use super::display::{Layout, Printer};
use super::processor::{Core, Frame, Processor, State, Value};
use super::segment::Loaded;
use super::simple::{Phase, Simple, has_value};
use super::trap::{self, failure_for};
use super::workspace::array_of;
use crate::machines::interface::Board;
use crate::machines::shared::services;
use crate::source::{Failure, Line, Source};
use crate::workspace::{Array, Element};

/// The classes of `⎕NC`.
const NOT_A_NAME: i32 = -1;
const UNUSED: i32 = 0;
const LABEL: i32 = 1;
const VARIABLE: i32 = 2;
const FUNCTION: i32 = 3;

/// Code that leaves a variable with no value.
pub fn erasure(name: &str) -> String {
    format!("$ UNDEFINED ⋄ ASSIGN_NORESULT {name}")
}

fn vector(numbers: impl IntoIterator<Item = impl ToString>) -> String {
    let numbers: Vec<_> = numbers.into_iter().map(|number| number.to_string().replace('-', "¯")).collect();
    if numbers.is_empty() { "⍳0".into() } else { format!(",{}", numbers.join(" ")) }
}

fn operand(board: &Board) -> Result<Value, Failure> {
    let core = Core(&board.engine);
    core.operand(0).and_then(|descriptor| core.value(descriptor)).ok_or_else(|| failure_for(trap::UNKNOWN_DESCRIPTOR))
}

fn array_operand(board: &Board, number: u16) -> Result<Array, Failure> {
    Core(&board.engine)
        .operand(number)
        .and_then(|descriptor| array_of(board, descriptor, usize::MAX))
        .ok_or_else(|| failure_for(trap::UNKNOWN_DESCRIPTOR))
}

fn text_rows(board: &Board, most_axes: usize) -> Result<Vec<String>, Failure> {
    array_operand(board, 0)?.rows(most_axes)
}

fn free_bytes(core: Core) -> usize {
    core.free_ring().map(|block| 4 * usize::from(core.block(block).size)).sum()
}

impl Simple {
    /// The service's number is the first operand. `next` is the address after the ATTENTION.
    pub(super) fn attend(&mut self, board: &mut Board, next: u16) -> Result<(), Failure> {
        let Some(Descriptor::Integer(number)) = Core(&board.engine).operand(0) else {
            return Err(failure_for(trap::ATTENTION_WANTED));
        };
        if let Some(row) = self.library.declarations.with_code(number.into()).cloned() {
            Processor(&mut board.engine).pop();
            return self.do_declared(board, &row);
        }
        let service = *Service::ALL.get(number as usize).ok_or_else(|| failure_for(trap::ATTENTION_WANTED))?;
        Processor(&mut board.engine).pop();
        let core = Core(&board.engine);
        match service {
            Service::Display => self.display(board, Layout::Lines, next),
            Service::DisplayUnended => self.display(board, Layout::Unended, next),
            Service::DisplayLast => self.display(board, Layout::Last, next),
            Service::Fill => self.fill(board, next),
            Service::System(SystemName::Unicode) => {
                self.give_array(board, &services::unicode(&array_operand(board, 0)?)?)
            }
            Service::DisplayBare => self.display(board, Layout::Bare, next),
            Service::Fail => Err(Failure::Reported(text_rows(board, 1)?.concat())),
            Service::Escape => {
                self.abandon(board, None);
                Ok(())
            }
            Service::ExecuteValue => self.evaluate(board, &text_rows(board, 1)?, Context::Value),
            Service::ExecuteStatement => self.evaluate(board, &text_rows(board, 1)?, Context::Statement),
            Service::System(SystemName::LineCounter) => self.give(board, vector(self.line_counter(core))),
            Service::System(SystemName::TimeStamp) => {
                let now = board.environment.now();
                self.give(board, vector(now))
            }
            Service::System(SystemName::Available) => self.give(board, free_bytes(core).to_string()),
            Service::IBeam => self.i_beam(board),
            Service::System(SystemName::Canonical) => {
                let text = services::canonical(&array_operand(board, 0)?, |name| self.sources.get(name).cloned())?;
                self.give_array(board, &text)
            }
            Service::System(SystemName::Fix) => self.fix(board),
            Service::System(name @ (SystemName::Read | SystemName::Write | SystemName::Append)) => {
                let (text, file) = (array_operand(board, 0)?, array_operand(board, name.valence() as u16 - 1)?);
                let answer = services::use_file(board, name, &text, &file)?;
                self.give_array(board, &answer)
            }
            Service::System(name @ (SystemName::NameClass | SystemName::Expunge)) => self.for_each_name(board, name),
            Service::System(name) => {
                self.phase = Phase::Reading(name);
                Ok(())
            }
        }
    }

    fn do_declared(&mut self, board: &mut Board, row: &Declaration) -> Result<(), Failure> {
        let absent = || Array { shape: vec![0], elements: Vec::new(), of_characters: false };
        let (left, right) = match row.arguments() {
            0 => (absent(), absent()),
            1 => (absent(), array_operand(board, 0)?),
            _ => (array_operand(board, 0)?, array_operand(board, 1)?),
        };
        let answer = services::by_name(board, &row.routine, &left, &right)?;
        self.give_array(board, &answer)
    }

    fn display(&mut self, board: &mut Board, layout: Layout, next: u16) -> Result<(), Failure> {
        let value = operand(board)?;
        let setting =
            |name| Core(&board.engine).data(self.library_variable(name)).number().unwrap_or_default() as usize;
        let (precision, width) = (setting("PP"), setting("PW"));
        Printer {
            precision,
            width,
            charset: &board.charset,
            text: &mut board.printed,
            line_length: &mut self.line_length,
        }
        .display(&value, layout)?;
        Processor(&mut board.engine).go_to(next);
        Ok(())
    }

    pub(super) fn take_input(&mut self, board: &mut Board, typed: Option<&str>) -> Result<(), Failure> {
        let typed = typed.ok_or(Failure::Value("the input has ended"))?;
        let is_evaluated = matches!(self.phase, Phase::Reading(SystemName::Quad));
        self.line_length = 0;
        if is_evaluated && (typed.trim().is_empty() || typed.trim_start().starts_with('⍝')) {
            return Ok(());
        }
        self.phase = Phase::Running;
        if is_evaluated { self.give(board, typed.into()) } else { self.give_array(board, &Array::text(typed)) }
    }

    fn give_array(&mut self, board: &mut Board, value: &Array) -> Result<(), Failure> {
        let code = self.stage(board, value)?;
        self.give(board, code)
    }

    fn fill(&mut self, board: &mut Board, next: u16) -> Result<(), Failure> {
        let processor = &mut Processor(&mut board.engine);
        let (shape, elements) = self.staged.take().ok_or_else(|| failure_for(trap::ATTENTION_WANTED))?;
        if let Some(Descriptor::Array(array)) = processor.core().operand(0) {
            processor.set_shape(array, &shape);
        }
        for (cell, &element) in processor.core().first_operand_cells().zip(&*elements) {
            processor.set_data(cell, element);
        }
        processor.go_to(next);
        Ok(())
    }

    fn give(&mut self, board: &mut Board, expression: String) -> Result<(), Failure> {
        self.evaluate(board, &[expression], Context::Value)
    }

    /// Calls `lines` as a function that has the current frame's variables, by reference.
    fn evaluate(&mut self, board: &mut Board, lines: &[String], context: Context) -> Result<(), Failure> {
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

        let source = Source::unnamed(&lines.iter().map(|text| Line::new("", 0, text)).collect::<Vec<_>>());
        let caller = loaded.evaluated_by.as_ref().unwrap_or(&loaded.source).clone();
        let block = self.compile(
            board,
            &source,
            Purpose::Evaluation { context, caller: &caller.function, borrowed: &borrowed },
        )?;
        let function = self.load_unnamed(board, Loaded { source: source.into(), block, evaluated_by: Some(caller) })?;
        self.call(board, function, &arguments, frame.pctr + 1)
    }

    /// The function that asks. The library lends no variables or labels.
    fn current(&self, core: Core) -> Arc<Loaded> {
        self.segment.loaded(core.frame().function).cloned().unwrap_or_default()
    }

    fn i_beam(&mut self, board: &mut Board) -> Result<(), Failure> {
        let core = Core(&board.engine);
        let storage_bytes = 4 * usize::from(self.division.dummy - self.division.storage);
        let expression = match array_operand(board, 0)?.elements[..] {
            [Element::Integer(22)] => free_bytes(core).to_string(),
            [Element::Integer(26)] => self.line_counter(core).first().unwrap_or(&0).to_string(),
            [Element::Integer(27)] => vector(self.line_counter(core)),
            [Element::Integer(32)] => {
                (storage_bytes - free_bytes(core) + 4 * usize::from(core.state(State::Ltop))).to_string()
            }
            [Element::Integer(number)] => services::time_i_beam(board, number)?.expression(),
            _ => return Err(failure_for(trap::DOMAIN_ERROR)),
        };
        self.give(board, expression)
    }

    fn fix(&mut self, board: &mut Board) -> Result<(), Failure> {
        let is_free = |source: &Source| !has_value(Core(&board.engine), &self.names, source.name());
        let expression = match services::to_be_fixed(&array_operand(board, 0)?, is_free)? {
            Ok(source) => {
                self.define_function(board, source.clone())?;
                Array::text(source.name()).expression()
            }
            Err(row) => format!("⎕IO+{row}"),
        };
        self.give(board, expression)
    }

    fn line_counter(&self, core: Core) -> Vec<usize> {
        let line = |(depth, frame): (usize, Frame)| {
            let loaded =
                self.segment.loaded(frame.function).filter(|loaded| !loaded.source.function.header.name.is_empty())?;
            Some(loaded.block.mark(frame.pctr.saturating_sub((depth > 0).into()))?.line)
        };
        core.frames().enumerate().filter_map(line).collect()
    }

    fn class_of(&self, core: Core, loaded: &Loaded, name: &str) -> i32 {
        let function = &loaded.evaluated_by.as_ref().unwrap_or(&loaded.source).function;
        let class = |has_value| if has_value { VARIABLE } else { UNUSED };
        match loaded.block.local(name) {
            _ if !is_name(name) => NOT_A_NAME,
            Some(local) => class(core.direct(core.data(core.cell(core.frame(), local))) != Descriptor::Undefined),
            None if function.line_of(name).is_some() => LABEL,
            None if self.sources.contains_key(name) => FUNCTION,
            None => class(has_value(core, &self.names, name)),
        }
    }

    fn for_each_name(&mut self, board: &mut Board, function: SystemName) -> Result<(), Failure> {
        let (loaded, is_matrix) = (self.current(Core(&board.engine)), operand(board)?.shape.len() == 2);
        let (mut lines, mut results) = (Vec::new(), Vec::new());
        for row in text_rows(board, 2)? {
            let (name, class) = (row.trim(), self.class_of(Core(&board.engine), &loaded, row.trim()));
            match (function, class) {
                (SystemName::Expunge, VARIABLE) => lines.push(erasure(name)),
                (SystemName::Expunge, FUNCTION) => self.erase_function(board, name)?,
                _ => {}
            }
            results.push(if function == SystemName::Expunge {
                (class != NOT_A_NAME && class != LABEL).into()
            } else {
                class
            });
        }
        lines.push(format!("{}{}", if is_matrix { "" } else { "(⍳0)⍴" }, vector(results)));
        self.evaluate(board, &lines, Context::Value)
    }
}
