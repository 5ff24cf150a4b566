//! Writes numbers so that a spreadsheet reads them.

use super::numbers::{Mark, evident_mark};
use super::separator::Separated;
use crate::workspace::array::Element;

/// The lines for `numbers`, in rows of `width`. They follow the ways of the text that they are to
/// be `added_to`, or else those that the extension of the file's `name` stands for.
pub fn rows_of(numbers: &[Element], width: usize, name: &str, added_to: &str) -> String {
    let usual = if name.to_ascii_lowercase().ends_with(".tsv") { b'\t' } else { b',' };
    let (separator, mark) = dialect_of(added_to).unwrap_or((usual, Mark::Point));
    let mut text = String::new();
    for (at, number) in numbers.iter().enumerate() {
        text.extend(number.literal().chars().map(|character| match character {
            '¯' => '-',
            '.' if mark == Mark::Comma => ',',
            other => other,
        }));
        text.push(if (at + 1) % width == 0 { '\n' } else { separator.into() });
    }
    text
}

fn dialect_of(text: &str) -> Option<(u8, Mark)> {
    let file = Separated::new(text);
    let cells = file.cells();
    let rows = cells.rows();
    if rows.iter().all(|row| row.width() == 1) && !file.is_declared {
        return None;
    }
    let mark = match (file.separator, evident_mark(rows.iter().flat_map(|row| row.cells()))) {
        (b',', _) => Mark::Point,
        (_, Some(mark)) => mark,
        (b';', None) => Mark::Comma,
        _ => Mark::Point,
    };
    Some((file.separator, mark))
}
