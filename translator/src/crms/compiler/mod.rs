//! Compiles a function to a block, a line at a time.

mod branches;
mod steps;

use super::assembly::{self, Symbols};
use super::{Address, Block, Callee, Descriptor, Instruction, Mark, Names, Op, Service};
use crate::syntax::{Class, Context, Function, parse};
use crate::{Charset, Part, parts};

const TOO_LONG: &str = "WS FULL: a function has at most 64K bytes of code and 4096 variables";
const TOO_MANY_NAMES: &str = "WS FULL: there is no room for another global name";

/// The name of the result of text that is evaluated. No APL name is spelled so.
const EVALUATED: &str = "⍎";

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

/// Compiles `function`. A line that is wrong becomes code that fails when it is reached.
/// `library` is `None` while the library itself is compiled.
pub fn compile(
    function: &Function,
    purpose: Purpose,
    names: &mut Names,
    library: Option<&Names>,
    charset: &mut Charset,
) -> Result<Block, &'static str> {
    let (block, line_starts, jumps, detours) = (Block::new(), Vec::new(), Vec::new(), Vec::new());
    let mut compiler =
        Compiler { function, purpose, names, library, charset, block, line_starts, jumps, detours, line: 0, column: 0 };
    let has_result = compiler.lay_out_variables();
    compiler.prologue();
    for statement in &function.statements {
        compiler.start_line();
        compiler.statement(&statement.text);
    }
    compiler.start_line();
    compiler.epilogue();
    compiler.finish(has_result)
}

struct Compiler<'a> {
    function: &'a Function,
    purpose: Purpose<'a>,
    names: &'a mut Names,
    library: Option<&'a Names>,
    charset: &'a mut Charset,
    block: Block,
    /// The last is the epilogue's.
    line_starts: Vec<u16>,
    /// Each GO that waits for a line's address: where it is, and the line.
    jumps: Vec<(usize, usize)>,
    detours: Vec<steps::Detour>,
    line: usize,
    column: usize,
}

/// A step that cannot be compiled becomes this error.
type Compiled = Result<(), &'static str>;

