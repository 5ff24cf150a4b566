//! Finds the table among a file's rows: below any titles and header, and above any total.
//!
//! It is found from the whole file, so that every choice of columns gives the same rows. A row is
//! left out only when it cannot well be data; a doubtful one is kept, or is an error.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;

use super::cells::Row;
use super::numbers::{Mark, is_number, is_placeholder, literal};
use crate::error::{CellFault, FileError};

const YEARS: Range<u32> = 1800..2200;
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub struct Layout<'a> {
    pub header: Option<Row<'a>>,
    pub data: &'a [Row<'a>],
    pub columns: Range<usize>,
}

fn has_number(row: &Row) -> bool {
    row.cells().any(is_number)
}

/// Whether less than half of what a column holds is numbers.
pub fn is_text(rows: &[Row], column: usize) -> bool {
    let cells = rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty() && !is_placeholder(cell));
    cells.map(|cell| if is_number(cell) { -1 } else { 1 }).sum::<i64>() > 0
}

/// The columns that most of `rows` fill.
fn usual_columns<'a>(rows: impl Iterator<Item = &'a Row<'a>>) -> Option<Range<usize>> {
    let (mut counts, mut start) = (BTreeMap::new(), usize::MAX);
    for row in rows {
        *counts.entry(row.filled().end).or_insert(0) += 1;
        start = start.min(row.filled().start);
    }
    // Of two widths that are as common, the longer is taken, so that the error is a missing cell.
    counts.into_iter().max_by_key(|&(end, count)| (count, end)).map(|(end, _)| start..end)
}

/// Whether `row` is a name and then years in order, as over the columns of a report.
fn is_years(row: Row, below: Option<&Row>) -> bool {
    let year = |cell: &str| cell.parse().ok().filter(|year| YEARS.contains(year));
    let years: Option<Vec<u32>> = row.cells().filter(|cell| is_number(cell)).map(year).collect();
    years.is_some_and(|years| years.len() > 1 && years.windows(2).all(|pair| pair[0] + 1 == pair[1]))
        && !is_number(row.cell(0))
        && below.is_some_and(|below| below.cells().skip(1).all(|cell| year(cell).is_none()))
}

impl<'a> Layout<'a> {
    pub fn of(rows: &'a [Row<'a>]) -> Result<Self, FileError> {
        let Some(columns) = usual_columns(rows.iter().filter(|row| has_number(row))) else {
            return Ok(Self::without_numbers(rows));
        };
        let mut first_full =
            rows.iter().position(|row| row.filled().end >= columns.end && has_number(row)).unwrap_or(0);
        let mut header = header_among(&rows[..first_full], &columns);
        if header.is_none() && is_years(rows[first_full], rows.get(first_full + 1)) {
            header = Some(first_full);
            first_full += 1;
        }
        let start = match header {
            Some(header) => header + 1,
            None => rows.iter().position(|row| has_number(row) || row.cells().all(is_placeholder)).unwrap_or(0),
        };
        let mut layout = Self { header: header.map(|header| rows[header]), data: &rows[start..], columns };
        if let Some(header) = layout.header {
            layout.columns =
                layout.columns.start.min(header.filled().start)..layout.columns.end.max(header.filled().end);
            layout.leave_out_subheadings(first_full - start);
        } else {
            layout.check_first_row()?;
        }
        layout.leave_out_total();
        Ok(layout)
    }

    /// Nothing tells a header from data here, but one row of several names is a header alone.
    fn without_numbers(rows: &'a [Row<'a>]) -> Self {
        let columns = usual_columns(rows.iter()).unwrap_or(0..0);
        let first = rows.iter().position(|row| row.filled().end >= columns.end).unwrap_or(0);
        match rows[first..] {
            [header] if columns.len() > 1 => Self { header: Some(header), data: &[], columns },
            _ => Self { header: None, data: &rows[first..], columns },
        }
    }

    pub fn has_numbers(&self) -> bool {
        self.data.iter().any(has_number)
    }

    /// Of the first `most` rows, leaves out those that have a different word over each column of numbers.
    fn leave_out_subheadings(&mut self, most: usize) {
        let (numeric, below) = (OnceCell::new(), &self.data[most..]);
        let is_word = |cell: &str| !is_placeholder(cell) && !cell.is_empty() && !cell.contains(char::is_numeric);
        let is_subheading = |row: &&Row| {
            let numeric: &Vec<_> =
                numeric.get_or_init(|| self.columns.clone().filter(|&column| !is_text(below, column)).collect());
            let words: Vec<_> = numeric.iter().map(|&column| row.cell(column)).collect();
            let could_be_data = numeric.len() < self.columns.len() && words.windows(2).all(|pair| pair[0] == pair[1]);
            !could_be_data && words.into_iter().all(is_word)
        };
        let subheadings = self.data[..most].iter().take_while(is_subheading).count();
        self.data = &self.data[subheadings..];
    }

    /// With no header above it, a row of words and numbers over columns of numbers may be either.
    fn check_first_row(&self) -> Result<(), FileError> {
        let [first, below @ ..] = self.data else { return Ok(()) };
        let is_word = |cell: &str| !cell.is_empty() && !is_number(cell) && !is_placeholder(cell);
        let has_numbers = |column| below.iter().any(|row| is_number(row.cell(column))) && !is_text(below, column);
        match self.columns.clone().find(|&column| is_word(first.cell(column)) && has_numbers(column)) {
            Some(column) => Err(first.error(column, CellFault::HeaderOrData(first.excerpt(column)))),
            None => Ok(()),
        }
    }

    /// Leaves out a last row that is called a total, and is one.
    fn leave_out_total(&mut self) {
        let [above @ .., last] = self.data else { return };
        let label = last.cell(last.filled().start).trim_end_matches(':');
        if above.len() < 2 || !TOTALS.iter().any(|total| label.eq_ignore_ascii_case(total)) {
            return;
        }
        let adds_up = |column: usize, mark: Mark| {
            let value = |row: &Row| literal(row.cell(column), mark)?.replace('¯', "-").parse::<f64>().ok();
            let sum: Option<f64> = above.iter().map(value).sum();
            sum.zip(value(last)).is_some_and(|(sum, total)| (sum - total).abs() <= 1e-6 * total.abs())
        };
        if self.columns.clone().any(|column| adds_up(column, Mark::Point) || adds_up(column, Mark::Comma)) {
            self.data = above;
        }
    }
}

/// The header among the rows above the data. It names every column, unless the first has the rows' names.
/// Notes above it may be as wide, so it is the first such row after the last blank one.
fn header_among(rows: &[Row], columns: &Range<usize>) -> Option<usize> {
    let is_header = |row: &Row| {
        let is_full = (columns.start + 1..columns.end).all(|column| !row.cell(column).is_empty());
        is_full && !has_number(row) && !row.cells().all(is_placeholder)
    };
    let last = rows.iter().rposition(is_header)?;
    let adjoining =
        (0..last).rev().take_while(|&at| rows[at].number + 1 == rows[at + 1].number && is_header(&rows[at]));
    Some(adjoining.last().unwrap_or(last))
}
