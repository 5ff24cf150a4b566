//! The debugger's commands, which are the same on the screen and in a script.

mod breakpoints;
mod completion;
mod dispatch;
mod doubts;
mod help;
mod places;
mod reload;
mod values;

pub use help::HELP;
