//! The error that the tokenizer and the parsers share.

/// Why some text is not APL, and where.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mistake {
    /// The APL error's name, then the cause.
    pub message: &'static str,
    /// In characters, from 0.
    pub column: usize,
}
