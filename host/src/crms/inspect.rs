//! Reads names, values, calls and the debugger's panels out of the data segment.

use std::ops::Range;

use aplm_translator::crms::{Address, Block, Callee, Descriptor, Library, disassemble};

use super::processor::{Core, DATA_BASE, Frame, LIBRARY_BASE, PROGRAM_BASE, State};
use super::{Phase, Simple, audit, library_variable, listing};
use crate::array::{Array, Element};
use crate::driver::Link;
use crate::inspect::{
    Field, HeapBlock, INTERNAL_FORM, Inspector, Object, Panel, Position, ROWS_SHOWN, STACK, Scope, Tone, lit_if,
};
use crate::symbols::Reading;

const FRAMES: &str = "Frames";
const STATE_AREA: &str = "State area";
const FREE_RING: &str = "Free ring";

/// A real is given as the shortest decimal that names it, so that 0.1 is 0.1 on every machine.
fn element(link: &Link, descriptor: Descriptor) -> Option<Element> {
    match descriptor {
        Descriptor::Character(code) => Some(Element::Character(link.charset.character(code))),
        Descriptor::Integer(integer) => Some(Element::Integer(integer)),
        Descriptor::Real(real) if real.fract() == 0.0 && real.abs() <= 2_f64.powi(53) => {
            Element::parse_number(&real.to_string().replace('-', "¯"))
        }
        Descriptor::Real(real) => {
            let mut literals = (0..9).map(|decimals| format!("{real:.decimals$E}").replace('-', "¯"));
            Element::parse_number(&literals.find(|literal| Descriptor::literal(literal) == Some(descriptor))?)
        }
        _ => None,
    }
}

pub fn array_of(link: &Link, descriptor: Descriptor, most: usize) -> Option<Array> {
    let core = Core(&link.engine);
    let value = core.value(descriptor)?;
    let is_marked = matches!(descriptor, Descriptor::Array(array) if core.block(array).is_of_characters);
    let elements: Vec<_> =
        value.elements.into_iter().take(most).map(|scalar| element(link, scalar)).collect::<Option<_>>()?;
    Some(Array {
        shape: value.shape,
        of_characters: elements.first().map_or(is_marked, |first| first.character().is_some()),
        elements,
    })
}

fn data_bytes(words: Range<usize>) -> Range<i64> {
    4 * (DATA_BASE + words.start) as i64..4 * (DATA_BASE + words.end) as i64
}

/// LTOP, and the frames from the latest down. While the processor runs, its registers have the latest.
fn stack(link: &Link, most: usize) -> Reading<(u16, Vec<Frame>)> {
    let (view, core) = (link.view(), Core(&link.engine));
    if view.register("is_loaded")? == 0 {
        return Ok((core.state(State::Ltop), core.frames().take(most).collect()));
    }
    let cell = |name| Ok::<_, String>(((view.register(name)? - view.register("bottom")?) / 4) as u16);
    let mut frames: Vec<_> = core.frames_from(cell("frame")?).take(most.max(1)).collect();
    frames[0].pctr = (view.register("pc")? - view.register("function_block")?) as u16;
    Ok((cell("top")?, frames))
}

impl Simple {
    fn function_name(&self, function: Callee) -> &str {
        let in_library = || {
            Library::get()
                .functions
                .get(function.number().checked_sub(1)?)
                .map(|(function, _)| function.header.name.as_str())
        };
        let name = if function.is_alternate() {
            in_library()
        } else {
            self.segment.loaded(function).map(|loaded| loaded.source.name())
        };
        name.filter(|name| !name.is_empty()).unwrap_or("(line)")
    }

    fn describe(&self, link: &Link, descriptor: Descriptor) -> String {
        match descriptor {
            Descriptor::Undefined => "undefined".into(),
            Descriptor::GlobalReference(address) => format!("→ global {address}"),
            Descriptor::LocalReference(cell) => format!("→ cell {cell}"),
            _ => self.summary(link, descriptor.word().into()),
        }
    }

    fn disassembly(&self, link: &Link, panel: &mut Panel) -> Reading<()> {
        let frame = stack(link, 1)?.1[0];
        let Some(block) = self.segment.block(frame.function) else { return Ok(()) };
        panel.line(
            Tone::Strong,
            format!(
                "{}{}",
                self.function_name(frame.function),
                if frame.function.is_alternate() { ", in the library" } else { "" }
            ),
        );
        let mut previous = None;
        for (instruction, bytes) in block.instructions() {
            let (tone, remark) = (
                lit_if(bytes.contains(&frame.pctr.into())),
                listing::remark(&instruction, previous.as_ref(), block, &self.names),
            );
            panel.row([
                (Tone::Dim, format!("{:4} ", bytes.start)),
                (tone, disassemble(&instruction, &link.charset)),
                (Tone::Dim, format!(" {remark}")),
            ]);
            previous = Some(instruction);
        }
        Ok(())
    }

