//! Chooses the places that are compiled together.

use std::collections::HashMap;

use aplm_microcode::word::Access;

use super::profile::{PlaceId, Profile};
use crate::control_store::Signals;

/// Bounds the time of one compilation, and how far host code may overrun its meter.
const MOST_NODES: usize = 4000;

pub struct Node {
    pub place: PlaceId,
    pub word: Signals,
    /// The usual ways on.
    pub edges: Vec<Edge>,
    /// Whether control may come here from several places, or from outside.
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
    numbers: HashMap<PlaceId, usize>,
}

impl Region {
    /// The places that `root` leads to by ways taken at least `usual` times, as far as `word_at` gives their words.
    pub fn gather(profile: &Profile, root: PlaceId, usual: u32, word_at: impl Fn(PlaceId) -> Option<Signals>) -> Self {
        let mut region = Self::default();
        if let Some(root) = region.add(root, &word_at) {
            region.nodes[root].is_join = true;
        }
        let mut from = 0;
        while let Some(place) = region.nodes.get(from).map(|node| &profile[node.place]) {
            for way in place.ways.iter().filter(|way| way.runs >= usual) {
                let node = if let Some(&known) = region.numbers.get(&way.to) {
                    region.nodes[known].is_join = true;
                    region.nodes[known].is_loop_head |= known <= from;
                    known
                } else if let Some(added) = region.add(way.to, &word_at) {
                    added
                } else {
                    continue;
                };
                let edge = Edge { address: way.address, depth: way.depth.into(), node, runs: way.runs };
                region.nodes[from].edges.push(edge);
            }
            from += 1;
        }
        region
    }

    fn add(&mut self, place: PlaceId, word_at: impl Fn(PlaceId) -> Option<Signals>) -> Option<usize> {
        let number = self.nodes.len();
        let word = word_at(place)?;
        if matches!(word.access, Access::Input | Access::Output) || number >= MOST_NODES {
            return None;
        }
        self.nodes.push(Node { place, word, edges: Vec::new(), is_join: false, is_loop_head: false });
        self.numbers.insert(place, number);
        Some(number)
    }

    pub fn places(&self) -> impl Iterator<Item = PlaceId> {
        self.nodes.iter().map(|node| node.place)
    }
}
