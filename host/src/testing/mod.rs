//! Regression tests of microcode: `.cases` files, and the `test` blocks in the source.

mod cases;
mod microtests;

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::WalkDir;

pub use cases::Transcript;

use crate::{Error, Rom};

/// A test that runs this long is taken never to end.
const USUAL_MAX_CYCLES: u64 = 3_000_000_000;

/// How one test went.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// It did what it should.
    Passed,
    /// It does not apply to this machine or workspace.
    Skipped,
    /// It did not; the text shows the difference.
    Failed(String),
}

/// A test and its verdict.
#[derive(Debug)]
pub struct Tested {
    /// Its file, and its name there.
    pub name: String,
    /// How it went.
    pub verdict: Verdict,
}

/// Runs the tests in `paths`, which are files or folders. Cases run on `rom`; microcode is
/// assembled for the same workspace.
pub fn run(paths: &[PathBuf], rom: &Rom, max_cycles: Option<u64>) -> Result<Vec<Tested>, Error> {
    let max_cycles = max_cycles.unwrap_or(USUAL_MAX_CYCLES);
    let (sources, case_files): (Vec<_>, Vec<_>) =
        test_files(paths)?.into_iter().partition(|path| has_extension(path, "mc"));
    let mut tested = microtests::run(&sources, rom, max_cycles)?;
    for path in case_files {
        let run = |case: &cases::Case| Ok(Tested { name: case.title.clone(), verdict: case.run(rom, max_cycles)? });
        tested.extend(cases::read(&path)?.par_iter().map(run).collect::<Result<Vec<_>, Error>>()?);
    }
    Ok(tested)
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
