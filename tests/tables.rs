//! `⎕CSV`, and numbers written with `⎕WRITE` and `⎕APPEND`.

use std::fs;

use aplm_host::Machine;
use tempfile::TempDir;

use crate::common::Ran;
use crate::workspaces::{on, printed};

const SHOW: &str = "(⍴M),,M←⎕CSV 't.csv'";

fn with_file(machine: &str, contents: impl AsRef<[u8]>, job: &str) -> Ran {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("t.csv"), contents).unwrap();
    on(machine, &folder, job)
}

fn read(contents: impl AsRef<[u8]>, job: &str) -> String {
    let ran = with_file("ksu", contents, job);
    ran.output + &ran.errors
}

#[test]
fn a_file_as_people_save_it_gives_the_same_matrix() {
    let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let texts = [
        "1.5,-2\n120000,4\n",
        "1.5,-2\r\n1.2E+05,4",
        "1.5,−2\r+120000.0,4\r",
        "\u{FEFF}x,y\n1.5,-2\n120000,4\n",
        "Trial 2024,\n,\nx,y\n\n1.5,-2\n,\n120000,4\n\n\n",
        "Trial, second run\nx,y\n1.5,-2\n120000,4\n",
        "Trial\n1.5,-2\n120000,4\n",
        "2024\nx,y\n1.5,-2\n120000,4\n",
        "Source,Lab\nMade,today\n\nx,y\nkg,m\n1.5,-2\n# checked\n120000,4\n",
        "\"x\",\"y, or\nz\"\n\"1.5\",\"-2\"\n\"120,000\",\"4\"\n",
        "x, y\n 1.5, \"-2\"\n120000 , 4\n",
        ",x,y,\n,1.5,-2,\n,120000,4,\n",
        "x\ty\n1.5\t-2\n120000\t4\n",
        "x;y\n1,5;-2\n1,2E+05;4\n",
        "1,500;-2\n120\u{A0}000;4\n",
        "x;y\n1,5;-2\n120.000;4\n",
        "x,y\n\"1,5\",-2\n120000,4\n",
        "sep=|\n1.5|-2\n120000|4\n",
    ];
    let encoded = [utf_16("\u{FEFF}x\tµ\r\n1,5\t-2\r\n120000\t4\r\n"), b"x \xB5;y \x80\n1,5;-2\n120000;4\n".into()];
    for contents in texts.map(Vec::from).into_iter().chain(encoded) {
        assert_eq!(read(&contents, SHOW), "2 2 1.5 ¯2 120000 4\n", "{:?}", String::from_utf8_lossy(&contents));
    }
}

#[test]
fn one_row_one_column_and_none_are_matrices_too() {
    for (contents, expected) in [
        ("7", "1 1 7"),
        ("1,2,3", "1 3 1 2 3"),
        ("Title\nx\n1.234\n2\n", "2 1 1.234 2"),
        ("sep=;\nx\n1,5\n", "1 1 1.5"),
        ("x,y,z\n", "0 3"),
    ] {
        assert_eq!(read(contents, SHOW).trim_end(), expected, "{contents:?}");
    }
}

#[test]
fn columns_are_chosen_on_every_machine() {
    let contents = b"town;2023;2024;note\nK\xF6ln;1,5;2;\n\"A; B\";3;4;new\nTotal;4,5;6;\n";
    let job = "3 2 ⎕CSV 't.csv'\n1 ⎕CSV 't.csv'\n⍴4 ⎕CSV 't.csv'\n⍴(⍳0) ⎕CSV 't.csv'\n⎕IO←0\n(⍴M),,M←1 ⎕CSV 't.csv'";
    for machine in Machine::ALL {
        let ran = with_file(machine.name(), contents, job);
        assert_eq!(ran.output + &ran.errors, "2 1.5\n4 3\nKöln\nA; B\n2 3\n2 0\n2 1 1.5 3\n", "{machine}");
    }
}

