//! One machine with one workspace. A session reads and prints nothing itself: its owner runs it,
//! and answers the event that stops it.

mod commands;
mod editor;
mod loading;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use aplm_machine::{Counts, Snapshot, Stop};
use aplm_translator::Charset;

use crate::driver::{Driver, Link, Manner};
use crate::folder::Folder;
use crate::inspect::{Object, Scope};
use crate::outside::Outside;
use crate::source::Source;
use crate::symbols::Reading;
use crate::{AplError, Error, Line, Rom, bare, testing};
pub use commands::COMMANDS;
use editor::Editor;

/// In characters. It bounds what one line can cost.
const LONGEST_LINE: usize = 1_000_000;

/// Why [`Session::run`] returned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// The cycle count reached the limit.
    Limit,
    /// The machine wants the next line of the job.
    Ready,
    /// `⎕` or `⍞` wants a line.
    WantsInput,
    /// A line failed. The session can go on.
    Error(AplError),
    /// The line was `)OFF`.
    Off,
    /// The line was `)DEBUG`.
    Debug,
    /// The engine cannot go on. The text says why, and names the line of microcode.
    Fault(String),
}

/// How a translation is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// With the source and the meaning of each part.
    Annotated,
    /// Only the bytes.
    Hex,
}

/// How a session behaves.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The folder for workspaces and files; the current one if there is none.
    pub library: Option<PathBuf>,
    /// Whether a person is typing: commands then say what they did, and errors may suspend.
    pub is_interactive: bool,
    /// If set, nothing is executed, and the internal form is printed instead.
    pub translation: Option<Form>,
}

/// Something for the machine to do when it is next ready.
#[derive(Clone)]
enum Task {
    Execute(Line, Manner),
    Define(Arc<Source>),
    Erase(String),
    ClearStack,
    /// From here on, an error is a failure to bring in what this says.
    Bringing(String),
    /// All has been brought in, and the workspace now has this name, if any.
    Brought(Option<String>),
    Confirm(String),
    ClosingListing,
}

/// A machine at one moment.
struct MachineState {
    engine: Snapshot,
    charset: Charset,
    driver: Box<dyn Driver>,
}

/// What a session keeps apart from its machine.
#[derive(Clone, Default)]
struct Desk {
    editor: Option<Editor>,
    tasks: VecDeque<Task>,
    events: VecDeque<Event>,
    line: Line,
    name: Option<String>,
    bringing: Option<String>,
    before_loading: Option<Arc<MachineState>>,
}

/// A whole session at one moment.
pub(crate) struct Checkpoint {
    machine: MachineState,
    desk: Desk,
    outside: Outside,
}

impl Checkpoint {
    pub fn bytes_beyond(&self, earlier: Option<&Self>) -> usize {
        self.machine.engine.bytes_beyond(earlier.map(|earlier| &earlier.machine.engine))
    }
}

/// A machine with a workspace.
pub struct Session {
    pub(crate) link: Link,
    pub(crate) driver: Box<dyn Driver>,
    pub(crate) options: Options,
    desk: Desk,
    clear: Option<Arc<MachineState>>,
}

impl Session {
    /// A clear workspace on `rom`.
    pub fn new(rom: &Rom, options: &Options) -> Result<Self, Error> {
        let (mut link, driver) = if rom.is_bare() { bare::connect(rom) } else { rom.machine.connect(rom) }?;
        if let Some(library) = &options.library {
            link.outside = Outside::new(Folder(library.clone()));
            library.read_dir().map_err(|cause| Error::at(library, cause))?;
        }
        let mut session = Self { link, driver, options: options.clone(), desk: Desk::default(), clear: None };
        session.clear = Some(session.machine_state().into());
        Ok(session)
    }

    /// Runs until the cycle count is `limit`, or the machine needs its owner.
    pub fn run(&mut self, limit: u64) -> Event {
        loop {
            if let Some(event) = self.run_a_stretch(limit) {
                return event;
            }
        }
    }

