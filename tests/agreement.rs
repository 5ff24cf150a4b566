//! The machines check each other on random programs. `docs/testing.md` says how to make a long run.

use aplm_host::{Machine, Rom};
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{Done, run_on, run_rom, seeded};

const NAMES: [&str; 3] = ["A", "B", "C"];
const START: &str = "A←3 1 4 1 5\nB←2 3⍴2 ¯7 1 8 0 8\nC←6\n";

/// Their results stay whole and small, so that every machine's numbers hold them.
const FUNCTIONS: &[&str] = &["+", "-", "⌈", "⌊", "<", "≤", "=", "≥", ">", "≠"];

/// X and Y are any arrays of integers, F and G are functions, and N is a small number.
const FORMS: &[&str] = &[
    "-X",
    "|X",
    "×X",
    ",X",
    "⌽X",
    "⊖X",
    "⍉X",
    "⍴X",
    "⍴⍴X",
    "⍋,X",
    "⍒,X",
    "~0<X",
    "7|X",
    "¯3|X",
    "⌊X÷2",
    "⌈X÷4",
    "(11|X)×5|X",
    "(3|X)*2",
    "N F X",
    "X F N",
    "X F X",
    "X F ⌽X",
    "X F (⍴X)⍴Y,0",
    "(2|X)∧2|⊖X",
    "X∊Y",
    "(,X)⍳Y",
    "(,X),,Y",
    "X,X",
    "X,[1]X",
    "X,[.5]X",
    "X,N",
    "N↑,X",
    "N↓,X",
    "((⍴⍴X)⍴N)↑X",
    "((⍴⍴X)⍴N)↓X",
    "N⌽X",
    "N⊖X",
    "(|N)⍴X,1",
    "(2,|N)⍴1,X",
    "2 1 2⍴X,1",
    "(⌽⍳⍴⍴X)⍉X",
    "((⍴⍴X)⍴1)⍉X",
    "+/X",
    "-⌿X",
    "F/1,X",
    "F⌿1,[1]1/X",
    "F\\X",
    "+⍀X",
    "(2↑,X)∘.F 3↑,Y",
    "X∘.F N,1",
    "(2 3⍴X,1)F.G 3 2⍴Y,1",
    "(3↑,X)+.F 3↑,Y",
    "(2|,X)/,X",
    "(3|2↑,X)⌿2 2⍴Y,1",
    "1 0 1\\2↑,X",
    "3 4⊤X",
    "2⊥3↑,X",
    "(5↑,X)[1+5|Y]",
    "(2 3⍴X,1)[1+2|Y;]",
    "(3 3⍴X,1)[⍳2;1+3|N]",
    "(5↑,X)[⌽1+⍳3]",
    "'ABC'⍳'CAB'[1+3|X]",
    "⍎⍕0,2↑,X",
    "SUM X",
    "X PICK Y",
    "⍪X",
    "X⍪X",
    "⍬⍪,X",
    "(≡X),≢Y",
    "(X≡Y),(X≢⌽X),X≡⍉⍉X",
    "X⊣Y",
    "X⊢⊣Y",
    "∪,X",
    "(,X)∪,Y",
    "(,X)∩,Y",
    "(,X)~Y",
    "X⍷Y",
    "(((⍴⍴X)⍴N)↑X)⍷X",
    "(N↑,X)⍷X",
    "N-/0,0,0,1/X",
    "¯2 F⌿1⍪X",
    "F⍨X",
    "X F⍨N",
    "N,[1]⍨1/X",
    ",[.5]⍨X",
    "∘.F⍨2↑,X",
    "(3↑,X)F.G⍨3↑,Y",
    "(,X)/⍨2|,X",
    "X PICK⍨Y",
    "'CAB'⍋1/'ABCD'[1+4|X]",
    "('ABC'[1+3|1/X])⍒1/'ABCD'[1+4|Y]",
];

/// These fit only some arguments.
const RISKY_FORMS: &[&str] = &[
    "X F Y",
    "X,Y",
    "(2|X)/Y",
    "(1+3|X)⍉Y",
    "(3|X)↑Y",
    "X⌽Y",
    "X[Y]",
    "X[1;]",
    "X+.F Y",
    "-/[2]X",
    "X⍪Y",
    "∪X",
    "X∪Y",
    "X∩Y",
    "X~Y",
    "N=/X",
    "N-⌿X",
    "N</[2]X",
    "X+/Y",
    "X,[2]⍨Y",
];

