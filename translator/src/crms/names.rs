//! What the global names of one procedure segment stand for.

use std::collections::BTreeMap;
use std::ops::Range;

use super::instruction::Callee;
use crate::syntax::Signature;

/// The global variables and functions that compiled code may name.
#[derive(Clone, Debug)]
pub struct Names {
    /// The address of each variable that has been mentioned.
    pub variables: BTreeMap<String, u16>,
    /// Each function's descriptor, and how it is called.
    pub functions: BTreeMap<String, (Callee, Signature)>,
    free: Range<u16>,
}

impl Names {
    /// No names yet. Variables will be given the addresses in `free`.
    pub fn new(free: Range<u16>) -> Self {
        Self { variables: BTreeMap::new(), functions: BTreeMap::new(), free }
    }

    /// The address of a variable, unless it is new and there is no more room.
    pub(super) fn variable(&mut self, name: &str) -> Option<u16> {
        if !self.variables.contains_key(name) {
            self.variables.insert(name.into(), self.free.next()?);
        }
        self.variables.get(name).copied()
    }

    /// The first address that no variable has.
    pub fn first_free(&self) -> u16 {
        self.free.start
    }
}
