//! Reads the name table and the address table.

use crate::machines::interface::{Board, MachineResult};

pub struct Name {
    pub internal: i64,
    pub spelling: String,
    /// The address of its descriptor, if it has one.
    pub binding: Option<i64>,
}

fn table(board: &Board) -> MachineResult<String> {
    let view = board.view();
    Ok(board.charset.decode(view.bytes(view.register("name_table")?, view.register("name_table_end")?)?))
}

/// A name that has been given up leaves its `*`, and is not among these.
pub fn all(board: &Board) -> MachineResult<Vec<Name>> {
    let view = board.view();
    let table = table(board)?;
    let (base, address_bytes, no_value) =
        (view.constant("NAME_BASE")?, view.constant("ADDRESS_BYTES")?, view.constant("NO_VALUE")?);
    let name = |(number, spelling): (i64, &str)| {
        let cell = view.cell(base + number * address_bytes, address_bytes)?;
        Ok(Name { internal: base + 2 * number, spelling: spelling.into(), binding: (cell != no_value).then_some(cell) })
    };
    (1..).zip(table.split_terminator('*')).filter(|(_, spelling)| !spelling.is_empty()).map(name).collect()
}

/// What the address table has for the name `spelling`, if it has been met.
pub fn binding(board: &Board, spelling: &str) -> MachineResult<Option<i64>> {
    let (view, table) = (board.view(), table(board)?);
    let Some(before) = table.split_terminator('*').position(|own| own == spelling) else { return Ok(None) };
    let address_bytes = view.constant("ADDRESS_BYTES")?;
    view.cell(view.constant("NAME_BASE")? + (before as i64 + 1) * address_bytes, address_bytes).map(Some)
}
