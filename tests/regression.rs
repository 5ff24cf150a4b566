//! Runs every case and every microcode test, with halfword and with fullword addresses.

mod common;

use common::{aplm, output};

fn all_pass(size: &str) {
    let summary =
        output(&["test", "--ws", size, "microcode/rom", "tests/language", "tests/cases", "tests/conformance"]);
    let passed: usize = summary.split_once(" passed, 0 failed").unwrap().0.parse().unwrap();
    assert!(passed > 1800, "{summary}");
}

#[test]
fn with_halfword_addresses() {
    all_pass("64K");
}

#[test]
fn with_fullword_addresses() {
    all_pass("256M");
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
        let ran = aplm(&["run", example.to_str().unwrap()], &beside("in").unwrap_or_default());
        assert_eq!((ran.status, ran.output), (0, beside("out").unwrap()), "{example:?}: {}", ran.errors);
    }
}