const DEFINITIONS: &str = "∇Z←SUM V;I
Z←I←0
V←,V
MORE:→(I=⍴V)/0
Z←Z+V[I←I+1]
→MORE
∇
∇Z←L PICK R
Z←L
→(0=2|+/,R)/0
Z←R PICK 0
∇
";

fn filled(forms: &'static [&'static str], parts: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    (select(forms), parts.clone(), parts, select(FUNCTIONS), select(FUNCTIONS), -3..5).prop_map(
        |(form, x, y, f, g, n)| {
            let is_code =
                |at: usize| !form[..at].ends_with(char::is_alphabetic) && form[..at].matches('\'').count() % 2 == 0;
            let piece = |(at, symbol): (usize, char)| match symbol {
                'X' if is_code(at) => format!("({x})"),
                'Y' if is_code(at) => format!("({y})"),
                'N' if is_code(at) => format!("({n})").replace('-', "¯"),
                'F' if is_code(at) => f.into(),
                'G' if is_code(at) => g.into(),
                _ => symbol.to_string(),
            };
            form.char_indices().map(piece).collect()
        },
    )
}

fn expression() -> BoxedStrategy<String> {
    let leaves = select(&["A", "B", "C", "A", "B", "0", "2", "¯1 0 2", "⍳4", "⍳0", ",3", "2 2 2⍴⍳8", "0 2⍴0"][..]);
    leaves.prop_map(String::from).prop_recursive(3, 12, 2, |parts| filled(FORMS, parts)).boxed()
}

fn program() -> impl Strategy<Value = String> {
    let statement =
        (select(&NAMES[..]), select(&NAMES[..]), expression(), 0..6).prop_map(|(name, other, value, manner)| {
            match manner {
                0 => format!("{name}←{other}"),
                1 => format!("{name}←4↑,{name}\n{name}[⌽⍳3]←3↑,{value}"),
                2 => format!("{name}←2 2⍴1,{name}\n{name}[;2]←2↑,{value}"),
                // A variable's rank and size must not grow without bound.
                _ => format!("{name}←{value}\n⍴{name}\n{name}\n{name}←(¯2↑1,4⌊⍴{name})⍴99|{name},0"),
            }
        });
    proptest::collection::vec(statement, 1..5).prop_map(|statements| format!("{}\nA\nB\nC\n", statements.join("\n")))
}

/// X and Y are vectors of numbers. Eighths and small numbers are exact on every machine.
const REAL_FORMS: &[&str] = &[
    "X F ⌽X",
    "X∘.F Y",
    "X×N",
    "X÷4",
    "⌊X",
    "⌈X",
    "|X",
    "×X",
    "X∘.|Y",
    "+/X",
    "⌈\\X",
    "X⍳Y",
    "X∊Y",
    "⍋X",
    "X,Y",
    "⍎⍕X",
    "0 3⍕X",
    "4 2.5⊤X",
    "2⊥X",
    "(X×X)*0.5",
    "X+.×⌽X",
    "∪X,Y",
    "X~Y",
    "X∩Y",
    "X≡Y",
    "(2↑Y)⍷X",
    "¯2 F/X",
    "2×/X",
];
const REALS: &[&str] = &["0.5 ¯1.25 3", "2.5 0 ¯0.125 7 2.5", "¯4.75 1", "0.25×⍳6"];

/// Each has few enough bits for the CRMS machine to hold it. Results are shown by their residues.
const LARGE_FORMS: &[&str] = &[
    "(3+|N)|X",
    "¯7|X",
    "X∘.<Y",
    "X∘.=Y",
    "1000|X∘.⌈Y",
    "999|X÷4",
    "13|⌊X÷8",
    "X⍳Y",
    "⍒X",
    "(1↑X)⌽⍳7",
    "(1↑X)↓⍳7",
    "11|X×2*|N",
    "5|(|X)∘.||Y",
];
const LARGE: &[&str] = &["2147483648 ¯4294967296", "19E8 8388608 3", "1E7 ¯2147483648 1099511627776", "3×2*30 40 22"];

