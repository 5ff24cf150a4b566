//! The byte ports: the engine's only contact with the world, which makes a run repeatable.

use std::collections::{BTreeMap, VecDeque};

#[derive(Clone, Default)]
pub struct Ports {
    waiting: BTreeMap<u8, VecDeque<u8>>,
    /// Output of all ports in one list, so that its order is kept.
    pub sent: Vec<(u8, u8)>,
    /// Host code can read only one port without leaving, and this is the likeliest.
    pub last_read: u8,
}

impl Ports {
    pub fn input(&mut self, port: u8) -> &mut VecDeque<u8> {
        self.waiting.entry(port).or_default()
    }

    /// The first of the port's input, as far as it lies in a row.
    pub fn waiting_in_a_row(&self, port: u8) -> &[u8] {
        self.waiting.get(&port).map_or(&[], |waiting| waiting.as_slices().0)
    }

    pub fn take_input(&mut self, port: u8) {
        self.input(port).pop_front();
        self.last_read = port;
    }

    pub fn next_input(&self, port: u8) -> Option<u8> {
        self.waiting_in_a_row(port).first().copied()
    }
}
