//! What an image says about its words. The engine needs none of it; hosts and tools do.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::lower::{EXPECTED, RAISED};
use crate::word::{Bits, REGISTERS};

/// A file of microcode.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SourceFile {
    /// What messages call it. Two files with one path are one module.
    pub path: String,
    /// Its contents.
    pub text: String,
}

/// What a `pub` name stands for. A field's name is `Record.field`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Symbol {
    /// A constant, a parameter, a record's size or an area's offset.
    Constant(i64),
    /// A register, by number.
    Register(u8),
    /// A table in the constant store.
    Table {
        /// Where it starts.
        address: usize,
        /// How many values it has.
        length: usize,
    },
    /// A field of a record in memory.
    Field {
        /// How far its cell is from the record's origin.
        offset: i64,
        /// The size of the cell.
        bytes: usize,
        /// The field's part of the cell.
        bits: Bits,
    },
}

/// A `test` block.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MicroTest {
    /// What it says it shows.
    pub name: String,
    /// The file that holds it.
    pub path: String,
    /// The address to start the engine at.
    pub entry: u16,
    /// What it must raise, if anything.
    pub raises: Option<i64>,
}

/// How a test halted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TestEnd {
    /// It ran to its end, or to a `halt`, with this status.
    Halted(i64),
    /// An assertion was false.
    False,
    /// An asserted comparison of these two values was false.
    Compared(i64, i64),
    /// It raised this value.
    Raised(i64),
}

impl TestEnd {
    pub(crate) const FALSE: i64 = i64::MIN;
    pub(crate) const COMPARED: i64 = i64::MIN + 1;
    pub(crate) const RAISED: i64 = i64::MIN + 2;

    /// Reads the engine's halt status and registers.
    pub fn new(status: i64, registers: &[i64; REGISTERS]) -> Self {
        let [left, right] = [RAISED, EXPECTED].map(|number| registers[usize::from(number)]);
        match status {
            Self::FALSE => Self::False,
            Self::COMPARED => Self::Compared(left, right),
            Self::RAISED => Self::Raised(left),
            _ => Self::Halted(status),
        }
    }
}

/// A line of source, as it was assembled in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Line {
    pub file: usize,
    pub number: usize,
    /// An index into the map's names.
    pub routine: usize,
    /// The earlier line whose call of an inline routine put this one here.
    pub caller: Option<usize>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub line: usize,
    /// Indices into the map's names for A, B, C and the destination.
    pub locals: [Option<usize>; 4],
}

/// The way back from each word to its source.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SourceMap {
    pub(crate) files: Vec<SourceFile>,
    pub(crate) names: Vec<String>,
    pub(crate) lines: Vec<Line>,
    pub(crate) origins: Vec<Origin>,
    pub(crate) routines: BTreeMap<u16, String>,
    pub(crate) globals: BTreeMap<u8, String>,
    pub(crate) tests: Vec<MicroTest>,
}

/// A line of microcode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place<'a> {
    /// Its file.
    pub path: &'a str,
    /// Its number, from 1.
    pub line: usize,
    /// Its text, without the indentation.
    pub text: &'a str,
    /// The routine that it is in.
    pub routine: &'a str,
}

impl SourceMap {
    /// The line that made the word at `address`, then the inline calls that led there.
    pub fn places(&self, address: u16) -> impl Iterator<Item = Place<'_>> {
        let first = self.origins.get(usize::from(address)).map(|origin| origin.line);
        let callers = std::iter::successors(first, |&at| self.lines.get(at)?.caller.filter(|&caller| caller < at));
        callers.map_while(|at| {
            let line = self.lines.get(at)?;
            let file = self.files.get(line.file)?;
            let text = file.text.lines().nth(line.number.checked_sub(1)?)?.trim();
            Some(Place { path: &file.path, line: line.number, text, routine: self.names.get(line.routine)? })
        })
    }

    /// The tests, if the image was assembled with them.
    pub fn tests(&self) -> &[MicroTest] {
        &self.tests
    }
}
