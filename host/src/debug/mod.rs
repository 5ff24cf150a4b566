//! Watching a machine run: the debugger apart from its screen, traces and profiles.

mod commands;
mod debugger;
mod profile;
mod terms;
mod timeline;
mod trace;
mod triggers;
mod views;
mod watch;

pub use commands::HELP;
pub use debugger::{Debugger, Direction, Stride};
pub use profile::Profile;
pub use timeline::Poll;
pub use trace::{Detail, Trace};
pub use views::View;
pub use watch::{Observer, Wanted};

pub use crate::inspect::{Panel, Tone};
