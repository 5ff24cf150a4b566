//! Reads a compiled machine, by joining what its memory holds to what the host has kept.

use std::ops::Range;

use super::listing::hex;
use super::{Driver, Frame, Meaning, Target};
use crate::array::{Array, Element};
use crate::driver::Link;
use crate::inspect::{
    Field, HeapBlock, INTERNAL_FORM, Inspector, Object, Panel, Position, ROWS_SHOWN, Scope, Tone, lit_if,
};
use crate::ports;
use crate::symbols::Reading;

/// How many frames of evaluated text may lie above the function that is looked for.
const MOST_EVALUATIONS: usize = 16;
/// How many bytes of an instruction a panel shows.
const BYTES_SHOWN: usize = 3;

/// The name, number or glyph that starts at `column`.
fn token_at(text: &str, column: usize) -> Range<usize> {
    let is_in_word = |character: &char| character.is_ascii_alphanumeric() || "∆⍙_¯.⎕".contains(*character);
    column..column + text.chars().skip(column).take_while(is_in_word).count().max(1)
}

impl<T: Target> Driver<T> {
    fn position(&self, frame: Frame, is_latest: bool) -> Option<Position> {
        let (unit, instruction) = self.catalogue.instruction(frame).filter(|(unit, _)| !unit.is_evaluated())?;
        let text = &unit.source.lines.get(instruction.line.checked_sub(1)?)?.text;
        let before = frame.offset.checked_sub(1).and_then(|offset| unit.instruction(offset));
        Some(Position {
            source: unit.source.clone(),
            line: instruction.line,
            columns: token_at(text, instruction.column),
            starts_line: is_latest && before.is_none_or(|before| before.line != instruction.line),
            is_suspended: false,
            is_translating: false,
        })
    }

    /// The instructions of the line that is running.
    fn internal_form(&self, link: &Link, panel: &mut Panel) -> Reading<()> {
        let Some(&frame) = T::frames(link.view(), 1)?.first() else { return Ok(()) };
        let Some(code) = self.catalogue.unit(frame.key).map(|unit| &unit.code) else { return Ok(()) };
        let Some(current) = code.index_at(frame.offset) else { return Ok(()) };
        let near = code.instructions.iter().enumerate().skip(current.saturating_sub(ROWS_SHOWN)).take(2 * ROWS_SHOWN);
        for (at, instruction) in near.filter(|(_, instruction)| instruction.line == code.instructions[current].line) {
            let bytes = &code.bytes[instruction.bytes.clone()];
            let shown =
                hex(&bytes[..bytes.len().min(BYTES_SHOWN)]) + if bytes.len() > BYTES_SHOWN { "…" } else { "" };
            let tone = if at < current { Tone::Dim } else { lit_if(at == current) };
            panel.line(tone, format!("{shown:9} {}", instruction.text));
        }
        Ok(())
    }
}

impl<T: Target> Inspector for Driver<T> {
    /// Nothing is ever suspended, so between lines the visible names are the global ones.
    fn objects(&self, link: &Link, _: Scope) -> Reading<Vec<(String, Object)>> {
        let mut objects = Vec::new();
        for (number, name) in self.catalogue.names().spellings().iter().enumerate() {
            let object = match T::meaning(link.view(), number)? {
                Meaning::Nothing => None,
                Meaning::Variable(variable) => Some(Object::Variable(variable)),
                Meaning::Label(line) => Some(Object::Label(line)),
                Meaning::Function(source) => self.catalogue.source(source).cloned().map(Object::Function),
            };
            objects.extend(object.map(|object| (name.clone(), object)));
        }
        Ok(objects)
    }

    fn array(&self, link: &Link, variable: i64, most: usize) -> Reading<Array> {
        T::array(link, variable, most)
    }

    fn settings(&self, link: &Link) -> Reading<[Element; 5]> {
        T::settings(link.view()).map(ports::as_elements)
    }

    fn positions(&self, link: &Link, most: usize) -> Reading<Vec<Position>> {
        let latest = T::frames(link.view(), 1)?.pop().and_then(|frame| self.catalogue.unit(frame.key));
        let spare = if latest.is_some_and(|unit| unit.is_evaluated()) { MOST_EVALUATIONS } else { 0 };
        let frames = T::frames(link.view(), most.saturating_add(spare))?;
        Ok(frames.into_iter().enumerate().filter_map(|(at, frame)| self.position(frame, at == 0)).take(most).collect())
    }

    fn step_routines(&self) -> &'static [&'static str] {
        T::STEP_ROUTINES
    }

    fn panel_titles(&self) -> &'static [&'static str] {
        T::PANEL_TITLES
    }

    fn panel(&self, link: &Link, title: &str, panel: &mut Panel) -> Reading<()> {
        match title {
            INTERNAL_FORM => self.internal_form(link, panel),
            _ => T::panel(link, &self.catalogue, title, panel),
        }
    }

    fn heap(&self, link: &Link) -> Reading<Vec<HeapBlock>> {
        T::heap(link.view())
    }

    fn fields(&self, link: &Link, bytes: Range<i64>) -> Reading<Vec<Field>> {
        T::fields(link, &self.catalogue, bytes)
    }
}
