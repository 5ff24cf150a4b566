//! What a run can be stopped by, and the search for the nearest cycle at which one fires.

use aplm_host::Session;
use aplm_host::probe::{Array, Position, Probe};
use aplm_microcode::word::Access;

use crate::expressions::{self, Expression, Guard};
use crate::observer::StopPoints;
use crate::timeline::{Pause, Poll, Timeline};

/// A stretch that is searched backwards is run this far past its end, since a change to a
/// variable is only seen at the next token.
const OVERLAP: u64 = 20_000;
/// A watch sees this many elements of a variable.
const ELEMENTS_WATCHED: usize = 10_000;

/// How deep the engine is: in calls, and then in inline routines.
pub type Depth = (usize, usize);

#[derive(Clone, PartialEq)]
pub enum AplLine {
    Any,
    OfJob(usize),
    OfFunction(String, usize),
}

#[derive(Clone, PartialEq)]
pub enum Cause {
    /// Being at one of the words is enough.
    Arrival,
    NoDeeperThan(Depth),
    /// The start of an APL line.
    Line(AplLine),
    /// The entry to the handler, if it turns out to be for an APL error.
    Error,
    Change(Expression),
    VariableChange(String),
    WriteTo(i64),
}

#[derive(Clone)]
pub struct Trigger {
    /// The command that makes it, or for a motion nothing.
    pub description: String,
    pub stop_points: StopPoints,
    pub cause: Cause,
    pub guard: Guard,
}

#[derive(PartialEq)]
enum Seen {
    Number(Option<i64>),
    Array(Option<Array>),
}

pub fn depth(session: &Session) -> Depth {
    let engine = &session.engine();
    (engine.call_stack().len(), session.image().source_map().places(engine.address()).count())
}

impl Trigger {
    pub fn new(stop_points: StopPoints, cause: Cause) -> Self {
        Self { description: String::new(), stop_points, cause, guard: Guard::default() }
    }

    fn watched(&self, session: &Session) -> Option<Seen> {
        match &self.cause {
            Cause::Change(expression) => Some(Seen::Number(expression.value(session))),
            Cause::VariableChange(name) => Some(Seen::Array(expressions::array(session, name, ELEMENTS_WATCHED))),
            _ => None,
        }
    }

    fn fires(&self, session: &Session, seen: &mut Option<Seen>) -> bool {
        let has_cause = match &self.cause {
            Cause::Arrival => true,
            Cause::NoDeeperThan(most) => depth(session) <= *most,
            Cause::Line(which) => session.position().is_some_and(|at| at.starts_line && is_on(&at, which)),
            Cause::Error => !session.apl().is_some_and(|apl| apl.is_clearing_up()),
            Cause::Change(_) | Cause::VariableChange(_) => {
                let before = std::mem::replace(seen, self.watched(session));
                before != *seen
            }
            Cause::WriteTo(address) => is_about_to_write(session, *address),
        };
        has_cause && self.guard.holds(session)
    }
}

fn is_on(at: &Position, which: &AplLine) -> bool {
    match which {
        AplLine::Any => true,
        AplLine::OfJob(number) => {
            at.source.lines.get(at.line - 1).is_some_and(|line| line.number == *number && !line.file.is_empty())
        }
        AplLine::OfFunction(function, number) => at.source.name() == function && at.line == *number,
    }
}

fn is_about_to_write(session: &Session, address: i64) -> bool {
    let Some(buses) = session.engine().buses().filter(|buses| buses.word.access == Access::Write) else { return false };
    buses.output.is_some_and(|first| (0..buses.word.size.bytes() as i64).contains(&address.wrapping_sub(first)))
}

/// A cycle, and the trigger that fired there.
type Hit = (u64, usize);

/// Runs to `limit`, giving each hit to `found` until that says to stop.
fn scan(
    timeline: &mut Timeline,
    triggers: &[Trigger],
    limit: u64,
    found: &mut dyn FnMut(Hit) -> bool,
    poll: Poll,
) -> Pause {
    let words = triggers.iter().flat_map(|trigger| &trigger.stop_points.words).copied().collect();
    let stop_points = StopPoints { every_cycle: triggers.iter().any(|trigger| trigger.stop_points.every_cycle), words };
    let mut seen: Vec<_> = triggers.iter().map(|trigger| trigger.watched(timeline.session)).collect();
    let mut last_trap = None;
    loop {
        let mut look = |session: &Session| {
            let mut stops = false;
            for (at, (trigger, seen)) in triggers.iter().zip(&mut seen).enumerate() {
                if !trigger.stop_points.includes(session) || !trigger.fires(session, seen) {
                    continue;
                }
                let hit = (session.counts().cycles, at);
                if trigger.cause == Cause::Error {
                    last_trap = Some(hit);
                } else if !stops {
                    stops = found(hit);
                }
            }
            stops
        };
        match timeline.advance(limit, &stop_points, &mut look, poll) {
            Pause::Failed if last_trap.take().is_some_and(&mut *found) => return Pause::Seen,
            Pause::Failed => {}
            pause => return pause,
        }
    }
}

/// Goes to the next cycle at which a trigger fires, and says which.
pub fn search_forward(timeline: &mut Timeline, triggers: &[Trigger], limit: u64, poll: Poll) -> (Pause, Option<usize>) {
    let mut first = None;
    let pause = scan(timeline, triggers, limit, &mut |hit| first.replace(hit).is_none(), poll);
    if let Some((cycle, _)) = first {
        timeline.go_to(cycle, &mut |_| true);
    }
    (pause, first.map(|(_, trigger)| trigger))
}

/// Goes to the last cycle before this at which one fired, or else to the start.
pub fn search_backward(timeline: &mut Timeline, triggers: &[Trigger], poll: Poll) -> (Pause, Option<usize>) {
    let (now, mut end) = (timeline.cycle(), timeline.cycle());
    while end > timeline.first_cycle() && !triggers.is_empty() {
        timeline.rewind(end - 1);
        let (start, mut last) = (timeline.cycle(), None);
        let mut note = |hit| {
            last = last.max(Some(hit));
            false
        };
        if scan(timeline, triggers, (now - 1).min(end + OVERLAP), &mut note, poll) == Pause::Interrupted || !poll(start)
        {
            timeline.go_to(now, &mut |_| true);
            return (Pause::Interrupted, None);
        }
        if let Some((cycle, trigger)) = last {
            timeline.go_to(cycle, &mut |_| true);
            return (Pause::Seen, Some(trigger));
        }
        end = start;
    }
    timeline.rewind(0);
    (Pause::Arrived, None)
}