impl Compiler<'_> {
    /// Says whether there is a result, which is last so that its address is -1.
    fn lay_out_variables(&mut self) -> bool {
        let (header, block) = (&self.function.header, &mut self.block);
        let result = match self.purpose {
            Purpose::Function => header.result.as_deref(),
            Purpose::Evaluation { borrowed, .. } => {
                block.variables.extend_from_slice(borrowed);
                Some(EVALUATED)
            }
        };
        block.variables.extend(header.arguments().map(String::from));
        block.arguments = block.variables.len();
        let settings = header.settings.iter().map(|setting| setting.spelling());
        block
            .variables
            .extend(header.locals.iter().map(String::as_str).chain(settings).chain(result).map(String::from));
        block.saved_settings =
            header.settings.iter().filter_map(|&setting| Some((setting, block.local(setting.spelling())?))).collect();
        result.is_some()
    }

    fn prologue(&mut self) {
        let header = &self.function.header;
        if let Some(place) = header.arguments().position(|argument| Some(argument) == header.result.as_deref()) {
            self.emit(Instruction::Variable(
                Op::Fetch,
                Address::Local(place as i16 - self.block.variables.len() as i16),
            ));
            self.emit(Instruction::Variable(Op::AssignNoresult, Address::Local(-1)));
        }
        for (setting, saved) in self.block.saved_settings.clone() {
            self.system(setting);
            self.emit(Instruction::Variable(Op::AssignNoresult, saved));
        }
    }

    fn epilogue(&mut self) {
        for (setting, saved) in self.block.saved_settings.clone() {
            self.emit(Instruction::Variable(Op::Fetch, saved));
            self.assign_system(setting);
            self.plain(Op::Eat1);
        }
        if let Purpose::Evaluation { context, .. } = self.purpose {
            if context == Context::Statement {
                self.emit(Instruction::Vector(Vec::new()));
            }
            self.emit(Instruction::Variable(Op::AssignNoresult, Address::Local(-1)));
        }
        self.plain(Op::Return);
        std::mem::take(&mut self.detours).into_iter().for_each(|detour| self.detour(detour));
    }

    fn finish(mut self, has_result: bool) -> Result<Block, &'static str> {
        if self.block.bytes.len() > u16::MAX.into()
            || self.line_starts.len() > u16::MAX.into()
            || self.block.variables.len() > 4096
        {
            return Err(TOO_LONG);
        }
        for (at, line) in self.jumps {
            self.block.bytes[at + 1..][..2].copy_from_slice(&self.line_starts[line - 1].to_be_bytes());
        }
        // A branch out must pass through an epilogue that restores settings, so that is a line too.
        let lines = self.line_starts.len() - usize::from(self.block.saved_settings.is_empty());
        self.block.close(has_result, &self.line_starts[..lines]);
        Ok(self.block)
    }

    fn start_line(&mut self) {
        (self.line, self.column) = (self.line + 1, 0);
        self.line_starts.push(self.here());
    }

    fn statement(&mut self, text: &str) {
        if text.trim_start().starts_with('$') {
            return self.assembly_line(text);
        }
        let context = match self.purpose {
            Purpose::Evaluation { context, .. } if self.line == self.function.statements.len() => context,
            _ => Context::Statement,
        };
        for steps in parse(text, &|name| self.class_of(name), context) {
            if let Err(message) = self.branch_idiom(&steps).unwrap_or_else(|| self.steps(&steps)) {
                self.fail(message);
            }
        }
    }

    /// A line that starts with `$` is instructions, with `⋄` between them.
    fn assembly_line(&mut self, text: &str) {
        let code: Vec<_> = parts(text).enumerate().take_while(|&(_, part)| part != ('⍝', Part::Code)).collect();
        for piece in code.split(|&(_, (character, part))| part == Part::Code && "$⋄".contains(character)).skip(1) {
            self.column = piece.iter().find(|(_, (character, _))| *character != ' ').map_or(0, |(column, _)| *column);
            let text: String = piece.iter().map(|(_, (character, _))| character).collect();
            match assembly::instruction(&text, self) {
                Ok(instruction) => self.emit(instruction),
                Err(message) => self.fail(message),
            }
        }
    }

    fn label(&self, name: &str) -> Option<usize> {
        match self.purpose {
            Purpose::Function => self.function.line_of(name),
            Purpose::Evaluation { caller, .. } => caller.line_of(name),
        }
    }

    fn class_of(&self, name: &str) -> Class {
        match self.names.functions.get(name) {
            _ if self.block.local(name).is_some() => Class::Variable,
            _ if self.label(name).is_some() => Class::Label,
            Some(&(_, signature)) => Class::Function(signature),
            None => Class::Variable,
        }
    }

    fn address(&mut self, name: &str) -> Result<Address, &'static str> {
        self.block.local(name).or_else(|| self.names.variable(name).map(Address::Global)).ok_or(TOO_MANY_NAMES)
    }

    fn here(&self) -> u16 {
        self.block.bytes.len() as u16
    }

    fn emit(&mut self, instruction: Instruction) {
        if self.block.marks.last().is_none_or(|last| (last.line, last.column) != (self.line, self.column)) {
            self.block.marks.push(Mark { pctr: self.here(), line: self.line, column: self.column });
        }
        instruction.encode(&mut self.block.bytes);
    }

    fn plain(&mut self, op: Op) {
        self.emit(Instruction::Plain(op));
    }

    fn integer(&mut self, integer: usize) {
        self.emit(Instruction::Constant(Descriptor::Integer(integer as i32)));
    }

    fn library_call(&mut self, name: &str) {
        let (callee, signature) = self.library.unwrap_or(self.names).functions[name];
        self.emit(Instruction::Call((signature.valence + signature.bracketed) as u8, callee));
    }

    fn ask(&mut self, service: Service) {
        self.integer(Service::ALL.iter().take_while(|&&other| other != service).count());
        self.plain(Op::Attention);
    }

    fn fail(&mut self, message: &str) {
        let codes = self.charset.encode(message).unwrap_or_default();
        self.emit(Instruction::Vector(codes.into_iter().map(Descriptor::Character).collect()));
        self.ask(Service::Fail);
    }
}

impl Symbols for Compiler<'_> {
    fn variable(&mut self, name: &str) -> Option<Address> {
        (crate::syntax::is_name(name) && self.class_of(name) == Class::Variable).then(|| self.address(name).ok())?
    }

    fn target(&mut self, label: &str) -> Option<u16> {
        self.jumps.push((self.block.bytes.len(), self.function.line_of(label)?));
        Some(0)
    }

    fn function(&mut self, name: &str) -> Option<(u8, Callee)> {
        self.names
            .functions
            .get(name)
            .map(|&(callee, signature)| ((signature.valence + signature.bracketed) as u8, callee))
    }

    fn character(&mut self, character: char) -> Option<u8> {
        Symbols::character(self.charset, character)
    }
}
