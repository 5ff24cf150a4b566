//! Measures what the papers claim, and fills in the tables of `claims.md`.

use aplm_host::{Batch, Error, Job, Machine, Options, WorkspaceSize};

use super::formats::grouped;
use super::measure::{Cost, Input, Trial};

const PRIMES: &str = "P←(2=+/[1]0=(⍳N)∘.|⍳N)/⍳N";

/// Abrams's table 3: N, and his RF, RS, RM and RT.
const TABLE_3: [(u32, [f64; 4]); 4] = [
    (10, [2.69, 7.7, 3.84, 4.7]),
    (100, [2.97, 138.9, 4.91, 70.6]),
    (500, [2.99, 813.3, 4.98, 408.0]),
    (1000, [2.997, 1683.6, 4.99, 843.2]),
];

const MATRICES: &str = "A←100 100⍴3 1 4\nB←A+1\nC←A+2\nD←A+3\nV←,A+4\nI←10000⍴9 2 7\nS←1 5 2";

/// An expression of section V.D, with its M, N, S and +/TV.
const SIMPLE_EXPRESSIONS: [(&str, [u32; 4]); 6] = [
    ("R←A+B", [0, 1, 0, 1]),
    ("R←A+B+C+D", [0, 3, 0, 1]),
    ("R←(A+B)×C-D", [0, 3, 0, 2]),
    ("R←×A-B", [1, 1, 0, 1]),
    ("R←(⍉A)+⌽B", [0, 1, 2, 2]),
    ("R←2 2↑(⍉A)+⌽B", [0, 1, 3, 2]),
];

const COSTED_STATEMENTS: [&str; 12] = [
    "R←3↑2×-V",
    "R←⍴⌽⍉A",
    "R←1 1⍉A+.×B",
    "R←(A×B)[7;]",
    "R←+/⍳10000",
    "R←A+B+C+D",
    "R←A+.×B",
    "R←+/A",
    "R←⍉A",
    "R←V[I]",
    "R←1⌽A",
    "R←S+S×S",
];

const HARVEY_JOBS: [(&str, &str); 4] = [
    ("A loop of scalars, 10,000 times", "∇Z←LOOP N;I\nZ←I←0\nNEXT:Z←1009|Z+I×3\n→(N>I←I+1)/NEXT\n∇\nLOOP 10000"),
    ("Fibonacci of 18, by recursion", "∇Z←FIB N\nZ←N\n→(N<2)/0\nZ←(FIB N-1)+FIB N-2\n∇\nFIB 18"),
    ("The primes to 200", "N←200\n(2=+/[1]0=(⍳N)∘.|⍳N)/⍳N"),
    ("Sums of vectors of 10,000", "V←10000⍴3 1 4\n+/V+V×V-1"),
];

fn cost(machine: Machine, job: &str) -> Result<Cost, Error> {
    let (job, options) = (&Job::new("claim", job), &Options::default());
    let trial = Trial { job, size: WorkspaceSize::default(), options, batch: Batch::default(), counts_elements: true };
    let failed = |why| Error::Unusable(format!("{machine} cannot run one of the measured jobs: {why}"));
    Ok(trial.on(machine, &mut Input::default()).map_err(failed)?.0)
}

/// The cycles and element counts of one statement.
struct Effort {
    cycles: u64,
    elements: [u64; 4],
}

/// On the naive machine, and on Abrams's.
fn efforts(setup: &str, statement: &str) -> Result<[Effort; 2], Error> {
    let effort = |machine| -> Result<_, Error> {
        let (before, after) = (cost(machine, setup)?, cost(machine, &format!("{setup}\n{statement}"))?);
        let [old, new] = [before, after].map(|cost| cost.elements.unwrap_or_default());
        Ok(Effort { cycles: after.cycles - before.cycles, elements: std::array::from_fn(|at| new[at] - old[at]) })
    };
    Ok([effort(Machine::Ksu)?, effort(Machine::Abrams)?])
}

fn figure(number: f64) -> String {
    match number {
        ..10.0 => format!("{number:.2}"),
        ..100.0 => format!("{number:.1}"),
        _ => grouped(number.round() as u64),
    }
}

