//! A run that can be at any of its cycles.
//!
//! All that a session is given is kept, so the same cycles can be run again. Going back is
//! restoring a checkpoint and running on from there.

use aplm_host::probe::{Checkpoint, Probe};
use aplm_host::{Event, Line, Session};

use crate::observer::{StopPoints, run_watched};

/// Cycles between checkpoints, near where the run is. Farther ones are thinned out.
const INTERVAL: u64 = 2_000_000;
const MAX_CHECKPOINTS: usize = 400;
const MAX_BYTES: usize = 160 << 20;

/// Is told the cycle count now and then during a long move, and says whether to go on.
pub type Poll<'a> = &'a mut dyn FnMut(u64) -> bool;

/// Why [`Timeline::advance`] returned.
#[derive(Clone, Debug, PartialEq)]
pub enum Pause {
    Arrived,
    /// The watcher said to stop.
    Seen,
    /// An APL error has just been reported.
    Failed,
    /// There are no more lines to run.
    Finished,
    WantsInput,
    Interrupted,
    Fault(String),
}

/// How far the run has got through what it is given and what it has printed.
#[derive(Clone, Copy, Default)]
struct Progress {
    lines: usize,
    answers: usize,
    printed: usize,
}

struct Mark {
    cycle: u64,
    checkpoint: Checkpoint,
    progress: Progress,
    /// What it keeps alive beyond the mark before it.
    bytes: usize,
    /// The state was changed by hand here, so running from earlier does not lead to it.
    is_edit: bool,
}

pub struct Timeline<'a> {
    pub session: &'a mut Session,
    /// `None` is the end of the job.
    pub lines: Vec<Option<Line>>,
    pub answers: Vec<Option<String>>,
    pub keeps_going: bool,
    pub furthest: u64,
    /// The console, as far as the run has ever got.
    transcript: String,
    progress: Progress,
    marks: Vec<Mark>,
}

impl<'a> Timeline<'a> {
    pub fn new(session: &'a mut Session, lines: Vec<Option<Line>>, keeps_going: bool) -> Self {
        let mut timeline = Self {
            session,
            lines,
            answers: Vec::new(),
            keeps_going,
            furthest: 0,
            transcript: String::new(),
            progress: Progress::default(),
            marks: Vec::new(),
        };
        timeline.start_afresh();
        timeline
    }

    /// Forgets all history, as is needed when the session has been replaced.
    pub fn start_afresh(&mut self) {
        self.session.set_recording(true);
        self.transcript.clear();
        self.progress = Progress::default();
        self.marks.clear();
        self.note_edit();
    }

    pub fn cycle(&self) -> u64 {
        self.session.counts().cycles
    }

    pub fn first_cycle(&self) -> u64 {
        self.marks[0].cycle
    }

    /// The console, as it was at this cycle.
    pub fn console(&self) -> &str {
        self.transcript.get(..self.progress.printed).unwrap_or(&self.transcript)
    }

    /// The line of the job that was last entered, or the first if none has been.
    pub fn current_line(&self) -> Option<&Line> {
        self.lines[..self.progress.lines.max(1).min(self.lines.len())].iter().rev().flatten().next()
    }

    pub fn history_bytes(&self) -> usize {
        self.marks.iter().map(|mark| mark.bytes).sum()
    }

    fn print(&mut self, text: &str) {
        self.progress.printed += text.len();
        let unseen = self.progress.printed.saturating_sub(self.transcript.len());
        self.transcript += text.get(text.len().saturating_sub(unseen)..).unwrap_or(text);
    }

    /// Makes the present state a fact, in place of whatever followed it.
    pub fn note_edit(&mut self) {
        let cycle = self.cycle();
        self.marks.retain(|mark| mark.cycle < cycle);
        self.transcript = self.console().into();
        self.session.forget_future();
        self.furthest = cycle;
        self.mark(true);
    }

    fn mark(&mut self, is_edit: bool) {
        let cycle = self.cycle();
        let Err(at) = self.marks.binary_search_by_key(&cycle, |mark| mark.cycle) else { return };
        self.marks.insert(
            at,
            Mark { cycle, checkpoint: self.session.checkpoint(), progress: self.progress, bytes: 0, is_edit },
        );
        self.weigh(at);
        self.weigh(at + 1);
        while (self.marks.len() > MAX_CHECKPOINTS || self.history_bytes() > MAX_BYTES)
            && let Some(spare) = self.least_missed()
        {
            self.marks.remove(spare);
            self.weigh(spare);
        }
    }

