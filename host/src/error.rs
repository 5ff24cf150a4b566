//! Why a file, a ROM or a setting cannot be used.

use std::fmt::Display;
use std::io;
use std::path::Path;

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
    pub fn at(path: &Path, cause: impl Display) -> Self {
        Self::Unusable(format!("{}: {cause}", path.display()))
    }
}

/// What is wrong with a file. Whoever reports it adds the file's name.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FileError {
    /// In the operating system's words. An `io::Error` could not be kept for a replay.
    #[error("{0}")]
    Io(String),
    #[error("there is no such file")]
    NotFound,
    #[error("a name has only letters, digits and _ - . and stays within the library folder")]
    BadName,
    #[error("this is a link or a folder, and not a plain file")]
    NotPlain,
    #[error("the file is read-only")]
    ReadOnly,
    #[error("a job may write only files that end in .{}", .allowed.join(" ."))]
    NotData { allowed: &'static [&'static str] },
    #[error("a file has at most {megabytes} MB")]
    TooLarge { megabytes: u64 },
    #[error("line {line} is not {encoding} text, and its encoding cannot be told; save the file as UTF-8")]
    BadEncoding { line: usize, encoding: &'static str },
    #[error("this is not text, or its encoding cannot be told; save the file as UTF-8")]
    NotText,
    #[error("the file is not UTF-8 or UTF-16, so only ASCII can be added to it; save it as UTF-8")]
    NeedsAscii,
    #[error("this file is not a workspace")]
    NotWorkspace,
    #[error("its format is {found}, and this aplm reads format {known}; use a newer aplm")]
    UnknownFormat { found: u32, known: u32 },
    #[error("the file is cut short")]
    CutShort,
    #[error("line {line} is damaged: {why}")]
    Damaged { line: usize, why: String },
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        Self::Io(error.to_string())
    }
}
