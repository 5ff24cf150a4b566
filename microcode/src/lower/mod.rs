//! Turns syntax trees into flow graphs of single operations.
//!
//! Constants are folded on the way, and inline routines are expanded, so a branch on a constant
//! leaves no trace. A declaration's value is found by lowering it and seeing that it folds.

mod binding;
mod builder;
mod calls;
mod conditions;
mod declarations;
mod expressions;
mod loops;
mod matches;
mod places;
mod program;
mod records;
mod statements;

pub use binding::Binding;
use builder::Builder;
pub use program::Program;

use crate::diagnostic::Result;
use crate::flow::Routine;
use crate::modules::ItemId;
use crate::syntax::tree::ItemKind;

impl Program<'_> {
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
}
