//! Each instruction, and each trap that the manual lists under it.

use super::*;

/// Short names for common set-up, and for the instructions that push a constant.
fn expanded(code: &str) -> String {
    let expand = |text: &str| match text.trim() {
        "matrix" => "CONSTANT_VECTOR 1 2 3 4 5 6 ⋄ CONSTANT_VECTOR 2 3 ⋄ RESHAPE".into(),
        "empty" => "CONSTANT_VECTOR".into(),
        text if text.starts_with(|first: char| first.is_ascii_uppercase()) || text.is_empty() => text.into(),
        text if text.contains(' ') => format!("CONSTANT_VECTOR {text}"),
        text => text
            .strip_prefix(',')
            .map_or_else(|| format!("CONSTANT_SCALAR {text}"), |only| format!("CONSTANT_VECTOR {only}")),
    };
    code.split('⋄').map(expand).collect::<Vec<_>>().join(" ⋄ ")
}

#[test]
fn instructions_give_their_results() {
    for (code, stack) in [
        ("¯4095 ⋄ 8388607 ⋄ 2.5 ⋄ 'A' ⋄ NO_OPERATION ⋄ UNDEFINED", "Undefined 'A' 2.5 8388607 ¯4095"),
        ("NO_OPERATION ⋄ 1 2.5 ⋄ empty ⋄ 'A B'", "[3: 'A' ' ' 'B'] [0:] [2: 1 2.5]"),
        ("1 2 ⋄ ASSIGN 8 ⋄ FETCH 8 ⋄ 3 ⋄ ASSIGN_NORESULT 8 ⋄ FETCH 8", "3 [2: 1 2] [2: 1 2]"),
        ("TEST_DEFINED 8 ⋄ 0 ⋄ ASSIGN_NORESULT 8 ⋄ TEST_DEFINED 8", "1 0"),
        (
            "REFERENCE 9 ⋄ ASSIGN_NORESULT 8 ⋄ 7 ⋄ ASSIGN_NORESULT 8 ⋄ FETCH 9 ⋄ FETCH 8 ⋄ REFERENCE 8",
            "GlobalReference(9) 7 7",
        ),
        (
            "matrix ⋄ ASSIGN 8 ⋄ 'X' ⋄ 2 ⋄ 1.0 ⋄ ASSIGN_INDEXED 2 8 ⋄ FETCH 8",
            "[2 3: 1 2 3 4 5 'X'] 'X' [2 3: 1 2 3 4 5 6]",
        ),
        ("2.0 ⋄ 0 ⋄ matrix ⋄ INDEX 2 ⋄ 1 ⋄ SETORIGIN ⋄ 2 ⋄ 2 ⋄ matrix ⋄ INDEX 2 ⋄ GETORIGIN", "1 5 0 3"),
        (
            "¯2.5 0 3 ⋄ IDENTITY ⋄ ¯2.5 0 3 ⋄ NEGATIVE ⋄ ¯2.5 0 ¯3 ⋄ MAGNITUDE",
            "[3: 2.5 0 3] [3: 2.5 0 ¯3] [3: ¯2.5 0 3]",
        ),
        ("¯2.5 0.5 1E7 ⋄ FLOOR ⋄ ¯0.5 2.5 3.0 ⋄ CEILING", "[3: 0 3 3] [3: ¯3 0 10000000.0]"),
        (
            "0 1.0 ⋄ NOT ⋄ 'A' ⋄ 1 ⋄ CATENATE ⋄ TEST_NUMBER ⋄ 'A' ⋄ 66.0 ⋄ CATENATE ⋄ CONVERT",
            "[2: 'B' 65] [2: 1 0] [2: 1 0]",
        ),
        ("1 ¯2.5 ⋄ 2.5 ⋄ SUM ⋄ 3 ⋄ 1 5 ⋄ DIFFERENCE ⋄ ¯2 0.5 ⋄ 3 3 ⋄ PRODUCT", "[2: ¯6 1.5] [2: ¯2 2] [2: 3.5 0]"),
        ("4 ⋄ 8 0 ¯1 ⋄ QUOTIENT", "[3: 2.0 0 ¯0.25]"),
        ("0 1 0 1 ⋄ 0 0 1.0 1 ⋄ LOGICAL_PRODUCT ⋄ 0 1 0 1 ⋄ 0 0 1 1 ⋄ LOGICAL_SUM", "[4: 0 1 1 1] [4: 0 0 0 1]"),
        ("2 ⋄ ¯3 1.5 2 ⋄ LESS ⋄ 2 ⋄ 'A' ⋄ 2.0 3 ⋄ CATENATE ⋄ EQUAL", "[3: 1 0 0] [3: 1 1 0]"),
        (",1 ⋄ matrix ⋄ SUM ⋄ 1 ⋄ 1 1 ⋄ RESHAPE ⋄ ,1 ⋄ SUM", "[1 1: 2] [2 3: 2 3 4 5 6 7]"),
        ("1 2 ⋄ 3 ⋄ INTERCHANGE ⋄ 4 5 ⋄ EAT1", "[2: 1 2] 3"),
        ("7 ⋄ SHAPE ⋄ matrix ⋄ SHAPE ⋄ 7 ⋄ RAVEL ⋄ matrix ⋄ RAVEL", "[6: 1 2 3 4 5 6] [1: 7] [2: 2 3] [0:]"),
        ("7 8 ⋄ 5.0 ⋄ RESHAPE ⋄ 7 8 ⋄ empty ⋄ RESHAPE ⋄ empty ⋄ 2 0 ⋄ RESHAPE", "[2 0:] 7 [5: 7 8 7 8 7]"),
        ("3 ⋄ INDEX_GENERATOR ⋄ ,1.0 ⋄ SETORIGIN ⋄ ,2 ⋄ INDEX_GENERATOR", "[2: 1 2] 0 [3: 0 1 2]"),
        ("GO 13 ⋄ 1 ⋄ 2", "2"),
        ("1 ⋄ GO_TRUE 15 ⋄ 7 ⋄ 0 ⋄ GO_TRUE 22 ⋄ 8", "8"),
        ("0 ⋄ GO_FALSE 15 ⋄ 7 ⋄ ,1 ⋄ GO_FALSE 0 ⋄ empty ⋄ BRANCH ⋄ 8", "8"),
    ] {
        let mut bench = Bench::of(&expanded(code));
        assert_eq!((bench.run_to_trap(), bench.stack().as_str()), (BREAKPOINT, stack), "{code}");
        bench.assert_sound();
    }
}

