//! The byte ports: the engine's only contact with the world, which makes a run repeatable.

use std::collections::VecDeque;

pub struct Ports {
    waiting: Vec<VecDeque<u8>>,
    /// Output of all ports in one list, so that its order is kept.
    pub sent: Vec<(u8, u8)>,
}

impl Ports {
    pub fn new() -> Self {
        Self { waiting: vec![VecDeque::new(); 256], sent: Vec::new() }
    }

    pub fn input(&mut self, port: u8) -> &mut VecDeque<u8> {
        &mut self.waiting[usize::from(port)]
    }
}
