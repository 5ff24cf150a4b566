//! Running a session while something looks on.

use std::collections::BTreeSet;

use aplm_host::probe::Probe;
use aplm_host::{Batch, Console, Ending, Event, Job, Session};

/// When a watcher wants to look.
#[derive(Clone, Default)]
pub struct StopPoints {
    pub(crate) every_cycle: bool,
    /// Before each of these words.
    pub(crate) words: BTreeSet<u16>,
}

impl StopPoints {
    pub(crate) fn every_cycle() -> Self {
        Self { every_cycle: true, ..Self::default() }
    }

    pub(crate) fn at(words: BTreeSet<u16>) -> Self {
        Self { every_cycle: false, words }
    }

    /// At each token or instruction.
    pub(crate) fn at_steps(session: &Session) -> Self {
        let map = session.image().source_map();
        Self::at(session.step_routines().iter().flat_map(|routine| map.entries(routine)).collect())
    }

    pub(crate) fn includes(&self, session: &Session) -> bool {
        self.every_cycle || self.words.contains(&session.engine().address())
    }
}

/// Something that looks at a batch job as it runs: a [`Trace`](crate::Trace) or a [`Profile`](crate::Profile).
pub trait Observer {
    /// When it wants to look.
    fn stop_points(&mut self, session: &Session) -> StopPoints;
    /// Looks, just before a word runs. It also does so when the job starts.
    fn look(&mut self, session: &Session);
}

/// As [`Session::run`], but it gives `None` as soon as `look` says to stop.
pub(crate) fn run_watched(
    session: &mut Session,
    limit: u64,
    stop_points: &StopPoints,
    look: &mut dyn FnMut(&Session) -> bool,
) -> Option<Event> {
    session.engine_mut().set_breakpoints(&stop_points.words);
    loop {
        let before = session.counts().cycles;
        if let Some(event) = session.advance(if stop_points.every_cycle { limit.min(before + 1) } else { limit }) {
            return Some(event);
        }
        if session.counts().cycles != before && stop_points.includes(session) && look(session) {
            return None;
        }
    }
}

/// As [`Batch::run`], while `observer` watches.
pub fn run_observed(
    batch: Batch,
    job: &Job,
    session: &mut Session,
    console: &mut dyn Console,
    observer: &mut dyn Observer,
) -> Ending {
    let stop_points = observer.stop_points(session);
    observer.look(session);
    let mut look = |session: &Session| {
        observer.look(session);
        false
    };
    batch.run_with(job, session, console, &mut |session, limit| {
        run_watched(session, limit, &stop_points, &mut look).unwrap_or(Event::Limit)
    })
}
