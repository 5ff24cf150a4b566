//! The prompt that `⍞` follows, and `⎕PR`.

use aplm_translator::Charset;

use crate::workspace::Array;

/// What is printed with no line end can be of any length, but a prompt is short.
const MAX_PROMPT_BYTES: usize = 4096;

/// What the printer's line has so far.
#[derive(Clone, Default)]
pub struct OpenLine(String);

impl OpenLine {
    pub fn add(&mut self, printed: char) {
        if printed == '\n' {
            self.end();
        } else if self.0.len() < MAX_PROMPT_BYTES {
            self.0.push(printed);
        }
    }

    pub fn end(&mut self) {
        self.0.clear();
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

/// `⎕PR`, from the number that `lib/settings.mc` and the CRMS library keep for it; nothing until it is set.
pub fn replacement(setting: i64, charset: &Charset) -> Option<Array> {
    match setting {
        0 => None,
        1 => Some(Array::text("")),
        _ => Some(Array::text(&charset.decode(&[(setting - 2) as u8]))),
    }
}
