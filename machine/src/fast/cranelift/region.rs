//! Chooses the points that are compiled together.

use std::collections::HashMap;

use aplm_microcode::word::Access;

use crate::control_store::Signals;
use crate::fast::profile::{PointId, Profile};

/// Bounds the time of one compilation, and how far host code may overrun its meter.
const MAX_NODES: usize = 4000;

pub struct Node {
    pub point: PointId,
    pub word: Signals,
    /// The hot edges out of it.
    pub edges: Vec<Edge>,
    /// Whether control may come here from several nodes, or from outside.
    pub is_join: bool,
    /// Whether a node that is not earlier leads here. Every loop has such a node.
    pub is_loop_head: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Edge {
    pub address: u16,
    pub depth: usize,
    pub node: usize,
    pub runs: u32,
}

#[derive(Default)]
pub struct Region {
    /// The root comes first.
    pub nodes: Vec<Node>,
    numbers: HashMap<PointId, usize>,
}

impl Region {
    /// The points that `root` leads to by edges taken at least `min_runs` times, as far as `word_at` gives their words.
    pub fn select(
        profile: &Profile,
        root: PointId,
        min_runs: u32,
        word_at: impl Fn(PointId) -> Option<Signals>,
    ) -> Self {
        let mut region = Self::default();
        if let Some(root) = region.add(root, &word_at) {
            region.nodes[root].is_join = true;
        }
        let mut from = 0;
        while let Some(point) = region.nodes.get(from).map(|node| node.point) {
            for successor in profile.successors(point).filter(|successor| successor.runs >= min_runs) {
                let node = if let Some(&known) = region.numbers.get(&successor.to) {
                    region.nodes[known].is_join = true;
                    region.nodes[known].is_loop_head |= known <= from;
                    known
                } else if let Some(added) = region.add(successor.to, &word_at) {
                    added
                } else {
                    continue;
                };
                let edge =
                    Edge { address: successor.address, depth: successor.depth.into(), node, runs: successor.runs };
                region.nodes[from].edges.push(edge);
            }
            from += 1;
        }
        region
    }

    fn add(&mut self, point: PointId, word_at: impl Fn(PointId) -> Option<Signals>) -> Option<usize> {
        let number = self.nodes.len();
        let word = word_at(point)?;
        if matches!(word.access, Access::Input | Access::Output) || number >= MAX_NODES {
            return None;
        }
        self.nodes.push(Node { point, word, edges: Vec::new(), is_join: false, is_loop_head: false });
        self.numbers.insert(point, number);
        Some(number)
    }

    pub fn points(&self) -> impl Iterator<Item = PointId> {
        self.nodes.iter().map(|node| node.point)
    }
}
