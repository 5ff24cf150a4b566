//! `.cases` files: jobs with the output and errors that they should give.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};

use aplm_machine::Census;
use similar::TextDiff;

use super::verdict::Verdict;
use crate::error::Error;
use crate::machines::{Machine, Rom};
use crate::session::{Batch, Console, Ending, Event, Options, Session};
use crate::source::{AplError, Job};
use crate::text;

const SMALL_WORKSPACE: usize = 128 << 10;
const CYCLES_BEFORE_INTERRUPT: u64 = 200_000;

#[derive(Default)]
pub struct Case {
    pub file: PathBuf,
    pub name: String,
    pub title: String,
    tags: Vec<String>,
    pub job: String,
    pub typed: VecDeque<String>,
    output: Vec<String>,
    errors: Vec<String>,
}

pub fn read(path: &Path) -> Result<Vec<Case>, Error> {
    let mut cases = Vec::<Case>::new();
    for (number, line) in (1..).zip(text::read(path)?.lines()) {
        if let Some(heading) = line.strip_prefix("=== ") {
            let mut words = heading.split_whitespace().map(String::from);
            let name = words.next().unwrap_or_default();
            let title = format!("{}:{number} {name}", path.display());
            cases.push(Case { file: path.into(), name, title, tags: words.collect(), ..Case::default() });
        } else if let Some(case) = cases.last_mut() {
            match line.split_at_checked(2) {
                Some(("> ", rest)) => case.job.extend([rest, "\n"]),
                Some(("< ", rest)) => case.typed.push_back(rest.into()),
                Some(("! ", rest)) => case.errors.push(rest.trim_end().into()),
                _ => case.output.push(line.trim_end().into()),
            }
        }
    }
    if cases.is_empty() {
        return Err(Error::at(path, "there are no cases here; each starts with a line `=== name`"));
    }
    Ok(cases)
}

/// A console that keeps everything.
#[derive(Default)]
pub struct Transcript {
    /// What `⎕` and `⍞` will read.
    pub typed: VecDeque<String>,
    /// What was printed.
    pub printed: String,
    /// The errors, in order.
    pub errors: Vec<AplError>,
}

impl Console for Transcript {
    fn print(&mut self, text: &str) -> io::Result<()> {
        self.printed.push_str(text);
        Ok(())
    }

    fn error(&mut self, error: &AplError) {
        self.errors.push(error.clone());
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        Ok(self.typed.pop_front())
    }
}

impl Case {
    fn has_tag(&self, tag: &str) -> bool {
        self.tags.iter().any(|own| own == tag)
    }

    /// A case that is tagged with machines' names is only for them.
    fn is_for_another(&self, machine: Machine) -> bool {
        !self.has_tag(machine.name()) && Machine::ALL.iter().any(|other| self.has_tag(other.name()))
    }

    /// A small workspace keeps its addresses as wide as they were, so the image still serves.
    pub fn session(&self, rom: &Rom) -> Result<Session, Error> {
        let mut rom = rom.clone();
        if self.has_tag("small") {
            rom.size.0 = rom.size.0.min(SMALL_WORKSPACE);
        }
        Session::new(&rom, &Options { is_interactive: self.has_tag("terminal"), ..Options::default() })
    }

    /// As `Session::run`, with Ctrl-C for a line that takes long, if the case asks for that.
    fn run_with_interrupts(&self, session: &mut Session, limit: u64) -> Event {
        if !self.has_tag("interrupted") {
            return session.run(limit);
        }
        let event = session.run(limit.min(session.counts().cycles + CYCLES_BEFORE_INTERRUPT));
        if matches!(event, Event::Limit) {
            session.interrupt();
        }
        event
    }

    pub fn run(&self, rom: &Rom, max_cycles: u64) -> Result<Verdict, Error> {
        Ok(self.run_in(&mut self.session(rom)?, max_cycles))
    }

    /// The same, with how often each word ran.
    pub fn run_counted(&self, rom: &Rom, max_cycles: u64) -> Result<(Verdict, Census), Error> {
        let mut session = self.session(rom)?;
        session.board.engine.take_census();
        Ok((self.run_in(&mut session, max_cycles), session.board.engine.census().cloned().unwrap_or_default()))
    }

    fn run_in(&self, session: &mut Session, max_cycles: u64) -> Verdict {
        let Rom { machine, size, .. } = session.rom;
        if machine.skipped_tags(size).iter().any(|tag| self.has_tag(tag)) || self.is_for_another(machine) {
            return Verdict::Skipped;
        }
        let mut transcript = Transcript { typed: self.typed.clone(), ..Transcript::default() };
        let batch = Batch { keep_going: true, max_cycles: Some(max_cycles) };
        let run = &mut |session: &mut Session, limit| self.run_with_interrupts(session, limit);
        let failure = match batch.run_with(&Job::new("job", &self.job), session, &mut transcript, run) {
            Ending::Stopped(why) => Some(why),
            _ => self
                .difference(&transcript, machine.tolerance())
                .or_else(|| session.audit().err().map(|why| format!("storage is unsound: {why}"))),
        };
        let job: String = self.job.lines().map(|line| format!("> {line}\n")).collect();
        failure.map_or(Verdict::Passed, |failure| Verdict::Failed(job + &failure))
    }

    /// A diff of the output and errors. A line that is near enough is shown as the expected one.
    fn difference(&self, transcript: &Transcript, tolerance: f64) -> Option<String> {
        let printed = transcript.printed.lines().enumerate().map(|(at, line)| match self.output.get(at) {
            Some(expected) if self.has_tag("real") && same_numbers(expected, line, tolerance) => expected,
            _ => line.trim_end(),
        });
        let raised = transcript.errors.iter().enumerate().map(|(at, error)| match self.errors.get(at) {
            Some(expected) if error.message().split(':').next() == Some(expected) => expected,
            _ => error.message(),
        });
        let expected = as_case_lines(self.output.iter().map(String::as_str), self.errors.iter().map(String::as_str));
        let actual = as_case_lines(printed, raised);
        (expected != actual)
            .then(|| TextDiff::from_lines(&expected, &actual).unified_diff().header("expected", "actual").to_string())
    }
}

fn as_case_lines<'a>(output: impl Iterator<Item = &'a str>, errors: impl Iterator<Item = &'a str>) -> String {
    output.map(|line| format!("{line}\n")).chain(errors.map(|error| format!("! {error}\n"))).collect()
}

fn same_numbers(expected: &str, actual: &str, tolerance: f64) -> bool {
    let number = |word: &str| word.replace('¯', "-").parse::<f64>().ok();
    let near = |(a, b): (f64, f64)| (a - b).abs() <= tolerance * a.abs().max(b.abs()).max(1.0);
    let (expected, actual) = (expected.split_whitespace(), actual.split_whitespace());
    expected.clone().count() == actual.clone().count()
        && expected.zip(actual).all(|(a, b)| a == b || number(a).zip(number(b)).is_some_and(near))
}