    fn weigh(&mut self, at: usize) {
        let (earlier, later) = self.marks.split_at_mut(at);
        if let Some(mark) = later.first_mut() {
            mark.bytes = mark.checkpoint.bytes_beyond(earlier.last().map(|mark| &mark.checkpoint));
        }
    }

    /// The mark whose loss would leave the least gap for its distance from here. The one just made stays.
    fn least_missed(&self) -> Option<usize> {
        let now = self.cycle();
        let loss = |at: usize| {
            let gap =
                self.marks.get(at + 1).map_or(self.furthest.max(now), |next| next.cycle) - self.marks[at - 1].cycle;
            gap as f64 / (self.marks[at].cycle.abs_diff(now) + INTERVAL) as f64
        };
        (1..self.marks.len())
            .filter(|&at| !self.marks[at].is_edit && self.marks[at].cycle != now)
            .min_by(|&one, &other| loss(one).total_cmp(&loss(other)))
    }

    fn restore(&mut self, at: usize) {
        self.session.restore(&self.marks[at].checkpoint);
        self.progress = self.marks[at].progress;
    }

    /// Goes to the latest checkpoint that is not after `cycle`.
    pub fn rewind(&mut self, cycle: u64) {
        self.restore(self.marks.partition_point(|mark| mark.cycle <= cycle).saturating_sub(1));
    }

    pub fn go_to(&mut self, cycle: u64, poll: Poll) -> Pause {
        if cycle < self.cycle() || self.marks.iter().any(|mark| (self.cycle() + 1..=cycle).contains(&mark.cycle)) {
            self.rewind(cycle);
        }
        loop {
            match self.advance(cycle, &StopPoints::default(), &mut |_| false, poll) {
                Pause::Failed => {}
                pause => return pause,
            }
        }
    }

    /// Runs on to `limit` at most.
    pub fn advance(
        &mut self,
        limit: u64,
        stop_points: &StopPoints,
        look: &mut dyn FnMut(&Session) -> bool,
        poll: Poll,
    ) -> Pause {
        loop {
            let start = self.cycle();
            let edit = self.marks.iter().position(|mark| mark.is_edit && mark.cycle > start);
            let slice = if stop_points.every_cycle || !stop_points.words.is_empty() { INTERVAL / 4 } else { INTERVAL };
            let stretch = limit.min((start / slice + 1) * slice).min(edit.map_or(u64::MAX, |at| self.marks[at].cycle));
            let event = run_watched(self.session, stretch, stop_points, look);
            let printed = self.session.take_printed();
            self.print(&printed);
            self.furthest = self.furthest.max(self.cycle());
            match edit.filter(|&at| self.marks[at].cycle == self.cycle()) {
                Some(at) => self.restore(at),
                None if self.cycle() != start && self.cycle().is_multiple_of(INTERVAL) => self.mark(false),
                None => {}
            }
            let Some(event) = event else { return Pause::Seen };
            if let Some(pause) = self.respond(event, limit, poll) {
                return pause;
            }
        }
    }

    fn respond(&mut self, event: Event, limit: u64, poll: Poll) -> Option<Pause> {
        match event {
            Event::Limit if self.cycle() >= limit => return Some(Pause::Arrived),
            Event::Limit if !poll(self.cycle()) => return Some(Pause::Interrupted),
            Event::Ready => {
                let Some(line) = self.lines.get(self.progress.lines).cloned() else { return Some(Pause::Finished) };
                self.progress.lines += 1;
                let Some(line) = line else {
                    self.session.end_job();
                    return None;
                };
                if line.file.is_empty() {
                    self.print(&format!("{}{}\n", self.session.prompt(), line.text));
                }
                self.session.enter(&line);
            }
            Event::WantsInput => {
                let Some(answer) = self.answers.get(self.progress.answers).cloned() else {
                    return Some(Pause::WantsInput);
                };
                self.progress.answers += 1;
                self.print(&format!("{}\n", answer.as_deref().unwrap_or_default()));
                self.session.answer(answer.as_deref());
            }
            Event::Error(error) => {
                self.print(&format!("{error}\n"));
                if !self.keeps_going {
                    self.skip_job();
                }
                return Some(Pause::Failed);
            }
            Event::Off => self.skip_job(),
            Event::Fault(why) => return Some(Pause::Fault(why)),
            _ => {}
        }
        None
    }

    fn skip_job(&mut self) {
        self.progress.lines += self.lines[self.progress.lines..].iter().position(Option::is_none).unwrap_or(0);
    }
}
