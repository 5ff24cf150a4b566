//! The `aplm` command.

mod arguments;
mod asm;
mod compare;
mod debug;
mod junit;
mod manual;
mod output;
mod parallel;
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
    let Arguments { command, setup } = Arguments::parse();
    let outcome = match command {
        None => debug::converse(&setup),
        Some(Command::Debug(arguments)) => debug::debug(&arguments),
        Some(Command::Profile(arguments)) => run::profile(&arguments),
        Some(Command::Compare(arguments)) => compare::compare(&arguments),
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Translate(arguments)) => run::translate(&arguments),
        Some(Command::Asm(arguments)) => asm::asm(&arguments),
        Some(Command::Test(arguments)) => test::test(&arguments),
        Some(Command::Completions { shell }) => manual::completions(shell),
        Some(Command::Manual) => manual::page(),
    };
    let status = outcome.unwrap_or_else(|error| {
        terminal::complain(&error);
        Status::Unusable
    });
    ExitCode::from(status as u8)
}
