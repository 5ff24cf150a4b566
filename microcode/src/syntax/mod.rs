//! Source text to syntax tree.

mod braces;
mod expressions;
mod highlight;
mod items;
mod machine;
mod parser;
mod statements;
mod tokens;
pub mod tree;
mod usage;
mod words;

pub use expressions::{arithmetic, comparison, literal};
pub use highlight::{Highlight, highlights};
pub use words::numbered;

use crate::diagnostic::Result;

/// Parses the text of file number `file`.
pub fn parse(text: &str, file: usize) -> Result<tree::File> {
    let tokens = tokens::tokenize(text, file)?;
    parser::Parser::new(text, &tokens).file().map_err(|problem| {
        let unclosed = braces::unclosed_block(text, &tokens);
        unclosed.filter(|unclosed| unclosed.span.start <= problem.span.start).unwrap_or(problem)
    })
}
