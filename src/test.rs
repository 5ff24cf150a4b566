//! `aplm test`.

use std::path::Path;

use aplm_host::Error;
use aplm_host::testing::{Suite, Tested, Verdict};

use crate::arguments::Test;
use crate::terminal::print;
use crate::{Status, junit};

pub fn test(arguments: &Test) -> Result<Status, Error> {
    let threads = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from));
    threads.build_global().map_err(|cause| Error::Unusable(format!("--jobs: {cause}")))?;
    let rom = arguments.setup.rom()?;
    let suite = Suite::read(&arguments.paths, arguments.filter.as_deref(), arguments.setup.max_cycles)?;
    let tested = suite.run(&rom)?;
    if tested.is_empty() {
        let which = arguments.filter.as_ref().map(|text| format!(" whose name has `{text}`")).unwrap_or_default();
        return Err(Error::Unusable(format!("found no case in a .cases file, and no `test` in microcode{which}")));
    }
    let (mut passed, mut failed, mut skipped) = (0, 0, 0);
    for test in &tested {
        match &test.verdict {
            Verdict::Passed => passed += 1,
            Verdict::Skipped => skipped += 1,
            Verdict::Failed(difference) => {
                failed += 1;
                let command = debug_command(test, arguments);
                print(&format!("FAILED {}\n{}\nto debug it: {command}\n\n", test.title, difference.trim_end()))?;
            }
        }
    }
    if let Some(path) = &arguments.junit {
        write(path, &junit::report(&tested))?;
    }
    if arguments.coverage || arguments.lcov.is_some() {
        let coverage = suite.coverage(&rom)?;
        arguments.lcov.iter().try_for_each(|path| write(path, &coverage.lcov()))?;
        print(&if arguments.coverage { coverage.report() + "\n" } else { String::new() })?;
    }
    if let Some(count) = arguments.mutate {
        let mutants = suite.mutate(&rom, count, arguments.seed)?;
        let missed: Vec<_> = mutants.iter().filter(|mutant| !mutant.is_caught).collect();
        missed.iter().try_for_each(|mutant| print(&format!("UNNOTICED {}\n", mutant.description)))?;
        print(&format!("{} of {} mutants caught\n", mutants.len() - missed.len(), mutants.len()))?;
    }
    print(&format!("{passed} passed, {failed} failed, {skipped} skipped\n"))?;
    Ok(if failed == 0 { Status::Success } else { Status::Failed })
}

fn write(path: &Path, text: &str) -> Result<(), Error> {
    std::fs::write(path, text).map_err(|cause| Error::at(path, cause))
}

fn debug_command(test: &Tested, arguments: &Test) -> String {
    let words = ["aplm".into(), "debug".into(), test.file.display().to_string(), "--test".into(), test.name.clone()];
    let words: Vec<_> = words.into_iter().chain(arguments.setup.flags()).collect();
    shlex::try_join(words.iter().map(String::as_str)).unwrap_or_else(|_| words.join(" "))
}
