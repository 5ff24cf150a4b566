//! Runs the micro-engine as an APL system.
//!
//! The host computes nothing. It loads a [`Rom`], feeds a [`Session`] with lines of text, and turns
//! what comes back through the ports into output and error messages.

mod apl_error;
mod batch;
mod crms;
mod definitions;
mod driver;
mod heap;
mod job;
mod ksu;
mod machine;
mod ports;
mod rom;
mod session;
mod symbols;
pub mod testing;
mod text;
mod workspace_size;

pub use apl_error::AplError;
pub use batch::{Batch, Console, Ending, Stats};
pub use job::Job;
pub use machine::Machine;
pub use rom::{Rom, extract_sources};
pub use session::{Event, Form, Session};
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
