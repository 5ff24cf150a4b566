//! The command line. The comments here are its help.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use aplm_host::{Error, Job, Machine, Options, Rom, WorkspaceSize};
use clap::{Args, Parser, Subcommand, ValueEnum};

/// A microprogrammed engine whose ROMs make it historical APL machines.
///
/// With no command, it is an APL terminal.
#[derive(Parser)]
#[command(
    version,
    args_conflicts_with_subcommands = true,
    after_help = "Examples:
  aplm
  aplm debug
  aplm run examples/primes.apl
  aplm run -e '+/⍳100'
  aplm translate -e 'A←B×C+D'
  aplm asm --extract mine && aplm run --rom mine -e '2×3+4'"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub setup: Setup,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run APL jobs in batch, each in a clear workspace
    Run(Run),
    /// Step through a job, forwards and backwards
    Debug(Debug),
    /// Show where a job's cycles go
    Profile(Profile),
    /// Run a job on every machine, and show the costs side by side
    Compare(Compare),
    /// Show the machine's internal form of a job, without running it
    Translate(Translate),
    /// Assemble microcode, list it, or write out the built-in source
    Asm(Asm),
    /// Run .cases files and the tests in microcode
    Test(Test),
    /// Print a script that completes aplm's arguments in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, for man
    Manual,
}

#[derive(Args)]
pub struct Hardware {
    /// Which machine
    #[arg(long, value_name = "NAME", default_value_t)]
    pub machine: Machine,
    /// Workspace size, up to 2G; at 64K or less, addresses are halfwords
    #[arg(long, value_name = "SIZE", default_value_t)]
    pub ws: WorkspaceSize,
}

#[derive(Args)]
pub struct Setup {
    #[command(flatten)]
    pub hardware: Hardware,
    /// Microcode source (a file or a folder) or an image, in place of the built-in ROM
    #[arg(long, value_name = "PATH")]
    rom: Option<PathBuf>,
    /// How microwords are run
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
    /// Stop a job after N cycles
    #[arg(long, value_name = "N")]
    pub max_cycles: Option<u64>,
    /// The folder for workspaces and files, outside which a job cannot reach [default: the current one]
    #[arg(long, value_name = "DIR")]
    lib: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Engine {
    /// Those that run often are compiled to host code
    #[default]
    Fast,
    /// One at a time
    Step,
}

impl Setup {
    pub fn rom(&self) -> Result<Rom, Error> {
        let rom = Rom::load(self.hardware.machine, self.hardware.ws, self.rom.as_deref())?;
        Ok(match self.engine {
            Engine::Fast => rom,
            Engine::Step => rom.compile_after(None),
        })
    }