    fn stack_cells(&self, link: &Link, panel: &mut Panel) -> Reading<()> {
        let (core, (mut top, frames)) = (Core(&link.engine), stack(link, ROWS_SHOWN)?);
        for frame in frames {
            let operands = (frame.lbase.saturating_add(2)..=top).rev().take(ROWS_SHOWN);
            operands.for_each(|cell| {
                panel.entry(format!("{cell:4}"), self.describe(link, core.data(core.stack_address(cell))))
            });
            panel.line(Tone::Strong, format!("── {}", self.function_name(frame.function)));
            let variables = self.segment.block(frame.function).map_or(&[][..], |block: &Block| &block.variables);
            for (name, offset) in variables.iter().rev().zip(1..) {
                panel.entry(name, self.describe(link, core.data(core.cell(frame, Address::Local(-offset)))));
            }
            top = frame.lbase.saturating_sub(variables.len() as u16 + 1);
        }
        Ok(())
    }

    fn state_area(&self, link: &Link, panel: &mut Panel) -> Reading<()> {
        let (view, (ltop, frames)) = (link.view(), stack(link, 1)?);
        let row = |names: &[&str]| {
            names
                .iter()
                .map(|name| {
                    Ok(format!(
                        "{} {}  ",
                        name.to_uppercase(),
                        view.field(data_bytes(0..0).start, &format!("State.{name}"))?
                    ))
                })
                .collect::<Reading<String>>()
        };
        panel.line(Tone::Plain, format!("{}LTOP {ltop}  LBASE {}", row(&["sbase"])?, frames[0].lbase));
        for names in [
            &["trapclass", "trapnumber"][..],
            &["rover", "blockptr"],
            &["iorg", "step", "intrpt"],
            &["fcnctrc", "fcnrtrc"],
            &["saved_opno", "saved_nelts"],
            &["saved_aptr", "saved_bptr"],
            &["saved_rptr"],
        ] {
            panel.line(Tone::Plain, row(names)?);
        }
        Ok(())
    }
}

impl Inspector for Simple {
    fn objects(&self, link: &Link, scope: Scope) -> Reading<Vec<(String, Object)>> {
        let core = Core(&link.engine);
        let frames = if scope == Scope::Visible && !matches!(self.phase, Phase::Idle) {
            stack(link, ROWS_SHOWN)?.1
        } else {
            Vec::new()
        };
        let mut cells: std::collections::BTreeMap<_, _> =
            self.names.variables.iter().map(|(name, &address)| (name, usize::from(address))).collect();
        if let Some((frame, loaded)) =
            frames.into_iter().find_map(|frame| Some((frame, self.segment.loaded(frame.function)?)))
        {
            cells.extend(
                loaded
                    .block
                    .variables
                    .iter()
                    .filter_map(|name| Some((name, core.cell(frame, loaded.block.local(name)?)))),
            );
        }
        let values = cells
            .into_iter()
            .map(|(name, cell)| (name, core.direct(core.data(cell))))
            .filter(|(_, value)| *value != Descriptor::Undefined);
        let variables = values.map(|(name, value)| (name.clone(), Object::Variable(value.word().into())));
        Ok(variables
            .chain(self.sources.iter().map(|(name, source)| (name.clone(), Object::Function(source.clone()))))
            .collect())
    }

    fn array(&self, link: &Link, variable: i64, most: usize) -> Reading<Array> {
        array_of(link, Descriptor::from_word(variable as u32), most)
            .ok_or_else(|| "a variable holds something that is not a value".into())
    }

    fn settings(&self, link: &Link) -> Reading<[Element; 5]> {
        let core = Core(&link.engine);
        let [tolerance, precision, width, link] = ["CT", "PP", "PW", "RL"]
            .map(|name| element(link, core.data(library_variable(name))).ok_or("a setting has no value"));
        Ok([Element::Integer((core.state(State::Flags) & 1).into()), tolerance?, precision?, width?, link?])
    }

