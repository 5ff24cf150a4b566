//! What was written against a release, or stored by one, keeps working. `released/README.md` has the fixtures.

#[path = "released/d6deb85/program.rs"]
mod program;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use aplm_host::Machine;
use aplm_microcode::builtin;
use tempfile::TempDir;

use crate::common::{aplm, output};

const RELEASE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/d6deb85");
const MACHINES: [&str; 4] = ["ksu", "crms", "abrams", "unix"];

fn released(name: &str) -> String {
    format!("{RELEASE}/{name}")
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(released(folder)).unwrap().map(|entry| entry.unwrap().path())
}

/// A library folder that has the released workspace.
fn library() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::copy(released("SAVED.aplws"), folder.path().join("SAVED.aplws")).unwrap();
    folder
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

fn the_job_runs_with(flags: &[&str]) {
    let (job, library) = (released("job.apl"), library());
    let ran = aplm(&[&["run", "--keep-going", &job, "--lib", text(library.path())], flags].concat(), "2\nABC\n");
    assert_eq!(ran.output, fs::read_to_string(released("job.out")).unwrap(), "{flags:?}: {}", ran.errors);
    assert!(ran.status == 1 && ran.errors.starts_with("LENGTH ERROR"), "{flags:?}: {}", ran.errors);
}

#[test]
fn the_program_compiles_and_runs() {
    program::main(TempDir::new().unwrap().path());
}

#[test]
fn the_workspace_opens_whole_on_every_machine() {
    let without_heading = |path: &Path| fs::read_to_string(path).unwrap().split_once('\n').unwrap().1.to_string();
    for machine in Machine::ALL {
        let library = library();
        let job = ")LOAD SAVED\n)SAVE AGAIN";
        output(&["run", "--machine", machine.name(), "--lib", text(library.path()), "-e", job]);
        let [before, after] = ["SAVED.aplws", "AGAIN.aplws"].map(|name| library.path().join(name));
        assert_eq!(without_heading(&after), without_heading(&before), "{machine}");
    }
}

#[test]
fn the_job_prints_the_same_on_the_built_in_roms() {
    for machine in MACHINES {
        the_job_runs_with(&["--machine", machine]);
    }
}

#[test]
fn each_image_runs() {
    for machine in MACHINES {
        the_job_runs_with(&["--machine", machine, "--rom", &released(&format!("images/{machine}.rom"))]);
    }
    the_job_runs_with(&["--ws", "64K", "--rom", &released("images/ksu-64K.rom")]);
}

#[test]
fn each_extracted_folder_runs() {
    for machine in MACHINES {
        the_job_runs_with(&["--machine", machine, "--rom", &released("rom")]);
    }
}

/// With no `lib` beside it, a ROM imports the built-in one.
#[test]
fn each_extracted_machine_runs_on_the_present_library() {
    for machine in MACHINES {
        let folder = TempDir::new().unwrap();
        let rom = folder.path().join(machine);
        fs::create_dir(&rom).unwrap();
        for file in files_in(&format!("rom/{machine}")) {
            fs::copy(&file, rom.join(file.file_name().unwrap())).unwrap();
        }
        the_job_runs_with(&["--machine", machine, "--rom", text(&rom)]);
    }
}

/// The names in each `pub` declaration, leaving out its parameters, values and body.
fn public_names(source: &str) -> BTreeSet<String> {
    let code: String = source.lines().flat_map(|line| [line.split("//").next().unwrap(), "\n"]).collect();
    let mut names = BTreeSet::new();
    for declaration in format!("\n{code}").split("\npub ").skip(1) {
        let (keyword, rest) = declaration.split_once(' ').unwrap();
        let list = match keyword {
            "enum" | "record" | "bits" => rest.split("\n}").next().unwrap().split("}\n\n").next().unwrap(),
            _ => rest.split(['\n', '(', '=']).next().unwrap(),
        };
        let items = list.split([',', '\n', '{']).map(|item| item.split(['=', ':', '}']).next().unwrap().trim());
        names.extend(items.filter(|name| !name.is_empty() && !name.contains(' ')).map(String::from));
    }
    names
}

#[test]
fn the_library_keeps_its_public_names() {
    let mut checked = 0;
    for path in files_in("rom/lib") {
        let name = format!("lib/{}", path.file_name().unwrap().display());
        let present = public_names(&builtin::file(&name).expect(&name).text);
        let released = public_names(&fs::read_to_string(&path).unwrap());
        assert!(released.is_subset(&present), "{name} has lost {:?}", released.difference(&present));
        checked += released.len();
    }
    assert!(checked > 400, "{checked}");
}

#[test]
fn the_debugger_script_prints_the_same_on_built_in_and_released_roms() {
    let (job, script) = (released("job.apl"), released("script.txt"));
    for machine in MACHINES {
        for rom in [&[][..], &["--rom", &released(&format!("images/{machine}.rom"))]] {
            let library = library();
            let arguments = ["debug", "--machine", machine, &job, "--script", &script, "--lib", text(library.path())];
            let printed = output(&[&arguments[..], rom].concat()).replace(&job, "job.apl");
            assert_eq!(printed, fs::read_to_string(released("script.out")).unwrap(), "{machine} {rom:?}");
        }
    }
}
