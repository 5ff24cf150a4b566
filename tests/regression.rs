//! Runs every case and every microcode test, with halfword and with fullword addresses.

use aplm_host::Machine;

use crate::common::{aplm, output};

fn all_pass(machine: &str, size: &str) {
    let rom = format!("microcode/rom/{machine}");
    let summary = output(&[
        "test",
        "--machine",
        machine,
        "--ws",
        size,
        &rom,
        "microcode/rom/lib",
        "tests/language",
        "tests/cases",
        "tests/conformance",
    ]);
    let passed: usize = summary.split_once(" passed, 0 failed").unwrap().0.parse().unwrap();
    assert!(passed > 1800, "{summary}");
}

#[test]
fn with_halfword_addresses() {
    all_pass("ksu", "64K");
}

#[test]
fn with_fullword_addresses() {
    all_pass("ksu", "256M");
}

#[test]
fn on_the_crms_machine() {
    all_pass("crms", "256M");
}

#[test]
fn on_the_abrams_machine() {
    all_pass("abrams", "64K");
    all_pass("abrams", "256M");
}

#[test]
fn on_the_unix_machine() {
    all_pass("unix", "64K");
    all_pass("unix", "256M");
}

/// Each example is given `tests/examples/NAME.in`, if there is one, and must print `NAME.out`.
#[test]
fn the_examples_print_what_they_should() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = std::fs::read_dir(root.join("examples")).unwrap().map(|entry| entry.unwrap().path());
    let examples: Vec<_> = files.filter(|path| path.extension().is_some_and(|extension| extension == "apl")).collect();
    assert!(examples.len() >= 12);
    for example in examples {
        let beside = |extension| {
            std::fs::read_to_string(
                root.join("tests/examples").join(example.file_name().unwrap()).with_extension(extension),
            )
        };
        for machine in Machine::ALL {
            // The CRMS machine has too few bits for the others' random numbers.
            if *machine == Machine::Crms && example.ends_with("guess.apl") {
                continue;
            }
            let ran = aplm(
                &["run", "--machine", machine.name(), example.to_str().unwrap()],
                &beside("in").unwrap_or_default(),
            );
            assert_eq!(
                (ran.status, ran.output),
                (0, beside("out").unwrap()),
                "{example:?} on {machine}: {}",
                ran.errors
            );
        }
    }
}
