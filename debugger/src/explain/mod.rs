//! Says in a sentence what was just done.

mod last_move;
mod operands;
mod step;
mod word;

pub use operands::{Operands, Uses, condition_sign, operation};
pub use step::StepStart;
pub use word::describe as describe_word;
