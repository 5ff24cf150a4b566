//! Unicode to and from a machine's 8-bit code.

use std::collections::HashMap;

use crate::glyphs::{Part, parts};

/// Stands for any character that the machine has no need to tell from others.
const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

/// A spare code that has not been lent stands for a private character, so that `⎕AV` can be saved.
const PRIVATE_USE: u32 = 0xE000;

/// A machine's character codes. The spare ones are lent to other characters as those appear.
#[derive(Clone)]
pub struct Charset {
    characters: [Option<char>; 256],
    codes: HashMap<char, u8>,
    /// The codes of later glyphs that have not been met. They are lent when no other is left.
    last_resort: Vec<u8>,
}

/// A text needed a code when every spare one had been lent.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("the machine's 256 character codes are all in use, so there is none for {character:?}")]
pub struct OutOfCodes {
    /// The character that could not be given one.
    pub character: char,
    /// Its place in the text, from 0.
    pub column: usize,
}

impl Charset {
    /// From the code point for each code. Code 0 is the null character; any other 0 is spare.
    pub fn new(code_points: &[i64]) -> Self {
        let mut charset = Self { characters: [None; 256], codes: HashMap::new(), last_resort: Vec::new() };
        for (code, &point) in (0..=u8::MAX).zip(code_points).filter(|&(code, &point)| point != 0 || code == 0) {
            if let Some(character) = u32::try_from(point).ok().and_then(char::from_u32) {
                charset.assign(code, character);
            }
        }
        charset
    }

    /// Lets the codes of `glyphs` be lent too, so that a text which had room before they had codes still has.
    pub fn sparing(self, glyphs: impl IntoIterator<Item = char>) -> Self {
        let last_resort = glyphs.into_iter().filter_map(|glyph| self.codes.get(&glyph).copied()).collect();
        Self { last_resort, ..self }
    }

    fn assign(&mut self, code: u8, character: char) {
        if let Some(old) = self.characters[usize::from(code)].replace(character) {
            self.codes.remove(&old);
        }
        self.codes.insert(character, code);
    }

    /// The character that `code` stands for.
    pub fn character(&self, code: u8) -> char {
        self.characters[usize::from(code)].or(char::from_u32(PRIVATE_USE + u32::from(code))).unwrap_or(REPLACEMENT)
    }

    /// The text that `codes` stand for.
    pub fn decode(&self, codes: &[u8]) -> String {
        codes.iter().map(|&code| self.character(code)).collect()
    }

    /// Encodes data, in which every character has to come back as it went in.
    pub fn encode(&mut self, text: &str) -> Result<Vec<u8>, OutOfCodes> {
        self.lend_all(text.chars())
    }

    /// Encodes a line of APL. Only what is in quotes spends spare codes.
    pub fn encode_source(&mut self, line: &str) -> Result<Vec<u8>, OutOfCodes> {
        let spelled = |(character, part)| {
            if part == Part::Quoted || self.codes.contains_key(&character) { character } else { REPLACEMENT }
        };
        self.lend_all(parts(line).map(spelled).collect::<Vec<_>>())
    }

    /// A text that is refused keeps none of the codes that it was lent.
    fn lend_all(&mut self, text: impl IntoIterator<Item = char>) -> Result<Vec<u8>, OutOfCodes> {
        let before = (self.characters, self.last_resort.clone());
        let codes: Result<_, _> = (0..).zip(text).map(|(column, character)| self.lend(character, column)).collect();
        if codes.is_err() {
            (self.characters, self.last_resort) = before;
            self.codes =
                self.characters.iter().zip(0..=u8::MAX).filter_map(|(&own, code)| Some((own?, code))).collect();
        }
        codes
    }

    fn lend(&mut self, character: char, column: usize) -> Result<u8, OutOfCodes> {
        let private = u8::try_from(u32::from(character).wrapping_sub(PRIVATE_USE)).ok();
        let code = match self.codes.get(&character).copied().or(private) {
            Some(code) => code,
            None => {
                let spare = self.characters.iter().position(Option::is_none).map(|code| code as u8);
                let spare = spare.or(self.last_resort.first().copied()).ok_or(OutOfCodes { character, column })?;
                self.assign(spare, character);
                spare
            }
        };
        if self.last_resort.contains(&code) {
            self.last_resort.retain(|&other| other != code);
        }
        Ok(code)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Codes 254 and 255 are spare.
    fn nearly_full() -> Charset {
        let mut points: Vec<i64> = (0..254).collect();
        points[1..3].copy_from_slice(&[REPLACEMENT as i64, '⍝' as i64]);
        Charset::new(&points)
    }

    #[test]
    fn quoted_text_borrows_codes_and_comments_do_not() {
        let mut charset = nearly_full();
        let codes = charset.encode_source("ж'яя'⍝ю").unwrap();
        assert_eq!(codes, [1, b'\'', 254, 254, b'\'', 2, 1]);
        assert_eq!(charset.decode(&codes[2..4]), "яя");
    }

    #[test]
    fn a_later_glyph_gives_up_its_code_only_if_it_has_not_been_met() {
        let mut charset = nearly_full().sparing(['é', 'è']);
        assert_eq!(charset.encode("éабв"), Ok(vec![0xE9, 254, 255, 0xE8]));
        assert_eq!(charset.encode("è"), Err(OutOfCodes { character: 'è', column: 0 }));
    }

    #[test]
    fn running_out_names_the_character_and_spends_no_code() {
        let mut charset = nearly_full();
        assert_eq!(charset.encode("абв"), Err(OutOfCodes { character: 'в', column: 2 }));
        assert_eq!(charset.encode("вг"), Ok(vec![254, 255]));
    }
}