    /// The flags that would choose the same ROM and workspace again.
    pub fn flags(&self) -> Vec<String> {
        let Hardware { machine, ws } = self.hardware;
        let flags = [
            (machine != Machine::default()).then(|| ["--machine".into(), machine.to_string()]),
            (ws != WorkspaceSize::default()).then(|| ["--ws".into(), ws.to_string()]),
            self.rom.as_ref().map(|path| ["--rom".into(), path.display().to_string()]),
        ];
        flags.into_iter().flatten().flatten().collect()
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.library.clone_from(&self.lib);
        options
    }
}

#[derive(Args)]
#[group(required = true, multiple = true)]
pub struct Jobs {
    /// Files of APL; - is standard input
    #[arg(value_name = "JOB")]
    files: Vec<PathBuf>,
    /// A job given inline; repeat it for more lines
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    lines: Vec<String>,
}

impl Jobs {
    pub fn read(&self) -> Result<Vec<Job>, Error> {
        let inline = (!self.lines.is_empty()).then(|| Ok(Job::new("-e", &self.lines.join("\n"))));
        self.files.iter().map(|path| Job::read(path)).chain(inline).collect()
    }
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub jobs: Jobs,
    #[command(flatten)]
    pub setup: Setup,
    /// After an APL error, clear the stack and go on with the next line
    #[arg(long)]
    pub keep_going: bool,
    /// Write the counts of cycles, reads, writes and storage here, as JSON
    #[arg(long, value_name = "FILE")]
    pub stats: Option<PathBuf>,
    /// Run N jobs at a time, keep their output in order, and end with a summary
    #[arg(short = 'j', long = "jobs", value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Write a trace here
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// What the trace has an entry for
    #[arg(long, value_enum, default_value_t, requires = "trace")]
    pub trace_by: TraceBy,
    /// The trace's format [default: vcd if FILE ends in .vcd, and otherwise text]
    #[arg(long, value_enum, requires = "trace")]
    pub trace_format: Option<TraceFormat>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum TraceBy {
    #[default]
    Microinstruction,
    Instruction,
    Line,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum TraceFormat {
    Text,
    Vcd,
}

#[derive(Args)]
pub struct OneJob {
    /// A file of APL; - is standard input
    #[arg(value_name = "JOB", conflicts_with = "lines")]
    pub file: Option<PathBuf>,
    /// A job given inline; repeat it for more lines
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    lines: Vec<String>,
}

impl OneJob {
    pub fn read(&self) -> Result<Option<Job>, Error> {
        Ok(Jobs { files: Vec::from_iter(self.file.clone()), lines: self.lines.clone() }.read()?.pop())
    }

    pub fn required(&self) -> Result<Job, Error> {
        self.read()?.ok_or_else(|| Error::Unusable("give a job: a file, or -e TEXT".into()))
    }
}

#[derive(Args)]
pub struct Debug {
    #[command(flatten)]
    pub job: OneJob,
    #[command(flatten)]
    pub setup: Setup,
    /// After an APL error, go on with the next line
    #[arg(long)]
    pub keep_going: bool,
    /// Run the commands in this file, with no screen; - is standard input
    #[arg(long, value_name = "FILE")]
    pub script: Option<PathBuf>,
    /// Debug the test with this name; JOB is then a file of cases or of microcode
    #[arg(long, value_name = "NAME", requires = "file", allow_hyphen_values = true)]
    pub test: Option<String>,
}

#[derive(Args)]
pub struct Profile {
    #[command(flatten)]
    pub job: OneJob,
    #[command(flatten)]
    pub setup: Setup,
    /// After an APL error, go on with the next line
    #[arg(long)]
    pub keep_going: bool,
    /// How many routines and lines to show
    #[arg(long, value_name = "N", default_value_t = 20)]
    pub top: usize,
    /// Also write folded stacks here, for a flame graph
    #[arg(long, value_name = "FILE")]
    pub folded: Option<PathBuf>,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub job: OneJob,
    /// Workspace size, up to 2G
    #[arg(long, value_name = "SIZE", default_value_t)]
    pub ws: WorkspaceSize,
    /// Stop the job on a machine after N cycles
    #[arg(long, value_name = "N")]
    pub max_cycles: Option<u64>,
    /// The folder for workspaces and files, outside which a job cannot reach [default: the current one]
    #[arg(long, value_name = "DIR")]
    pub lib: Option<PathBuf>,
    /// After an APL error, go on with the next line, and count the error's name as output
    #[arg(long)]
    pub keep_going: bool,
    /// Print the data as JSON
    #[arg(long)]
    pub json: bool,
    /// Print the data as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Take no job, but measure the claims of Abrams and Harvey, and print a page of Markdown
    #[arg(long, exclusive = true)]
    pub claims: bool,
}

#[derive(Args)]
pub struct Translate {
    #[command(flatten)]
    pub jobs: Jobs,
    #[command(flatten)]
    pub setup: Setup,
    /// Print only the bytes, in hexadecimal
    #[arg(long)]
    pub hex: bool,
}

#[derive(Args)]
pub struct Asm {
    /// A source file, a ROM's folder or an image; without it, the machine's built-in ROM
    pub source: Option<PathBuf>,
    #[command(flatten)]
    pub hardware: Hardware,
    /// Write the ROM image here
    #[arg(short, long, value_name = "IMAGE")]
    pub output: Option<PathBuf>,
    /// Print each source line with the words that it became
    #[arg(long)]
    pub listing: bool,
    /// Print each word, encoded and decoded
    #[arg(long)]
    pub disassemble: bool,
    /// Write the built-in ROM's source into this folder, to edit and use with --rom
    #[arg(long, value_name = "DIR", conflicts_with_all = ["source", "output", "listing", "disassemble"])]
    pub extract: Option<PathBuf>,
}

#[derive(Args)]
pub struct Test {
    /// Files of cases, files of microcode, or folders of them
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub setup: Setup,
    /// Run only the tests that have TEXT in their name or their file's
    #[arg(long, value_name = "TEXT")]
    pub filter: Option<String>,
    /// Run N tests at a time [default: one for each processor]
    #[arg(short = 'j', long = "jobs", value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Write the results here, as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Report the microwords and branch directions that the cases reach
    #[arg(long)]
    pub coverage: bool,
    /// Write the coverage here, in lcov's format
    #[arg(long, value_name = "FILE")]
    pub lcov: Option<PathBuf>,
    /// Change N microwords, one at a time, and list the changes that no case notices
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "200")]
    pub mutate: Option<usize>,
    /// Chooses the words that --mutate changes
    #[arg(long, value_name = "N", default_value_t = 1, requires = "mutate")]
    pub seed: u64,
}
