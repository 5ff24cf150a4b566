//! Measures what the papers claim, and fills in the tables of `claims.md`.

use aplm_host::{Batch, Error, Job, Machine, Options, WorkspaceSize};

use super::cells::{figure, quoted, ratio, ratios_beside, row};
use super::effort::{PAIR, efforts};
use super::formats::grouped;
use super::inversion::{REC, REC1};
use super::measure::{Cost, Trial};
use super::paging::Faults;
use super::recorder::Input;

const PRIMES: &str = "P←(2=+/[1]0=(⍳N)∘.|⍳N)/⍳N";

/// Abrams's table 3: N, and his RF, RS, RM and RT.
const TABLE_3: [(u32, [f64; 4]); 4] = [
    (10, [2.69, 7.7, 3.84, 4.7]),
    (100, [2.97, 138.9, 4.91, 70.6]),
    (500, [2.99, 813.3, 4.98, 408.0]),
    (1000, [2.997, 1683.6, 4.99, 843.2]),
];

const MATRICES: &str = "A←100 100⍴3 1 4\nB←A+1\nC←A+2\nD←A+3\nV←,A+4\nI←10000⍴9 2 7\nS←1 5 2";

/// Few enough for the CRMS machine to hold, with the temporaries.
const PAGED_MATRICES: &str = "A←70 70⍴3 1 4\nB←A+1\nC←A+2\nD←A+3";

/// An expression of section V.D, with its M, N, S and +/TV.
const SIMPLE_EXPRESSIONS: [(&str, [u32; 4]); 6] = [
    ("R←A+B", [0, 1, 0, 1]),
    ("R←A+B+C+D", [0, 3, 0, 1]),
    ("R←(A+B)×C-D", [0, 3, 0, 2]),
    ("R←×A-B", [1, 1, 0, 1]),
    ("R←(⍉A)+⌽B", [0, 1, 2, 2]),
    ("R←2 2↑(⍉A)+⌽B", [0, 1, 3, 2]),
];

const COSTED_STATEMENTS: [&str; 13] = [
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
    "V[⍳10000]←I+1",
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
    let trial = Trial {
        job,
        size: WorkspaceSize::default(),
        options,
        batch: Batch::default(),
        counts_elements: false,
        paging: None,
    };
    let failed = |why| Error::Unusable(format!("{machine} cannot run one of the measured jobs: {why}"));
    Ok(trial.on(machine, &mut Input::default()).map_err(failed)?.0)
}

/// The rows of counts, the rows of ratios, and the ratios for the largest N.
fn primes() -> Result<(String, String, [String; 4]), Error> {
    let (mut counts, mut ratios, mut last) = (String::new(), String::new(), Default::default());
    for (n, published) in TABLE_3 {
        let both = efforts(&format!("N←{n}"), &[PRIMES])?[0];
        for (machine, effort) in PAIR.iter().zip(both) {
            let figures = effort.elements.all().into_iter().chain([effort.cycles]).map(grouped);
            counts += &row([n.to_string(), format!("`{machine}`")].into_iter().chain(figures));
        }
        last = ratios_beside(both.map(|effort| effort.elements), published.map(|his| his.to_string()));
        ratios += &row([n.to_string()].into_iter().chain(last.clone()));
    }
    Ok((counts, ratios, last))
}

fn simple_expressions() -> Result<String, Error> {
    let mut rows = String::new();
    let measured = efforts(MATRICES, &SIMPLE_EXPRESSIONS.map(|(statement, _)| statement))?;
    for ((statement, [m, n, s, tv]), both) in SIMPLE_EXPRESSIONS.into_iter().zip(measured) {
        let [naive, deferring] = both.map(|effort| effort.elements.all());
        let least_rf = 2.0 + (f64::from(m + s) - 2.0) / f64::from(n + 1);
        let published = [figure(least_rf), (m + n + s).to_string(), "1".into(), tv.to_string()];
        let pair = |at: usize| format!("{} ({})", ratio(naive[at], deferring[at]), published[at]);
        rows += &row([quoted(statement), format!("{m}, {n}, {s}"), pair(0), pair(1), pair(3), pair(2)]);
    }
    Ok(rows)
}

