//! The `aplm` command.

mod arguments;
mod asm;
mod output;
mod run;
mod terminal;
mod test;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;

/// The exit statuses, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// An APL error, or a failed test.
    Failed = 1,
    /// Bad usage, or a file that cannot be read or is not valid.
    Unusable = 2,
    /// The cycle limit, or an engine fault.
    Stopped = 3,
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Translate(arguments) => run::translate(&arguments),
        Command::Asm(arguments) => asm::asm(&arguments),
        Command::Test(arguments) => test::test(&arguments),
    };
    let status = outcome.unwrap_or_else(|error| {
        terminal::complain(&error);
        Status::Unusable
    });
    ExitCode::from(status as u8)
}
