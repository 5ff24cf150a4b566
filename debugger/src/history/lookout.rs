//! What a run is watched by.

use aplm_host::Session;

use crate::observer::StopPoints;

/// Something that looks at a run, and may stop it.
pub trait Lookout {
    /// Where it wants to look, if that has changed since it was last asked or `is_first` is set.
    fn stop_points(&mut self, is_first: bool) -> Option<StopPoints>;
    /// Whether it wants to look after the next cycle, wherever that leads.
    fn wants_next_cycle(&self) -> bool;
    /// Looks, whenever the engine has run and then stopped. Says whether to end the run.
    fn look(&mut self, session: &mut Session) -> bool;
    /// The host may have changed anything.
    fn note_service(&mut self, session: &mut Session);
}

/// A lookout that sees nothing.
pub struct Nobody;

impl Lookout for Nobody {
    fn stop_points(&mut self, is_first: bool) -> Option<StopPoints> {
        is_first.then(StopPoints::default)
    }

    fn wants_next_cycle(&self) -> bool {
        false
    }

    fn look(&mut self, _: &mut Session) -> bool {
        false
    }

    fn note_service(&mut self, _: &mut Session) {}
}
