//! What a run can be stopped by, and the search for the nearest cycle at which one of those fires.

mod find;
mod frame;
mod scan;
mod trigger;
mod watcher;

pub use find::{all_hits, backward, forward, previous};
pub use frame::{Activation, depth, nearby_words};
pub use scan::Hit;
pub use trigger::{AplLine, Cause, Trigger, Wanted, next_access};
