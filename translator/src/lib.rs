//! APL text to machine code and back.

mod charset;
mod glyphs;

pub use charset::{Charset, OutOfCodes};
pub use glyphs::{Part, later_apl, parts, standard_spelling};
