//! Reads a table into a matrix.

use std::cell::OnceCell;

use super::cells::Row;
use super::layout::{Layout, is_text};
use super::numbers::{Mark, evident_mark, literal};
use super::separator::Separated;
use crate::error::{CellFault, FileError};
use crate::text::{TableText, is_garbled};
use crate::workspace::array::{Array, Element};

/// A column of text is padded to its longest cell, so a small file could fill memory.
const MAX_CHARACTERS: usize = 1 << 27;

/// What is wanted of a table.
pub struct Request<'a> {
    /// From 0, or else all of them.
    pub columns: Option<&'a [usize]>,
    /// Whether the machine can hold a number.
    pub holds: fn(Element) -> bool,
}

/// The numbers in the columns that are wanted, or the characters of a single column of text.
pub fn read(TableText { text, is_guessed }: &TableText, request: &Request) -> Result<Array, FileError> {
    let file = Separated::new(text);
    let cells = file.cells();
    let rows = cells.rows();
    check_quotes(text, &rows)?;
    let mut layout = Layout::of(&rows)?;
    if file.separator == b',' && !file.is_declared && layout.header.is_none() {
        check_commas(&rows[..rows.partition_point(|row| row.number < layout.data[0].number)], &layout)?;
    }
    check_widths(&layout)?;
    let columns = chosen_columns(&layout, request.columns)?;
    if let (Some(_), &[column]) = (request.columns, &columns[..])
        && is_text(layout.data, column)
    {
        if let Some(row) = layout.data.iter().find(|row| *is_guessed && is_garbled(row.cell(column))) {
            return Err(row.error(column, CellFault::Garbled));
        }
        return characters(layout.data, column);
    }
    if layout.header.is_none() && !layout.has_numbers() {
        layout.data = layout.data.get(1..).unwrap_or_default();
    }
    let reader = Numbers::new(&layout, file.separator);
    let mut elements = Vec::new();
    for &row in layout.data {
        for &column in &columns {
            elements.push(reader.number(row, column, request.holds).map_err(|fault| row.error(column, fault))?);
        }
    }
    Ok(Array { shape: vec![layout.data.len(), columns.len()], elements, of_characters: false })
}

/// A quote that is never closed takes the rest of the file into its cell.
fn check_quotes(text: &str, rows: &[Row]) -> Result<(), FileError> {
    let Some(last) = rows.last() else { return Err(FileError::NoTable) };
    let column = last.width() - 1;
    if last.cell(column).contains('\n') && !text.trim_end().ends_with('"') {
        return Err(last.error(column, CellFault::OpenQuote));
    }
    Ok(())
}

/// A header with too few names is a sign that some of the commas are decimal ones.
fn check_commas(titles: &[Row], layout: &Layout) -> Result<(), FileError> {
    let first = layout.data[0];
    let Some(above) = titles.last().filter(|above| above.number + 1 == first.number) else { return Ok(()) };
    let is_fraction = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit());
    let could_fit = |row: &Row| {
        let pairs = (1..row.width()).filter(|&at| is_fraction(row.cell(at)) && row.cell(at - 1).parse::<i64>().is_ok());
        row.width() <= 2 * above.width() && above.width() + pairs.count() >= row.width()
    };
    if above.width() < layout.columns.end && layout.data.iter().all(could_fit) {
        let wide = layout.data.iter().find(|row| row.width() > above.width()).unwrap_or(&first);
        return Err(wide.error(above.width(), CellFault::DecimalCommas { header: above.number }));
    }
    Ok(())
}

fn check_widths(layout: &Layout) -> Result<(), FileError> {
    match layout.data.iter().find(|row| row.filled().end > layout.columns.end) {
        Some(row) => Err(row.error(row.filled().end - 1, CellFault::Extra { columns: layout.columns.len() })),
        None => Ok(()),
    }
}

/// The file's columns for those of the table that are `wanted`.
fn chosen_columns(layout: &Layout, wanted: Option<&[usize]>) -> Result<Vec<usize>, FileError> {
    let Some(wanted) = wanted else { return Ok(layout.columns.clone().collect()) };
    let in_file = |&column: &usize| {
        let found = layout.columns.clone().nth(column);
        found.ok_or(FileError::NoSuchColumn { column: column + 1, columns: layout.columns.len() })
    };
    wanted.iter().map(in_file).collect()
}

fn characters(rows: &[Row], column: usize) -> Result<Array, FileError> {
    let lengths = rows.iter().map(|row| (row.cell(column).chars().count(), row));
    if let Some((length, longest)) = lengths.max_by_key(|&(length, _)| length)
        && length.saturating_mul(rows.len()) > MAX_CHARACTERS
    {
        return Err(longest.error(column, CellFault::TooLong));
    }
    Ok(Array::matrix(&rows.iter().map(|row| row.cell(column).replace('\n', " ")).collect::<Vec<_>>()))
}

/// Reads cells as numbers. One such as 1,234 has two readings, and the table's other cells choose.
struct Numbers<'a> {
    layout: &'a Layout<'a>,
    separator: u8,
    column_marks: Vec<OnceCell<Option<Mark>>>,
    table_mark: OnceCell<Option<Mark>>,
}

impl<'a> Numbers<'a> {
    fn new(layout: &'a Layout<'a>, separator: u8) -> Self {
        Self { layout, separator, column_marks: vec![OnceCell::new(); layout.columns.end], table_mark: OnceCell::new() }
    }

    fn number(&self, row: Row, column: usize, holds: fn(Element) -> bool) -> Result<Element, CellFault> {
        let cell = row.cell(column);
        let spelled = match (literal(cell, Mark::Point), literal(cell, Mark::Comma)) {
            (Some(with_point), Some(with_comma)) if with_point != with_comma => match self.mark(cell, column) {
                Some(Mark::Point) => with_point,
                Some(Mark::Comma) => with_comma,
                None => return Err(CellFault::Ambiguous { cell: cell.into(), readings: [with_point, with_comma] }),
            },
            (Some(only), _) | (_, Some(only)) => only,
            _ if cell.is_empty() => return Err(CellFault::Empty),
            _ if is_text(self.layout.data, column) => return Err(CellFault::Text(row.excerpt(column))),
            _ => return Err(CellFault::NotANumber(row.excerpt(column))),
        };
        let number = Element::parse_number(&spelled).filter(|&number| holds(number));
        number.ok_or_else(|| CellFault::NotHeld(row.excerpt(column)))
    }

    fn mark(&self, cell: &str, column: usize) -> Option<Mark> {
        let rows = self.layout.data;
        let in_column = self.column_marks[column].get_or_init(|| evident_mark(rows.iter().map(|row| row.cell(column))));
        let in_table = || *self.table_mark.get_or_init(|| evident_mark(rows.iter().flat_map(|row| row.cells())));
        // Semicolons are used where the comma is the decimal mark, and the other separators where it is not.
        let (usual, character) = if self.separator == b';' { (Mark::Comma, ',') } else { (Mark::Point, '.') };
        in_column.or_else(in_table).or(cell.contains(character).then_some(usual))
    }
}
