//! What a name can stand for.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::debug_info::Symbol;
use crate::flow::{Register, Value};
use crate::modules::ItemId;
use crate::word::{Bits, Size};

/// What a name stands for.
#[derive(Clone)]
pub enum Binding {
    /// A constant, or a value that keeps its register unchanged.
    Value(Value),
    Variable(Register),
    Routine(ItemId),
    Cell(Cell),
    Layout(Rc<Layout>),
    Table {
        address: i64,
        length: i64,
    },
}

/// A kind of memory cell, such as `half`.
#[derive(Clone, Copy)]
pub struct Cell {
    pub size: Size,
    pub signed: bool,
}

impl Cell {
    pub fn built_in(name: &str) -> Option<Self> {
        let sizes = [("byte", Size::Byte), ("half", Size::Half), ("word", Size::Word), ("long", Size::Long)];
        sizes.iter().find(|(known, _)| *known == name).map(|&(_, size)| Self { size, signed: false })
    }

    pub fn bits(self) -> Bits {
        Bits { shift: 0, width: 8 * self.size.bytes() as u8, signed: self.signed }
    }
}

#[derive(Clone, Copy)]
pub enum Field {
    /// Bits of a cell at an offset from a pointer.
    Memory { offset: i64, size: Size, bits: Bits },
    /// An offset alone: the field's value is its address.
    Area { offset: i64 },
    /// Bits of the value itself.
    Register(Bits),
}

/// A `record` or a `bits`.
#[derive(Default)]
pub struct Layout {
    pub bytes: i64,
    pub fields: BTreeMap<String, Field>,
}

impl Field {
    /// What `Record.field` means: the offset, or for register bits the lowest bit.
    pub fn position(self) -> i64 {
        match self {
            Self::Memory { offset, .. } | Self::Area { offset } => offset,
            Self::Register(bits) => bits.shift.into(),
        }
    }

    pub fn symbol(self) -> Symbol {
        match self {
            Self::Memory { offset, size, bits } => Symbol::Field { offset, bytes: size.bytes(), bits },
            _ => Symbol::Constant(self.position()),
        }
    }
}
