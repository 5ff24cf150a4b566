//! `⎕ES`, with which a function fails as a primitive does.

use crate::source::Failure;
use crate::workspace::{Array, Element};

/// The error for APL2's event type `major minor`.
fn event_name(major: f64, minor: f64) -> Option<String> {
    let name = match (major as i64, minor as i64) {
        (0, 0) => return None,
        (1, 1) => "INTERRUPT",
        (1, 2) => "SYSTEM ERROR",
        (1, 3) => "WS FULL",
        (1, _) => "SYSTEM LIMIT",
        (2, _) => "SYNTAX ERROR",
        (3, _) => "VALUE ERROR",
        (5, 1) => "VALENCE ERROR",
        (5, 2) => "RANK ERROR",
        (5, 3) => "LENGTH ERROR",
        (5, 4) => "DOMAIN ERROR",
        (5, 5) => "INDEX ERROR",
        (5, 6) => "AXIS ERROR",
        (major, minor) => return Some(format!("ERROR {major} {minor}")),
    };
    Some(name.into())
}

/// `event` is a message or an event type. If it is empty there is no error, and the result displays nothing.
pub fn signal(message: Option<&Array>, event: &Array) -> Result<Array, Failure> {
    let message = message.map(|message| message.rows(1)).transpose()?;
    if event.shape.len() > 1 {
        return Err(Failure::Rank("a vector is needed"));
    }
    let numbers: Option<Vec<_>> = event.elements.iter().copied().map(Element::number).collect();
    let name = match numbers.as_deref() {
        None => Some(event.rows(1)?.concat()),
        Some([]) => None,
        Some(&[major, minor]) if major.fract() == 0.0 && minor.fract() == 0.0 => event_name(major, minor),
        Some([_, _]) => return Err(Failure::Domain("an event type is two whole numbers")),
        Some(_) => return Err(Failure::Length("an event type is two whole numbers")),
    };
    match name {
        Some(name) => Err(Failure::Signalled(message.map_or(name, |rows| rows.concat()))),
        None => Ok(Array::matrix(&[])),
    }
}