    /// Either runs the engine until it stops, or gives it what it has stopped for; never both.
    pub(crate) fn run_a_stretch(&mut self, limit: u64) -> Option<Event> {
        if let Some(event) = self.desk.events.pop_front() {
            return Some(event);
        }
        let before = self.counts().cycles;
        let stop = self.link.engine.run(limit);
        let sent = self.link.engine.take_output();
        let received = if sent.is_empty() { Ok(()) } else { self.driver.receive(&mut self.link, &sent) };
        let served = received.and_then(|()| match stop {
            _ if self.counts().cycles != before => Ok(None),
            Stop::Limit | Stop::Breakpoint => Ok(Some(Event::Limit)),
            Stop::Waiting(port) => self.serve(port),
            Stop::Halted(status) => match self.halt_trouble(status) {
                Some(trouble) => Err(trouble),
                // The rest of the job goes unread.
                None => self.serve(bare::JOB_PORT),
            },
            Stop::Fault(fault) => Err(fault.to_string()),
        });
        served.unwrap_or_else(|cause| {
            Some(Event::Fault(format!("engine fault: {cause}{}", self.link.view().whereabouts())))
        })
    }

    /// What is wrong with halting now. Only a bare ROM has an end.
    fn halt_trouble(&self, status: i64) -> Option<String> {
        match &self.link.rom.test {
            Some(test) => testing::halt_trouble(test, self.link.view(), status),
            None => {
                (status != 0 || !self.link.rom.is_bare()).then(|| format!("the microcode halted with status {status}"))
            }
        }
    }

    fn serve(&mut self, port: u8) -> Reading<Option<Event>> {
        match self.driver.serve(&mut self.link, port)? {
            Some(Event::Error(error)) => self.fail(error),
            Some(Event::Ready) => {
                if let Some(form) = self.options.translation {
                    let (listing, errors) = self.driver.take_translation(&mut self.link, form)?;
                    self.link.printed += &listing;
                    self.desk.events.extend(errors.into_iter().map(Event::Error));
                }
                match self.desk.tasks.pop_front() {
                    Some(task) => self.start(task)?,
                    None => self.desk.events.push_back(Event::Ready),
                }
            }
            other => return Ok(other),
        }
        Ok(None)
    }

    fn start(&mut self, task: Task) -> Reading<()> {
        let Self { link, driver, desk, .. } = self;
        let mut started = Ok(());
        match task {
            Task::Execute(line, manner) => started = driver.execute(link, Source::unnamed(&[line]).into(), manner),
            Task::Define(function) => started = driver.define(link, function),
            Task::Erase(name) => driver.erase(link, &name),
            Task::ClearStack => driver.clear_stack(link),
            Task::Bringing(what) => desk.bringing = Some(what),
            Task::Brought(name) => (desk.bringing, desk.before_loading, desk.name) = (None, None, name),
            Task::Confirm(what) => self.confirm(&what),
            Task::ClosingListing => link.printed += &driver.closing_listing(link)?,
        }
        started.unwrap_or_else(|error| self.fail(error));
        Ok(())
    }

    /// Gives up what the last line asked for. A workspace that was being replaced comes back.
    fn fail(&mut self, mut error: AplError) {
        self.desk.tasks.clear();
        if let Some(what) = self.desk.bringing.take() {
            error = AplError::on_line(format!("{what}: {}", error.message()), &self.desk.line, 0);
        }
        if let Some(before) = self.desk.before_loading.take() {
            self.change_machine(&before);
        }
        self.desk.events.push_back(Event::Error(error));
    }

    fn machine_state(&mut self) -> MachineState {
        MachineState {
            engine: self.link.engine.snapshot(),
            charset: self.link.charset.clone(),
            driver: self.driver.clone(),
        }
    }

