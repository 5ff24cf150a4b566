//! The SIMPLE processor prints. Its rules are those of `⍕` in the library.

use aplm_translator::Charset;
use aplm_translator::crms::Descriptor;

use super::processor::Value;
use crate::source::Failure;

const CONTINUATION_INDENT: usize = 6;
/// A whole number with up to this many digits is shown in full.
const WHOLE_DIGITS: isize = 10;
const MAX_LEADING_ZEROS: isize = 5;
/// An empty array can have more rows than anyone could print.
const MAX_ROWS: usize = 1 << 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Lines,
    /// With the last line left open, unless the value has several.
    Unended,
    /// The same, for the last value of the line, which is then ended.
    Last,
    /// As `⍞←` prints: left open, and with characters never folded.
    Bare,
}

/// A number's digits, with no zeros at the end, and how many stand before the point.
struct Numeral {
    is_negative: bool,
    digits: Vec<u8>,
    point: isize,
    needs_exponent: bool,
}

impl Numeral {
    fn new(number: f64, precision: usize) -> Self {
        // No real of the machine has more digits than this.
        let exact = if number.fract() == 0.0 && number.abs() < 1e15 {
            format!("{:e}", number.abs())
        } else {
            format!("{:.120e}", number.abs())
        };
        let (mantissa, exponent) = exact.split_once('e').unwrap_or_default();
        let digits = mantissa.replace('.', "").trim_end_matches('0').bytes().collect();
        let mut numeral =
            Self { is_negative: number < 0.0, digits, point: exponent.parse().unwrap_or(0) + 1, needs_exponent: false };
        if !(numeral.digits.len() as isize..=WHOLE_DIGITS).contains(&numeral.point) {
            if numeral.digits.len() > precision {
                // 23 bits vouch for seven digits only if the first is small.
                numeral.round(precision.min(if numeral.digits[0] < b'4' { 7 } else { 6 }));
            }
            numeral.needs_exponent = numeral.point > precision as isize || numeral.point < -MAX_LEADING_ZEROS;
        }
        numeral
    }

    fn round(&mut self, kept: usize) {
        let up = self.digits[kept] >= b'5';
        self.digits.truncate(kept);
        while self.digits.pop_if(|last| *last == if up { b'9' } else { b'0' }).is_some() {}
        match self.digits.last_mut() {
            Some(last) => *last += u8::from(up),
            None => (self.digits, self.point) = (vec![b'1'], self.point + 1),
        }
    }

    /// What stands before the point, and the point with what follows it.
    fn parts(&self, whole: isize, decimals: isize) -> (String, String) {
        let digits = |places: std::ops::Range<isize>| {
            places.map(|at| char::from(*self.digits.get(at as usize).unwrap_or(&b'0'))).collect::<String>()
        };
        let before = format!("{}{}", if self.is_negative { "¯" } else { "" }, digits((whole - 1).min(0)..whole));
        (before, if decimals > 0 { format!(".{}", digits(whole..whole + decimals)) } else { String::new() })
    }
}

pub struct Printer<'a> {
    pub precision: usize,
    pub width: usize,
    pub charset: &'a Charset,
    pub text: &'a mut String,
    pub line_length: &'a mut usize,
}

impl Printer<'_> {
    pub fn display(&mut self, Value { shape, elements }: &Value, layout: Layout) -> Result<(), Failure> {
        let (width, leading) = shape.split_last().map_or((1, &[][..]), |(&last, leading)| (last, leading));
        let rows = leading.iter().fold(1_usize, |product, &length| product.saturating_mul(length));
        if rows > MAX_ROWS {
            return Err(Failure::WsFull("the array has too many rows to display"));
        }
        let is_text = elements.iter().all(|element| element.number().is_none());
        let columns: Vec<_> = (0..width.min(elements.len()))
            .map(|column| self.column(elements[column..].iter().step_by(width)))
            .collect();
        if !leading.is_empty() && matches!(layout, Layout::Unended | Layout::Last) && *self.line_length > 0 {
            self.put("\n");
        }
        for row in 0..rows {
            self.part_rows(leading, row);
            for (at, cell) in columns.iter().map(|column| &column[row]).enumerate() {
                let may_fold =
                    if is_text { cell != "\n" && (layout != Layout::Bare || !leading.is_empty()) } else { at > 0 };
                let is_full = *self.line_length + cell.chars().count() + usize::from(!is_text) > self.width;
                if may_fold && is_full && *self.line_length > CONTINUATION_INDENT {
                    self.put(&format!("\n{:CONTINUATION_INDENT$}", ""));
                } else if at > 0 && !is_text {
                    self.put(" ");
                }
                self.put(if at + 1 == width && !is_text { cell.trim_end() } else { cell });
            }
        }
        let ends_rows = layout == Layout::Lines || (layout == Layout::Unended && !leading.is_empty());
        if layout == Layout::Last || (rows > 0 && ends_rows) {
            self.put("\n");
        }
        Ok(())
    }

    /// Ends a line, and leaves one empty for each further axis that starts afresh at `row`.
    fn part_rows(&mut self, leading: &[usize], mut row: usize) {
        for &length in leading.iter().rev().take(if row == 0 { 0 } else { leading.len() }) {
            self.put("\n");
            if !row.is_multiple_of(length) {
                break;
            }
            row /= length;
        }
    }

    /// The elements of a column, all as wide, with their points in line.
    fn column<'e>(&self, elements: impl Iterator<Item = &'e Descriptor>) -> Vec<String> {
        let cell = |element: &Descriptor| match *element {
            Descriptor::Character(code) => Err(self.charset.character(code)),
            number => Ok(Numeral::new(number.number().unwrap_or_default(), self.precision.max(1))),
        };
        let cells: Vec<_> = elements.map(cell).collect();
        let numerals = || cells.iter().flatten();
        let decimals = if numerals().any(|numeral| numeral.needs_exponent) {
            numerals().map(|numeral| numeral.digits.len() as isize - 1).max()
        } else {
            None
        };
        let split = |cell: &Result<Numeral, char>| match (cell, decimals) {
            (Err(character), _) => (character.to_string(), String::new()),
            (Ok(numeral), None) => numeral.parts(numeral.point, numeral.digits.len() as isize - numeral.point),
            (Ok(numeral), Some(decimals)) => {
                let (before, after) = numeral.parts(1, decimals);
                (before, format!("{after}E{}", numeral.point - 1).replace('-', "¯"))
            }
        };
        let parts: Vec<_> = cells.iter().map(split).collect();
        let (left, right) = parts.iter().fold((0, 0), |(left, right), (before, after)| {
            (before.chars().count().max(left), after.chars().count().max(right))
        });
        parts.iter().map(|(before, after)| format!("{before:>left$}{after:<right$}")).collect()
    }

    fn put(&mut self, text: &str) {
        self.text.push_str(text);
        *self.line_length =
            text.chars().fold(*self.line_length, |length, character| if character == '\n' { 0 } else { length + 1 });
    }
}
