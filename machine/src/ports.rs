//! The byte ports: the engine's only contact with the world, which makes a run repeatable.

use std::collections::{BTreeMap, VecDeque};

#[derive(Clone, Default)]
pub struct Ports {
    waiting: BTreeMap<u8, VecDeque<u8>>,
    /// Output of all ports in one list, so that its order is kept.
    pub sent: Vec<(u8, u8)>,
}

impl Ports {
    pub fn input(&mut self, port: u8) -> &mut VecDeque<u8> {
        self.waiting.entry(port).or_default()
    }

    pub fn next_input(&self, port: u8) -> Option<u8> {
        self.waiting.get(&port)?.front().copied()
    }
}
