//! The host's side of a ROM that is not an APL machine: programs and lines go in, and bytes come out.

mod driver;
mod inspect;
mod program;
mod test_block;
mod wiring;

pub use driver::{MIN_MEMORY_BYTES, connect};
pub use program::Program;
pub use test_block::check_halt;
pub use wiring::{ERROR_PORT, Wiring};