#[test]
fn an_array_block_is_as_figure_2_2() {
    let mut bench = Bench::of(&expanded("matrix ⋄ ASSIGN 8"));
    bench.run_to_trap();
    let Descriptor::Array(array) = bench.core().data(8) else { panic!() };
    let words: Vec<_> = (0..10).map(|offset| bench.core().word(DATA_BASE + usize::from(array) + offset)).collect();
    assert_eq!(words, [0x4002_000A, 0x0002_0006, 2, 3, 1, 2, 3, 4, 5, 6]);
}

/// The last instruction must trap, and change nothing else.
fn assert_traps(mut bench: Bench, trap: Trap, code: &str) {
    assert_eq!(bench.run_to_trap(), BREAKPOINT, "{code}");
    let pctr = bench.core().frame().pctr;
    bench.processor().go_to(pctr + 1);
    let before = bench.state();
    assert_eq!(bench.run_to_trap(), trap, "{code}");
    assert_eq!(bench.state(), before, "{code}");
    bench.assert_sound();
}

fn assert_each_traps(trap: Trap, setups: &[&str], instructions: &[&str]) {
    for (setup, instruction) in
        setups.iter().flat_map(|setup| instructions.iter().map(move |instruction| (setup, instruction)))
    {
        let code = format!("{setup} ⋄ BREAKPOINT ⋄ {instruction}");
        assert_traps(Bench::of(&expanded(&code)), trap, &code);
    }
}

