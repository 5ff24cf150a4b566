//! Elements and settings, as `rom/lib` keeps them.

use crate::machines::interface::{Board, MachineError, MachineResult, View};
use crate::workspace::Element;

/// Elements of the library's `kind`, from their bytes.
pub fn elements(board: &Board, kind: i64, bytes: &[u8]) -> MachineResult<Vec<Element>> {
    Ok(match element_bytes(board.view(), kind)? {
        1 => bytes.iter().map(|&code| Element::Character(board.charset.character(code))).collect(),
        4 => bytes.as_chunks().0.iter().map(|&cell| Element::Integer(i32::from_be_bytes(cell))).collect(),
        _ => bytes.as_chunks().0.iter().map(|&cell| Element::Real(u64::from_be_bytes(cell))).collect(),
    })
}

pub fn element_bytes(view: View, kind: i64) -> MachineResult<i64> {
    let sizes = [("CHARACTER", 1), ("INTEGER", 4), ("REAL", 8)];
    sizes
        .into_iter()
        .find(|(name, _)| view.constant(name) == Ok(kind))
        .map(|(_, bytes)| bytes)
        .ok_or_else(|| MachineError::Corrupt(format!("there is no kind {kind}")))
}

/// The settings of `lib/settings.mc`, in the order of their numbers.
pub fn settings(view: View) -> MachineResult<[i64; 5]> {
    let [origin, tolerance, precision, width, link] =
        ["index_origin", "tolerance", "print_precision", "print_width", "random_link"].map(|name| view.register(name));
    Ok([origin?, tolerance?, precision?, width?, link?])
}

pub fn as_elements([origin, tolerance, precision, width, link]: [i64; 5]) -> [Element; 5] {
    let integer = |number| Element::Integer(number as i32);
    [integer(origin), Element::Real(tolerance as u64), integer(precision), integer(width), integer(link)]
}
