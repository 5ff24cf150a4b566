//! What has come out of another interpreter's file, and what could not.

use std::collections::BTreeMap;

use aplm_translator::syntax::is_name;

use crate::source::{Line, Source};
use crate::workspace::array::Array;
use crate::workspace::file::{Workspace, is_kept};

/// Why something cannot be brought in.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Obstacle {
    #[error("it is a nested array")]
    Nested,
    #[error("it has complex numbers")]
    Complex,
    #[error("it is a dfn")]
    Dfn,
    #[error("it has a number beyond 7.2E75")]
    OutOfRange,
    #[error("it has too many elements")]
    TooLarge,
    #[error("its value is not written as data, and nothing is executed")]
    NotData,
    #[error("it is not a definition, and nothing is executed")]
    Statement,
    #[error("it is cut short")]
    CutShort,
    #[error("this APL has no such name")]
    BadName,
    #[error("{0}")]
    Definition(String),
}

#[derive(Default)]
pub struct Imported {
    pub workspace: Workspace,
    /// By name, or for what has none, by its place in the file.
    pub left_out: BTreeMap<String, Obstacle>,
}

impl Imported {
    pub(super) fn leave_out(&mut self, name: &str, obstacle: Obstacle) {
        self.workspace.remove(name);
        self.left_out.entry(name.into()).or_insert(obstacle);
    }

    /// A system variable that means nothing here is passed over.
    pub(super) fn add_variable(&mut self, name: &str, value: Result<Array, Obstacle>) {
        match value {
            _ if name.starts_with('⎕') && !is_kept(name) => {}
            _ if !name.starts_with('⎕') && !is_name(name) => self.leave_out(name, Obstacle::BadName),
            Ok(value) => {
                self.workspace.remove(name);
                self.workspace.variables.insert(name.into(), value);
            }
            Err(obstacle) => self.leave_out(name, obstacle),
        }
    }

    /// `header` starts with its `∇`. A function that is refused is called `otherwise`.
    pub(super) fn add_function(&mut self, header: Line, lines: Vec<Line>, is_locked: bool, otherwise: &str) {
        match Source::new(header, lines) {
            Ok(source) => {
                self.workspace.remove(source.name());
                self.workspace.functions.insert(source.name().into(), Source { is_locked, ..source }.into());
            }
            Err(error) => self.leave_out(otherwise, Obstacle::Definition(error.message().into())),
        }
    }
}
