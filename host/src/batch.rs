//! Runs a job from its first line to its last.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Instant;

use crate::job::Line;
use crate::{AplError, Event, Form, Job, Session};

/// Output is passed on at least this often, in cycles.
const SLICE: u64 = 2_000_000;

/// Where a job's output and errors go, and where its input comes from.
pub trait Console {
    /// Takes what the job printed.
    fn print(&mut self, text: &str) -> io::Result<()>;
    /// Takes an error.
    fn error(&mut self, error: &AplError);
    /// Gives a line for `⎕` or `⍞`, or `None` at the end of the input.
    fn read_line(&mut self) -> io::Result<Option<String>>;
}

/// How a job ended.
#[derive(Debug)]
pub enum Ending {
    /// Every line ran.
    Success,
    /// At least one line had an APL error.
    AplError,
    /// The cycle limit or an engine fault stopped it, as the text says.
    Stopped(String),
    /// The console failed.
    Io(io::Error),
}

/// What running cost.
#[derive(Clone, Debug, Default, serde::Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The machine's name.
    pub machine: &'static str,
    /// Microwords run.
    pub cycles: u64,
    /// Memory reads.
    pub reads: u64,
    /// Memory writes.
    pub writes: u64,
    /// The most storage in use at once.
    pub peak_bytes: u64,
    /// Time taken, by the host's clock.
    pub seconds: f64,
}

impl Stats {
    /// Counts in a job that began at `start` and has just ended.
    pub fn add(&mut self, session: &Session, start: Instant) {
        let counts = session.counts();
        self.cycles += counts.cycles;
        self.reads += counts.reads;
        self.writes += counts.writes;
        self.peak_bytes = self.peak_bytes.max(session.peak_bytes());
        self.seconds += start.elapsed().as_secs_f64();
    }
}

/// How to run a job.
#[derive(Clone, Copy, Debug, Default)]
pub struct Batch {
    /// Whether to go on with the next line after an APL error.
    pub keep_going: bool,
    /// The cycle count at which to stop.
    pub max_cycles: Option<u64>,
    /// If set, nothing is executed, and the internal form is printed instead.
    pub translation: Option<Form>,
}

impl Batch {
    /// Runs `job` in `session`.
    pub fn run(self, job: &Job, session: &mut Session, console: &mut dyn Console) -> Ending {
        let lines = &mut job.lines();
        let mut run = Run { batch: self, job, lines, line: Line::default(), session, console, has_failed: false };
        match run.all_lines() {
            Break(ending) => ending,
            Continue(()) if run.has_failed => Ending::AplError,
            Continue(()) => Ending::Success,
        }
    }
}

struct Run<'a> {
    batch: Batch,
    job: &'a Job,
    lines: &'a mut dyn Iterator<Item = Line>,
    line: Line,
    session: &'a mut Session,
    console: &'a mut dyn Console,
    has_failed: bool,
}

fn unless_io<T>(result: io::Result<T>) -> ControlFlow<Ending, T> {
    result.map_or_else(|error| Break(Ending::Io(error)), Continue)
}

fn unless_unreadable<T>(result: Result<T, String>) -> ControlFlow<Ending, T> {
    result.map_or_else(|why| Break(Ending::Stopped(format!("engine fault: {why}"))), Continue)
}

impl Run<'_> {
    fn all_lines(&mut self) -> ControlFlow<Ending> {
        self.until_ready()?;
        while let Some(line) = self.lines.next() {
            self.line = line.clone();
            match system_command(&line.text) {
                Some((command, _)) if command == "OFF" => break,
                Some((command, names)) if command == "ERASE" => {
                    for name in names {
                        self.session.erase(name);
                        self.until_ready()?;
                    }
                }
                Some(_) => {
                    self.fail(&AplError::on_line("INCORRECT COMMAND: a job may use )ERASE and )OFF", &line, 0))?
                }
                None => self.statement(&line)?,
            }
        }
        if let Err(error) = self.session.end_job() {
            self.fail(&error)?;
        }
        self.until_ready()?;
        if self.batch.translation == Some(Form::Annotated) {
            unless_io(self.console.print(&unless_unreadable(self.session.closing_listing())?))?;
        }
        Continue(())
    }

    fn statement(&mut self, line: &Line) -> ControlFlow<Ending> {
        if let Err(error) = self.session.enter(line, self.batch.translation.is_none()) {
            return self.fail(&error);
        }
        self.until_ready()?;
        let Some(form) = self.batch.translation else { return Continue(()) };
        let (listing, errors) = unless_unreadable(self.session.take_translation(form))?;
        unless_io(self.console.print(&listing))?;
        errors.iter().try_for_each(|error| self.fail(error))
    }

    fn until_ready(&mut self) -> ControlFlow<Ending> {
        let most = self.batch.max_cycles.unwrap_or(u64::MAX);
        loop {
            let event = self.session.run(most.min(self.session.counts().cycles + SLICE));
            unless_io(self.console.print(&self.session.take_printed()))?;
            match event {
                Event::Ready => return Continue(()),
                Event::Error(error) => return self.fail(&error),
                Event::Limit if self.session.counts().cycles < most => {}
                Event::Limit => {
                    return Break(Ending::Stopped(format!("stopped at the limit of {most} cycles{}", self.at_line())));
                }
                Event::Fault(text) => return Break(Ending::Stopped(text + &self.at_line())),
                Event::WantsInput => {
                    let own_line =
                        self.job.is_standard_input.then(|| self.lines.next().map(|line| line.text.to_string()));
                    let typed = unless_io(own_line.map_or_else(|| self.console.read_line(), Ok))?;
                    self.session.answer(typed.as_deref());
                }
            }
        }
    }

    fn at_line(&self) -> String {
        if self.line.number == 0 { String::new() } else { format!("\n  while running {}", self.line) }
    }

    fn fail(&mut self, error: &AplError) -> ControlFlow<Ending> {
        self.console.error(error);
        self.has_failed = true;
        if self.batch.keep_going { Continue(()) } else { Break(Ending::AplError) }
    }
}

/// The name, in capitals, and the arguments of a line such as `)ERASE A B`.
fn system_command(text: &str) -> Option<(String, Vec<&str>)> {
    let rest = text.trim_start().strip_prefix(')').filter(|rest| rest.starts_with(char::is_alphabetic))?;
    let mut words = rest.split('⍝').next()?.split_whitespace();
    Some((words.next()?.to_uppercase(), words.collect()))
}
