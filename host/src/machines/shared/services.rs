//! The system functions that only the host can do, whichever machine asks.

use std::sync::Arc;

use aplm_translator::standard_spelling;
use aplm_translator::syntax::SystemName;

use crate::machines::interface::Board;
use crate::source::{Failure, Line, Source};
use crate::workspace::{Array, Element};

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
    let is_matrix = text.shape.len() == 2;
    let line = |row: &String| {
        format!("{}\n", if is_matrix { row.trim_end_matches(' ') } else { row.strip_suffix('\n').unwrap_or(row) })
    };
    let lines: String = text.rows(2)?.iter().map(line).collect();
    board.environment.ask(|folder| folder.write_text(name, &lines, function == SystemName::Append)).map_err(failed)?;
    Ok(Array::matrix(&[]))
}

/// `⎕CR`. `find` gives the function that a name stands for.
pub fn canonical(name: &Array, find: impl FnOnce(&str) -> Option<Arc<Source>>) -> Result<Array, Failure> {
    Ok(Array::matrix(&find(name.rows(1)?.concat().trim()).map(|source| source.rows()).unwrap_or_default()))
}

/// `⎕UCS`: characters to their code points, or code points to characters.
pub fn unicode(array: &Array) -> Result<Array, Failure> {
    let converted = |element: &Element| match element.number() {
        None => element.character().map(|character| Element::Integer(character as i32)),
        Some(number) if number == f64::from(number as u32) => char::from_u32(number as u32).map(Element::Character),
        Some(_) => None,
    };
    let elements = array.elements.iter().map(converted).collect::<Option<_>>();
    let elements = elements.ok_or(Failure::Domain("a number is not a Unicode code point"))?;
    Ok(Array { shape: array.shape.clone(), elements, of_characters: !array.of_characters })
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
