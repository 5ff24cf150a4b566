//! Compiles a function to a block, a line at a time.

mod branches;
mod control;
mod state;
mod steps;

use state::Compiler;
pub use state::Purpose;

use super::assembly::{self, Symbols};
use super::block::Block;
use super::instruction::{Address, Callee, Instruction, Op};
use super::names::Names;
use crate::charset::Charset;
use crate::glyphs::{Part, parts};
use crate::syntax::{Class, Context, Declarations, Function, SystemName, Watch, add_traces, is_name, parse};

const TOO_LONG: &str = "WS FULL: a function has at most 64K bytes of code and 4096 variables";

/// The name of the result of text that is evaluated. No APL name is spelled so.
const EVALUATED: &str = "⍎";

/// What all code is compiled against.
#[derive(Clone, Copy)]
pub struct Linkage<'a> {
    /// `None` while the library itself is compiled.
    pub(super) library: Option<&'a Names>,
    pub(super) declarations: &'a Declarations,
}

/// Compiles `function`. A line that is wrong becomes code that fails when it is reached.
pub fn compile(
    function: &Function,
    purpose: Purpose,
    names: &mut Names,
    linkage: Linkage,
    charset: &mut Charset,
) -> Result<Block, &'static str> {
    let mut compiler = Compiler {
        function,
        purpose,
        names,
        library: linkage.library,
        declarations: linkage.declarations,
        charset,
        block: Block::new(),
        line_starts: Vec::new(),
        fixups: Vec::new(),
        slow_paths: Vec::new(),
        line: 0,
        column: 0,
    };
    let has_result = compiler.lay_out_variables();
    compiler.prologue();
    for statement in &function.statements {
        compiler.start_line();
        if function.is_watched {
            compiler.watch(Watch::Stop);
        }
        compiler.statement(&statement.text);
    }
    compiler.start_line();
    compiler.block.epilogue = compiler.here();
    compiler.epilogue();
    compiler.finish(has_result)
}

impl Compiler<'_> {
    /// Says whether there is a result, which is last so that its address is -1.
    fn lay_out_variables(&mut self) -> bool {
        let header = &self.function.header;
        let block = &mut self.block;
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
            if setting == SystemName::Prompt {
                self.library_call("SAVE_PR")
            } else {
                self.system(setting)
            }
            self.emit(Instruction::Variable(Op::AssignNoresult, saved));
        }
    }

    fn epilogue(&mut self) {
        for (setting, saved) in self.block.saved_settings.clone() {
            self.emit(Instruction::Variable(Op::Fetch, saved));
            if setting == SystemName::Prompt {
                self.library_call("RESTORE_PR")
            } else {
                self.assign_system(setting)
            }
            self.plain(Op::Eat1);
        }
        if let Purpose::Evaluation { context, .. } = self.purpose {
            if context == Context::Statement {
                self.emit(Instruction::Vector(Vec::new()));
            }
            self.emit(Instruction::Variable(Op::AssignNoresult, Address::Local(-1)));
        }
        self.plain(Op::Return);
        for slow_path in std::mem::take(&mut self.slow_paths) {
            self.slow_path(slow_path);
        }
    }

    fn finish(mut self, has_result: bool) -> Result<Block, &'static str> {
        if self.block.bytes.len() > u16::MAX.into()
            || self.line_starts.len() > u16::MAX.into()
            || self.block.variables.len() > 4096
        {
            return Err(TOO_LONG);
        }
        for (at, line) in self.fixups {
            self.block.bytes[at + 1..][..2].copy_from_slice(&self.line_starts[line - 1].to_be_bytes());
        }
        // A branch out must pass through an epilogue that restores settings, so that is a line too.
        let lines = self.line_starts.len() - usize::from(self.block.saved_settings.is_empty());
        self.block.close(has_result, &self.line_starts[..lines]);
        Ok(self.block)
    }

    fn start_line(&mut self) {
        self.line += 1;
        self.column = 0;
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
        let mut statements = parse(text, &|name| self.class_of(name), self.declarations, context);
        if self.function.is_watched {
            add_traces(&mut statements);
        }
        for steps in statements {
            let compiled = match self.branch_idiom(&steps) {
                Some(compiled) => compiled,
                None => self.steps(&steps),
            };
            if let Err(message) = compiled {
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
}

impl Symbols for Compiler<'_> {
    fn variable(&mut self, name: &str) -> Option<Address> {
        if is_name(name) && self.class_of(name) == Class::Variable { self.address(name).ok() } else { None }
    }

    fn target(&mut self, label: &str) -> Option<u16> {
        self.fixups.push((self.block.bytes.len(), self.function.line_of(label)?));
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
