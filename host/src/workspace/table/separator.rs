//! Finds what parts the cells of a file.

use super::cells::Cells;
use super::numbers::is_number;

/// A comma is last, since files with the others have commas in their numbers.
const SEPARATORS: [u8; 4] = *b"\t;|,";
const SAMPLE_ROWS: usize = 100;

/// A file's rows, and what parts their cells.
pub struct Separated<'a> {
    pub separator: u8,
    /// Whether a first line such as `sep=;` names it.
    pub is_declared: bool,
    text: &'a str,
}

impl<'a> Separated<'a> {
    pub fn new(text: &'a str) -> Self {
        let (first_line, rest) = text.split_once('\n').unwrap_or((text, ""));
        match first_line.trim_matches('"').strip_prefix("sep=").map(str::as_bytes) {
            Some(&[separator]) => Self { separator, is_declared: true, text: rest },
            _ => Self { separator: likely_separator(text), is_declared: false, text },
        }
    }

    pub fn cells(&self) -> Cells {
        Cells::split(self.text, 1 + usize::from(self.is_declared), self.separator, usize::MAX)
    }
}

/// The first that splits the table, and gives numbers if any does.
fn likely_separator(text: &str) -> u8 {
    let mut without_numbers = None;
    for separator in SEPARATORS {
        let sample = Cells::split(text, 1, separator, SAMPLE_ROWS);
        let rows = sample.rows();
        let split: Vec<_> = rows.iter().filter(|row| row.width() > 1).collect();
        // Titles may outnumber the rows of a short table.
        if 2 * split.len() <= rows.len() && rows.last().is_none_or(|last| last.width() == 1) {
            continue;
        }
        if split.iter().any(|row| row.cells().any(is_number)) {
            return separator;
        }
        without_numbers = without_numbers.or(Some(separator));
    }
    without_numbers.unwrap_or(b',')
}
