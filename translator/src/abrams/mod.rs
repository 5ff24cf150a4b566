//! The compiler for Abrams's machine: APL to the Polish code of the D-machine.

mod flow;
mod header;
mod literals;
mod operators;
mod statements;

use crate::compiled::{Code, Program, Purpose, Symbols};
pub use operators::scalar_mnemonics;

/// An error is the first line of an APL error.
type Compiled<T = ()> = Result<T, String>;

struct Compiler<'a, 'b> {
    program: &'a Program<'a>,
    symbols: &'a mut Symbols<'b>,
    code: Code,
    /// Where each jump ends, and the line that it goes to.
    jumps: Vec<(usize, usize)>,
}

/// The code of a function, a line or evaluated text, as `Code` in the ROM's `locations.mc` lays it out.
pub fn compile(program: &Program, symbols: &mut Symbols) -> Result<Code, String> {
    let mut compiler = Compiler { program, symbols, code: Code::default(), jumps: Vec::new() };
    compiler.header()?;
    let mut line_starts = Vec::new();
    for (line, statements) in (1..).zip(&program.lines) {
        line_starts.push(compiler.code.bytes.len());
        for steps in statements {
            compiler.code.begin_statement(line);
            compiler.statement(steps)?;
        }
    }
    line_starts.push(compiler.code.bytes.len());
    compiler.code.begin_statement(0);
    compiler.plain(0, if program.purpose == Purpose::Function { "RETURN" } else { "LEAVE" })?;
    compiler.finish_header(&line_starts)?;
    for (end, line) in std::mem::take(&mut compiler.jumps) {
        compiler.patch(end - 4, &(line_starts[line - 1] as i32 - end as i32).to_be_bytes());
    }
    Ok(compiler.code)
}

impl Compiler<'_, '_> {
    /// A constant of the ROM that fits a byte.
    fn byte(&self, name: &str) -> Compiled<u8> {
        (self.symbols.constant)(name).map(|value| value as u8)
    }

    fn name(&mut self, name: &str) -> Compiled<[u8; 2]> {
        Ok((self.symbols.number(name)? as u16).to_be_bytes())
    }

    fn emit(&mut self, column: usize, mnemonic: &str, operands: &[u8], shown: &str) -> Compiled {
        let bytes = [&[self.byte(&format!("D_{mnemonic}"))?], operands].concat();
        self.code.emit(column, &bytes, format!("{mnemonic} {shown}").trim_end().into());
        Ok(())
    }

    fn plain(&mut self, column: usize, mnemonic: &str) -> Compiled {
        self.emit(column, mnemonic, &[], "")
    }

    fn fail(&mut self, column: usize, message: &str) -> Compiled {
        let opcode = self.byte("D_FAIL")?;
        self.code.fail(column, &[opcode], "FAIL", message);
        Ok(())
    }

    fn patch(&mut self, offset: usize, bytes: &[u8]) {
        self.code.bytes[offset..][..bytes.len()].copy_from_slice(bytes);
    }
}
