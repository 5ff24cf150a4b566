//! Finds tests, and runs them in parallel.

use std::path::{Path, PathBuf};

use aplm_machine::Census;
use rayon::prelude::*;
use walkdir::WalkDir;

use super::cases::{self, Case};
use super::coverage::Coverage;
use super::microtests;
use super::mutants::{self, Mutant};
use super::verdict::Tested;
use crate::error::Error;
use crate::machines::Rom;
use crate::session::{Options, Session};
use crate::source::Job;

/// A test that runs this long is taken never to end.
const DEFAULT_MAX_CYCLES: u64 = 3_000_000_000;

/// Some tests.
pub struct Suite {
    cases: Vec<Case>,
    sources: Vec<PathBuf>,
    filter: String,
    max_cycles: u64,
}

impl Suite {
    /// The tests in `paths`, which are files or folders, that have `filter` in their file or name.
    pub fn read(paths: &[PathBuf], filter: Option<&str>, max_cycles: Option<u64>) -> Result<Self, Error> {
        let (sources, case_files): (Vec<_>, Vec<_>) =
            test_files(paths)?.into_iter().partition(|path| has_extension(path, "mc"));
        let (filter, mut cases) = (filter.unwrap_or_default(), Vec::new());
        for path in case_files {
            cases.extend(cases::read(&path)?.into_iter().filter(|case| case.title.contains(filter)));
        }
        Ok(Self { cases, sources, filter: filter.into(), max_cycles: max_cycles.unwrap_or(DEFAULT_MAX_CYCLES) })
    }

    /// Runs them in parallel. Cases run on `rom`; microcode is assembled for the same workspace.
    pub fn run(&self, rom: &Rom) -> Result<Vec<Tested>, Error> {
        let roms = microtests::find(&self.sources, rom)?;
        let microtests = roms.par_iter().filter_map(|rom| {
            let test =
                rom.test.as_ref().filter(|test| format!("{} {}", test.path, test.name).contains(&self.filter))?;
            Some(microtests::run(rom, test, self.max_cycles))
        });
        let cases = self.cases.par_iter().map(|case| {
            let verdict = case.run(rom, self.max_cycles)?;
            Ok(Tested { file: case.file.clone(), name: case.name.clone(), title: case.title.clone(), verdict })
        });
        microtests.chain(cases).collect()
    }

    /// What the cases reach of `rom`.
    pub fn coverage(&self, rom: &Rom) -> Result<Coverage, Error> {
        let censuses = self.cases.par_iter().map(|case| Ok::<_, Error>(case.run_counted(rom, self.max_cycles)?.1));
        let census = censuses.try_reduce(Census::default, |mut sum, more| {
            sum.add(&more);
            Ok(sum)
        })?;
        Ok(Coverage::new(&rom.image, &census))
    }

    /// Changes `count` words of `rom`, chosen by `seed`, one at a time, and runs the cases that reach each.
    pub fn mutate(&self, rom: &Rom, count: usize, seed: u64) -> Result<Vec<Mutant>, Error> {
        mutants::run(&self.cases, rom, self.max_cycles, count, seed)
    }
}

/// The session, the job and the input with which to debug the test `name` in `file`. A case runs on `rom`.
pub fn for_debugging(file: &Path, name: &str, rom: &Rom) -> Result<(Session, Job, Vec<String>), Error> {
    if has_extension(file, "mc") {
        return Ok((
            Session::new(&microtests::named(file, name, rom)?, &Options::default())?,
            Job::new(name, ""),
            Vec::new(),
        ));
    }
    let case = cases::read(file)?.into_iter().find(|case| case.name == name);
    let case = case.ok_or_else(|| Error::at(file, format!("there is no case `{name}`")))?;
    Ok((case.session(rom)?, Job::new(name, &case.job), case.typed.into()))
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn test_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for path in paths {
        for entry in WalkDir::new(path).follow_links(true).sort_by_file_name() {
            let entry = entry.map_err(|cause| {
                Error::at(
                    cause.path().unwrap_or(path),
                    cause.io_error().map_or("a loop of links".into(), ToString::to_string),
                )
            })?;
            let is_wanted =
                entry.depth() == 0 || has_extension(entry.path(), "mc") || has_extension(entry.path(), "cases");
            if is_wanted && !entry.file_type().is_dir() {
                files.push(entry.into_path());
            }
        }
    }
    Ok(files)
}