const MONADIC: [&str; 8] = ["IDENTITY", "NEGATIVE", "FLOOR", "CEILING", "MAGNITUDE", "NOT", "TEST_NUMBER", "CONVERT"];
const DYADIC: [&str; 8] =
    ["SUM", "DIFFERENCE", "PRODUCT", "QUOTIENT", "LOGICAL_PRODUCT", "LOGICAL_SUM", "LESS", "EQUAL"];
const OF_ONE_ELEMENT: [&str; 4] = ["SETORIGIN", "INDEX_GENERATOR", "GO_TRUE 8", "GO_FALSE 8"];

#[test]
fn overflow_of_storage() {
    let pushers =
        ["FETCH 8", "REFERENCE 8", "TEST_DEFINED 8", "1", "2.5", "1 2", "UNDEFINED", "GETORIGIN", "CALL 0 0 1"];
    assert_each_traps((1, 1), &[&format!("1 ⋄ ASSIGN 8{}", " ⋄ 1".repeat(253))], &pushers);
    // A matrix of 10 words and vectors of 687 and 5 fill array storage.
    let crowded = "1 ⋄ 2 3 ⋄ RESHAPE ⋄ ASSIGN 8 ⋄ 684 ⋄ INDEX_GENERATOR ⋄ ASSIGN_NORESULT 9 ⋄ 1 1 ⋄ ASSIGN_NORESULT 10";
    assert_each_traps((1, 2), &[crowded], &["NEGATIVE", "SHAPE", "RAVEL", "1 2 3"]);
    assert_each_traps((1, 2), &[&format!("{crowded} ⋄ 9 ⋄ 9")], &["RESHAPE", "CATENATE", "INDEX_GENERATOR"]);
    assert_each_traps((1, 2), &[&format!("{crowded} ⋄ 0 ⋄ 0 ⋄ 0")], &["ASSIGN_INDEXED 2 8"]);
}

#[test]
fn system_errors() {
    assert_each_traps((3, 1), &["1"], &["CALL 0 0 2", "CALL 0 1 0"]);
    assert_each_traps((3, 2), &[""], &["FETCH ¯1", "FETCH ¯65", "ASSIGN ¯1"]);
    assert_each_traps((3, 3), &[""], &["FETCH 7", "FETCH 1024", "REFERENCE 0"]);
    let of_one = ["ASSIGN 8", "ASSIGN_NORESULT 8", "EAT1", "SHAPE", "RAVEL", "BRANCH"];
    assert_each_traps((3, 4), &[""], &[&MONADIC[..], &OF_ONE_ELEMENT, &of_one].concat());
    assert_each_traps(
        (3, 4),
        &["1"],
        &[&DYADIC[..], &["INDEX 1", "ASSIGN_INDEXED 1 8", "INTERCHANGE", "RESHAPE", "CATENATE", "CALL 2 0 1"]].concat(),
    );
    let unknown = ["1 2 ⋄ ASSIGN_NORESULT 8 ⋄ 1 ⋄ UNDEFINED", "1 2 ⋄ ASSIGN_NORESULT 8 ⋄ 1 ⋄ REFERENCE 8"];
    let others = ["INDEX 1", "ASSIGN_INDEXED 1 8", "SHAPE", "RESHAPE", "RAVEL", "CATENATE", "BRANCH"];
    assert_each_traps((3, 5), &unknown, &[&MONADIC[..], &DYADIC, &OF_ONE_ELEMENT, &others].concat());
    assert_each_traps((3, 5), &["REFERENCE 8 ⋄ 1 2"], &["INDEX 1", "SUM", "RESHAPE", "CATENATE", "ASSIGN_INDEXED 1 9"]);
    assert_each_traps(
        (3, 6),
        &["REFERENCE 9 ⋄ ASSIGN_NORESULT 8 ⋄ REFERENCE 10 ⋄ ASSIGN 9"],
        &["FETCH 8", "ASSIGN 8", "TEST_DEFINED 8"],
    );
    assert_each_traps((3, 12), &["0"], &["RETURN", "BRANCH"]);
    for (bytes, trap) in
        [([0x70, 0x60, 0], (3, 7)), ([0x74, 0x50, 8], (3, 8)), ([0x60, 0x50, 8], (3, 8)), ([0xD5, 0, 0], (3, 11))]
    {
        assert_traps(Bench::with(&[&[&[0; 8][..], &[0xD3], &bytes].concat()]), trap, &format!("{bytes:X?}"));
    }
}

