//! An APL error that has yet to be given its place.

use aplm_translator::OutOfCodes;

use crate::error::FileError;

/// The class of an APL error, and its cause. It prints as the error's first line.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Failure {
    #[error("DEFN ERROR: {0}")]
    Defn(&'static str),
    #[error("DOMAIN ERROR: {0}")]
    Domain(&'static str),
    #[error("DOMAIN ERROR: {0}")]
    OutOfCodes(#[from] OutOfCodes),
    #[error("FILE ERROR: {name}: {cause}")]
    File { name: String, cause: FileError },
    #[error("INDEX ERROR: {0}")]
    Index(&'static str),
    #[error("INTERRUPT")]
    Interrupt,
    #[error("LENGTH ERROR: {0}")]
    Length(&'static str),
    #[error("RANK ERROR: {0}")]
    Rank(&'static str),
    #[error("SYSTEM ERROR: {0}; this code is not valid")]
    System(String),
    #[error("VALUE ERROR: {0}")]
    Value(&'static str),
    #[error("WS FULL: {0}")]
    WsFull(&'static str),
    #[error("WS FULL: a line has at most {0} characters")]
    LineTooLong(usize),
    #[error("it has no number {0}")]
    NoSuchNumber(String),
    /// What `⎕ES` has been given.
    #[error("{0}")]
    Signalled(String),
    /// The whole first line, as a ROM or a compiler has worded it.
    #[error("{0}")]
    Reported(String),
}

impl Failure {
    pub const NAME_IN_USE: Self = Self::Defn("a variable has this name");
    pub const LOCKED: Self = Self::Defn("this function is locked");
    pub const NOT_IN_DIALECT: Self = Self::Defn("only the crms machine has arguments by reference or in brackets");
}
