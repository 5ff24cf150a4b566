//! Each primitive's fetches, stores, operations and temporaries, against a formula.

// The program's own way of counting. It has no library for tests to use.
#[allow(dead_code)]
#[path = "../src/compare/effort.rs"]
mod effort;
#[allow(dead_code)]
#[path = "../src/compare/elements.rs"]
mod elements;

use aplm_host::Machine;

use self::effort::efforts_on;

/// The elements of most operands, and the rows and columns of the matrix A.
const N: u64 = 600;
const ROWS: u64 = 20;
const COLUMNS: u64 = 30;

const SETUP: &str = "V←600⍴3 1 4 2\nW←V+0\nR←V+0.5\nA←20 30⍴V\nB←30 20⍴V\nI←600⍴7 2 9\nU←600⍴1 0\nE←1200⍴1 0
S←30⍴5 6 7\nT←600⍴'AB'\nC←'BC'\nK←20⍴1 2\nX←10+0 0\nG←64⍴⍳64\nD←3 3⍴4.5 1 2 1 5 3 2 1 7\nY←1+0 0\nF←10 0+0";

type Counts = [u64; 4];

const NOTHING: Counts = [0; 4];

/// Each element is fetched, and stored in new space. A conversion of kind costs the same.
const fn copy(count: u64) -> Counts {
    [count, count, 0, count]
}

/// A scalar function of `arrays` arrays.
const fn each(arrays: u64) -> Counts {
    [arrays * N, N, N, N]
}

fn sum<const PARTS: usize>(parts: [Counts; PARTS]) -> Counts {
    std::array::from_fn(|at| parts.iter().map(|part| part[at]).sum())
}

/// On `ksu`, `abrams` and `unix`.
fn check(cases: &[(&str, [Counts; 3])]) {
    let statements: Vec<_> = cases.iter().map(|(statement, _)| *statement).collect();
    for (at, machine) in [Machine::Ksu, Machine::Abrams, Machine::Unix].into_iter().enumerate() {
        for ((statement, expected), effort) in cases.iter().zip(efforts_on(machine, SETUP, &statements).unwrap()) {
            assert_eq!(effort.elements.all(), expected[at], "{statement} on {machine}");
        }
    }
}

/// `unix` keeps numbers as reals, so it converts those that the library takes or gives as integers.
fn converting(counts: Counts, converted: u64) -> [Counts; 3] {
    [counts, counts, sum([counts, copy(converted)])]
}

#[test]
fn scalar_functions() {
    let dyadic = "+-×⌈⌊|*".chars().map(|glyph| (format!("Z←V{glyph}W"), [each(2); 3]));
    let of_reals = "÷⍟!".chars().map(|glyph| (format!("Z←R{glyph}R"), [each(2); 3]));
    let monadic = "-÷*⍟○!".chars().map(|glyph| (format!("Z←{glyph}R"), [each(1); 3]));
    let truths = "<≤=≥>≠∧∨⍲⍱".chars().map(|glyph| (format!("Z←U{glyph}U"), converting(each(2), 2 * N)));
    let cases: Vec<_> = dyadic.chain(of_reals).chain(monadic).chain(truths).collect();
    check(&cases.iter().map(|(statement, counts)| (statement.as_str(), *counts)).collect::<Vec<_>>());
    // A floor is looked over, and then made integers.
    let floor = sum([each(1), [N, 0, 0, 0], copy(N)]);
    check(&[
        ("Z←2.5×3+4", [NOTHING; 3]),
        ("Z←R×2.5", [each(1); 3]),
        ("Z←+R", [NOTHING, each(1), NOTHING]),
        ("Z←~U", converting(each(1), 2 * N)),
        ("Z←|R", [each(1); 3]),
        ("Z←V+R", [[3 * N, 2 * N, N, N], each(2), each(2)]),
        ("Z←⌊R", [floor, each(1), sum([floor, copy(N)])]),
        ("Z←⌈R", [floor, each(1), sum([floor, copy(N)])]),
        ("Z←×V", converting(each(1), 2 * N)),
        ("Z←?V", [each(1), each(1), sum([floor, copy(N)])]),
    ]);
}

#[test]
fn selections_and_shapes() {
    check(&[
        ("Z←⍳600", [[0, N, 0, N], NOTHING, [N, 2 * N, 0, 2 * N]]),
        ("Z←⍴A", converting([0, 2, 0, 2], 2)),
        ("Z←,A", [copy(N), NOTHING, copy(N)]),
        ("Z←1200⍴V", [copy(2 * N); 3]),
        ("Z←600⍴7", [copy(N), [0, N, 0, N], copy(N)]),
        ("Z←V,W", [copy(2 * N); 3]),
        ("Z←A,[1]A", [copy(2 * N); 3]),
        ("Z←V,[0.5]W", [copy(2 * N); 3]),
        ("Z←100↑V", [copy(100); 3]),
        ("Z←700↑V", [[N, 700 + N, 0, 700]; 3]),
        ("Z←100↓V", [copy(N - 100); 3]),
        ("Z←⌽V", [copy(N); 3]),
        ("Z←⊖A", [copy(N); 3]),
        ("Z←1⌽A", [copy(N); 3]),
        (
            "Z←K⌽A",
            [[N + ROWS, N, 0, N], [2 * N + 2 * ROWS, N + ROWS, N, N + ROWS], [N + 2 * ROWS, N + ROWS, 0, N + ROWS]],
        ),
        ("Z←Y⍉A", converting(copy(ROWS), 2)),
        ("Z←2/V", [[2 * N + 1, 2 * N, 0, 2 * N], [2 * N + 2, 2 * N, 0, 2 * N], [2 * N + 1, 2 * N, 0, 2 * N]]),
        ("Z←⍉A", [[N, N, 0, N + 2], copy(N), [N, N, 0, N + 2]]),
        // The left operand is read to count, and again to choose. `abrams` lists the places that it chooses.
        ("Z←U/V", [[5 * N / 2, N / 2, 0, N / 2], [3 * N, N, 0, N], [7 * N / 2, 3 * N / 2, 0, 3 * N / 2]]),
        ("Z←E\\V", [[5 * N, 4 * N, 0, 4 * N], [9 * N, 4 * N, 0, 4 * N], [7 * N, 6 * N, 0, 6 * N]]),
    ]);
}

