//! The `test` blocks of microcode.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use aplm_machine::{Engine, Memory, Stop};
use aplm_microcode::{Image, MicroTest, TestEnd};
use aplm_translator::Charset;

use super::{Tested, Verdict};
use crate::rom::{ROOT_FILE, assemble_source};
use crate::symbols::View;
use crate::{Error, Rom, text};

/// Tests may count on this much memory, whatever the workspace.
const LEAST_MEMORY: usize = 64 << 10;

/// The library needs a ROM to say how arrays are kept, and this one imports all of it.
const LIBRARY_TESTER: &str = "ksu";

/// Runs the tests in `sources`, assembling each file as part of its ROM.
pub fn run(sources: &[PathBuf], rom: &Rom, max_cycles: u64) -> Result<Vec<Tested>, Error> {
    let mut roms = BTreeMap::<PathBuf, BTreeSet<PathBuf>>::new();
    for source in sources {
        roms.entry(root_for(source)).or_default().extend(source.canonicalize());
    }
    let mut tested = Vec::new();
    for (root, files) in roms {
        let image = Arc::new(assemble_source(&root, text::read(&root)?, rom.size, true)?);
        let is_wanted =
            |test: &&MicroTest| Path::new(&test.path).canonicalize().is_ok_and(|path| files.contains(&path));
        for test in image.source_map().tests().iter().filter(is_wanted) {
            let memory = Memory::new(rom.size.0.max(LEAST_MEMORY)).map_err(|cause| Error::at(&root, cause))?;
            let verdict = verdict(test, &image, Engine::new(image.clone(), memory, test.entry), max_cycles);
            tested.push(Tested { name: format!("{} {}", test.path, test.name), verdict });
        }
    }
    Ok(tested)
}

/// A file belongs to the ROM of its folder, or to the one beside the library; or it stands alone.
fn root_for(source: &Path) -> PathBuf {
    let beside = source.parent().and_then(Path::parent).map(|folder| folder.join(LIBRARY_TESTER).join(ROOT_FILE));
    let in_library = source.parent().is_some_and(|folder| folder.ends_with("lib"));
    let roots = [Some(source.with_file_name(ROOT_FILE)), beside.filter(|_| in_library)];
    roots.into_iter().flatten().find(|root| root.is_file()).unwrap_or_else(|| source.into())
}

fn verdict(test: &MicroTest, image: &Image, mut engine: Engine, max_cycles: u64) -> Verdict {
    let number = |value: i64| format!("{value} ({value:#018X})");
    let trouble = match engine.run(max_cycles) {
        Stop::Halted(status) => match TestEnd::new(status, engine.registers()) {
            TestEnd::Raised(raised) if test.raises == Some(raised) => return Verdict::Passed,
            TestEnd::Raised(raised) => format!("raised {}", as_string(image, raised).unwrap_or_else(|| number(raised))),
            TestEnd::Halted(0) if test.raises.is_none() => return Verdict::Passed,
            TestEnd::Halted(0) => "raised nothing".into(),
            TestEnd::Halted(status) => format!("halted with status {status}"),
            TestEnd::False => "the assertion is false".into(),
            TestEnd::Compared(left, right) => {
                format!("the assertion is false\n- right {}\n+ left  {}", number(right), number(left))
            }
        },
        Stop::Limit | Stop::Breakpoint => format!("still running after {max_cycles} cycles"),
        Stop::Waiting(port) => format!("waiting for input on port {port}"),
        Stop::Fault(fault) => format!("engine fault: {fault}"),
    };
    Verdict::Failed(trouble + &View { image, engine: &engine }.whereabouts())
}

/// The APL machines raise their messages.
fn as_string(image: &Image, address: i64) -> Option<String> {
    let charset = Charset::new(image.table("CHARACTERS")?);
    let (&length, rest) = image.constants().get(address as usize..)?.split_first()?;
    rest.get(..length as usize)?.iter().map(|&code| Some(charset.character(code.try_into().ok()?))).collect()
}
