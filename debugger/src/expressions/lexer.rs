//! Splits an expression into tokens. The assembler's lexer knows no reals, and no APL names.

/// Longest first.
const SIGNS: [&str; 7] = [">>>", "<<", ">>", "<=", ">=", "==", "!="];

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || "_∆⍙".contains(character)
}

/// A whole number, in decimal, or after `0x`, `0o` or `0b`.
pub fn number(text: &str) -> Option<i64> {
    let text = text.replace(['_', ','], "").replace('¯', "-");
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            return u64::from_str_radix(digits, radix).ok().map(|value| value as i64);
        }
    }
    text.parse().ok()
}

/// How many bytes the number at the start of `text` has. Outside brackets, commas may group its digits.
fn number_length(text: &str, allows_commas: bool) -> usize {
    let is_decimal = !text.starts_with("0x");
    let mut previous = ' ';
    for (at, character) in text.char_indices() {
        let has_digit_next = text[at + character.len_utf8()..].starts_with(|next: char| next.is_ascii_digit());
        let belongs = match character {
            '¯' => at == 0 || "Ee".contains(previous),
            '-' => is_decimal && "Ee".contains(previous),
            '.' => is_decimal && (has_digit_next || !text[at + 1..].starts_with(is_in_name)),
            ',' => allows_commas && has_digit_next,
            _ => character.is_ascii_alphanumeric() || character == '_',
        };
        if !belongs {
            return at;
        }
        previous = character;
    }
    text.len()
}

pub fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest, mut depth) = (Vec::new(), text.trim(), 0);
    while let Some(first) = rest.chars().next() {
        let starts_fraction = first == '.' && rest[1..].starts_with(|next: char| next.is_ascii_digit());
        let length = match first {
            _ if first.is_ascii_digit() || first == '¯' || starts_fraction => number_length(rest, depth == 0),
            '\'' => rest.char_indices().skip(2).find(|&(_, next)| next == '\'').map_or(rest.len(), |(at, _)| at + 1),
            _ if is_in_name(first) => rest.find(|next| !is_in_name(next)).unwrap_or(rest.len()),
            _ => SIGNS.iter().find(|&&sign| rest.starts_with(sign)).map_or(first.len_utf8(), |sign| sign.len()),
        };
        depth += i32::from("([".contains(first)) - i32::from(")]".contains(first));
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}
