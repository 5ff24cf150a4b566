//! The fast engine: steps while it learns which paths are hot, and runs those as host code.
//!
//! Host code does only what is usual. Before a word that would fault, use a port, meet a breakpoint
//! or a watch, or leave the region, it takes a side exit to the step engine, so the two cannot differ there.

mod datapath;
mod flow;
mod host_code;
mod meter;
mod profile;
mod region;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use datapath::Guards;
use host_code::{Compiler, HostCode};
use meter::Meter;
use profile::{Entry, PointId, Profile};
use region::Region;

use crate::step::StepEngine;
use crate::stop::Stop;
use crate::watchpoints::Watchpoints;

/// How often a word runs before it is compiled, unless the host says otherwise. Compiling a word
/// takes about as long as stepping it this often.
pub const DEFAULT_HOT_THRESHOLD: u32 = 1500;
/// For this many times the hot threshold, in cycles, nothing is profiled, so a short job pays nothing.
const WARM_UP_FACTOR: u64 = 100;
/// A run that is shorter than this is stepped.
const MIN_RUN_CYCLES: u64 = 16;
/// Past this many points the profile and the code are flushed, which bounds the memory used.
const MAX_POINTS: usize = 120_000;
/// The same for the words of all the code, some of which may have been replaced.
const MAX_COMPILED_WORDS: usize = 200_000;

pub struct FastEngine {
    hot_threshold: u32,
    profile: Profile,
    compiler: Option<Compiler>,
    code: Vec<HostCode>,
    compiled_words: usize,
    guards: Guards,
    /// How many cycles host code has run.
    pub compiled_cycles: u64,
}

impl FastEngine {
    pub fn new(hot_threshold: u32) -> Self {
        Self {
            hot_threshold: hot_threshold.max(1),
            profile: Profile::default(),
            compiler: None,
            code: Vec::new(),
            compiled_words: 0,
            guards: Guards::default(),
            compiled_cycles: 0,
        }
    }

    fn flush(&mut self) {
        self.profile = Profile::default();
        self.code = Vec::new();
        self.compiled_words = 0;
    }

    /// Has all host code test for these breakpoints and watches.
    pub fn guard(&mut self, breakpoints: &BTreeSet<u16>, watchpoints: &Watchpoints) {
        let guards = &mut self.guards;
        if !breakpoints.is_subset(&guards.words)
            || watchpoints.flags & !guards.flags != 0
            || watchpoints.key != guards.key
        {
            guards.words.extend(breakpoints);
            guards.flags |= watchpoints.flags;
            guards.key = watchpoints.key;
            self.flush();
        }
    }

    /// As `Engine::run`. `None` means that this host cannot run generated code, and that the rest must be stepped.
    pub fn run(&mut self, engine: &mut StepEngine, limit: u64) -> Option<Stop> {
        let first = engine.datapath.counts.cycles;
        let is_short = limit.saturating_sub(first) < MIN_RUN_CYCLES;
        let warm_up_end = if is_short { limit } else { limit.min(WARM_UP_FACTOR * u64::from(self.hot_threshold)) };
        let mut stop = engine.run(first, warm_up_end, |_, _, _| true);
        let mut here = None;
        while stop == Stop::Limit && engine.datapath.counts.cycles < limit {
            if self.profile.points.len() > MAX_POINTS || self.compiled_words > MAX_COMPILED_WORDS {
                self.flush();
                here = None;
            }
            let profile = &mut self.profile;
            let hot_threshold = self.hot_threshold;
            let mut at = match here {
                Some(at) => at,
                None => profile.point(&engine.datapath.sequencer.call_stack, engine.address),
            };
            stop = engine.run(first, limit, |_, next, call_stack| {
                at = profile.record_edge(at, next, call_stack);
                profile[at].entry.is_none() && profile[at].runs < hot_threshold && profile.points.len() <= MAX_POINTS
            });
            if stop == Stop::Limit {
                self.compile_if_hot(at, engine)?;
                if let Some(entry) = self.profile[at].entry {
                    at = self.enter(at, entry, engine, limit);
                }
                here = Some(at);
            }
        }
        Some(stop)
    }

    /// Compiles from `root` if it is hot. Where control often passes from one compiled region to
    /// another, compiles the regions again as one.
    fn compile_if_hot(&mut self, root: PointId, engine: &StepEngine) -> Option<()> {
        let runs = self.profile[root].runs;
        let is_compiled = self.profile[root].entry.is_some();
        let is_hot = if is_compiled {
            runs.is_power_of_two() && runs / 16 >= self.hot_threshold
        } else {
            runs >= self.hot_threshold
        };
        if !is_hot {
            return Some(());
        }
        let region = Region::select(&self.profile, root, self.hot_threshold / 16 + 1, |at| {
            let point = &self.profile[at];
            let is_wanted = is_compiled || point.entry.is_none();
            if is_wanted { engine.control_store.signals(point.address).ok() } else { None }
        });
        if is_compiled {
            let is_fragmented = region.points().any(|at| self.profile[at].code != self.profile[root].code);
            // Passing between regions costs about what stepping two words does.
            let is_profitable = u64::from(runs) * 2 >= region.nodes.len() as u64 * u64::from(self.hot_threshold);
            if !(is_fragmented && is_profitable) {
                return Some(());
            }
        }
        self.profile[root].runs = 0;
        if region.nodes.is_empty() { Some(()) } else { self.compile(&region, engine) }
    }

    fn compile(&mut self, region: &Region, engine: &StepEngine) -> Option<()> {
        let compiler = match &mut self.compiler {
            Some(compiler) => compiler,
            none => none.insert(Compiler::for_this_host()?),
        };
        let code = self.code.len();
        self.code.push(compiler.compile(region, &self.profile, &engine.datapath, &self.guards)?);
        self.compiled_words += region.nodes.len();
        for at in region.points() {
            self.profile[at].runs = 0;
            self.profile[at].code = Some(code);
        }
        for (number, node) in (0..).zip(region.nodes.iter().filter(|node| node.is_join)) {
            self.profile[node.point].entry = Some(Entry { code, number });
        }
        Some(())
    }

    /// Runs host code from `at`, if the limit is far enough off, and gives the point where it stopped.
    fn enter(&mut self, at: PointId, entry: Entry, engine: &mut StepEngine, limit: u64) -> PointId {
        let code = &self.code[entry.code];
        let datapath = &mut engine.datapath;
        // The code looks at the meter only where it loops, so it may overrun by its own length.
        let Some(budget) = (limit - datapath.counts.cycles).checked_sub(code.words as u64) else { return at };
        let start = Meter::with_budget(budget);
        let Some((exit, end)) = code.run(entry.number, start, datapath) else { return at };
        let used = end.since(start);
        datapath.counts.cycles += used.cycles;
        datapath.counts.reads += used.reads;
        datapath.counts.writes += used.writes;
        self.compiled_cycles += used.cycles;
        engine.address = self.profile[exit].address;
        self.profile.stack(exit).clone_into(&mut datapath.sequencer.call_stack);
        exit
    }
}
