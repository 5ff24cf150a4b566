//! The host's side of UNIX APL: its compiler, and the readers of its memory.

mod audit;
mod memory;
mod panels;

use std::ops::Range;

use aplm_translator::compiled::{Code, Program, Symbols};

use crate::array::Array;
use crate::compiled::{Catalogue, Frame, Meaning, Target};
use crate::driver::Link;
use crate::inspect::{Field, Panel};
use crate::ports;
use crate::symbols::{Reading, View};

#[derive(Clone, Default)]
pub struct Unix;

impl Target for Unix {
    const STEP_ROUTINES: &[&str] = &["next_operator"];
    const PANEL_TITLES: &[&str] = &[panels::NLIST, panels::ENV];

    fn compile(program: &Program, symbols: &mut Symbols) -> Result<Code, String> {
        aplm_translator::unix::compile(program, symbols)
    }

    fn most_names(view: View) -> Reading<usize> {
        view.register("most_names").map(|most| most as usize)
    }

    fn meaning(view: View, name: usize) -> Reading<Meaning> {
        let entry = memory::entry(view, name)?;
        Ok(match memory::type_name(view, view.field(entry, "Nlist.use")?) {
            "DA" | "CH" => Meaning::Variable(view.field(entry, "Nlist.itemp")?),
            "LB" => Meaning::Label(view.field(entry, "Nlist.label")?),
            "NF" | "MF" | "DF" => Meaning::Function(view.field(entry, "Nlist.label")?),
            _ => Meaning::Nothing,
        })
    }

    fn array(link: &Link, variable: i64, most: usize) -> Reading<Array> {
        memory::array(link, variable, most)
    }

    fn frames(view: View, most: usize) -> Reading<Vec<Frame>> {
        Ok(memory::activations(view, most)?.iter().map(|activation| activation.frame).collect())
    }

    fn panel(link: &Link, catalogue: &Catalogue, title: &str, panel: &mut Panel) -> Reading<()> {
        panels::fill(link, catalogue, title, panel)
    }

    fn fields(link: &Link, catalogue: &Catalogue, bytes: Range<i64>) -> Reading<Vec<Field>> {
        panels::fields(link, catalogue, bytes)
    }

    fn audit(link: &Link, catalogue: &Catalogue) -> Reading<()> {
        audit::audit(link.view(), catalogue)
    }

    /// `env` has all but the random link.
    fn settings(view: View) -> Reading<[i64; 5]> {
        let ([.., link], env) = (ports::settings(view)?, view.constant("ENV")?);
        let [origin, fuzz, digits, width] =
            ["Env.iorg", "Env.fuzz", "Env.digits_shown", "Env.width"].map(|name| view.field(env, name));
        Ok([origin?, fuzz?, digits?, width?, link])
    }
}
