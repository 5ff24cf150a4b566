//! Turns syntax trees into flow graphs of single operations.
//!
//! Constants are folded on the way, and inline routines are expanded, so a branch on a constant
//! leaves no trace. A declaration's value is found by lowering it and seeing that it folds.

mod builder;
mod calls;
mod conditions;
mod declarations;
mod expressions;
mod loops;
mod matches;
mod places;
mod records;
mod statements;

use std::collections::HashMap;
use std::rc::Rc;

use crate::diagnostic::{Result, Span};
use crate::flow::{Register, Routine, Site, SiteId, Value};
use crate::modules::{ItemId, Modules};
use crate::syntax::tree::ItemKind;
use crate::word::{CONSTANT_STORE_WORDS, CONTROL_STORE_WORDS};
use builder::Builder;
pub use records::{Cell, Layout};

/// Carries a raised value to the handler, and the left side of a failed assertion to the tester.
pub const RAISED: u8 = 255;
/// Carries the right side of a failed assertion.
pub const EXPECTED: u8 = 254;

/// Inline routines can multiply without end. No ROM that fits visits this many tree nodes.
const MOST_WORK: usize = 40 * CONTROL_STORE_WORDS;

/// What a name stands for.
#[derive(Clone)]
pub enum Meaning {
    /// A constant, or a value that keeps its register unchanged.
    Value(Value),
    Variable(Register),
    Routine(ItemId),
    Cell(Cell),
    Layout(Rc<Layout>),
    Table {
        address: i64,
        length: i64,
    },
}

/// What the routines of one ROM share while they are lowered.
pub struct Program<'a> {
    pub modules: &'a Modules,
    pub constants: Vec<i64>,
    pub sites: Vec<Site>,
    /// Globals are given out downward from here; locals get the registers below.
    pub lowest_global: u8,
    parameters: &'a [(&'a str, i64)],
    testing: bool,
    /// `None` while a declaration is being worked out.
    meanings: HashMap<ItemId, Option<Result<Meaning>>>,
    site_numbers: HashMap<Site, SiteId>,
    strings: HashMap<String, i64>,
    depth: usize,
    work: usize,
}

impl<'a> Program<'a> {
    pub fn new(modules: &'a Modules, parameters: &'a [(&'a str, i64)], testing: bool) -> Self {
        Self {
            modules,
            constants: Vec::new(),
            sites: Vec::new(),
            lowest_global: EXPECTED,
            parameters,
            testing,
            meanings: HashMap::new(),
            site_numbers: HashMap::new(),
            strings: HashMap::new(),
            depth: 0,
            work: 0,
        }
    }

    /// The flow graph of a routine, handler or test; `None` for other items.
    pub fn routine(&mut self, item: ItemId) -> Result<Option<Routine>> {
        let tree = match &self.modules.items[item].kind {
            ItemKind::Routine(tree) => tree,
            ItemKind::Handler(tree) if !self.testing => tree,
            ItemKind::Test { routine, .. } if self.testing => routine,
            _ => return Ok(None),
        };
        Builder::new(self, item).routine(tree).map(Some)
    }

    /// What a test says it raises.
    pub fn expected_raise(&mut self, item: ItemId) -> Result<Option<i64>> {
        let ItemKind::Test { raises: Some(value), .. } = &self.modules.items[item].kind else { return Ok(None) };
        Builder::new(self, item).constant(value).map(Some)
    }

    /// Whether the engine starts at this routine, so that it has no caller to return to.
    pub fn is_entry(&self, item: ItemId) -> bool {
        let item = &self.modules.items[item];
        match item.kind {
            ItemKind::Routine(_) => item.name.text == "main" && item.name.span.file == 0,
            ItemKind::Handler(_) | ItemKind::Test { .. } => true,
            _ => false,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > MOST_WORK
    }

    /// Appends `values` to the constant store, and gives their address.
    pub fn store_constants(&mut self, values: &[i64], span: Span) -> Result<i64> {
        let address = self.constants.len();
        self.check_constant_room(values.len(), span)?;
        self.constants.extend(values);
        Ok(address as i64)
    }

    fn check_constant_room(&self, wanted: usize, span: Span) -> Result<()> {
        if wanted > CONSTANT_STORE_WORDS - self.constants.len() {
            let hint = format!("tables, strings and constants share {CONSTANT_STORE_WORDS} values; shorten a table");
            return Err(span.problem("the constant store is full", hint));
        }
        Ok(())
    }

    fn site_number(&mut self, site: Site) -> SiteId {
        *self.site_numbers.entry(site).or_insert_with(|| {
            self.sites.push(site);
            self.sites.len() - 1
        })
    }
}
