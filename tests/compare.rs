//! `aplm compare`, and the page of measured claims.

use aplm_host::Machine;
use serde_json::Value;

use crate::common::{aplm, output};

fn rows(arguments: &[&str], input: &str) -> Vec<Value> {
    let ran = aplm(&[&["compare", "--json"], arguments].concat(), input);
    assert_eq!((ran.status, ran.errors.as_str()), (0, ""));
    serde_json::from_str(&ran.output).unwrap()
}

fn of<'a>(rows: &'a [Value], machine: &str) -> &'a Value {
    rows.iter().find(|row| row["machine"] == machine).unwrap()
}

#[test]
fn every_machine_has_the_counts_that_run_gives() {
    let rows = rows(&["examples/primes.apl"], "");
    assert_eq!(rows.len(), Machine::ALL.len());
    for machine in Machine::ALL {
        let stats = output(&["run", "--machine", machine.name(), "--stats", "/dev/stdout", "examples/primes.apl"]);
        let (stats, row): (Value, _) =
            (serde_json::from_str(&stats[stats.find('{').unwrap()..]).unwrap(), of(&rows, machine.name()));
        for figure in ["cycles", "reads", "writes", "peak_bytes"] {
            assert_eq!(row[figure], stats[figure], "{figure} on {machine}");
        }
        let hex = output(&["translate", "--machine", machine.name(), "--hex", "examples/primes.apl"]);
        assert_eq!(row["code_bytes"], hex.split_whitespace().map(str::len).sum::<usize>() / 2);
        let [translation, execution] =
            ["translation_cycles", "execution_cycles"].map(|part| row[part].as_u64().unwrap());
        assert_eq!(
            (row["cycles"].as_u64(), translation > 0),
            (Some(translation + execution), *machine == Machine::Ksu)
        );
        assert_eq!(row["output_agrees"], true);
    }
}

#[test]
fn the_table_and_the_csv_have_the_same_data() {
    let (rows, table, csv) =
        (rows(&["-e", "+/⍳99"], ""), output(&["compare", "-e", "+/⍳99"]), output(&["compare", "--csv", "-e", "+/⍳99"]));
    let headings: Vec<_> = csv.lines().next().unwrap().split(',').collect();
    for (at, row) in rows.iter().enumerate() {
        let cells = headings.iter().map(|&heading| row[heading].to_string().replace("null", "").replace('"', ""));
        assert_eq!(csv.lines().nth(1 + at).unwrap(), cells.collect::<Vec<_>>().join(","));
        let shown = table.lines().nth(1 + 2 * at).unwrap().replace(',', "");
        assert_eq!(
            shown.split_whitespace().take(6).collect::<Vec<_>>(),
            csv.lines().nth(1 + at).unwrap().split(',').take(6).collect::<Vec<_>>()
        );
    }
    assert!(table.contains("█████████") && table.lines().all(|line| line.chars().count() <= 80), "{table}");
}

#[test]
fn a_machine_that_fails_or_differs_says_so() {
    let primes = ["--ws", "64K", "-e", "N←1000\n⍴(2=+/[1]0=(⍳N)∘.|⍳N)/⍳N"];
    let table = output(&[&["compare"], &primes[..]].concat());
    assert!(
        table.lines().nth(1).is_some_and(|row| row.starts_with("ksu      WS FULL") && row.ends_with("at -e:2")),
        "{table}"
    );
    assert!(of(&rows(&primes, ""), "abrams")["error"].is_null());

    let rows = rows(&["-e", "1\n○1"], "");
    assert_eq!((&of(&rows, "crms")["differs_at_line"], &of(&rows, "ksu")["output_agrees"]), (&2.into(), &true.into()));

    let endless = aplm(&["compare", "--max-cycles", "90000", "-e", "∇F\n→1\n∇\nF"], "");
    assert_eq!((endless.status, endless.output.matches("stopped at the limit").count()), (1, Machine::ALL.len()));
    assert_eq!(aplm(&["compare", "no-such-job.apl"], "").status, 2);
}

#[test]
fn every_machine_reads_the_same_input() {
    assert!(rows(&["-e", "⎕+⎕"], "1\n2\n").iter().all(|row| row["output_agrees"] == true));
}

#[test]
fn a_sum_of_four_stores_each_element_once() {
    let counts = |job: &str| {
        let rows = rows(&["-e", &format!("A←B←C←D←500⍴1 2\n{job}")], "");
        ["fetches", "stores", "operations"].map(|count| of(&rows, "abrams")[count].as_u64().unwrap())
    };
    let (before, after) = (counts(""), counts("R←A+B+C+D"));
    assert_eq!([0, 1, 2].map(|at| after[at] - before[at]), [2000, 500, 1500]);
}

/// Its figures move with the microcode. `INSTA_UPDATE=always` writes it again.
#[test]
fn the_page_of_claims_has_what_is_measured() {
    let (path, page) = (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/comparison.md"), output(&["compare", "--claims"]));
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(path, &page).unwrap();
    }
    let kept = std::fs::read_to_string(path).unwrap();
    assert_eq!(page.lines().zip(kept.lines()).find(|(measured, kept)| measured != kept), None);
    assert!(page.len() == kept.len() && page.contains("(1683.6)") && !page.contains('{'));
}

#[test]
fn printing_is_shown_apart() {
    let (printed, silent) = (rows(&["-e", "A←÷⍳500\nA"], ""), rows(&["-e", "A←÷⍳500"], ""));
    for machine in Machine::ALL {
        let count = |rows: &[Value], name: &str| of(rows, machine.name())[name].as_u64().unwrap();
        let (printing, extra) =
            (count(&printed, "printing_cycles"), count(&printed, "cycles") - count(&silent, "cycles"));
        assert_eq!((count(&silent, "printing_cycles"), printing == 0), (0, *machine == Machine::Crms));
        assert!(printing <= extra && extra - printing < 2000, "{machine}: {printing} of {extra}");
    }
    assert!(output(&["compare", "-e", "÷⍳500"]).lines().nth(3).is_some_and(|crms| crms.contains("on host  on host")));
}

/// Abrams's ratios for a matrix of 40 by 40 are in parentheses.
#[test]
fn inverting_a_matrix_comes_within_a_quarter_of_the_thesis() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/comparison.md")).unwrap();
    let cells: Vec<_> =
        page.lines().filter_map(|row| row.strip_prefix("| 40 | ")).flat_map(|row| row.split(" | ")).collect();
    assert_eq!(cells.len(), 8);
    for cell in cells {
        let (ours, his) = cell.trim_end_matches([')', ' ', '|']).split_once(" (").unwrap();
        let [ours, his] = [ours, his].map(|ratio| ratio.parse::<f64>().unwrap());
        assert!((ours - his).abs() < his / 4.0, "{cell}");
    }
}
