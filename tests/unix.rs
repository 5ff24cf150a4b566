//! What Harvey's notes say of UNIX APL. `cases/unix.cases` has the dialect's own cases.

use aplm_host::Machine;
use tempfile::TempDir;

use crate::common::{Done, aplm, output, run_on};

const SUM: &str = "∇Z←SUM N\nZ←0\nL:Z←Z+N\n→(0<N←N-1)/L\n∇\n";
const DEPTH: &str = "∇Z←DEPTH N\nZ←÷N\n→(N=1)/0\nZ←DEPTH N-1\n∇\n";

fn run(job: &str) -> Done {
    let done = run_on(Machine::Unix, "256M", job);
    assert!(done.errors.is_empty(), "{:?}\n{job}", done.errors);
    done
}

fn debug(job: &str, script: &str) -> String {
    let ran = aplm(&["debug", "--machine", "unix", "--keep-going", "--script", "-", "-e", job], script);
    assert_eq!((ran.status, ran.errors.as_str()), (0, ""), "{script}");
    ran.output
}

fn translate(job: &str) -> String {
    output(&["translate", "--machine", "unix", "-e", job])
}

/// The operators of a listing, without their offsets and bytes.
fn operators(job: &str) -> Vec<String> {
    let is_operator = |text: &&str| text.starts_with(|first: char| first.is_ascii_uppercase());
    let listing = translate(job);
    let rows = listing.lines().filter(|row| row.starts_with("    "));
    rows.filter_map(|row| row.get(41..)).filter(is_operator).map(String::from).collect()
}

#[test]
fn operators_are_bytes_with_two_byte_names_and_eight_byte_constants() {
    let hex = output(&["translate", "--machine", "unix", "--hex", "-e", "A[;1.5]"]);
    let bytes: Vec<_> = hex.split_whitespace().collect();
    assert_eq!(bytes[..11].join(" "), "02 41 18 00 00 00 00 00 00 03 01");
    assert_eq!(bytes.len(), (1 + 8) + 1 + (1 + 2) + (1 + 4) + 1 + 1);
    assert_eq!(operators("A[;1.5]"), ["CONST 1.5", "ELID", "NAME A", "INDEX 2", "PRINT", "EOL"]);
}

#[test]
fn labels_are_resolved_while_compiling() {
    assert_eq!(
        operators("∇F X\nA:→X/B\nX←A\nB:→A\n∇"),
        ["NAME X", "IF line 3", "CONST 1, the label A", "STORE X", "GOTO line 1", "RETURN"]
    );
}

#[test]
fn a_listing_knows_functions_that_are_defined_later_and_reports_mistakes() {
    assert_eq!(operators("∇F\nG 1\n∇\n∇G X\n∇")[..2], ["CONST 1", "CALL1 G"]);
    let ran = aplm(&["translate", "--machine", "unix", "-e", "1+"], "");
    assert!(ran.status == 1 && ran.output.contains("FAIL") && ran.errors.starts_with("SYNTAX ERROR"), "{}", ran.errors);
}

#[test]
fn an_lv_is_taken_at_once_only_if_its_variable_may_change() {
    assert_eq!(operators("A+B")[..3], ["NAME B", "NAME A", "DYADIC +"]);
    assert_eq!(operators("(A←1)+A")[..5], ["NAME A", "RVAL", "CONST 1", "ASGN A", "DYADIC +"]);
}

#[test]
fn a_function_is_compiled_at_its_first_reference_and_only_then() {
    let job = format!("{SUM}A←1\nA←SUM 2\nA←SUM 3");
    let [before, after] = [6, 8].map(|line| debug(&job, &format!("break line {line}\ncontinue\nshow nlist")));
    assert!(before.contains("MF  00000 not yet compiled") && after.contains("bytes of code"), "{before}{after}");
    let twice = debug(&job, "break compile_function\ncontinue\nprint A\ncontinue\nprint A");
    assert_eq!(twice, "A = 1\nA = 6\n");
}

#[test]
fn code_is_in_the_workspace_and_source_is_not() {
    let used = |comment: &str, call: &str| -> u64 {
        run(&format!("∇F\nA←1 2 3 4 5 6 7 8 9 10 ⍝{comment}\nA←0\n∇\n{call}\n⌶32")).printed.trim().parse().unwrap()
    };
    assert_eq!(used("", "F"), used(&"X".repeat(5000), "F"));
    assert!(used("", "F") >= used("", "A←0") + 80);
}

#[test]
fn every_number_of_a_variable_takes_eight_bytes() {
    for value in ["⍳10000", "10000⍴1", "0=⍳10000"] {
        let taken: u64 = run(&format!("W←⎕WA\nA←{value}\nW-⎕WA")).printed.trim().parse().unwrap();
        assert!((80_000..80_200).contains(&taken), "{value} took {taken}");
    }
}

#[test]
fn a_temporary_is_overwritten_in_place_and_freed_at_the_end_of_the_line() {
    let peak = |statement: &str| run(&format!("A←10000⍴0.5\n{statement}")).peak_bytes;
    assert!(peak("B←A+A") >= peak("") + 80_000);
    assert!(peak("B←1+A×-2÷A+A") < peak("B←A+A") + 1000);
    let printed = run("A←10000⍴0.5\nW←⎕WA\n0↑A+A\nW-⎕WA").printed;
    assert!(printed.trim().parse::<u64>().unwrap() < 200, "{printed}");
}