#[test]
fn addresses_past_the_procedure_segment() {
    for code in ["1 ⋄ BREAKPOINT ⋄ GO 400", "1 ⋄ BREAKPOINT ⋄ GO_TRUE 400", "0 ⋄ BREAKPOINT ⋄ GO_FALSE 400"]
    {
        let mut bench = Bench::of(&expanded(code));
        bench.processor().set_word(0o462, (PROGRAM_BASE << 17 | 100) as u32);
        assert_traps(bench, (3, 1), code);
    }
}

#[test]
fn apl_errors() {
    assert_each_traps((4, 0), &[""], &["ATTENTION"]);
    assert_each_traps(
        (5, 0),
        &["1 2 ⋄ matrix"],
        &[&DYADIC[..], &["RESHAPE", "CATENATE", "BRANCH", "INDEX 1"]].concat(),
    );
    assert_each_traps((5, 0), &["1 ⋄ 1", "UNDEFINED ⋄ 1 2"], &["INDEX 1"]);
    assert_each_traps(
        (5, 0),
        &["1 ⋄ ASSIGN 8 ⋄ 0", "1 2 ⋄ ASSIGN 8 ⋄ 0", "1 2 ⋄ ASSIGN 8 ⋄ 0 ⋄ ,0"],
        &["ASSIGN_INDEXED 1 8"],
    );
    assert_each_traps((6, 0), &["1 1 1 ⋄ 1 1"], &[&DYADIC[..], &OF_ONE_ELEMENT].concat());
    assert_each_traps((6, 0), &["empty ⋄ 1", "empty ⋄ empty"], &["RESHAPE"]);
    assert_each_traps(
        (7, 0),
        &["1 ⋄ 'A'", "1 ⋄ 'A' ⋄ 1 ⋄ CATENATE"],
        &[&MONADIC[..6], &DYADIC[..7], &["RESHAPE"]].concat(),
    );
    assert_each_traps(
        (7, 0),
        &["1 2 ⋄ ASSIGN_NORESULT 8 ⋄ 1 ⋄ 'A'"],
        &[&OF_ONE_ELEMENT[..], &["BRANCH", "ASSIGN_INDEXED 1 8"]].concat(),
    );
    assert_each_traps((7, 0), &["'A' ⋄ 1 2"], &["INDEX 1"]);
    assert_each_traps((8, 1), &["1 8388607 ⋄ 2"], &["SUM", "PRODUCT"]);
    assert_each_traps((8, 1), &["1 8388607 ⋄ ¯1"], &["DIFFERENCE", "LESS", "EQUAL"]);
    assert_each_traps((8, 2), &["1 1E¯38 ⋄ 1.1E¯38"], &["DIFFERENCE", "PRODUCT", "LESS", "EQUAL"]);
    assert_each_traps((8, 2), &["¯1E¯38 ⋄ 1.1E¯38"], &["SUM"]);
    assert_each_traps((8, 2), &["1E30 ⋄ 1E¯30"], &["QUOTIENT"]);
    assert_each_traps((8, 3), &["1 ¯3E38 ⋄ 3E38"], &["DIFFERENCE", "PRODUCT", "LESS", "EQUAL"]);
    assert_each_traps((8, 3), &["3E38 0.1 ⋄ 3E38"], &["SUM", "QUOTIENT"]);
    assert_each_traps((8, 4), &["1 0 ⋄ 0"], &["QUOTIENT"]);
    let of_whole_numbers = ["NOT", "CONVERT", "LOGICAL_PRODUCT", "LOGICAL_SUM", "RESHAPE"];
    assert_each_traps((8, 5), &["1 ⋄ 0.5", "1 ⋄ ¯1", "1 ⋄ 65536"], &[&OF_ONE_ELEMENT[..], &of_whole_numbers].concat());
    assert_each_traps((8, 5), &["1 2 ⋄ ASSIGN_NORESULT 8 ⋄ 1 ⋄ 0.5"], &["BRANCH", "ASSIGN_INDEXED 1 8"]);
    assert_each_traps((8, 5), &["0.5 ⋄ 256 256"], &["INDEX 1", "RESHAPE"]);
    assert_each_traps((9, 1), &["0 ⋄ matrix"], &["INDEX 1"]);
    assert_each_traps((9, 1), &["matrix ⋄ ASSIGN 8 ⋄ 0 ⋄ 0"], &["ASSIGN_INDEXED 1 8"]);
    assert_each_traps((9, 2), &["3 ⋄ 0 ⋄ matrix", "0 ⋄ ¯1 ⋄ matrix"], &["INDEX 2"]);
    assert_each_traps((9, 2), &["matrix ⋄ ASSIGN 8 ⋄ 0 ⋄ 0 ⋄ 2"], &["ASSIGN_INDEXED 2 8"]);
    assert_each_traps((10, 0), &["", "REFERENCE 9 ⋄ ASSIGN_NORESULT 8"], &["FETCH 8"]);
}

