//! The micro-engine: an integer datapath, a memory, byte ports and a sequencer, driven by one
//! microword a cycle. `docs/engine.md` is its manual, and each file here is a block of its diagram.

mod census;
mod control_store;
mod engine;
mod fast;
mod fault;
mod memory;
mod ports;
mod register_file;
mod sequencer;
mod snapshot;

pub use census::Census;
pub use engine::{Buses, Counts, Engine, Stop};
pub use fault::Fault;
pub use memory::Memory;
pub use snapshot::Snapshot;
