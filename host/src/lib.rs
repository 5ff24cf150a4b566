//! Runs the micro-engine as an APL system.
//!
//! The host computes nothing. It loads a [`Rom`], feeds a [`Session`] with lines of text, and turns
//! what comes back through the ports into output and error messages.
//!
//! What is hidden from this documentation serves the `aplm` program, and may change in any release.

mod abrams;
mod apl_error;
mod array;
mod bare;
mod batch;
#[doc(hidden)]
pub mod compare;
mod compiled;
mod crms;
#[doc(hidden)]
pub mod debug;
mod driver;
mod folder;
mod heap;
mod inspect;
mod job;
#[doc(hidden)]
pub mod keyboard;
mod ksu;
mod machine;
mod outside;
mod ports;
mod rom;
mod services;
mod session;
mod source;
mod symbols;
mod terminal;
pub mod testing;
mod text;
mod unix;
mod workspace;
mod workspace_size;

pub use apl_error::AplError;
pub use batch::{Batch, Console, Ending, Stats};
pub use job::{Job, Line};
pub use machine::Machine;
pub use rom::{Rom, extract_sources};
pub use session::{Event, Form, Options, Session};
#[doc(hidden)]
pub use terminal::converse;
pub use workspace_size::WorkspaceSize;

/// A file, a ROM or a setting that cannot be used. The message names it and says why.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Microcode that does not assemble.
    #[error(transparent)]
    Assembly(#[from] aplm_microcode::Diagnostics),
    /// Anything else.
    #[error("error: {0}")]
    Unusable(String),
}

impl Error {
    /// An error about the file at `path`.
    pub fn at(path: &std::path::Path, cause: impl std::fmt::Display) -> Self {
        Self::Unusable(format!("{}: {cause}", path.display()))
    }
}
