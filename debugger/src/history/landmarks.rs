//! What is known to have happened in a run, and when.

use std::collections::BTreeSet;
use std::ops::Range;

/// Something that the time line marks. Of two in one place, the later kind is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Landmark {
    /// An APL line starts.
    Line,
    /// Something is printed.
    Output,
    /// A breakpoint fires.
    Breakpoint,
    /// An error is raised.
    Error,
}

/// An APL error.
#[derive(Clone, PartialEq)]
pub struct Failure {
    /// From the word that raised it, if one did, to its report.
    pub cycles: std::ops::RangeInclusive<u64>,
    pub message: String,
    /// Where its report is in the console.
    pub printed: Range<usize>,
}

#[derive(Default)]
pub struct Landmarks {
    pub marks: BTreeSet<(u64, Landmark)>,
    pub failures: Vec<Failure>,
    /// Whether the job has asked for a stop itself.
    pub has_requests: bool,
}

impl Landmarks {
    pub fn add_failure(&mut self, failure: Failure) {
        self.marks.insert((*failure.cycles.start(), Landmark::Error));
        if self.failures.last().is_none_or(|last| last.printed.end <= failure.printed.start) {
            self.failures.push(failure);
        }
    }

    /// Forgets what followed `cycle`, by which the console had `printed` bytes.
    pub fn truncate(&mut self, cycle: u64, printed: usize) {
        self.marks.retain(|&(at, _)| at <= cycle);
        self.failures.retain(|failure| failure.printed.end <= printed);
    }
}