#[test]
fn subscripts() {
    // The library checks each subscript, and reads it again for each element.
    let (fetching, storing) = ([3 * N, N, 0, N], [3 * N, N, 0, 0]);
    let rows = [2 * N + 2 * ROWS, N + COLUMNS, 0, N + COLUMNS];
    let interval = [0, N, 0, N];
    check(&[
        ("Z←V[I]", [fetching, [2 * N, N, 0, N], sum([fetching, copy(N)])]),
        ("Z←A[K;]", [rows, [N + ROWS, N, 0, N], sum([rows, copy(ROWS)])]),
        ("W[I]←V", converting(storing, N)),
        ("W[⍳600]←V", [sum([interval, storing]), [N, N, 0, 0], sum([interval, storing])]),
        // `abrams` reads V once to see that it cannot overflow, and then remembers.
        ("W[⍳600]←V+1", [sum([interval, storing, each(1)]), [2 * N, N, N, 0], sum([interval, storing, each(1)])]),
        ("W[⍳600]←V+1", [sum([interval, storing, each(1)]), [N, N, N, 0], sum([interval, storing, each(1)])]),
    ]);
}

#[test]
fn operators() {
    let by_rows = [2 * N - COLUMNS, N, N - COLUMNS, COLUMNS];
    let (terms, sums) = (ROWS * N, ROWS * (N - ROWS));
    // The commonest products keep each sum in a register. Others go through a row of terms.
    let fused = [2 * terms, ROWS * ROWS, terms + sums, ROWS * ROWS];
    let product = [terms + N + 2 * sums, terms + sums, terms + sums, ROWS * ROWS + ROWS];
    let square = COLUMNS * COLUMNS;
    check(&[
        ("Z←+/R", [[N, 1, N - 1, 0], [N, 0, N - 1, 0], [N, 1, N - 1, 0]]),
        ("Z←-/R", [[N, 1, N - 1, 0], [N, 0, N - 1, 0], [N, 1, N - 1, 0]]),
        ("Z←+/A", [[N, ROWS, N - ROWS, ROWS]; 3]),
        ("Z←+⌿A", [by_rows, [N, COLUMNS, N - COLUMNS, COLUMNS], by_rows]),
        ("Z←+\\R", [[2 * N - 1, N, N - 1, N]; 3]),
        ("Z←S∘.×S", [[square + COLUMNS, square, square, square]; 3]),
        ("Z←A+.×B", [fused; 3]),
        ("Z←A⌈.-B", [product, fused, product]),
    ]);
}

/// Gaussian elimination in a tableau of n by 2n, and back substitution.
fn inverse(n: u64) -> Counts {
    let subtracting = |count: u64| [2 * count, count, 2 * count, 0];
    let setting_up = [2 * n * n, 3 * n * n + 2 * n, n, 3 * n * n + n];
    let mut counts = sum([setting_up, subtracting(n * n * (n - 1) / 2), [n * n, n * n, 0, 0]]);
    for column in 0..n {
        let (rows, width) = (n - column, 2 * n - column);
        counts = sum([counts, [rows + 2 * width, 2 * width, width, 0], subtracting((rows - 1) * width)]);
    }
    counts
}

#[test]
fn searches_and_the_rest() {
    // Characters go through a table of 256. On `abrams`, A is compared twice, and B once.
    let tabled = [3 * N + 2, 2 * N + 256 + 2, 0, N + 256];
    // The second element matches, and the answer is then put in the index origin.
    let found = [2 + 1 + 1, 2, 0, 0];
    // Six passes merge 64 that are in order. Half of each pass is compared, at four fetches a time.
    let graded = [2 * 64 + 6 * (32 * 4 + 32), 3 * 64 + 6 * 64, 0, 3 * 64];
    let digits = 2 * N - 1;
    check(&[
        ("Z←T∊C", [tabled, [N + 3 * N / 2, N, 3 * N / 2, N], sum([tabled, copy(N)])]),
        ("Z←S⍳6", [found; 3]),
        ("Z←⍋G", [graded, sum([graded, copy(64)]), sum([graded, copy(64)])]),
        ("Z←⍒-G", converting(sum([[64; 4], graded]), 64)),
        ("Z←2⊥A", [[3 * N, 2 * N + COLUMNS, 2 * N, COLUMNS]; 3]),
        ("Z←X⊤V", [[6 * N, 5 * N, 4 * N, 3 * N]; 3]),
        ("Z←600?600", converting([2 * N, 3 * N, 0, 2 * N], N)),
        ("Z←⌹D", [inverse(3); 3]),
        ("Z←F⍕R", converting([4 * N, 13 * N, 0, 13 * N], 2)),
        ("Z←⍕V", [[2 * N, digits, 0, digits]; 3]),
    ]);
}
