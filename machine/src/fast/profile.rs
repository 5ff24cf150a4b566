//! The paths that the engine has taken, and how often.
//!
//! A place is a word together with the call stack under which it ran. So each call has its own copy
//! of the routine, and host code needs no call stack: where it stops says what the stack holds.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

pub type PlaceId = u32;

/// A way into host code.
#[derive(Clone, Copy)]
pub struct Entry {
    pub code: usize,
    pub number: u32,
}

pub struct Place {
    pub address: u16,
    stack: u32,
    /// How often a step has led here since it was last compiled.
    pub runs: u32,
    pub ways: Vec<Way>,
    pub entry: Option<Entry>,
    /// The latest code that has this place.
    pub code: Option<usize>,
}

/// A way out of a place. From any one place, the address and the depth of calls tell the ways apart.
pub struct Way {
    pub address: u16,
    pub depth: u8,
    pub to: PlaceId,
    pub runs: u32,
}

#[derive(Default)]
pub struct Profile {
    pub places: Vec<Place>,
    place_ids: HashMap<(u32, u16), PlaceId>,
    stacks: Vec<Box<[u16]>>,
    stack_ids: HashMap<Box<[u16]>, u32>,
}

impl Profile {
    pub fn stack(&self, at: PlaceId) -> &[u16] {
        &self.stacks[self[at].stack as usize]
    }

    pub fn place(&mut self, returns: &[u16], address: u16) -> PlaceId {
        let stack = match self.stack_ids.get(returns) {
            Some(&stack) => stack,
            None => {
                let stack = self.stacks.len() as u32;
                self.stacks.push(returns.into());
                self.stack_ids.insert(returns.into(), stack);
                stack
            }
        };
        *self.place_ids.entry((stack, address)).or_insert_with(|| {
            self.places.push(Place { address, stack, runs: 0, ways: Vec::new(), entry: None, code: None });
            self.places.len() as PlaceId - 1
        })
    }

    /// Notes that the word at `from` led to `address`, and gives that place.
    #[inline(always)]
    pub fn follow(&mut self, from: PlaceId, address: u16, returns: &[u16]) -> PlaceId {
        let depth = returns.len() as u8;
        let to = match self[from].ways.iter_mut().find(|way| (way.address, way.depth) == (address, depth)) {
            Some(way) => {
                way.runs = way.runs.saturating_add(1);
                way.to
            }
            None => self.add_way(from, address, returns),
        };
        self[to].runs = self[to].runs.saturating_add(1);
        to
    }

    #[cold]
    fn add_way(&mut self, from: PlaceId, address: u16, returns: &[u16]) -> PlaceId {
        let to = self.place(returns, address);
        self[from].ways.reserve_exact(1);
        self[from].ways.push(Way { address, depth: returns.len() as u8, to, runs: 1 });
        to
    }
}

impl Index<PlaceId> for Profile {
    type Output = Place;

    fn index(&self, at: PlaceId) -> &Place {
        &self.places[at as usize]
    }
}

impl IndexMut<PlaceId> for Profile {
    fn index_mut(&mut self, at: PlaceId) -> &mut Place {
        &mut self.places[at as usize]
    }
}
