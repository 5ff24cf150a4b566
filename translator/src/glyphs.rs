//! APL as people type and paste it.

/// The part of a line that a character is in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    /// Outside quotes, or a quote itself.
    Code,
    /// Between quotes.
    Quoted,
    /// After the `⍝` that starts a comment.
    Comment,
}

/// Each character of `line` with the part it is in. Curly quotes around a string become straight.
pub fn parts(line: &str) -> impl Iterator<Item = (char, Part)> {
    let mut closers = "";
    let mut in_comment = false;
    let mut is_escaped = false;
    line.chars().map(move |character| {
        if in_comment {
            return (character, Part::Comment);
        }
        let is_plain = std::mem::take(&mut is_escaped) && "\"\\".contains(character);
        if !closers.is_empty() && (is_plain || !closers.contains(character)) {
            is_escaped = !is_plain && character == '\\' && closers.starts_with('"');
            return (character, Part::Quoted);
        }
        if let Some(quote) = std::mem::take(&mut closers).chars().next() {
            return (quote, Part::Code);
        }
        in_comment = character == '⍝';
        closers = match character {
            '\'' => "'",
            '‘' | '’' => "'‘’",
            '"' => "\"",
            '“' | '”' => "\"“”",
            _ => "",
        };
        (closers.chars().next().unwrap_or(character), Part::Code)
    })
}

/// `line` with the look-alikes of web pages and word processors replaced, outside quotes and
/// comments. It is one character for one, so columns hold.
pub fn standard_spelling(line: &str) -> String {
    parts(line)
        .map(|(character, part)| if part == Part::Code { standard_glyph(character) } else { character })
        .collect()
}

fn standard_glyph(character: char) -> char {
    match character {
        '∈' | 'ε' | 'ϵ' | 'ɛ' => '∊',
        '∣' | '│' => '|',
        '∼' => '~',
        '⋆' | '∗' => '*',
        '−' | '–' => '-',
        '^' | '⋀' => '∧',
        '⋁' => '∨',
        '✕' | '⨯' => '×',
        '⩽' => '≤',
        '⩾' => '≥',
        '⟵' => '←',
        '⟶' => '→',
        '◯' => '○',
        '▽' => '∇',
        'ι' | 'ɩ' => '⍳',
        'ρ' | 'ϱ' => '⍴',
        'Δ' | '△' => '∆',
        '◊' | '◇' | '♢' | '⬦' => '⋄',
        '‾' => '¯',
        '▯' | '□' | '☐' => '⎕',
        '◦' => '∘',
        '⋃' => '∪',
        '⋂' => '∩',
        '\u{FEFF}' | '\u{200B}' => ' ',
        blank if blank.is_whitespace() => ' ',
        other => other,
    }
}

/// If `text` starts with something from a later APL, a remark that says so.
pub fn later_apl(text: &str) -> Option<String> {
    let mut characters = text.chars();
    let first = characters.next()?;
    let feature = match first {
        '{' | '}' | '⍺' | '⍵' => "dfns; define a function with ∇",
        '⊂' | '⊃' | '⊆' | '¨' | '⌷' => "nested arrays",
        ':' if characters.next()?.is_alphabetic() => "control words such as :If; branch with →",
        '⍣' | '⍤' | '⍥' | '⍸' | '⌸' | '⌺' | '⍠' | '@' => {
            return Some(format!("this APL predates {first}"));
        }
        _ => return None,
    };
    Some(format!("this APL predates {feature}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn look_alikes_are_replaced_only_in_code() {
        assert_eq!(standard_spelling("ρι3−1\t'ρ−’' ⍝ ρ'"), "⍴⍳3-1 'ρ−’' ⍝ ρ'");
    }

    #[test]
    fn each_kind_of_quote_is_plain_within_the_other() {
        assert_eq!(standard_spelling(r#"ρ"ρ'\"ρ\\",ρ'"ρ\',ρ“ρ”"#), r#"⍴"ρ'\"ρ\\",⍴'"ρ\',⍴"ρ""#);
    }

    #[test]
    fn curly_quotes_make_a_string() {
        assert_eq!(standard_spelling("ρ‘IT’’S ρ’,ι2"), "⍴'IT''S ρ',⍳2");
    }
}
