//! The host's side of Abrams's machine: its compiler, and the readers of its registers and memory.

mod audit;
mod descriptors;
mod panels;
mod registers;

use std::ops::Range;

use aplm_translator::compiled::{Code, Program, Symbols};

use crate::array::Array;
use crate::compiled::{self, Catalogue, Frame, Meaning, Target};
use crate::driver::{Driver, Link};
use crate::inspect::{Field, HeapBlock, Panel};
use crate::symbols::{self, Reading, View};
use crate::{Error, Rom, heap};
use registers::{Item, Stack};

/// The name table and IS, whose sizes are fixed.
const FIXED_REGISTER_BYTES: usize = 272 << 10;
/// VS, LS and QS share a quarter as much as the workspace has, within these bounds.
const STACK_BYTES: Range<usize> = 128 << 10..32 << 20;

#[derive(Clone, Default)]
struct Abrams;

/// The stacks and the name table are registers in the thesis, so they get memory above the workspace.
pub fn connect(rom: &Rom) -> Result<(Link, Box<dyn Driver>), Error> {
    let workspace = rom.size.0;
    let memory = workspace + FIXED_REGISTER_BYTES + (workspace / 4).clamp(STACK_BYTES.start, STACK_BYTES.end);
    let (mut link, driver) = compiled::connect::<Abrams>(rom, memory)?;
    let [port] = symbols::bytes(&rom.image, ["COMMAND_PORT"]).map_err(|why| rom.unsuited(why))?;
    symbols::constant(&rom.image, "D_DYADIC").map_err(|why| rom.unsuited(why))?;
    link.send_number(port, memory as u32);
    Ok((link, driver))
}

impl Target for Abrams {
    const STEP_ROUTINES: &[&str] = &["execute_instruction"];
    const PANEL_TITLES: &[&str] = &panels::TITLES;

    fn compile(program: &Program, symbols: &mut Symbols) -> Result<Code, String> {
        aplm_translator::abrams::compile(program, symbols)
    }

    fn most_names(view: View) -> Reading<usize> {
        Ok(view.constant("MOST_NAMES")? as usize)
    }

    fn meaning(view: View, name: usize) -> Reading<Meaning> {
        if view.register("nt")? == 0 {
            return Ok(Meaning::Nothing);
        }
        let entry = registers::named(view, name)?;
        Ok(match entry.tag {
            "UT" => Meaning::Nothing,
            "LABEL" => Meaning::Label(entry.value),
            "FT" => Meaning::Function(entry.value & 0xFFFF_FFFF),
            _ => Meaning::Variable(entry.address),
        })
    }

    fn array(link: &Link, variable: i64, most: usize) -> Reading<Array> {
        Item::at(link.view(), variable)?.array(link, most)
    }

    fn frames(view: View, most: usize) -> Reading<Vec<Frame>> {
        let latest = view.register("instruction")?.wrapping_sub(view.register("code_base")?);
        let frame = |(depth, location)| {
            let code = view.field(view.field(location, "Location.code")?, "Descriptor.first")?;
            let offset = if depth == 0 { latest } else { view.field(location, "Location.current")? };
            Ok(Frame { key: view.field(code, "Code.key")?, offset: offset as usize })
        };
        let frames = Stack::Locations.top_down(view, most)?.into_iter().enumerate().map(frame);
        Ok(frames.map_while(Reading::ok).collect())
    }

    fn panel(link: &Link, catalogue: &Catalogue, title: &str, panel: &mut Panel) -> Reading<()> {
        panels::fill(link, catalogue, title, panel)
    }

    fn fields(link: &Link, _: &Catalogue, bytes: Range<i64>) -> Reading<Vec<Field>> {
        panels::fields(link.view(), &bytes)
    }

    fn audit(link: &Link, _: &Catalogue) -> Reading<()> {
        audit::audit(link.view())
    }

    fn heap(view: View) -> Reading<Vec<HeapBlock>> {
        let mut blocks = heap::blocks(view)?;
        let descriptors = descriptors::all(view, usize::MAX)?;
        blocks.extend(descriptors.into_iter().map(|one| HeapBlock { is_free: one.references == 0, bytes: one.bytes }));
        Ok(blocks)
    }
}
