//! The compiler for UNIX APL. `rom/unix/code.mc` defines the code, and supplies its numbers.

mod emitter;
mod header;
mod plan;
mod steps;

use crate::compiled::{Code, Program, Purpose, Symbols};
use emitter::Emitter;

/// The code of `program`, or the APL error that says why the machine cannot have it.
pub fn compile(program: &Program, symbols: &mut Symbols) -> Result<Code, String> {
    let mut emitter = Emitter::new(program, symbols)?;
    emitter.header()?;
    for (number, line) in (1..).zip(&program.lines) {
        emitter.begin_line(number);
        for steps in line {
            emitter.code.begin_statement(number);
            emitter.statement(steps)?;
        }
    }
    emitter.begin_line(0);
    emitter.code.begin_statement(0);
    let last = match program.purpose {
        Purpose::Function => "RETURN",
        Purpose::Line | Purpose::Statement => "DONE",
        Purpose::Value => "YIELD",
    };
    emitter.operator(last, &[], "")?;
    emitter.finish()
}
