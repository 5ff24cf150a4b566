//! The SIMPLE processor's part in CRMS APL: it compiles, starts the APL processor, and handles
//! the trap that stops it.

mod audit;
mod display;
mod driver;
mod errors;
mod explain;
mod inspect;
pub mod library;
mod listing;
mod processor;
mod segment;
mod services;
mod simple;
#[cfg(test)]
mod tests;
mod tracing;
mod trap;
mod trap_handler;
mod variables;
mod workspace;

pub use driver::connect;
