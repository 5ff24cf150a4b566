//! The compiler's state: the names in scope, and the block that instructions are added to.

use crate::charset::Charset;
use crate::crms::block::{Block, Mark};
use crate::crms::descriptor::Descriptor;
use crate::crms::instruction::{Address, Callee, Instruction, Op, Service};
use crate::crms::names::Names;
use crate::syntax::{Class, Context, Declarations, Function, Signature};

const TOO_MANY_NAMES: &str = "WS FULL: there is no room for another global name";

/// What a block is compiled for.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// A defined function, or a line of the job.
    Function,
    /// Text for `⍎` or `⎕`. It borrows its caller's labels, and has its variables as parameters.
    /// As a statement, its result is where the caller is to branch.
    Evaluation {
        /// Whether its value is wanted.
        context: Context,
        /// The function that evaluates it.
        caller: &'a Function,
        /// The variables that it is passed.
        borrowed: &'a [String],
    },
}

/// Indexing of any kind, out of line, for an INDEX or ASSIGN_INDEXED that traps on an array.
pub struct SlowPath {
    pub from: u16,
    pub back: u16,
    pub subscripts: usize,
    pub target: Option<Address>,
    pub line: usize,
    pub column: usize,
}

pub struct Compiler<'a> {
    pub function: &'a Function,
    pub purpose: Purpose<'a>,
    pub names: &'a mut Names,
    pub library: Option<&'a Names>,
    pub declarations: &'a Declarations,
    pub charset: &'a mut Charset,
    pub block: Block,
    /// The last is the epilogue's.
    pub line_starts: Vec<u16>,
    /// Each GO that waits for a line's address: where it is, and the line.
    pub fixups: Vec<(usize, usize)>,
    pub slow_paths: Vec<SlowPath>,
    pub line: usize,
    pub column: usize,
}

/// A step that cannot be compiled becomes this error.
pub type Compiled = Result<(), &'static str>;

impl Compiler<'_> {
    pub(super) fn label(&self, name: &str) -> Option<usize> {
        match self.purpose {
            Purpose::Function => self.function.line_of(name),
            Purpose::Evaluation { caller, .. } => caller.line_of(name),
        }
    }

    pub(super) fn class_of(&self, name: &str) -> Class {
        match self.names.functions.get(name) {
            _ if self.block.local(name).is_some() => Class::Variable,
            _ if self.label(name).is_some() => Class::Label,
            Some(&(_, signature)) => Class::Function(signature),
            None => Class::Variable,
        }
    }

    pub(super) fn address(&mut self, name: &str) -> Result<Address, &'static str> {
        match self.block.local(name) {
            Some(local) => Ok(local),
            None => self.names.variable(name).map(Address::Global).ok_or(TOO_MANY_NAMES),
        }
    }

    pub(super) fn here(&self) -> u16 {
        self.block.bytes.len() as u16
    }

    pub(super) fn emit(&mut self, instruction: Instruction) {
        if self.block.marks.last().is_none_or(|last| (last.line, last.column) != (self.line, self.column)) {
            self.block.marks.push(Mark { pctr: self.here(), line: self.line, column: self.column });
        }
        instruction.encode(&mut self.block.bytes);
    }

    pub(super) fn plain(&mut self, op: Op) {
        self.emit(Instruction::Plain(op));
    }

    pub(super) fn integer(&mut self, integer: usize) {
        self.emit(Instruction::Constant(Descriptor::Integer(integer as i32)));
    }

    pub(super) fn library_function(&self, name: &str) -> Option<(Callee, Signature)> {
        self.library.unwrap_or(self.names).functions.get(name).copied()
    }

    pub(super) fn library_call(&mut self, name: &str) {
        match self.library_function(name) {
            Some((callee, signature)) => {
                self.emit(Instruction::Call((signature.valence + signature.bracketed) as u8, callee))
            }
            None => self.fail(&format!("SYNTAX ERROR: the library has no function {name}")),
        }
    }

    pub(super) fn call_service(&mut self, service: Service) {
        self.integer(service.number());
        self.plain(Op::Attention);
    }

    pub(super) fn fail(&mut self, message: &str) {
        self.block.first_mistake.get_or_insert((self.line, message.into()));
        let codes = self.charset.encode(message).unwrap_or_default();
        self.emit(Instruction::Vector(codes.into_iter().map(Descriptor::Character).collect()));
        self.call_service(Service::Fail);
    }
}
