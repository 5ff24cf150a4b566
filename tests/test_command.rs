//! `aplm test` and its reports, on the tutorial's calculator.

use std::fs;

use tempfile::TempDir;

use crate::common::{aplm, output};

const ROM: &str = "examples/calculator";

fn file(folder: &TempDir, name: &str, text: &str) -> String {
    fs::write(folder.path().join(name), text).unwrap();
    folder.path().join(name).display().to_string()
}

#[test]
fn a_filter_chooses_by_name_or_file() {
    let chosen = |text| output(&["test", "--rom", ROM, ROM, "--jobs", "1", "--filter", text]);
    assert_eq!(chosen("arithmetic"), "1 passed, 0 failed, 0 skipped\n");
    assert_eq!(chosen(".mc"), "2 passed, 0 failed, 0 skipped\n");
    let ran = aplm(&["test", ROM, "--filter", "no such"], "");
    assert!(ran.status == 2 && ran.errors.contains("whose name has `no such`"), "{}", ran.errors);
}

#[test]
fn junit_has_each_outcome() {
    let folder = TempDir::new().unwrap();
    let cases = file(&folder, "a.cases", "=== good\n> 1\n1\n=== <bad>\n> '\u{7}&'\n2\n=== other crms\n> 1\n1\n");
    let report = file(&folder, "report.xml", "");
    assert_eq!(aplm(&["test", &cases, "--junit", &report], "").status, 1);
    let xml = fs::read_to_string(report).unwrap();
    assert!(xml.contains(r#"<testsuites tests="3" failures="1" errors="0" skipped="1">"#), "{xml}");
    assert!(xml.contains(r#"name="&lt;bad&gt;"><failure>"#) && xml.contains(r#"name="other"><skipped/>"#), "{xml}");
    assert!(!xml.contains('\u{7}'));
}

#[test]
fn a_failure_gives_a_command_that_debugs_it() {
    let folder = TempDir::new().unwrap();
    let cases = file(&folder, "a.cases", "=== wrong\n> 1+⎕\n< 2\n4\n");
    let source =
        file(&folder, "one.mc", "routine main() {}\ntest \"it's wrong\" {\n byte[0] = 3\n assert byte[0] == 4\n}\n");
    for (path, status, expected) in [(cases, 0, "3\n"), (source, 3, "+ left  3")] {
        let report = aplm(&["test", &path, "--machine", "unix"], "").output;
        let command = report.lines().find_map(|line| line.strip_prefix("to debug it: aplm ")).unwrap();
        let words = shlex::split(&format!("{command} --script -")).unwrap();
        assert!(words.contains(&"unix".into()), "{command}");
        let ran = aplm(&Vec::from_iter(words.iter().map(String::as_str)), "continue\nshow console");
        assert!(ran.status == status && (ran.output + &ran.errors).contains(expected), "{command}");
    }
}

#[test]
fn coverage_and_mutation_show_what_a_case_misses() {
    let folder = TempDir::new().unwrap();
    let (cases, lcov) = (file(&folder, "a.cases", "=== capitals\n> ABC\nABC\n"), file(&folder, "lcov.info", ""));
    let report = |cases| {
        output(&["test", "--rom", "examples/calculator/shout.mc", cases, "--coverage", "--lcov", &lcov, "--mutate"])
    };
    let partial = report(&cases);
    assert!(partial.contains("shout.mc:6: 2 of 2 words not run"), "{partial}");
    assert!(partial.contains("UNNOTICED examples/calculator/shout.mc:6"), "{partial}");
    let records = fs::read_to_string(&lcov).unwrap();
    assert!(
        records.starts_with("SF:examples/calculator/shout.mc\nDA:5,4\n") && records.ends_with("end_of_record\n"),
        "{records}"
    );

    let whole = report(&file(&folder, "b.cases", "=== all\n> Az{\nAZ{\n"));
    assert!(whole.contains("100.0%  in all") && !whole.contains("UNNOTICED"), "{whole}");
}

#[test]
fn a_bare_rom_reads_input_and_may_halt() {
    let folder = TempDir::new().unwrap();
    let copy = "routine main() {\n loop {\n let next = port[1]\n if next == 0 { halt STATUS }\n port[0] = next\n }\n}";
    let run = |status| {
        aplm(&["run", "--rom", &file(&folder, "copy.mc", &copy.replace("STATUS", status)), "-e", "unread"], "é\n")
    };
    assert_eq!((run("0").status, run("0").output.as_str()), (0, "é\n"));
    assert!(run("5").status == 3 && run("5").errors.contains("halted with status 5"));
}