#[test]
fn a_catenation_of_65536_elements_is_a_length_error() {
    let code = "32768 ⋄ INDEX_GENERATOR ⋄ ASSIGN 8 ⋄ FETCH 8 ⋄ BREAKPOINT ⋄ CATENATE";
    let (mut bench, division) = (Bench::of(&expanded(code)), Division::new(1 << 16));
    bench.division = division;
    bench.processor().set_up(division);
    bench.processor().start_from_bottom(Callee(1), 1);
    assert_traps(bench, (6, 0), code);
}

fn calling(callee: &str, line_table: &[u16]) -> Bench {
    let caller = block(&expanded("5 ⋄ 1 2 ⋄ 7 ⋄ CALL 2 0 2 ⋄ BREAKPOINT"), 0, 0, false, &[]);
    Bench::with(&[&caller.bytes, &block(&expanded(callee), 2, 70, true, line_table).bytes])
}

#[test]
fn call_makes_a_frame_and_return_releases_it() {
    let mut bench = calling(
        "BREAKPOINT ⋄ LONG_LOCAL ¯72 ⋄ LONG_LOCAL ¯71 ⋄ SUM ⋄ ASSIGN ¯1 ⋄ REFERENCE ¯71 ⋄ BREAKPOINT ⋄ RETURN",
        &[],
    );
    assert_eq!(bench.run_to_trap(), BREAKPOINT);
    let core = bench.core();
    let frames: Vec<_> = core.frames().map(|frame| (frame.lbase, frame.function.0, frame.pctr)).collect();
    assert_eq!((frames, core.state(State::Ltop)), (vec![(75, 2, 8), (0, 1, 25)], 76));
    assert!((5..75).all(|cell| core.data(core.stack_address(cell)) == Descriptor::Undefined));
    assert_eq!((bench.go_on(), bench.stack().as_str()), (BREAKPOINT, "LocalReference(4) [2: 8 9]"));
    assert_eq!((bench.go_on(), bench.stack().as_str()), (BREAKPOINT, "[2: 8 9] 5"));
    bench.assert_sound();
    assert_traps(calling("BREAKPOINT ⋄ RETURN", &[]), (10, 0), "no result");
}

#[test]
fn branch_goes_through_the_line_table_or_returns() {
    // The lines at 11 and at 16 set the result; the code after the BRANCH is never reached.
    for (target, result) in [("1", "11 5"), ("2.0 9", "22 5"), ("0", "0 5"), ("3", "0 5"), ("¯1", "0 5")] {
        let lines = "GO 21 ⋄ 11 ⋄ ASSIGN ¯1 ⋄ RETURN ⋄ 22 ⋄ ASSIGN ¯1 ⋄ RETURN";
        let mut bench = calling(&format!("{lines} ⋄ 0 ⋄ ASSIGN ¯1 ⋄ {target} ⋄ BRANCH ⋄ ATTENTION"), &[11, 16]);
        assert_eq!((bench.run_to_trap(), bench.stack().as_str()), (BREAKPOINT, result));
        bench.assert_sound();
    }
}
