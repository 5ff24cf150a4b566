//! The paths that the engine has taken, and how often.
//!
//! A program point is a word in its calling context: the call stack under which it ran. So each call
//! has its own copy of the routine, and host code needs no call stack: its exit says what the stack holds.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

pub type PointId = u32;

/// An entry point of host code.
#[derive(Clone, Copy)]
pub struct Entry {
    pub code: usize,
    pub number: u32,
}

pub struct Point {
    pub address: u16,
    stack: u32,
    /// How often a step has led here since it was last compiled.
    pub runs: u32,
    pub successors: Vec<Successor>,
    pub entry: Option<Entry>,
    /// The latest code that has this point.
    pub code: Option<usize>,
}

/// An edge out of a point. The address and the depth of calls tell a point's edges apart.
pub struct Successor {
    pub address: u16,
    pub depth: u8,
    pub to: PointId,
    pub runs: u32,
}

#[derive(Default)]
pub struct Profile {
    pub points: Vec<Point>,
    point_ids: HashMap<(u32, u16), PointId>,
    stacks: Vec<Box<[u16]>>,
    stack_ids: HashMap<Box<[u16]>, u32>,
}

impl Profile {
    pub fn stack(&self, at: PointId) -> &[u16] {
        &self.stacks[self[at].stack as usize]
    }

    pub fn point(&mut self, call_stack: &[u16], address: u16) -> PointId {
        let stack = match self.stack_ids.get(call_stack) {
            Some(&stack) => stack,
            None => {
                let stack = self.stacks.len() as u32;
                self.stacks.push(call_stack.into());
                self.stack_ids.insert(call_stack.into(), stack);
                stack
            }
        };
        *self.point_ids.entry((stack, address)).or_insert_with(|| {
            self.points.push(Point { address, stack, runs: 0, successors: Vec::new(), entry: None, code: None });
            self.points.len() as PointId - 1
        })
    }

    /// Notes that the word at `from` led to `address`, and gives that point.
    #[inline(always)]
    pub fn record_edge(&mut self, from: PointId, address: u16, call_stack: &[u16]) -> PointId {
        let depth = call_stack.len() as u8;
        let to = match self[from]
            .successors
            .iter_mut()
            .find(|successor| (successor.address, successor.depth) == (address, depth))
        {
            Some(successor) => {
                successor.runs = successor.runs.saturating_add(1);
                successor.to
            }
            None => self.add_successor(from, address, call_stack),
        };
        self[to].runs = self[to].runs.saturating_add(1);
        to
    }

    #[cold]
    fn add_successor(&mut self, from: PointId, address: u16, call_stack: &[u16]) -> PointId {
        let to = self.point(call_stack, address);
        self[from].successors.reserve_exact(1);
        self[from].successors.push(Successor { address, depth: call_stack.len() as u8, to, runs: 1 });
        to
    }
}

impl Index<PointId> for Profile {
    type Output = Point;

    fn index(&self, at: PointId) -> &Point {
        &self.points[at as usize]
    }
}

impl IndexMut<PointId> for Profile {
    fn index_mut(&mut self, at: PointId) -> &mut Point {
        &mut self.points[at as usize]
    }
}
