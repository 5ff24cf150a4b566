//! Which text each part of a function's internal form came from.

use std::ops::Range;

use crate::AplError;
use crate::apl_error::Place;
use crate::job::Line;

#[derive(Clone)]
pub struct Item {
    pub columns: Range<usize>,
    pub bytes: usize,
}

#[derive(Clone, Default)]
pub struct Statement {
    pub line: Line,
    /// In the order of the internal form.
    pub items: Vec<Item>,
    pub fault: Option<String>,
}

#[derive(Clone, Default)]
pub struct FunctionSource {
    /// `None` for EXEC.
    pub name: Option<String>,
    pub header: Line,
    pub statements: Vec<Statement>,
    unfinished: Statement,
    /// The items since the last marker, in the order of the text.
    unreversed: Vec<Item>,
}

impl FunctionSource {
    pub fn new(header: &Line) -> Self {
        Self { header: header.clone(), ..Self::default() }
    }

    pub fn add_item(&mut self, item: Item) {
        self.unreversed.push(item);
    }

    pub fn add_marker(&mut self, marker: Item) {
        self.unfinished.items.extend(self.unreversed.drain(..).rev().chain([marker]));
    }

    pub fn replace_with_fault(&mut self, item: Item, message: String) {
        self.unreversed = vec![item];
        self.unfinished = Statement { fault: Some(message), ..Statement::default() };
    }

    pub fn end_statement(&mut self, marker: Item, line: &Line) {
        self.add_marker(marker);
        self.statements.push(Statement { line: line.clone(), ..std::mem::take(&mut self.unfinished) });
    }

    /// The item that ends `offset` bytes into statement `number`, or just after.
    pub fn place(&self, number: usize, offset: usize) -> Option<Place> {
        let statement = self.statements.get(number.checked_sub(1)?)?;
        let mut scanned = 0;
        let mut at = statement.items.iter().position(|item| {
            scanned += item.bytes;
            scanned >= offset
        })?;
        // A marker is found to be wrong only because of what it follows.
        if at > 0 && statement.items[at].columns.start > statement.items[at - 1].columns.start {
            at -= 1;
        }
        let within = self.name.as_ref().map(|name| format!("{name}[{number}]"));
        Some(Place { line: statement.line.clone(), column: statement.items[at].columns.start, within })
    }

    /// The errors of the lines that could not be scanned.
    pub fn faults(&self) -> Vec<AplError> {
        let error = |(number, statement): (usize, &Statement)| {
            Some(AplError {
                message: statement.fault.clone()?,
                places: vec![self.place(number, 0)?],
                notes: Vec::new(),
            })
        };
        (1..).zip(&self.statements).filter_map(error).collect()
    }
}