const TEXT_FORMS: &[&str] = &[
    "X,Y",
    "N⌽X",
    "N↑X",
    "N↓X",
    "X⍳Y",
    "X∊Y",
    "X∘.=Y",
    "⍉3 2⍴X",
    "(X≠' ')/X",
    "X,[.5]⌽X",
    "⍕X",
    "⎕UCS X",
    "⎕UCS 1+⎕UCS X",
    "X;N;Y",
    "1 0 1\\2↑X",
    "X[⍒⎕UCS X]",
    "X∧.=⌽X",
    "∪X,Y",
    "X~Y",
    "X∪Y",
    "(N↑X)⍷Y",
    "X⍋Y",
    "(2 3⍴X)⍒3 2⍴Y",
    "(N↑X)≡N↑Y",
    "(X∩Y)≡⍬",
    "1≠/X",
];
const TEXTS: &[&str] = &["'A B'", "'IT''S'", "'жук ⍴'", "''", ",'é'", "'1.5 ¯2'", r#""\"'A""#];

fn statements(forms: &'static [&'static str], leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    let statement = filled(forms, select(leaves).prop_map(String::from).boxed());
    proptest::collection::vec(statement, 1..6).prop_map(|statements| statements.join("\n"))
}

fn everywhere(job: &str) -> Vec<(Machine, Done)> {
    Machine::ALL
        .iter()
        .map(|&machine| (machine, run_on(machine, "1M", &format!("{DEFINITIONS}{START}{job}"))))
        .collect()
}

fn error_names(done: &Done) -> Vec<&str> {
    done.errors.iter().filter_map(|error| error.split(':').next()).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn programs_print_the_same(job in program()) {
        let results = everywhere(&job);
        let (_, first) = &results[0];
        prop_assert_eq!(&first.errors, &Vec::<String>::new());
        for (machine, done) in &results {
            // The CRMS machine's data segment is small.
            if *machine != Machine::Crms || !error_names(done).contains(&"WS FULL") {
                prop_assert_eq!((&done.printed, &done.errors), (&first.printed, &first.errors), "on {}", machine);
            }
        }
    }

    #[test]
    fn misfits_are_refused_everywhere(job in filled(RISKY_FORMS, expression())) {
        let results = everywhere(&job);
        let (_, first) = &results[0];
        for (machine, done) in &results {
            // Arguments may be wrong in two ways, and then either error will do.
            prop_assert_eq!((&done.printed, done.errors.len()), (&first.printed, first.errors.len()), "on {}: {:?}", machine, done.errors);
        }
    }

    #[test]
    fn any_allocation_may_fail(machine in select(Machine::ALL), job in program(), room in 0..1500) {
        let character_bytes = if machine == Machine::Crms { 4 } else { 1 };
        let start = format!("{DEFINITIONS}{START}");
        let cramped = run_on(machine, "64K", &format!("{start}FILLER←(0⌈⌊(⎕WA-{room})÷{character_bytes})⍴'X'\n{job}"));
        match error_names(&cramped).first() {
            Some(&first) => prop_assert_eq!(first, "WS FULL"),
            None => prop_assert_eq!(cramped.printed, run_on(machine, "1M", &(start + &job)).printed),
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn reals_large_integers_and_text_print_the_same(
        reals in statements(REAL_FORMS, REALS),
        large in statements(LARGE_FORMS, LARGE),
        text in statements(TEXT_FORMS, TEXTS),
    ) {
        let results = everywhere(&[reals, large, text].join("\n"));
        let (_, first) = &results[0];
        for (machine, done) in &results {
            prop_assert_eq!((&done.printed, &done.errors), (&first.printed, &Vec::new()), "on {}", machine);
        }
    }

    #[test]
    fn both_engines_take_the_same_cycles(machine in select(Machine::ALL), job in program()) {
        let [stepped, compiled] = [None, Some(8)].map(|hot_threshold| {
            let rom = Rom::load(machine, "1M".parse().unwrap(), None).unwrap().compile_after(hot_threshold);
            run_rom(&rom, &format!("{DEFINITIONS}{START}{job}"))
        });
        prop_assert_eq!(stepped, compiled);
    }
}
