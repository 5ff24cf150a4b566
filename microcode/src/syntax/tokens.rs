//! The lexer.

use logos::Logos;

use crate::diagnostic::{Result, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\u{A0}]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Kind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9][A-Za-z0-9_]*")]
    Number,
    #[regex(r"'([^'\\\n]|\\[^\n])'")]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    Text,
    #[regex(r"[-+*/%&|^<>=!]=?|<<=?|>>>?=?|->|=>|\.\.=?|[~.,:;(){}\[\]]")]
    Symbol,
    #[token("\n")]
    Newline,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// The tokens of `text`, closed by `End`. A line does not end inside `( )` or `[ ]`.
pub fn tokenize(text: &str, file: usize) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut open_brackets = 0_usize;
    for (kind, range) in Kind::lexer(text).spanned() {
        let span = Span { file, start: range.start, end: range.end };
        let spelling = &text[range];
        let kind = kind.map_err(|()| stray(spelling, span))?;
        match spelling {
            "(" | "[" => open_brackets += 1,
            ")" | "]" | "{" | "}" => open_brackets = open_brackets.saturating_sub(1),
            "\n" if open_brackets > 0 => continue,
            _ => {}
        }
        tokens.push(Token { kind, span });
    }
    let end = text.trim_end().len();
    tokens.push(Token { kind: Kind::End, span: Span { file, start: end, end } });
    Ok(tokens)
}

fn stray(spelling: &str, span: Span) -> crate::diagnostic::Problem {
    match spelling.chars().next() {
        Some('"') => span.problem("this string is not closed", "end it with `\"` on the same line"),
        Some('\'') => span.problem("this is not a character", "write one character in single quotes, as in 'A'"),
        _ => span.problem("unexpected character", "a comment starts with `//`"),
    }
}