#[test]
fn a_doubtful_cell_is_named() {
    for (contents, columns, expected) in [
        ("x,y\n\n1,2\n3,oops\n", "", "row 4, column 2: 'oops' is not a number"),
        ("x,y\n1,2\n3,⍎'1'\n5,6\n", "2", "row 3, column 2: '⍎'1'' is not a number"),
        ("x,y\n1,#DIV/0!\n3,4\n", "", "row 2, column 2: '#DIV/0!' is not"),
        ("NaN\n3\n", "", "row 1, column 1: 'NaN' is not"),
        ("name,y\nA,absent\nB,4\n", "2", "row 2, column 2: 'absent' is not"),
        ("name,y\nA,1\nB,4\n", "", "row 2, column 1: 'A' is not a number; read a column of text by itself"),
        ("x,7\n1,2\n3,4\n", "2", "row 1, column 1: 'x' is not a number, but the row has numbers"),
        ("1,2\n3,\n5,6\n", "", "row 2, column 2: the cell is empty"),
        ("1,2\n3\n5,6\n", "", "row 2, column 2: the cell is empty"),
        ("1,2\n3,4,5\n6,7\n", "1", "row 2, column 3: the row has more cells"),
        ("x,y\n1,\"1,234\"\n", "", "row 2, column 2: '1,234' is ambiguous"),
        ("x;y\n1;1.234\n", "", "row 2, column 2: '1.234' is ambiguous"),
        ("price\n1,5\n2,25\n", "", "row 2, column 2: row 1 has no name for this column"),
        ("1,A\n2,\"B\n3,C\n", "1", "row 2, column 2: the quote is not closed"),
        ("1,1E99\n", "", "row 1, column 2: this machine cannot hold"),
        ("1,2\n", "3", "there is no column 3"),
        ("\n,,\n", "", "the file has no rows"),
        ("PK\u{3}\u{4}\0\0 and so on, as a zipped workbook goes on", "", "this is not text"),
    ] {
        let shown = read(contents, &format!("{columns} ⎕CSV 't.csv'"));
        assert!(shown.starts_with(&format!("FILE ERROR: t.csv: {expected}")), "{contents:?}: {shown}");
    }
    assert!(
        read(b"\xCC\xEE\xF1\xEA\xE2\xE0,1\n", "1 ⎕CSV 't.csv'").contains("row 1, column 1: this text is not Unicode")
    );
    let on_crms = with_file("crms", "1\n123456789\n", SHOW).errors;
    assert!(on_crms.contains("row 2, column 1: this machine cannot hold"), "{on_crms}");
}

#[test]
fn numbers_are_written_as_a_spreadsheet_reads_them() {
    for machine in Machine::ALL {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("old.csv"), "x;y\r\n1,5;2\r\n").unwrap();
        let job = "M←2 2⍴0.1 ¯2 1E¯20 1000000\nM ⎕WRITE 'a.csv'\n5 6 ⎕APPEND 'a.csv'\nM ⎕WRITE 'a.TSV'
            ¯2.5 3 ⎕APPEND 'old.csv'\n∧/,M=⎕CSV 'a.TSV'";
        assert_eq!(printed(machine.name(), &folder, job), "1\n");
        let written = ["a.csv", "a.TSV", "old.csv"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
        assert_eq!(
            written,
            ["0.1,-2\n1E-20,1000000\n5,6\n", "0.1\t-2\n1E-20\t1000000\n", "x;y\r\n1,5;2\r\n-2,5;3\r\n"]
        );
    }
}

#[test]
fn every_bit_survives_writing_and_reading() {
    let job = "⎕CT←0 ⋄ M←50 4⍴(÷3),(○1E¯70),(-*⍳150),1.234\nM ⎕WRITE 'a.csv'\n∧/,M=⎕CSV 'a.csv'";
    assert_eq!(printed("ksu", &TempDir::new().unwrap(), job), "1\n");
}

#[test]
fn a_million_numbers_load() {
    let rows: String = (0..250_000).map(|row| format!("{row},0.5,-1,2\n")).collect();
    assert_eq!(read(rows, "M←⎕CSV 't.csv'\n(⍴M),+⌿0 1↓M"), "250000 4 125000 ¯250000 500000\n");
}
