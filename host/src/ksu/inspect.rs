//! Reads names, values and calls out of the machine's memory.

use std::collections::HashMap;
use std::ops::Range;

use super::{Driver, names, panels, stack};
use crate::array::{Array, Element};
use crate::driver::Link;
use crate::inspect::{Field, HeapBlock, Inspector, Object, Panel, Position, Scope};
use crate::symbols::{Reading, View};
use crate::{heap, ports};

const MOST_AXES: i64 = 32;

/// For each token that a call has hidden, what the outermost such call saved.
fn hidden_globals(view: View) -> Reading<HashMap<i64, i64>> {
    let mut globals = HashMap::new();
    for activation in stack::activations(view, usize::MAX)? {
        for hidden in stack::hidden(view, &activation)? {
            globals.insert(hidden.token, view.cell(hidden.cell.start, hidden.cell.end - hidden.cell.start)?);
        }
    }
    Ok(globals)
}

impl Driver {
    pub(super) fn object_at(&self, view: View, block: i64) -> Reading<Option<Object>> {
        if block == view.constant("NO_VALUE")? {
            return Ok(None);
        }
        Ok(match view.cell(block, 2)? {
            descriptor if descriptor < view.constant("FUNCTION")? => Some(Object::Variable(block)),
            descriptor if descriptor == view.constant("LABEL")? => {
                Some(Object::Label(view.field(block, "Label.label_line")?))
            }
            _ => self.reports.functions.get(&block).map(|function| Object::Function(function.source.clone())),
        })
    }

    fn translating(&self, view: View) -> Reading<Option<Position>> {
        let Some(draft) = &self.reports.draft else { return Ok(None) };
        let column = (view.register("cursor")? - view.register("text_start")?) as usize;
        let (source, line) = (draft.source.clone(), draft.statements.len() + 1);
        Ok(Some(Position {
            source,
            line,
            columns: column..column.saturating_add(1),
            starts_line: false,
            is_suspended: false,
            is_translating: true,
        }))
    }
}

impl Inspector for Driver {
    fn objects(&self, link: &Link, scope: Scope) -> Reading<Vec<(String, Object)>> {
        let view = link.view();
        let globals = if scope == Scope::Global { hidden_globals(view)? } else { HashMap::new() };
        let mut objects = Vec::new();
        for name in names::all(link)? {
            let block = globals.get(&name.internal).copied().or(name.binding);
            objects.extend(
                block
                    .map(|block| self.object_at(view, block))
                    .transpose()?
                    .flatten()
                    .map(|object| (name.spelling, object)),
            );
        }
        Ok(objects)
    }

    fn array(&self, link: &Link, variable: i64, most: usize) -> Reading<Array> {
        let (view, first) = (link.view(), link.view().constant("Value.elements")?);
        let (kind, count, extents) = (
            view.field(variable, "Value.kind")?,
            view.field(variable, "Value.count")?,
            view.field(variable, "Value.shape")?,
        );
        let shape = match view.field(variable, "Value.form")? {
            form if form == view.constant("SCALAR")? => Vec::new(),
            form if form == view.constant("VECTOR")? => vec![count as usize],
            _ => (0..view.field(extents, "Value.count")?.min(MOST_AXES))
                .map(|axis| Ok(view.cell(extents + first + 4 * axis, 4)? as usize))
                .collect::<Reading<_>>()?,
        };
        let bytes = (count as usize).min(most) as i64 * ports::element_bytes(view, kind)?;
        let elements = ports::elements(link, kind, view.bytes(variable + first, variable + first + bytes)?)?;
        Ok(Array { shape, elements, of_characters: kind == view.constant("CHARACTER")? })
    }

    fn settings(&self, link: &Link) -> Reading<[Element; 5]> {
        let (view, mut settings) = (link.view(), ports::settings(link.view())?);
        let (globals, first) = (hidden_globals(view)?, view.constant("SYSTEM_NAME")? << 12);
        (first..)
            .zip(&mut settings)
            .for_each(|(token, setting)| *setting = globals.get(&token).copied().unwrap_or(*setting));
        Ok(ports::as_elements(settings))
    }

    fn positions(&self, link: &Link, most: usize) -> Reading<Vec<Position>> {
        let view = link.view();
        let mut positions = Vec::from_iter(self.translating(view)?);
        let (mut is_suspended, mut is_latest) = (view.register("is_executing")? == 0, true);
        // Evaluated text has frames, but no source.
        let last_with_source = view.constant("IMMEDIATE")?;
        let evaluations = if view.field(view.register("frame")?, "Frame.purpose")? > last_with_source { 16 } else { 0 };
        for activation in stack::activations(view, most.saturating_add(evaluations))? {
            let function =
                self.reports.functions.get(&activation.function).filter(|_| activation.purpose <= last_with_source);
            let line = activation.statement as usize;
            if let Some((function, (at, statement))) =
                function.and_then(|function| Some((function, function.item_at(line, activation.scanned as usize)?)))
            {
                let (source, columns) = (function.source.clone(), statement.items[at].columns.clone());
                positions.push(Position {
                    source,
                    line,
                    columns,
                    starts_line: at == 0 && is_latest,
                    is_suspended,
                    is_translating: false,
                });
            }
            (is_suspended, is_latest) = (activation.purpose == last_with_source, false);
        }
        positions.truncate(most);
        Ok(positions)
    }

    fn step_routines(&self) -> &'static [&'static str] {
        &["scan_item", "decide"]
    }

    fn panel_titles(&self) -> &'static [&'static str] {
        &[panels::DECISION_TABLE, panels::NAME_TABLE]
    }

    fn panel(&self, link: &Link, title: &str, panel: &mut Panel) -> Reading<()> {
        self.fill_panel(link, title, panel)
    }

    fn heap(&self, link: &Link) -> Reading<Vec<HeapBlock>> {
        heap::blocks(link.view())
    }

    fn fields(&self, link: &Link, bytes: Range<i64>) -> Reading<Vec<Field>> {
        let view = link.view();
        let mut fields = view.fields(view.constant("WORK")?, "Work", &[("fn", "FN"), ("sn", "SN"), ("bws", "BWS")]);
        fields.push((view.register("name_table")?..view.register("name_table_end")?, "name table".into()));
        let (base, cell) = (view.constant("NAME_BASE")?, view.constant("ADDRESS_BYTES")?);
        fields.extend((1..).zip(names::all(link)?).map(|(number, name)| {
            (base + number * cell..base + (number + 1) * cell, format!("address of {}", name.spelling))
        }));
        for block in heap::blocks(view)?
            .into_iter()
            .filter(|block| block.bytes.start < bytes.end && block.bytes.end > bytes.start)
        {
            let value = block.bytes.start + view.constant("Block.contents")? - view.constant("Value.references")?;
            if block.is_free {
                fields.push((block.bytes, "free".into()));
                continue;
            }
            fields.extend(view.fields(block.bytes.start, "Block", &[("tag", "tag")]));
            let labels = [
                ("references", "references"),
                ("shape", "R"),
                ("halfwords", "H"),
                ("count", "N"),
                ("owner", "P"),
                ("descriptor", "D"),
            ];
            fields.extend(view.fields(value, "Value", &labels));
            let is_variable = matches!(self.object_at(view, value), Ok(Some(Object::Variable(_))));
            fields.push((
                value + view.constant("Value.elements")?..block.bytes.end,
                if is_variable { self.summary(link, value) } else { "function".into() },
            ));
        }
        fields.push((view.register("stack")?..view.register("stack_base")?, "stack".into()));
        Ok(fields)
    }
}
