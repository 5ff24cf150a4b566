//! A function block (section 4.2), and what the trap handler needs to know about it.

use super::instruction::{Address, Instruction};
use crate::syntax::{SystemName, Watch};

const HEADER_BYTES: usize = 8;
const RESULT: u16 = 1 << 13;

/// The source of the code from one byte address on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    /// A byte address in the block.
    pub pctr: u16,
    /// The line, from 1; 0 is the header, and one past the last is the end.
    pub line: usize,
    /// In characters, from 0.
    pub column: usize,
}

/// A compiled function.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The header, the code and the line table.
    pub bytes: Vec<u8>,
    /// NARGS.
    pub arguments: usize,
    /// The names of the arguments and then the locals. The last is at address -1.
    pub variables: Vec<String>,
    /// In order of address.
    pub marks: Vec<Mark>,
    /// Instructions that take only scalars, each with code that does the same for arrays.
    pub detours: Vec<(u16, u16)>,
    /// Where a call returns to if its result is only displayed, and the EAT1 after that.
    pub optional_results: Vec<(u16, u16)>,
    /// Where the text of each `⎕EA` returns to, and the code for its alternate.
    pub alternates: Vec<(u16, u16)>,
    /// The address and the line of each BREAKPOINT that stands for a trace or stop vector, in order.
    pub watches: Vec<(u16, usize, Watch)>,
    /// The address of the code after the last line.
    pub epilogue: u16,
    /// The system variables that are local, and where the caller's values are kept.
    pub saved_settings: Vec<(SystemName, Address)>,
    /// The line and the error of the first statement that could not be compiled.
    pub(super) first_mistake: Option<(usize, String)>,
    code_end: usize,
}

impl Block {
    pub(super) fn new() -> Self {
        Self { bytes: vec![0; HEADER_BYTES], ..Self::default() }
    }

    /// A block of bare instructions.
    pub fn of(
        instructions: &[Instruction],
        arguments: usize,
        locals: usize,
        has_result: bool,
        line_table: &[u16],
    ) -> Self {
        let mut block = Self { arguments, variables: vec![String::new(); arguments + locals], ..Self::new() };
        for instruction in instructions {
            instruction.encode(&mut block.bytes);
        }
        block.close(has_result, line_table);
        block
    }

    /// Adds the line table, and fills in the header.
    pub(super) fn close(&mut self, has_result: bool, line_table: &[u16]) {
        self.code_end = self.bytes.len();
        self.bytes.resize(self.code_end.next_multiple_of(4), 0);
        let traits = if has_result { RESULT } else { 0 } | self.arguments as u16;
        let counts = [line_table.len(), self.variables.len() - self.arguments, (self.bytes.len() - HEADER_BYTES) / 4];
        let header = [traits].into_iter().chain(counts.map(|count| count as u16));
        self.bytes.splice(..HEADER_BYTES, header.flat_map(u16::to_be_bytes));
        self.bytes.extend(line_table.iter().flat_map(|start| start.to_be_bytes()));
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
    }

    /// Each instruction, with the range of its bytes.
    pub fn instructions(&self) -> impl Iterator<Item = (Instruction, std::ops::Range<usize>)> {
        let decoded = |at| {
            Instruction::decode(&self.bytes[..self.code_end], at).map(|(instruction, next)| (instruction, at..next))
        };
        std::iter::successors(decoded(HEADER_BYTES), move |(_, bytes)| decoded(bytes.end))
    }

    /// The source of the instruction that has the byte at `pctr`.
    pub fn mark(&self, pctr: u16) -> Option<Mark> {
        self.marks[..self.marks.partition_point(|mark| mark.pctr <= pctr)].last().copied()
    }

    /// The line and the purpose of the BREAKPOINT at `pctr`, if it stands for a trace or stop vector.
    pub fn watch_at(&self, pctr: u16) -> Option<(usize, Watch)> {
        let (_, line, watch) = self.watches[self.watches.binary_search_by_key(&pctr, |&(own, ..)| own).ok()?];
        Some((line, watch))
    }

    /// The address of the variable `name`. A result hides an argument of the same name.
    pub fn local(&self, name: &str) -> Option<Address> {
        self.variables.iter().rev().position(|own| own == name).map(|depth| Address::Local(-1 - depth as i16))
    }

    /// The name of the variable at `offset`.
    pub fn local_name(&self, offset: i16) -> Option<&str> {
        self.variables.get(self.variables.len().checked_add_signed(offset.into())?).map(String::as_str)
    }
}
