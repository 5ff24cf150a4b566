//! Regression tests of microcode: `.cases` files, and the `test` blocks in the source.

mod cases;
mod coverage;
mod microtests;
mod mutants;
mod suite;
mod verdict;

pub use cases::Transcript;
pub use coverage::Coverage;
pub(crate) use microtests::named as microtest;
pub use mutants::Mutant;
pub use suite::{Suite, for_debugging};
pub use verdict::{Tested, Verdict};