/// The rows, and the verdict of each.
fn cycles() -> Result<(String, Vec<String>), Error> {
    let (mut rows, mut verdicts) = (String::new(), Vec::new());
    for (statement, both) in COSTED_STATEMENTS.iter().zip(efforts(MATRICES, &COSTED_STATEMENTS)?) {
        let [naive, deferring] = both.map(|effort| effort.cycles);
        let verdict = if deferring < naive {
            format!("{} times fewer", ratio(naive, deferring))
        } else {
            format!("{} times more", ratio(deferring, naive))
        };
        let fetches = both.map(|effort| grouped(effort.elements.fetches)).join(" / ");
        rows += &row([quoted(statement), fetches, grouped(naive), grouped(deferring), verdict.clone()]);
        verdicts.push(verdict);
    }
    Ok((rows, verdicts))
}

/// The rows, and the ratios in each.
fn harvey() -> Result<(String, Vec<[String; 3]>), Error> {
    let (mut rows, mut ratios) = (String::new(), Vec::new());
    for (name, job) in HARVEY_JOBS {
        let [ksu, unix] = [cost(Machine::Ksu, job)?, cost(Machine::Unix, job)?];
        let pairs = [(unix.cycles, ksu.cycles), (unix.peak_bytes, ksu.peak_bytes), (unix.code_bytes, ksu.code_bytes)];
        let cells = pairs.map(|(unix, ksu)| format!("{} / {} = {}", grouped(unix), grouped(ksu), ratio(unix, ksu)));
        rows += &row([name.into()].into_iter().chain(cells));
        ratios.push(pairs.map(|(unix, ksu)| ratio(unix, ksu)));
    }
    Ok((rows, ratios))
}

/// The page that sets measurements beside the claims of Abrams and of Harvey, in Markdown.
pub fn claims() -> Result<String, Error> {
    let (prime_counts, prime_ratios, prime_finding) = primes()?;
    let (cycle_rows, verdicts) = cycles()?;
    let (harvey_rows, harvey_ratios) = harvey()?;
    let mut page = include_str!("claims.md").to_string();
    // A table's rows bring their own line ends.
    let mut fill = |name: &str, text: &str| page = page.replace(&format!("{{{name}}}"), text.trim_end());
    fill("primes counts", &prime_counts);
    fill("primes ratios", &prime_ratios);
    fill("simple expressions", &simple_expressions()?);
    fill("cycles", &cycle_rows);
    fill("harvey", &harvey_rows);
    let prime_faults = Faults::measure("N←100", PRIMES)?;
    fill("primes faults", &prime_faults.finding());
    fill("faults of the primes", &prime_faults.table());
    fill("faults of a sum", &Faults::measure(PAGED_MATRICES, "R←(A+B)×C-D")?.table());
    let finding = |[fetches, stores, _, temporaries]: &[String; 4]| format!("{fetches}, {stores} and {temporaries}");
    fill("primes finding", &finding(&prime_finding));
    for (name, program) in [("REC", REC), ("REC1", REC1)] {
        let tables = program.tables()?;
        fill(&format!("{name} pass"), &tables.one_pass);
        fill(&format!("{name} totals"), &tables.totals);
        fill(&format!("{name} ratios"), &tables.ratios);
        fill(&format!("{name} finding"), &finding(&tables.finding));
    }
    for (statement, verdict) in COSTED_STATEMENTS.iter().zip(&verdicts) {
        fill(statement, verdict);
    }
    for ((name, _), [cycles, peak_bytes, _]) in HARVEY_JOBS.iter().zip(&harvey_ratios) {
        fill(&format!("cycles: {name}"), cycles);
        fill(&format!("bytes: {name}"), peak_bytes);
    }
    Ok(page)
}
