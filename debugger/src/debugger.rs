//! The debugger's state, and its ways of moving.

use std::collections::BTreeSet;

use aplm_host::probe::Probe;
use aplm_host::{Batch, Job, Line, Session};
use aplm_microcode::word::REGISTERS;

use crate::observer::StopPoints;
use crate::timeline::{Pause, Poll, Timeline};
use crate::triggers::{self, AplLine, Cause, Trigger};

/// How far one move goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    /// This many microinstructions.
    Words(u64),
    /// One microinstruction, or a whole routine if it calls one.
    Over,
    /// To the routine's caller.
    Out,
    /// To a token or an instruction.
    Token,
    /// To the start of an APL line.
    Line,
    /// To a breakpoint.
    Continue,
}

/// Which way a move goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    /// Toward later cycles.
    Forward,
    /// Toward earlier ones.
    Backward,
}

/// A session under the debugger.
pub struct Debugger<'a> {
    pub(crate) timeline: Timeline<'a>,
    pub(crate) breakpoints: Vec<Trigger>,
    pub(crate) pause: Pause,
    pub(crate) registers_before: [i64; REGISTERS],
    /// A file and line of microcode that has been searched for, and is shown until the next move.
    pub(crate) browsing: Option<(usize, usize)>,
    pub(crate) memory_address: Option<i64>,
    pub(crate) steps: StopPoints,
    pub(crate) status: String,
    limit: u64,
    has_job: bool,
}

impl<'a> Debugger<'a> {
    /// Debugs `job` from the first cycle of `session`; or without one, whatever is typed into its workspace.
    pub fn new(session: &'a mut Session, job: Option<&Job>, batch: Batch) -> Self {
        let lines = job.iter().flat_map(|job| job.lines().map(Some).chain([None])).collect();
        let registers_before = *session.engine().registers();
        let steps = StopPoints::at_steps(session);
        Self {
            timeline: Timeline::new(session, lines, batch.keep_going),
            breakpoints: Vec::new(),
            pause: if job.is_some() { Pause::Arrived } else { Pause::Finished },
            registers_before,
            browsing: None,
            memory_address: None,
            steps,
            status: String::new(),
            limit: batch.max_cycles.unwrap_or(u64::MAX),
            has_job: job.is_some(),
        }
    }

    pub(crate) fn session(&self) -> &Session {
        self.timeline.session
    }

    /// The number of cycles that have run.
    pub fn cycle(&self) -> u64 {
        self.timeline.cycle()
    }

