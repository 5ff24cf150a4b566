//! A run that can be at any of its cycles.
//!
//! All that a session is given is kept, so the same cycles can be run again. Going back is
//! restoring a checkpoint and running on from there.

mod checkpoints;
mod landmarks;
mod lookout;
mod recording;
mod running;
mod timeline;

pub use landmarks::Landmark;
pub use lookout::Lookout;
pub use recording::Recording;
pub use timeline::{Pause, Poll, Timeline};
