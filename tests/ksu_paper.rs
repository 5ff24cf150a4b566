//! The internal forms that Chan prints, and the machine's promises about storage.

use aplm_host::Machine;

use crate::common::{output, run, run_on};

fn hex(size: &str, job: &str) -> String {
    output(&["translate", "--hex", "--ws", size, "-e", job])
}

#[test]
fn literals_are_the_six_examples_at_both_widths() {
    for (literal, form) in [
        ("26", "7202 0000 001A"),
        ("1.0", "7203 4110 0000 0000 0000"),
        ("'B'", "7208 C240"),
        ("2 4 6", "7222 0009 0003 0000 0002 0000 0004 0000 0006"),
        ("1.5 1.0", "7223 000B 0002 4118 0000 0000 0000 4110 0000 0000 0000"),
        ("'NAHC'", "7228 0005 0004 D5C1 C8C3"),
    ] {
        for size in ["64K", "1G"] {
            assert_eq!(hex(size, literal), format!("{form} 0A00\n"));
        }
    }
}

#[test]
fn a_statement_is_reversed() {
    assert_eq!(hex("64K", "A←B×C+D"), "2008 8301 2006 8304 2004 8303 2002 0A00\n");
}

#[test]
fn operators_and_separators_have_the_printed_codes() {
    assert_eq!(
        hex("64K", ")(≠>≥=≤<⍱⍲∨∧~←-+"),
        "8301 8302 8303 8201 8101 8102 8103 8104 8105 8106 8107 8108 8109 810A C001 C002 0A00\n"
    );
}

#[test]
fn the_names_of_table_3() {
    let listing = output(&["translate", "-e", "∇A←X FIT Y;N;SUMX;SUMXX\n∇"]);
    let table = "name table  A*X*FIT*Y*N*SUMX*SUMXX*
    2002  A
    2004  X
    2006  FIT
    2008  Y
    200A  N
    200C  SUMX
    200E  SUMXX
";
    assert!(listing.ends_with(table), "{listing}");
}

#[test]
fn a_function_block_has_its_header_and_tail() {
    let function = "∇Z←F X;T\nT←X\nZ←T\n∇";
    let statements = "2006 8303 2008 0A00\n2008 8303 2002 0A00";
    let halfwords =
        format!("0018 0028 2004 F101 0001 2002 0000 2006 2008 0000 0020\n{statements}\n1000 0000 0002 0000 0008\n");
    assert_eq!(hex("64K", function), halfwords);
    let header = "0000 001F 0000 0032 2004 F101 0000 0001 2002 0000 2006 2008 0000 0000 0024";
    assert_eq!(hex("65K", function), format!("{header}\n{statements}\n1000 0000 0000 0002 0000 0000 0000 0008\n"));
}

#[test]
fn a_million_iterations_fit_in_64k() {
    let done = run_on(Machine::Ksu, "64K", "∇Z←F N\nZ←0\nL:Z←Z+0.5\n→(0<N←N-1)/L\n∇\nF 1000000");
    assert_eq!((done.printed.as_str(), done.errors.len()), ("500000\n", 0));
    assert!(done.peak_bytes < 1000);
}

#[test]
fn assigning_an_element_copies_only_a_shared_array() {
    let cost = |setup: &str| run(&format!("{setup}\nA[5]←0")).cycles - run(setup).cycles;
    assert_eq!(cost("A←⍳100000"), cost("A←⍳200000"));
    assert!(cost("B←A←⍳100000") > 50 * cost("A←⍳100000"));
}

#[test]
fn calls_nest_fifty_thousand_deep() {
    assert_eq!(run("∇Z←F N\nZ←0\n→(N=0)/0\nZ←1+F N-1\n∇\nF 50000").printed, "50000\n");
}

#[test]
fn endless_recursion_ends_within_a_hundred_million_cycles() {
    for job in ["∇Z←F X\nZ←1+F X\n∇\nF 1", "∇F\nF\n∇\nF"] {
        let done = run_on(Machine::Ksu, "2G", job);
        assert!(done.errors[0].starts_with("WS FULL") && done.cycles < 100_000_000, "{} cycles", done.cycles);
    }
}

#[test]
fn the_name_table_holds_2047_names() {
    let job: String = (1..=2048).map(|number| format!("V{number}←{number}\n")).collect();
    let done = run_on(Machine::Ksu, "256M", &(job + "V1+V2047"));
    assert_eq!(done.errors, ["WS FULL: the name table has no room for another name"]);
    assert_eq!(done.printed, "2048\n");
}

/// Whichever allocation fails, `run_on` must find the heap sound.
#[test]
fn running_out_of_room_anywhere_leaks_nothing() {
    let job = "∇Z←A F B;T\nL:T←⍕(A∘.÷B)⌹1+⍉2 5⍴⍳3\n∇\n∇Z←G N\nZ←⌽[1]⍎'2 2⍴N'\nZ[1;]←0.5\n→(N=0)/0\nZ←Z+.×G N-1\n∇\n(⍳5) F ⍳9\n+/,G 3\n(⍳50)⍳⍋?40⍴1000";
    let mut outcomes = std::collections::BTreeSet::new();
    for padding in (0..4100).step_by(4) {
        outcomes.insert(run_on(Machine::Ksu, "16K", &format!("P←{padding}⍴'X'\n{job}")).errors);
    }
    assert!(outcomes.len() > 4, "{outcomes:?}");
}
