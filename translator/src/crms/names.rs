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
    /// Addresses that have been given up.
    spare: Vec<u16>,
}

impl Names {
    /// No names yet. Variables will be given the addresses in `free`.
    pub fn new(free: Range<u16>) -> Self {
        Self { variables: BTreeMap::new(), functions: BTreeMap::new(), free, spare: Vec::new() }
    }

    /// The address of a variable, unless it is new and there is no more room.
    pub(super) fn variable(&mut self, name: &str) -> Option<u16> {
        if !self.variables.contains_key(name) {
            self.variables.insert(name.into(), self.spare.pop().or_else(|| self.free.next())?);
        }
        self.variables.get(name).copied()
    }

    /// How many more variables there is room for.
    pub fn room(&self) -> usize {
        self.free.len() + self.spare.len()
    }

    /// Gives up each variable that `is_unused`, so that its address can serve again.
    pub fn reclaim(&mut self, is_unused: impl Fn(&str, u16) -> bool) {
        let unused = self.variables.extract_if(.., |name, address| is_unused(name, *address));
        self.spare.extend(unused.map(|(_, address)| address));
    }

    /// The first address that no variable has.
    pub fn first_free(&self) -> u16 {
        self.free.start
    }
}
