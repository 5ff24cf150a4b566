//! What each compiled machine supplies.

use std::ops::Range;

use aplm_translator::compiled::{Code, Program, Symbols};

use super::Catalogue;
use crate::array::Array;
use crate::driver::Link;
use crate::inspect::{Field, HeapBlock, Panel};
use crate::symbols::{Reading, View};
use crate::{heap, ports};

/// What a name stands for, as the running function sees it.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Nothing,
    /// With whatever [`Target::array`] needs to find its value.
    Variable(i64),
    /// With its line.
    Label(i64),
    /// With the number of its source.
    Function(i64),
}

/// Where some code that has not returned has got to.
#[derive(Clone, Copy)]
pub struct Frame {
    /// What the ROM gave to `name_code`.
    pub key: i64,
    /// Of any byte of the current instruction; of its first, when one of the step routines is entered.
    pub offset: usize,
}

/// A machine's compiler, and the readers of its memory. Those are as wary as an `Inspector`'s.
pub trait Target: Clone + Default + 'static {
    /// The routines of microcode that each instruction enters.
    const STEP_ROUTINES: &[&str];
    /// Its own panels. It also fills in `STACK`; the driver does `INTERNAL_FORM`.
    const PANEL_TITLES: &[&str];

    /// An error is an APL error, raised where the code was wanted.
    fn compile(program: &Program, symbols: &mut Symbols) -> Result<Code, String>;
    fn most_names(view: View) -> Reading<usize>;
    /// `name` may be one that the ROM has yet to hear of.
    fn meaning(view: View, name: usize) -> Reading<Meaning>;
    fn array(link: &Link, variable: i64, most: usize) -> Reading<Array>;
    /// Latest first, up to `most` of them.
    fn frames(view: View, most: usize) -> Reading<Vec<Frame>>;
    fn panel(link: &Link, catalogue: &Catalogue, title: &str, panel: &mut Panel) -> Reading<()>;
    fn fields(link: &Link, catalogue: &Catalogue, bytes: Range<i64>) -> Reading<Vec<Field>>;
    fn audit(link: &Link, catalogue: &Catalogue) -> Reading<()>;

    fn settings(view: View) -> Reading<[i64; 5]> {
        ports::settings(view)
    }

    fn heap(view: View) -> Reading<Vec<HeapBlock>> {
        heap::blocks(view)
    }
}
