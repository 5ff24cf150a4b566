//! Running a session while something looks on.

use std::collections::BTreeSet;

use crate::{Event, Session};

/// When a watcher wants to look.
#[derive(Clone, Default)]
pub struct Wanted {
    pub(super) every_cycle: bool,
    /// Before each of these words.
    pub(super) words: BTreeSet<u16>,
}

impl Wanted {
    pub(super) fn every_cycle() -> Self {
        Self { every_cycle: true, ..Self::default() }
    }

    pub(super) fn at(words: BTreeSet<u16>) -> Self {
        Self { every_cycle: false, words }
    }

    /// At each token or instruction.
    pub(super) fn at_steps(session: &Session) -> Self {
        let map = session.link.rom.image.source_map();
        Self::at(session.driver.step_routines().iter().flat_map(|routine| map.entries(routine)).collect())
    }

    pub(super) fn includes(&self, session: &Session) -> bool {
        self.every_cycle || self.words.contains(&session.link.engine.address())
    }
}

/// Something that looks at a batch job as it runs: a [`Trace`](super::Trace) or a [`Profile`](super::Profile).
pub trait Observer {
    /// When it wants to look.
    fn wanted(&mut self, session: &Session) -> Wanted;
    /// Looks, just before a word runs. It also does so when the job starts.
    fn look(&mut self, session: &Session);
}

impl Session {
    /// As `run`, but it gives `None` as soon as `look` says to stop.
    pub(crate) fn run_watched(
        &mut self,
        limit: u64,
        wanted: &Wanted,
        look: &mut dyn FnMut(&Self) -> bool,
    ) -> Option<Event> {
        self.link.engine.set_breakpoints(&wanted.words);
        loop {
            let before = self.counts().cycles;
            if let Some(event) = self.run_a_stretch(if wanted.every_cycle { limit.min(before + 1) } else { limit }) {
                return Some(event);
            }
            if self.counts().cycles != before && wanted.includes(self) && look(self) {
                return None;
            }
        }
    }
}