    /// The machine's name.
    pub fn machine(&self) -> &'static str {
        self.session().apl().map_or("microcode", |apl| apl.machine.name())
    }

    /// Whether the ROM runs with no APL system around it.
    pub fn is_bare(&self) -> bool {
        self.session().apl().is_none()
    }

    /// Whether the last move ended because `⎕` or `⍞` wants a line.
    pub fn wants_input(&self) -> bool {
        self.pause == Pause::WantsInput
    }

    /// Whether the last move went as far as it was asked to, so that another like it may follow.
    pub fn may_go_on(&self) -> bool {
        self.pause == Pause::Arrived
    }

    /// Whether the engine has faulted, or the cycle limit has been reached.
    pub fn is_stopped(&self) -> bool {
        matches!(self.pause, Pause::Fault(_)) || self.cycle() >= self.limit
    }

    /// Moves, and says why it stopped if that is news. Breakpoints stop any motion but a count of words.
    pub fn make_move(&mut self, motion: Motion, direction: Direction, poll: Poll) -> String {
        let (calls, inline) = triggers::depth(self.session());
        let own = match (motion, direction) {
            (Motion::Words(count), Direction::Forward) => return self.go_to(self.cycle().saturating_add(count), poll),
            (Motion::Words(count), Direction::Backward) => return self.go_to(self.cycle().saturating_sub(count), poll),
            (Motion::Over, _) => Some(Trigger::new(self.nearby_words(), Cause::NoDeeperThan((calls, inline)))),
            (Motion::Out, _) => {
                Some(Trigger::new(self.nearby_words(), Cause::NoDeeperThan((calls, inline.saturating_sub(1)))))
            }
            (Motion::Token, _) => Some(Trigger::new(self.steps.clone(), Cause::Arrival)),
            (Motion::Line, _) => Some(Trigger::new(self.steps.clone(), Cause::Line(AplLine::Any))),
            (Motion::Continue, _) => None,
        };
        self.search(own, direction, poll)
    }

    /// The words at which the engine can be no deeper than now: this routine's, its callers' and the handler's.
    fn nearby_words(&self) -> StopPoints {
        let (engine, map) = (self.session().engine(), self.session().image().source_map());
        let callers = engine.call_stack().iter().flat_map(|&after| [after.wrapping_sub(1), after]);
        StopPoints::at(
            map.routine_around(engine.address()).chain(callers).chain(map.entries("handler")).collect::<BTreeSet<_>>(),
        )
    }

    pub(crate) fn search(&mut self, own: Option<Trigger>, direction: Direction, poll: Poll) -> String {
        self.start_move();
        // Where a breakpoint and the motion coincide, the breakpoint is the news.
        let mut triggers: Vec<_> = self.breakpoints.iter().cloned().chain(own).collect();
        let (pause, fired) = match direction {
            Direction::Forward => triggers::search_forward(&mut self.timeline, &triggers, self.limit, poll),
            Direction::Backward => {
                triggers.reverse();
                triggers::search_backward(&mut self.timeline, &triggers, poll)
            }
        };
        match fired.map(|at| &triggers[at].description).filter(|description| !description.is_empty()) {
            Some(description) => {
                self.pause = Pause::Seen;
                format!("stopped by {description}")
            }
            None => self.end_move(if pause == Pause::Seen { Pause::Arrived } else { pause }),
        }
    }

    pub(crate) fn go_to(&mut self, cycle: u64, poll: Poll) -> String {
        self.start_move();
        let pause = self.timeline.go_to(cycle.min(self.limit), poll);
        self.end_move(pause)
    }

    fn start_move(&mut self) {
        self.registers_before = *self.session().engine().registers();
        self.browsing = None;
    }

    fn end_move(&mut self, pause: Pause) -> String {
        self.pause = pause;
        match &self.pause {
            Pause::Finished if self.has_job => "the job has ended".into(),
            Pause::Finished => "the machine is waiting for a line".into(),
            Pause::WantsInput => "the job is waiting for input".into(),
            Pause::Interrupted => "interrupted".into(),
            Pause::Fault(why) => why.clone(),
            _ if self.cycle() >= self.limit => format!("stopped at the limit of {} cycles", self.limit),
            _ if self.cycle() == self.timeline.first_cycle() => "at the start".into(),
            _ => String::new(),
        }
    }

    /// Gives the machine a line: an answer if it wants one, and otherwise a statement for when the job has ended.
    pub fn type_line(&mut self, text: &str) {
        if self.wants_input() {
            self.timeline.answers.push(Some(text.into()));
        } else {
            self.timeline.lines.push(Some(Line::new("", self.timeline.lines.len() + 1, text)));
        }
        self.pause = Pause::Arrived;
    }

    /// Gives `⎕` and `⍞` a line for whenever they next want one, or tells them that input has ended.
    pub fn queue_input(&mut self, text: Option<&str>) {
        self.timeline.answers.push(text.map(String::from));
    }

    /// Assembles the ROM again, and goes back to the start. Breakpoints are left for the caller to make again.
    pub(crate) fn restart(&mut self) -> Result<(), String> {
        if !self.has_job {
            return Err("reload would lose this workspace; use aplm debug".into());
        }
        let session = self.session().reloaded();
        let session = session.ok_or("the ROM is built in; write it out with aplm asm --extract, and use --rom")?;
        *self.timeline.session = session.map_err(|error| error.to_string())?;
        self.timeline.start_afresh();
        self.steps = StopPoints::at_steps(self.session());
        self.pause = Pause::Arrived;
        self.browsing = None;
        Ok(())
    }

    /// Leaves the session at the furthest cycle that it has reached, to run on without the debugger.
    pub fn detach(mut self) {
        self.timeline.go_to(self.timeline.furthest, &mut |_| true);
        self.timeline.session.engine_mut().set_breakpoints(&BTreeSet::new());
        self.timeline.session.set_recording(false);
    }
}
