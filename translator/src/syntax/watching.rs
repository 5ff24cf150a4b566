//! Trace and stop vectors: the variables `T∆F` and `S∆F`, which list lines of a function `F`.

use super::steps::{Action, Ending, Step, Watch};

const TRACE_PREFIX: &str = "T∆";
const STOP_PREFIX: &str = "S∆";

/// The function that `name` would be a vector for.
pub fn function_watched_by(name: &str) -> Option<&str> {
    name.strip_prefix(TRACE_PREFIX).or(name.strip_prefix(STOP_PREFIX))
}

impl Watch {
    /// The name of the vector that it heeds in `function`.
    pub fn vector(self, function: &str) -> String {
        format!("{}{function}", if self == Self::Stop { STOP_PREFIX } else { TRACE_PREFIX })
    }
}

/// Puts a trace in each statement, where its last value is known.
pub fn add_traces(statements: &mut [Vec<Step>]) {
    for steps in statements {
        let Some(&Step { ref action, column }) = steps.last() else { continue };
        let (at, ending) = match action {
            Action::Display | Action::Discard => (steps.len() - 1, Ending::Value),
            Action::Branch => (steps.len() - 1, Ending::Branch),
            _ => (steps.len(), Ending::Nothing),
        };
        steps.insert(at, Step { action: Action::Watch(Watch::Trace(ending)), column });
    }
}