    fn restore_machine(&mut self, state: &MachineState) {
        self.link.engine.restore(&state.engine);
        (self.link.charset, self.driver) = (state.charset.clone(), state.driver.clone());
    }

    /// Puts another workspace in the machine. Time goes on.
    fn change_machine(&mut self, state: &MachineState) {
        let counts = self.counts();
        self.restore_machine(state);
        self.link.engine.count_from(counts);
    }

    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint { machine: self.machine_state(), desk: self.desk.clone(), outside: self.link.outside.clone() }
    }

    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        self.restore_machine(&checkpoint.machine);
        (self.desk, self.link.outside) = (checkpoint.desk.clone(), checkpoint.outside.clone());
    }

    /// Answers [`Event::Ready`] with a line: a statement, a system command, or part of a definition.
    pub fn enter(&mut self, line: &Line) {
        self.desk.line = line.clone();
        let text = line.text.trim_start();
        let entered = if line.text.chars().nth(LONGEST_LINE).is_some() {
            Err(AplError::on_line(format!("WS FULL: a line has at most {LONGEST_LINE} characters"), line, 0))
        } else if self.link.rom.is_bare() {
            self.desk.tasks.push_back(Task::Execute(line.clone(), Manner::Run));
            Ok(())
        } else if self.desk.editor.is_some() || text.starts_with('∇') {
            self.edit(line)
        } else if let Some(command) = text.strip_prefix(')').filter(|rest| rest.starts_with(char::is_alphabetic)) {
            self.command(command).map_err(|message| AplError::on_line(message, line, 0))
        } else {
            let manner = if self.options.is_interactive { Manner::RunTyped } else { Manner::Run };
            let manner = self.options.translation.map_or(manner, |_| Manner::Translate);
            self.desk
                .tasks
                .extend((!text.is_empty() && !text.starts_with('⍝')).then(|| Task::Execute(line.clone(), manner)));
            Ok(())
        };
        entered.unwrap_or_else(|error| self.fail(error));
    }

    /// Answers [`Event::Ready`] by saying that the job has no more lines.
    pub fn end_job(&mut self) {
        self.desk.events.extend(self.desk.editor.take().map(|editor| Event::Error(editor.unclosed())));
        self.desk.tasks.push_back(Task::ClearStack);
        self.desk.tasks.extend((self.options.translation == Some(Form::Annotated)).then_some(Task::ClosingListing));
    }

    /// Answers [`Event::WantsInput`] with a line, or with the end of the input.
    pub fn answer(&mut self, typed: Option<&str>) {
        self.driver.answer(&mut self.link, typed);
    }

    /// Has the running line end soon with an error. It may be asked more than once.
    pub fn interrupt(&mut self) {
        self.driver.interrupt(&mut self.link);
    }

    /// What has been printed since the last call.
    pub fn take_printed(&mut self) -> String {
        std::mem::take(&mut self.link.printed)
    }

    /// What stands before the next line at a terminal: six blanks, or the editor's line number.
    pub fn prompt(&self) -> String {
        format!("{:6}", self.desk.editor.as_ref().map(Editor::prompt).unwrap_or_default())
    }

    pub(crate) fn objects(&self, scope: Scope) -> Vec<(String, Object)> {
        self.driver.objects(&self.link, scope).unwrap_or_default()
    }

    /// Checks, after [`end_job`](Self::end_job), that storage is sound and that nothing has leaked.
    pub fn audit(&self) -> Result<(), String> {
        self.driver.audit(&self.link)
    }

    /// The engine's counts so far.
    pub fn counts(&self) -> Counts {
        self.link.engine.counts()
    }

    /// A checksum of the engine's registers and memory.
    pub fn digest(&mut self) -> u32 {
        self.link.engine.digest()
    }

    /// The most bytes that values, functions and the stack have taken at once.
    pub fn peak_bytes(&self) -> u64 {
        self.link.view().register("peak_bytes").unwrap_or(0) as u64
    }
}
