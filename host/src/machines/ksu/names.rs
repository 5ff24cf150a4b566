//! Reads the name table and the address table.

use crate::machines::interface::{Board, MachineResult};

pub struct Name {
    pub internal: i64,
    pub spelling: String,
    /// The address of its descriptor, if it has one.
    pub binding: Option<i64>,
}

pub fn all(board: &Board) -> MachineResult<Vec<Name>> {
    let view = board.view();
    let table = board.charset.decode(view.bytes(view.register("name_table")?, view.register("name_table_end")?)?);
    let (base, address_bytes, no_value) =
        (view.constant("NAME_BASE")?, view.constant("ADDRESS_BYTES")?, view.constant("NO_VALUE")?);
    let name = |(number, spelling): (i64, &str)| {
        let cell = view.cell(base + number * address_bytes, address_bytes)?;
        Ok(Name { internal: base + 2 * number, spelling: spelling.into(), binding: (cell != no_value).then_some(cell) })
    };
    (1..).zip(table.split_terminator('*')).map(name).collect()
}
