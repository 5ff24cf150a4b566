//! Watching a machine run: the debugger apart from its screen, traces and profiles.
//!
//! It reaches a session only through [`aplm_host::probe::Probe`]. This crate is a part of the `aplm`
//! program, and has no interface of its own to rely on.
#![doc(hidden)]

mod commands;
mod debugger;
mod expressions;
mod observer;
mod profile;
mod timeline;
mod trace;
mod triggers;
mod views;

pub use aplm_host::probe::{Panel, Tone};
pub use commands::HELP;
pub use debugger::{Debugger, Direction, Motion};
pub use observer::{Observer, StopPoints, run_observed};
pub use profile::Profile;
pub use timeline::Poll;
pub use trace::{Detail, Trace};
pub use views::View;
