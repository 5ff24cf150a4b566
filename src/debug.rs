//! `aplm debug`, and `aplm` alone.

use std::io::{IsTerminal, stdin, stdout};
use std::path::{Path, PathBuf};

use aplm_debugger::Debugger;
use aplm_host::{Batch, Console, Error, Job, Session, testing};
use clap::Args;

use crate::arguments::{OneJob, Setup};
use crate::status::{Status, status_of};
use crate::streams::{self, Streams};

#[derive(Args)]
pub struct Debug {
    #[command(flatten)]
    job: OneJob,
    #[command(flatten)]
    setup: Setup,
    /// After an APL error, go on with the next line
    #[arg(long)]
    keep_going: bool,
    /// Run the commands in this file, with no screen; - is standard input
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// Debug the test with this name; JOB is then a file of cases or of microcode
    #[arg(long, value_name = "NAME", requires = "file", allow_hyphen_values = true)]
    test: Option<String>,
}

const EXAMPLE: &str = "2×3+4
∇Z←SQUARE X
Z←X×X
∇
+/SQUARE ⍳3
";

pub fn debug(arguments: &Debug) -> Result<Status, Error> {
    let (mut session, job, typed) = match arguments.job.file.as_ref().zip(arguments.test.as_ref()) {
        Some((file, name)) => testing::for_debugging(file, name, &arguments.setup.rom()?)?,
        None => {
            let (rom, job) = arguments.setup.rom_for(arguments.job.read()?)?;
            let job = job.unwrap_or_else(|| Job::new("example", EXAMPLE));
            (Session::new(&rom, &arguments.setup.options())?, job, Vec::new())
        }
    };
    let batch =
        Batch { keep_going: arguments.keep_going || arguments.test.is_some(), max_cycles: arguments.setup.max_cycles };
    let mut debugger = Debugger::new(&mut session, Some(&job), batch);
    for line in &typed {
        debugger.queue_input(Some(line));
    }
    match &arguments.script {
        Some(script) => run_script(&mut debugger, script),
        None => show(&mut debugger).map(|_| Status::Success),
    }
}

/// Says whether a signal ended it.
fn show(debugger: &mut Debugger) -> Result<bool, Error> {
    if !stdin().is_terminal() || !stdout().is_terminal() {
        return Err(Error::Unusable(
            "the debugger needs a terminal; without one, give it commands with --script FILE".into(),
        ));
    }
    aplm_tui::show_debugger(debugger).map_err(|cause| Error::Unusable(format!("the terminal: {cause}")))
}

fn run_script(debugger: &mut Debugger, path: &Path) -> Result<Status, Error> {
    let script = Job::read(path)?;
    for (number, line) in
        (1..).zip(script.text().lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
    {
        if line == "quit" {
            break;
        }
        let failed = |why| Error::Unusable(format!("{}:{number}: {why}", script.name()));
        let start = debugger.cycle();
        let mut reply = debugger.command(line, &mut |_| true).map_err(failed)?;
        // A move that has come to ⎕ is made again, with a line of standard input ready.
        while debugger.wants_input() && debugger.cycle() != start {
            let typed = Streams::default().read_line().map_err(|cause| failed(cause.to_string()))?;
            debugger.queue_input(typed.as_deref());
            reply = debugger
                .command(&format!("goto {start}"), &mut |_| true)
                .and_then(|_| debugger.command(line, &mut |_| true))
                .map_err(failed)?;
        }
        streams::print(&reply)?;
    }
    if debugger.is_stopped() {
        streams::complain(&debugger.status());
        return Ok(Status::Stopped);
    }
    Ok(Status::Success)
}

pub fn converse(setup: &Setup) -> Result<Status, Error> {
    let mut options = setup.options();
    options.is_interactive = true;
    let mut session = Session::new(&setup.rom()?, &options)?;
    if stdin().is_terminal() {
        streams::print(&format!(
            "aplm {}, the {} machine. )HELP lists commands and keys; )OFF leaves.\n",
            env!("CARGO_PKG_VERSION"),
            setup.hardware.machine
        ))?;
    }
    let ending = aplm_tui::converse(&mut session, &mut |session| {
        let mut debugger = Debugger::new(session, None, Batch::default());
        let shown = show(&mut debugger).inspect_err(streams::complain);
        debugger.detach();
        !shown.unwrap_or(false)
    });
    status_of(ending)
}
