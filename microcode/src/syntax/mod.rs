//! Source text to syntax tree.

mod expressions;
mod highlight;
mod items;
mod parser;
mod statements;
mod tokens;
pub mod tree;

pub use expressions::literal;
pub use highlight::{Highlight, highlights};

use crate::diagnostic::Result;

/// Parses the text of file number `file`.
pub fn parse(text: &str, file: usize) -> Result<tree::File> {
    parser::Parser::new(text, tokens::tokenize(text, file)?).file()
}
