//! How the host reads a machine: for system commands, for saving, and for the debugger.
//!
//! The debugger asks between any two cycles, when a structure may be half made. So an inspector
//! trusts nothing that it reads, and every walk that it makes is bounded.

use std::ops::Range;
use std::sync::Arc;

use crate::array::{Array, Element};
use crate::driver::Link;
use crate::source::Source;
use crate::symbols::Reading;
use crate::text::visible;

/// How many elements of a value a panel shows.
pub const ELEMENTS_SHOWN: usize = 24;
/// How many rows a panel of something unbounded, such as the stack, has.
pub const ROWS_SHOWN: usize = 200;

pub const INTERNAL_FORM: &str = "Internal form";
pub const STACK: &str = "Stack";

/// What a name stands for.
#[derive(Clone)]
pub enum Object {
    /// With whatever [`Inspector::array`] needs to find its value.
    Variable(i64),
    Function(Arc<Source>),
    Label(i64),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Global,
    /// As the running function sees them.
    Visible,
}

/// Where a function has got to.
#[derive(Clone)]
pub struct Position {
    pub source: Arc<Source>,
    /// From 1.
    pub line: usize,
    pub columns: Range<usize>,
    /// Whether the line has only just been reached.
    pub starts_line: bool,
    /// Whether an error has left it waiting.
    pub is_suspended: bool,
    /// Whether the line is being translated, and not run.
    pub is_translating: bool,
}

/// How a piece of a panel is to be shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    /// As it is.
    Plain,
    /// Less than what is around it.
    Dim,
    /// As a name or a heading.
    Strong,
    /// As a number or a literal.
    Literal,
    /// As something that has just changed, or that stops the run.
    Changed,
    /// As the thing that is happening now.
    Lit,
}

/// Rows of text for the debugger to show. It has no control characters.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Panel {
    /// The pieces of each row.
    pub rows: Vec<Vec<(Tone, String)>>,
    /// The row to keep in sight.
    pub focus: Option<usize>,
}

impl Panel {
    /// Adds a row. The first that has something lit is kept in sight.
    pub fn row<S: AsRef<str>>(&mut self, pieces: impl IntoIterator<Item = (Tone, S)>) {
        let row: Vec<_> =
            pieces.into_iter().map(|(tone, text)| (tone, text.as_ref().chars().map(visible).collect())).collect();
        self.focus = self.focus.or(row.iter().any(|(tone, _)| *tone == Tone::Lit).then_some(self.rows.len()));
        self.rows.push(row);
    }

    /// Adds a row of one piece.
    pub fn line(&mut self, tone: Tone, text: impl AsRef<str>) {
        self.row([(tone, text)]);
    }

    /// Adds a row of a dim label and what it labels.
    pub fn entry(&mut self, label: impl AsRef<str>, text: impl AsRef<str>) {
        self.row([(Tone::Dim, label.as_ref()), (Tone::Plain, " "), (Tone::Plain, text.as_ref())]);
    }

    /// Its text alone.
    pub fn text(&self) -> String {
        let line = |row: &Vec<(Tone, String)>| {
            row.iter().map(|(_, text)| text.as_str()).collect::<String>().trim_end().to_string() + "\n"
        };
        self.rows.iter().map(line).collect()
    }
}

pub fn lit_if(is_current: bool) -> Tone {
    if is_current { Tone::Lit } else { Tone::Plain }
}

/// A block of the heap, in bytes.
pub struct HeapBlock {
    pub bytes: Range<i64>,
    pub is_free: bool,
}

/// A labelled stretch of memory, in bytes.
pub type Field = (Range<i64>, String);

pub trait Inspector {
    /// The names that stand for something.
    fn objects(&self, link: &Link, scope: Scope) -> Reading<Vec<(String, Object)>>;
    /// A variable's value, with at most `most` of its elements.
    fn array(&self, link: &Link, variable: i64, most: usize) -> Reading<Array>;
    /// The global `⎕IO ⎕CT ⎕PP ⎕PW ⎕RL`.
    fn settings(&self, link: &Link) -> Reading<[Element; 5]>;
    /// Where the user's functions are, latest first, up to `most` of them.
    fn positions(&self, link: &Link, most: usize) -> Reading<Vec<Position>>;
    /// The routines of microcode that each token or instruction enters.
    fn step_routines(&self) -> &'static [&'static str];
    /// Whether the machine is only clearing up after an error that has already happened.
    fn is_clearing_up(&self) -> bool {
        false
    }
    /// The titles of the machine's own panels. It also has `INTERNAL_FORM` and `STACK`.
    fn panel_titles(&self) -> &'static [&'static str];
    /// Fills in the panel that has `title`. What is there when it fails is still shown.
    fn panel(&self, link: &Link, title: &str, panel: &mut Panel) -> Reading<()>;
    /// The heap, in order of address.
    fn heap(&self, link: &Link) -> Reading<Vec<HeapBlock>>;
    /// The fields that lie in `bytes`, and perhaps others near them.
    fn fields(&self, link: &Link, bytes: Range<i64>) -> Reading<Vec<Field>>;

    /// A variable's value on one line.
    fn summary(&self, link: &Link, variable: i64) -> String {
        self.array(link, variable, ELEMENTS_SHOWN).map_or_else(|_| "(being made)".into(), |array| array.expression())
    }
}
