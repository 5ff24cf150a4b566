//! Why a system command fails.

use crate::error::FileError;
use crate::machines::interface::MachineError;
use crate::source::{AplError, Failure, Line};

/// What a workspace with no name is called.
pub const UNNAMED: &str = "CLEAR WS";

/// It prints as the first line of the error.
#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    #[error("INCORRECT COMMAND: there is no such command; )HELP lists them")]
    Unknown,
    #[error("INCORRECT COMMAND: write ){}", format!("{command} {arguments}").trim_end())]
    Usage { command: &'static str, arguments: &'static str },
    #[error("INCORRECT COMMAND: {0} is not a number")]
    NotANumber(String),
    #[error("INCORRECT COMMAND: )DEBUG needs a terminal; for a job, use aplm debug")]
    NoTerminal,
    #[error("INCORRECT COMMAND: only the crms machine has trace traps; aplm run --trace works on any")]
    NoTraceTraps,
    #[error("NOT ERASED: {0} is not a name")]
    NotAName(String),
    #[error("NOT GROUPED: {0} is not a name")]
    NotGroupable(String),
    #[error("NOT GROUPED, NAME IN USE: {0} is a variable or a function")]
    NameInUse(String),
    #[error("INCORRECT COMMAND: there is no group {0}")]
    NoSuchGroup(String),
    #[error("NOT SAVED: a function has stopped; resume it with →⎕LC, or abandon it with )RESET")]
    Stopped,
    #[error("NOT SAVED: the workspace has no name; write )SAVE NAME")]
    Unnamed,
    #[error(
        "NOT SAVED, THIS WS IS {}: {name} is another workspace; to replace it, type )WSID {name} and then )SAVE",
        .own.as_deref().unwrap_or(UNNAMED)
    )]
    WouldReplace { name: String, own: Option<String> },
    #[error("NOT {action}: {name}: {cause}")]
    Workspace { action: Action, name: String, cause: WorkspaceError },
    #[error("FILE ERROR: {0}")]
    Library(FileError),
    #[error(transparent)]
    Machine(#[from] MachineError),
}

impl CommandError {
    /// As it is shown, for the command on `line`.
    pub fn on_line(self, line: &Line) -> AplError {
        let mut error = AplError::on_line(&self, line, 0);
        if let Self::Workspace { cause: WorkspaceError::NotFound { search }, .. } = self {
            error.notes.push(search);
        }
        error
    }
}

/// What was to be done to a saved workspace.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    Save,
    Load,
    Copy,
    Drop,
}

impl Action {
    pub fn failed(self, name: &str, cause: impl Into<WorkspaceError>) -> CommandError {
        CommandError::Workspace { action: self, name: name.into(), cause: cause.into() }
    }
}

impl std::fmt::Display for Action {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Save => "SAVED",
            Self::Load => "LOADED",
            Self::Copy => "COPIED",
            Self::Drop => "DROPPED",
        })
    }
}

#[derive(Debug, thiserror::Error)]
pub enum WorkspaceError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Machine(#[from] MachineError),
    /// With the files that were looked for.
    #[error("{}", FileError::NotFound)]
    NotFound { search: String },
    #[error("it has nothing called {0}")]
    NoSuchObject(String),
    #[error("{0} does not fit this machine")]
    Misfit(String),
    #[error("{object} does not fit this machine: {why}")]
    Function { object: String, why: Failure },
}
