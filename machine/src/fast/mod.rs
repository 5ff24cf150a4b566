//! The fast engine: steps while it learns which paths are hot, and runs those as host code.
//!
//! Host code does only what is usual. Before a word that would fault, use a port, meet a breakpoint
//! or leave the known paths, it hands back to the step engine, so the two cannot differ there.

mod datapath;
mod flow;
mod host_code;
mod meter;
mod profile;
mod region;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use host_code::{Compiler, HostCode};
use meter::Meter;
use profile::{Entry, PlaceId, Profile};
use region::Region;

use crate::step::StepEngine;
use crate::stop::Stop;

/// How often a word runs before it is compiled, unless the host says otherwise. Compiling a word
/// takes about as long as stepping it this often.
pub const USUAL_PATIENCE: u32 = 1500;
/// For this many times the patience, in cycles, the engine only steps, so a short job pays nothing.
const UNWATCHED: u64 = 100;
/// A run that is shorter than this is stepped.
const SHORTEST_RUN: u64 = 16;
/// Past this many places everything is forgotten, which bounds the memory used.
const MOST_PLACES: usize = 120_000;
/// The same for the words of all the code, some of which may have been replaced.
const MOST_COMPILED_WORDS: usize = 200_000;

pub struct Fast {
    patience: u32,
    profile: Profile,
    compiler: Option<Compiler>,
    code: Vec<HostCode>,
    compiled_words: usize,
    /// Every word that has had a breakpoint. A debugger sets and clears the same ones again and again.
    barred: BTreeSet<u16>,
    /// How many cycles host code has run.
    pub compiled_cycles: u64,
}

impl Fast {
    pub fn new(patience: u32) -> Self {
        Self {
            patience: patience.max(1),
            profile: Profile::default(),
            compiler: None,
            code: Vec::new(),
            compiled_words: 0,
            barred: BTreeSet::new(),
            compiled_cycles: 0,
        }
    }

    fn forget(&mut self) {
        self.profile = Profile::default();
        self.code = Vec::new();
        self.compiled_words = 0;
    }

    pub fn bar(&mut self, addresses: &BTreeSet<u16>) {
        if !addresses.is_subset(&self.barred) {
            self.barred.extend(addresses);
            self.forget();
        }
    }

    /// As `Engine::run`. `None` means that this host cannot run generated code, and that the rest must be stepped.
    pub fn run(&mut self, engine: &mut StepEngine, limit: u64) -> Option<Stop> {
        let first = engine.datapath.counts.cycles;
        let is_short = limit.saturating_sub(first) < SHORTEST_RUN;
        let unwatched = if is_short { limit } else { limit.min(UNWATCHED * u64::from(self.patience)) };
        let mut stop = engine.run(first, unwatched, |_, _, _| true);
        let mut here = None;
        while stop == Stop::Limit && engine.datapath.counts.cycles < limit {
            if self.profile.places.len() > MOST_PLACES || self.compiled_words > MOST_COMPILED_WORDS {
                self.forget();
                here = None;
            }
            let profile = &mut self.profile;
            let patience = self.patience;
            let mut at = match here {
                Some(at) => at,
                None => profile.place(&engine.datapath.sequencer.returns, engine.address),
            };
            stop = engine.run(first, limit, |_, next, returns| {
                at = profile.follow(at, next, returns);
                profile[at].entry.is_none() && profile[at].runs < patience && profile.places.len() <= MOST_PLACES
            });
            if stop == Stop::Limit {
                self.consider(at, engine)?;
                if let Some(entry) = self.profile[at].entry {
                    at = self.enter(at, entry, engine, limit);
                }
                here = Some(at);
            }
        }
        Some(stop)
    }

    /// Compiles from `root` if it is hot. Where control often passes from one piece of code to
    /// another, compiles the pieces again as one.
    fn consider(&mut self, root: PlaceId, engine: &StepEngine) -> Option<()> {
        let runs = self.profile[root].runs;
        let is_compiled = self.profile[root].entry.is_some();
        let is_due =
            if is_compiled { runs.is_power_of_two() && runs / 16 >= self.patience } else { runs >= self.patience };
        if !is_due {
            return Some(());
        }
        let region = Region::gather(&self.profile, root, self.patience / 16 + 1, |at| {
            let place = &self.profile[at];
            let is_wanted = (is_compiled || place.entry.is_none()) && !self.barred.contains(&place.address);
            if is_wanted { engine.control_store.signals(place.address).ok() } else { None }
        });
        if is_compiled {
            let is_in_pieces = region.places().any(|at| self.profile[at].code != self.profile[root].code);
            // Passing between pieces costs about what stepping two words does.
            let is_repaid = u64::from(runs) * 2 >= region.nodes.len() as u64 * u64::from(self.patience);
            if !(is_in_pieces && is_repaid) {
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
        self.code.push(compiler.compile(region, &self.profile, &engine.datapath)?);
        self.compiled_words += region.nodes.len();
        for at in region.places() {
            self.profile[at].runs = 0;
            self.profile[at].code = Some(code);
        }
        for (number, node) in (0..).zip(region.nodes.iter().filter(|node| node.is_join)) {
            self.profile[node.place].entry = Some(Entry { code, number });
        }
        Some(())
    }

    /// Runs host code from `at`, if the limit is far enough off, and gives the place where it stopped.
    fn enter(&mut self, at: PlaceId, entry: Entry, engine: &mut StepEngine, limit: u64) -> PlaceId {
        let code = &self.code[entry.code];
        let datapath = &mut engine.datapath;
        // The code looks at the meter only where it loops, so it may overrun by its own length.
        let Some(spare) = (limit - datapath.counts.cycles).checked_sub(code.words as u64) else { return at };
        let start = Meter::allowing(spare);
        let Some((exit, end)) = code.run(entry.number, start, datapath) else { return at };
        let used = end.since(start);
        datapath.counts.cycles += used.cycles;
        datapath.counts.reads += used.reads;
        datapath.counts.writes += used.writes;
        self.compiled_cycles += used.cycles;
        engine.address = self.profile[exit].address;
        self.profile.stack(exit).clone_into(&mut datapath.sequencer.returns);
        exit
    }
}