    fn positions(&self, link: &Link, most: usize) -> Reading<Vec<Position>> {
        let frames = if matches!(self.phase, Phase::Running | Phase::Reading(_)) {
            stack(link, most.saturating_add(32))?.1
        } else {
            Vec::new()
        };
        let position = |(depth, frame): (usize, Frame)| {
            let loaded = self.segment.loaded(frame.function).filter(|loaded| loaded.evaluated_by.is_none())?;
            let mark = loaded.block.mark(frame.pctr.saturating_sub((depth > 0).into()))?;
            let starts_line = depth == 0
                && loaded.block.marks.iter().find(|first| first.line == mark.line)?.pctr == frame.pctr
                && mark.line <= loaded.source.lines.len();
            Some(Position {
                source: loaded.source.clone(),
                line: mark.line,
                columns: mark.column..mark.column + 1,
                starts_line,
                is_suspended: false,
                is_translating: false,
            })
        };
        Ok(frames.into_iter().enumerate().filter_map(position).take(most).collect())
    }

    fn step_routines(&self) -> &'static [&'static str] {
        &["instruction"]
    }

    fn is_clearing_up(&self) -> bool {
        matches!(self.phase, Phase::Draining(_) | Phase::Tidying(_))
    }

    fn panel_titles(&self) -> &'static [&'static str] {
        &[STATE_AREA, FRAMES, FREE_RING]
    }

    fn panel(&self, link: &Link, title: &str, panel: &mut Panel) -> Reading<()> {
        let core = Core(&link.engine);
        match title {
            INTERNAL_FORM => return self.disassembly(link, panel),
            STACK => return self.stack_cells(link, panel),
            STATE_AREA => return self.state_area(link, panel),
            FRAMES => {
                for Frame { lbase, function, pctr } in stack(link, ROWS_SHOWN)?.1 {
                    let place = format!(
                        "LBASE {lbase} P {} FCNO {} PCTR {pctr}",
                        u8::from(function.is_alternate()),
                        function.number()
                    );
                    panel.row([(Tone::Strong, format!("{:10} ", self.function_name(function))), (Tone::Plain, place)]);
                }
            }
            _ => {
                for (at, block) in core.free_ring().take(ROWS_SHOWN).enumerate() {
                    let size = if block == self.division.dummy {
                        "the dummy".into()
                    } else {
                        format!("{} words", core.block(block).size)
                    };
                    panel.line(
                        lit_if(at == 0),
                        format!("{} {block:5}  {size}", if at == 0 { "ROVER" } else { " NEXT" }),
                    );
                }
            }
        }
        Ok(())
    }

    fn heap(&self, link: &Link) -> Reading<Vec<HeapBlock>> {
        let core = Core(&link.engine);
        let block = |block: u16| HeapBlock {
            bytes: data_bytes(block.into()..usize::from(block) + usize::from(core.block(block).size)),
            is_free: core.block(block).is_free,
        };
        Ok(audit::blocks(core, self.division).map(block).collect())
    }

    fn fields(&self, link: &Link, bytes: Range<i64>) -> Reading<Vec<Field>> {
        let (core, view) = (Core(&link.engine), link.view());
        let state = [
            ("sbase", "SBASE"),
            ("ltop", "LTOP"),
            ("lbase", "LBASE"),
            ("flags", "FLAGS"),
            ("trap_code", "trap"),
            ("rover", "ROVER"),
            ("blockptr", "BLOCKPTR"),
        ];
        let mut fields = view.fields(data_bytes(0..0).start, "State", &state);
        fields.extend(view.fields(
            view.constant("MAILBOX")?,
            "Mailbox",
            &[("ff_sa", "FF_SA"), ("command", "APLCOMWD"), ("status", "APLSTATWD"), ("data_segment", "APLDSEGWD")],
        ));
        fields.push((4 * LIBRARY_BASE as i64..4 * PROGRAM_BASE as i64, "alternate procedure segment".into()));
        fields.push((4 * PROGRAM_BASE as i64..4 * DATA_BASE as i64, "procedure segment".into()));
        fields.extend(
            self.names
                .variables
                .iter()
                .map(|(name, &address)| (data_bytes(address.into()..usize::from(address) + 1), name.clone())),
        );
        for block in audit::blocks(core, self.division).filter(|&block| data_bytes(block.into()..0).start < bytes.end) {
            let (start, ravel) = (usize::from(block), core.ravel(block));
            if core.block(block).is_free {
                fields.push((data_bytes(start..start + usize::from(core.block(block).size)), "free".into()));
            } else {
                let parts = [
                    (start..start + 1, "tags, rank, SIZE"),
                    (start + 1..start + 2, "references, NELTS"),
                    (start + 2..ravel.start, "shape"),
                    (ravel, "ravel"),
                ];
                fields.extend(parts.map(|(words, label)| (data_bytes(words), label.into())));
            }
        }
        fields.push((data_bytes(core.stack_address(0)..core.stack_address(stack(link, 1)?.0) + 1), "stack".into()));
        Ok(fields)
    }
}
