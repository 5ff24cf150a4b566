//! Where a variable is kept, and how the debugger changes one.

use std::ops::Range;

use aplm_translator::crms::Descriptor;

use super::processor::{Core, DATA_BASE, Processor, live_stack};
use super::simple::{Phase, Simple};
use crate::machines::interface::{Board, MachineResult, ROWS_SHOWN, SetError, Storage};
use crate::workspace::Element;

pub fn data_bytes(words: Range<usize>) -> Range<i64> {
    4 * (DATA_BASE + words.start) as i64..4 * (DATA_BASE + words.end) as i64
}

impl Simple {
    /// The cell that `name` has in the running function, and the one that holds its value. They
    /// differ for an argument that is passed by reference.
    fn cells_of(&self, board: &Board, name: &str) -> MachineResult<Option<[usize; 2]>> {
        let core = Core(&board.engine);
        let frames = if matches!(self.phase, Phase::Idle) { Vec::new() } else { live_stack(board, ROWS_SHOWN)?.1 };
        let running = frames.into_iter().find_map(|frame| Some((frame, self.segment.loaded(frame.function)?)));
        let local = running.and_then(|(frame, loaded)| Some(core.cell(frame, loaded.block.local(name)?)));
        let cell = local.or_else(|| self.names.variables.get(name).map(|&address| address.into()));
        Ok(cell.map(|cell| match core.data(cell) {
            Descriptor::GlobalReference(address) => [cell, address.into()],
            Descriptor::LocalReference(place) => [cell, core.stack_address(place)],
            _ => [cell, cell],
        }))
    }

    pub(super) fn storage_of(&self, board: &Board, name: &str) -> MachineResult<Storage> {
        let (core, mut storage) = (Core(&board.engine), Storage::default());
        if self.sources.values().any(|source| source.function.header.has_local(name)) {
            storage.routines = &["call", "return_from_function"];
        }
        let Some(cells @ [_, cell]) = self.cells_of(board, name)? else { return Ok(storage) };
        storage.binding = cells.map(|cell| data_bytes(cell..cell + 1)).into();
        match core.data(cell) {
            Descriptor::Undefined => {}
            Descriptor::Array(array) => {
                storage.block = Some(data_bytes(array.into()..0).start);
                storage.contents.push(data_bytes(usize::from(array) + 2..core.ravel(array).end));
            }
            _ => storage.block = Some(storage.binding[1].start),
        }
        Ok(storage)
    }

    pub(super) fn set(&self, board: &mut Board, name: &str, index: usize, element: Element) -> Result<(), SetError> {
        let scalar = match element {
            Element::Character(character) => {
                board.charset.encode(&character.to_string()).ok().map(|codes| Descriptor::Character(codes[0]))
            }
            number => Descriptor::literal(&number.literal()),
        };
        let (core, [_, cell]) = (Core(&board.engine), self.cells_of(board, name)?.ok_or(SetError::NoValue)?);
        let address = match core.data(cell) {
            Descriptor::Undefined => return Err(SetError::NoValue),
            Descriptor::Array(array) if core.block(array).second_word.0 > 1 => return Err(SetError::Shared),
            Descriptor::Array(array) => core.ravel(array).start + index,
            _ => cell,
        };
        Processor(&mut board.engine).set_data(address, scalar.ok_or(SetError::NotHeld)?);
        Ok(())
    }
}
