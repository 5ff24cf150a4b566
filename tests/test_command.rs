//! `aplm test` and its reports, on the tutorial's calculator.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::common::{aplm, output};

const ROM: &str = "examples/calculator";

pub fn file(folder: &TempDir, name: &str, text: &str) -> String {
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
    assert!(xml.contains(r#"<testsuites tests="3" failures="1" errors="0" skipped="1" time=""#), "{xml}");
    let line_of = |name| xml.lines().find(|line| line.contains(&format!(r#"name="{name}" time=""#))).unwrap();
    assert!(line_of("&lt;bad&gt;").contains(r#"<failure message="the output or the errors are not"#), "{xml}");
    assert!(line_of("other").contains("><skipped/>"), "{xml}");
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

#[test]
fn blank_lines_that_end_a_case_may_be_output_or_not() {
    let folder = TempDir::new().unwrap();
    let passes = |text| aplm(&["test", &file(&folder, "a.cases", text)], "").status == 0;
    assert!(passes("=== a\n> 1\n1\n\n\n=== b\n> ⍳0\n\n\n=== c\n> 1÷0\n! DOMAIN ERROR\n\n"));
    assert!(!passes("=== missing\n> ⍳0\n"));
    assert!(!passes("=== inside\n> 1\n1\n\n> A←2\n"));
}

#[test]
fn a_report_shows_escape_sequences_harmlessly() {
    let folder = TempDir::new().unwrap();
    let cases = file(&folder, "a.cases", "=== a\u{1B}[1m\n> ⍞\n< \u{1B}[2J\u{9B}\n\u{1B}]0;title\u{7}\n");
    let report = aplm(&["test", &cases], "").output;
    assert!(report.contains("+␛[2J") && report.contains("-␛]0;title"), "{report}");
    assert!(!report.contains(|character: char| character.is_control() && character != '\n'), "{report:?}");
}

#[test]
fn an_update_rewrites_only_what_cases_expect() {
    let folder = TempDir::new().unwrap();
    let kept = "A note.\n=== right\n> 1\n> 2\n1\n2\n=== other crms\n> 1\n9\n=== unsayable\n> '> 1'\n";
    let old = "=== wrong\n@ cycles 9000000\n> 1+⎕\n< 2\n> 1÷0\n> 5\n! DOMAIN ERROR\n7\n\n=== new\n> 2×3\n";
    let new = "=== wrong\n@ cycles 9000000\n> 1+⎕\n< 2\n3\n> 1÷0\n! DOMAIN ERROR\n> 5\n5\n\n=== new\n> 2×3\n6\n";
    for line_end in ["\n", "\r\n"] {
        let cases = file(&folder, "a.cases", &format!("{kept}{old}").replace('\n', line_end));
        let report = aplm(&["test", &cases, &cases, "--update"], "").output;
        assert_eq!(fs::read_to_string(&cases).unwrap(), format!("{kept}{new}").replace('\n', line_end));
        assert!(
            report.matches("UPDATED").count() == 2 && report.ends_with("6 passed, 2 failed, 2 skipped\n"),
            "{report}"
        );
    }
}

#[test]
fn an_update_keeps_a_misspelt_directive() {
    let (folder, text) = (TempDir::new().unwrap(), "=== a\n@ cylces 10\n> 1\n2\n");
    let cases = file(&folder, "a.cases", text);
    let ran = aplm(&["test", &cases, "--update"], "");
    assert!(ran.status == 1 && ran.output.contains("`@ cylces 10` is taken as output"), "{}", ran.output);
    assert_eq!(fs::read_to_string(cases).unwrap(), text);
}

#[test]
fn a_case_sets_and_checks_state_within_a_budget() {
    let folder = TempDir::new().unwrap();
    let run = |lines: &str| aplm(&["test", "--rom", ROM, &file(&folder, "a.cases", &format!("=== a\n{lines}"))], "");
    let sum = "@ set depth = 2\n@ set long[0] = 40, 2\n> +\n42\n";
    assert_eq!(run(&format!("{sum}@ check depth = 0\n@ check long[0] = 42\n@ cycles 500\n")).status, 0);
    for (line, complaint) in [
        ("@ check depth = 1", "depth is 0, and not 1"),
        ("@ check byte[6] = 0, 43", "byte[0x7] is 42 (0x2A), and not 43"),
        ("@ check height = 1", "the ROM has no register `height`"),
        ("@ cycles 30", "and its budget is 30"),
        ("@ halt 0", "it did not halt with status 0"),
    ] {
        let ran = run(&format!("{sum}{line}\n"));
        assert!(ran.status == 1 && ran.output.contains(complaint), "{}", ran.output);
    }
    for (line, complaint) in [
        ("@ set depth = x", "a.cases:2: `x` is not a number"),
        ("@ set byte[-1] = 0", "is outside memory"),
        ("@ load absent.hex", "absent.hex"),
    ] {
        let ran = run(line);
        assert!(ran.status == 2 && ran.errors.contains(complaint), "{}", ran.errors);
    }
}

#[test]
fn budgets_and_tallies_may_differ_by_machine() {
    let folder = TempDir::new().unwrap();
    let run = |line: &str| aplm(&["test", &file(&folder, "a.cases", &format!("=== a\n{line}\n> A←⍳9\n"))], "");
    for line in ["@ cycles 1 on crms unix", "@ tally store = 9, temporary = 9", "@ tally store = 0 on abrams"] {
        assert_eq!(run(line).status, 0, "{line}");
    }
    for (line, status, complaint) in [
        ("@ cycles 1 on unix ksu", 1, "its budget is 1"),
        ("@ tally fetch = 0, store = 8 on ksu", 1, "the tally of store is 9, and not 8"),
        ("@ tally stores = 9", 1, "the ROM has no tally `stores`"),
        ("@ tally store", 2, "a.cases:2: write `@ tally NAME = COUNT`"),
        ("@ cycles 1 on vax", 2, "`vax` is not a machine"),
    ] {
        let ran = run(line);
        assert!(ran.status == status && (ran.output + &ran.errors).contains(complaint), "{line}");
    }
}

#[test]
fn each_case_with_files_has_a_folder_of_its_own() {
    let (folder, case) = (TempDir::new().unwrap(), "=== a files\n> )LIB\n> )SAVE SCRATCH\n> )LIB\nSCRATCH\n");
    assert_eq!(output(&["test", &file(&folder, "a.cases", &case.repeat(2))]), "2 passed, 0 failed, 0 skipped\n");
    assert!(!Path::new(env!("CARGO_MANIFEST_DIR")).join("SCRATCH.aplws").exists());
}

#[test]
fn coverage_and_mutation_count_test_blocks() {
    let folder = TempDir::new().unwrap();
    let source = r#"routine main() { port[0] = half_of(port[0]) }
        handler(error) { halt error }
        routine half_of(number) -> result {
            if number & 1 { raise 9 }
            return number / 2 + 1
        }
        test "even" { assert half_of(6) == 4 }
        test "odd" raises 9 { half_of(7) }"#;
    let rom = file(&folder, "half.mc", source);
    let report = |filter| output(&["test", "--rom", &rom, &rom, "--coverage", "--mutate", "--filter", filter]);
    let (whole, partial) = (report(""), report("even"));
    assert!(whole.contains("half.mc:1: 3 of 3 words not run") && whole.contains("2/2 100.0%  in all"), "{whole}");
    assert!(whole.contains("3 of 8 mutants caught") && !whole.contains("half.mc:5:"), "{whole}");
    assert!(partial.contains("half.mc:4: 1 of 2 words not run") && !partial.contains("half.mc:5:"), "{partial}");
}

#[test]
fn lcov_of_a_built_in_rom_names_files_that_exist() {
    let folder = TempDir::new().unwrap();
    let (cases, lcov) = (file(&folder, "a.cases", "=== one\n> 1\n1\n"), file(&folder, "lcov.info", ""));
    output(&["test", &cases, "--lcov", &lcov]);
    let records = fs::read_to_string(lcov).unwrap();
    let sources: Vec<_> = records.lines().filter_map(|line| line.strip_prefix("SF:")).collect();
    assert!(sources.len() > 10 && sources.iter().all(|path| Path::new(path).is_file()), "{sources:?}");
}
