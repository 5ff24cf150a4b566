//! The arguments that several commands share. The comments here are its help.

use std::io::IsTerminal;
use std::path::PathBuf;

use aplm_host::{Error, Job, Machine, Options, Rom, WorkspaceSize};
use clap::{Args, ValueEnum};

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
        options.prints_to_terminal = std::io::stdout().is_terminal();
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