#[test]
fn the_stack_grows_by_stks_words_and_an_error_resets_it() {
    let job = format!("{DEPTH}DEPTH 100");
    let size = "show stack\n";
    let printed = debug(&job, &format!("break newstak\ncontinue\n{size}continue\n{size}continue\n{size}"));
    let sizes: Vec<_> = printed.lines().filter_map(|line| line.strip_suffix(" words")?.split(" of ").nth(1)).collect();
    assert_eq!(sizes, ["128", "256", "384"]);

    let failing = "∇F N\n÷N\nF N-1\n∇\nF 200\nA←1";
    let printed = debug(failing, &format!("break error\ncontinue\n{size}delete\nbreak line 6\ncontinue\n{size}"));
    let sizes: Vec<u32> =
        printed.lines().filter_map(|line| line.strip_suffix(" words")?.split(" of ").nth(1)?.parse().ok()).collect();
    assert!(sizes[0] > 1000 && sizes[1] == 128, "{sizes:?}");
}

#[test]
fn an_error_names_its_line_and_leaves_no_state_indicator() {
    let ran = aplm(&["--machine", "unix"], "X←7\n∇Z←G X\nZ←1\nZ←10÷X\n∇\n∇F\nG 0\n∇\nF\n)SI\nX\n⍴⎕LC\n");
    assert_eq!(ran.output, "7\n0\n");
    let expected = "DOMAIN ERROR: division by zero\nG[2]  Z←10÷X\n          ^\n";
    assert!(ran.errors.starts_with(expected) && ran.errors.contains("called from F[1]"), "{}", ran.errors);
}

#[test]
fn env_holds_the_settings_and_is_saved() {
    let job = "⎕IO←0\nA←5⌶31\n)WIDTH 60\n⎕CT←0.001";
    assert_eq!(debug(job, "continue\nshow env"), "origin 0\ndigits 5\nwidth  60\nfuzz   0.001\n");
    let folder = TempDir::new().unwrap();
    let job = format!("{job}\n∇F;⎕IO\n⎕IO←1\n∇\nF\n)SAVE W\n)CLEAR\n)LOAD W\n⎕IO,⎕PP,⎕PW,⎕CT");
    let library = folder.path().to_str().unwrap();
    assert_eq!(output(&["run", "--machine", "unix", "--lib", library, "-e", &job]), "0 5 60 0.001\n");
}

#[test]
fn the_debugger_shows_the_code_nlist_and_the_types_on_the_stack() {
    let job = "M←2 2⍴'AB'\n∇Z←A F B\nZ←M[⍳1;],(⍕A),'!',M[B;],2\n∇\n1 F 2";
    let shown = debug(job, "break fetch_indexed\ncontinue\nshow stack\nshow nlist\nshow internal form");
    for part in ["CH 2 2⍴'ABAB'\nDA 2\nEL left out\nDA 2\n── F[1]", "hides B: no value", "F        DF", "INDEX 2"]
    {
        assert!(shown.contains(part), "{part}\n{shown}");
    }
    let shown = debug("A←5\nA+⍳2", "break line 2\ncontinue\ntoken\ntoken\ntoken\nshow stack");
    assert!(shown.contains("LV A: 5\nIN 1 2\n"), "{shown}");
}

#[test]
fn a_full_name_table_is_an_error() {
    let job: String = (0..600).map(|number| format!("N{number}←{number}\n")).collect();
    let done = run_on(Machine::Unix, "64K", &format!("{job}N7"));
    assert_eq!((done.printed.as_str(), done.errors.len()), ("7\n", 600 - 512));
    assert!(done.errors[0].starts_with("WS FULL: the name table"));
}

/// `run_on` checks the heap afterwards.
#[test]
fn any_allocation_may_fail() {
    let work = "∇Z←A F N;⎕IO;G\nL:Z←⎕FX 2 3⍴'Z←GZ←5'\nZ←⍳G\nZ[2]←⍎'N+⍴Z'\n→(N=0)/0\nZ←A,('A'<'B'),(⍳2)F N-1\n∇\n";
    let mut outcomes = [0; 2];
    for free in (0..6000).step_by(24) {
        let job = format!("{work}PAD←(0⌈⎕WA-{free})⍴'X'\n⍴(⍳0)F 0\n⍴''F 1\n{DEPTH}DEPTH 30\n)ERASE PAD\n2+2");
        let done = run_on(Machine::Unix, "16K", &job);
        assert!(done.errors.iter().all(|error| error.starts_with("WS FULL")), "{free}: {:?}", done.errors);
        assert!(done.printed.ends_with("4\n"), "{free}");
        outcomes[usize::from(done.errors.is_empty())] += 1;
    }
    assert!(outcomes[0] > 20 && outcomes[1] > 20, "{outcomes:?}");
}

#[test]
fn loops_and_calls_take_at_most_half_the_cycles_of_ksu() {
    let looping = include_str!("../benches/loop.apl").replace("1000000", "20000");
    for job in [looping, include_str!("../benches/calls.apl").replace("28", "18")] {
        let (unix, ksu) = (run(&job), crate::common::run(&job));
        assert_eq!(unix.printed, ksu.printed);
        assert!(2 * unix.cycles <= ksu.cycles, "{} against {}", unix.cycles, ksu.cycles);
    }
}
