//! The system functions that only the host can do, whichever machine asks.

use std::sync::Arc;

use aplm_translator::standard_spelling;
use aplm_translator::syntax::SystemName;

use crate::machines::interface::Board;
use crate::source::{Failure, Line, Source};
use crate::workspace::{Array, Element, table};

const SIXTIETHS_IN_A_DAY: i32 = 24 * 3600 * 60;

/// The service that a ROM calls `name`, as a row of its declarations may. An absent argument is empty.
pub fn by_name(board: &mut Board, name: &str, left: &Array, right: &Array) -> Result<Array, Failure> {
    match name {
        "UNICODE" => unicode(right),
        "READ_FILE" => use_file(board, SystemName::Read, left, right),
        "WRITE_FILE" => use_file(board, SystemName::Write, left, right),
        "APPEND_FILE" => use_file(board, SystemName::Append, left, right),
        _ => Err(Failure::Reported(format!("SYNTAX ERROR: the host has no service {name}"))),
    }
}

/// `⎕READ`, `⎕WRITE` or `⎕APPEND`. `text` is the left argument of the last two.
pub fn use_file(board: &mut Board, function: SystemName, text: &Array, name: &Array) -> Result<Array, Failure> {
    let name = name.rows(1)?.concat();
    let name = name.trim();
    let failed = |cause| Failure::File { name: name.into(), cause };
    if function == SystemName::Read {
        return board.environment.ask(|folder| folder.read_text(name)).map(|text| Array::text(&text)).map_err(failed);
    }
    let appends = function == SystemName::Append;
    let is_numbers = !text.elements.is_empty() && text.elements.iter().all(|element| element.number().is_some());
    let lines = if is_numbers && text.shape.len() <= 2 {
        let added_to = if appends { board.environment.ask(|folder| folder.sample(name)) } else { String::new() };
        table::rows_of(&text.elements, text.shape.last().copied().unwrap_or(1), name, &added_to)
    } else {
        lines_of(text)?
    };
    board.environment.ask(|folder| folder.write_text(name, &lines, appends)).map_err(failed)?;
    Ok(Array::matrix(&[]))
}

fn lines_of(text: &Array) -> Result<String, Failure> {
    let is_matrix = text.shape.len() == 2;
    let line = |row: &String| {
        format!("{}\n", if is_matrix { row.trim_end_matches(' ') } else { row.strip_suffix('\n').unwrap_or(row) })
    };
    Ok(text.rows(2)?.iter().map(line).collect())
}

/// `⎕CSV`, of the file `name`. `columns` count from `origin`, and `holds` tells which numbers the machine has.
pub fn read_table(
    board: &mut Board,
    columns: Option<&Array>,
    name: &Array,
    origin: i64,
    holds: fn(Element) -> bool,
) -> Result<Array, Failure> {
    let columns = columns.map(|columns| column_indices(columns, origin)).transpose()?;
    let name = name.rows(1)?.concat();
    let name = name.trim();
    let text = board.environment.ask(|folder| folder.read_table(name));
    let table = text.and_then(|text| table::read(&text, &table::Request { columns: columns.as_deref(), holds }));
    table.map_err(|cause| Failure::File { name: name.into(), cause })
}

fn column_indices(columns: &Array, origin: i64) -> Result<Vec<usize>, Failure> {
    if columns.shape.len() > 1 {
        return Err(Failure::Rank("a vector is needed"));
    }
    let index = |element: &Element| match element.number().filter(|number| number.fract() == 0.0) {
        Some(number) if number >= origin as f64 => Ok((number as u32 - origin as u32) as usize),
        Some(_) => Err(Failure::Index("columns are counted from ⎕IO")),
        None => Err(Failure::Domain("a column is given by a whole number")),
    };
    columns.elements.iter().map(index).collect()
}

/// `⎕CR`. `find` gives the function that a name stands for.
pub fn canonical(name: &Array, find: impl FnOnce(&str) -> Option<Arc<Source>>) -> Result<Array, Failure> {
    let source = find(name.rows(1)?.concat().trim()).filter(|source| !source.is_locked);
    Ok(Array::matrix(&source.map(|source| source.rows()).unwrap_or_default()))
}

/// `⎕UCS`: characters to their code points, or code points to characters.
pub fn unicode(array: &Array) -> Result<Array, Failure> {
    array.with_code_points_swapped().ok_or(Failure::Domain("a number is not a Unicode code point"))
}

/// Text that is to be evaluated, with APL's glyphs in place of their look-alikes.
pub fn respelled(text: &Array) -> Result<Array, Failure> {
    Ok(Array::text(&standard_spelling(&text.rows(1)?.concat())))
}

/// The function that `⎕FX` is given, or the row, from 0, that is wrong.
pub fn to_be_fixed(rows: &Array, allows: impl FnOnce(&Source) -> bool) -> Result<Result<Arc<Source>, i32>, Failure> {
    let rows = rows.rows(2)?;
    let Some((header, body)) = rows.split_first() else { return Ok(Err(0)) };
    let lines = (1..).zip(body).map(|(number, row)| Line::new("⎕FX", number, row.trim_end())).collect();
    Ok(match Source::new(Line::new("⎕FX", 0, &format!("∇{}", header.trim())), lines) {
        Ok(source) if allows(&source) => Ok(source.into()),
        Ok(_) => Err(0),
        Err(error) => Err(error.places[0].line.number as i32),
    })
}

/// The I-beams that tell times, in sixtieths of a second, and the date.
pub fn time_i_beam(board: &mut Board, number: i32) -> Result<Array, Failure> {
    let [year, month, day, hour, minute, second, millisecond] = board.environment.now();
    let time_of_day = ((hour * 60 + minute) * 60 + second) * 60 + millisecond * 60 / 1000;
    let running = (board.environment.seconds_running() * 60.0) as i32;
    Ok(Array::integer(match number {
        20 => time_of_day,
        21 => (board.environment.seconds_computing() * 60.0) as i32,
        24 => (time_of_day - running).rem_euclid(SIXTIETHS_IN_A_DAY),
        25 => (month * 100 + day) * 100 + year % 100,
        _ => return Err(Failure::Domain("there is no such I-beam")),
    }))
}
