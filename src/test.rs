//! `aplm test`.

use aplm_host::Error;
use aplm_host::testing::{self, Verdict};

use crate::Status;
use crate::arguments::Test;
use crate::terminal::print;

pub fn test(arguments: &Test) -> Result<Status, Error> {
    let tested = testing::run(&arguments.paths, &arguments.setup.rom()?, arguments.setup.max_cycles)?;
    if tested.is_empty() {
        return Err(Error::Unusable("found no .cases file and no `test` in microcode".into()));
    }
    let (mut passed, mut failed, mut skipped) = (0, 0, 0);
    for test in &tested {
        match &test.verdict {
            Verdict::Passed => passed += 1,
            Verdict::Skipped => skipped += 1,
            Verdict::Failed(difference) => {
                failed += 1;
                print(&format!("FAILED {}\n{}\n\n", test.name, difference.trim_end()))?;
            }
        }
    }
    print(&format!("{passed} passed, {failed} failed, {skipped} skipped\n"))?;
    Ok(if failed == 0 { Status::Success } else { Status::Failed })
}