fn ratio(part: u64, whole: u64) -> String {
    figure(part as f64 / whole.max(1) as f64)
}

fn row(cells: impl IntoIterator<Item = String>) -> String {
    format!("| {} |\n", cells.into_iter().collect::<Vec<_>>().join(" | "))
}

fn quoted(statement: &str) -> String {
    format!("`{}`", statement.replace('|', "\\|"))
}

/// The rows of counts, and the rows of ratios.
fn primes() -> Result<[String; 2], Error> {
    let (mut counts, mut ratios) = (String::new(), String::new());
    for (n, published) in TABLE_3 {
        let [naive, deferring] = efforts(&format!("N←{n}"), PRIMES)?;
        for (machine, effort) in [(Machine::Ksu, &naive), (Machine::Abrams, &deferring)] {
            let figures = effort.elements.into_iter().chain([effort.cycles]).map(grouped);
            counts += &row([n.to_string(), format!("`{machine}`")].into_iter().chain(figures));
        }
        let terms = |[fetches, stores, _, temporaries]: [u64; 4]| [fetches, stores, fetches + stores, temporaries];
        let measured = terms(naive.elements).into_iter().zip(terms(deferring.elements));
        let pairs = measured.zip(published).map(|((a, b), his)| format!("{} ({his})", ratio(a, b)));
        ratios += &row([n.to_string()].into_iter().chain(pairs));
    }
    Ok([counts, ratios])
}

fn simple_expressions() -> Result<String, Error> {
    let measured = |&(statement, [m, n, s, tv]): &(&str, [u32; 4])| {
        let [naive, deferring] = efforts(MATRICES, statement)?;
        let least_rf = 2.0 + (f64::from(m + s) - 2.0) / f64::from(n + 1);
        let published = [figure(least_rf), (m + n + s).to_string(), "1".into(), tv.to_string()];
        let pair = |at: usize| format!("{} ({})", ratio(naive.elements[at], deferring.elements[at]), published[at]);
        Ok(row([quoted(statement), format!("{m}, {n}, {s}"), pair(0), pair(1), pair(3), pair(2)]))
    };
    SIMPLE_EXPRESSIONS.iter().map(measured).collect()
}

fn cycles() -> Result<String, Error> {
    let measured = |statement: &&str| {
        let [naive, deferring] = efforts(MATRICES, statement)?.map(|effort| effort.cycles);
        let verdict = if deferring < naive {
            format!("{} times fewer", ratio(naive, deferring))
        } else {
            format!("{} times more", ratio(deferring, naive))
        };
        Ok(row([quoted(statement), grouped(naive), grouped(deferring), verdict]))
    };
    COSTED_STATEMENTS.iter().map(measured).collect()
}

fn harvey() -> Result<String, Error> {
    let measured = |&(name, job): &(&str, &str)| {
        let (interpreted, compiled) = (cost(Machine::Ksu, job)?, cost(Machine::Unix, job)?);
        let both = |of: fn(&Cost) -> u64| {
            let (ksu, unix) = (of(&interpreted), of(&compiled));
            format!("{} / {} = {}", grouped(unix), grouped(ksu), ratio(unix, ksu))
        };
        Ok(row([name.into(), both(|cost| cost.cycles), both(|cost| cost.peak_bytes), both(|cost| cost.code_bytes)]))
    };
    HARVEY_JOBS.iter().map(measured).collect()
}

/// The page that sets measurements beside the claims of Abrams and of Harvey, in Markdown.
pub fn claims() -> Result<String, Error> {
    let [counts, ratios] = primes()?;
    let tables = [
        ("primes counts", counts),
        ("primes ratios", ratios),
        ("simple expressions", simple_expressions()?),
        ("cycles", cycles()?),
        ("harvey", harvey()?),
    ];
    let fill = |page: String, (name, rows): (&str, String)| page.replace(&format!("{{{name}}}\n"), &rows);
    Ok(tables.into_iter().fold(include_str!("claims.md").into(), fill))
}
