//! Abrams's main evaluation (section V.F): the loops of two programs that invert a matrix.

use aplm_host::Error;

use super::cells::{figure, quoted, ratios_beside, row};
use super::effort::{PAIR, efforts};
use super::elements::Elements;
use super::formats::grouped;

/// The orders of the matrices. The counts are given for the last.
const ORDERS: [usize; 4] = [3, 5, 10, 40];
/// Where the loop of each program starts.
const LABEL: &str = "PASS:";

/// One of his counts for a pass, as the factors of S², S, the pass's K or N, and 1.
type Formula = [f64; 4];
/// The fetches, stores and temporaries of a statement on the naive machine, and then on his.
type Published = [[Formula; 3]; 2];

pub struct Program {
    source: &'static str,
    /// His number for the first statement of the loop.
    first_number: usize,
    /// K or N, from the order of the matrix and how many passes have been made.
    variable: fn(usize, usize) -> usize,
    published: &'static [Published],
    /// What his machine stores and allocates once for the whole loop.
    once: [Formula; 3],
}

const NONE: Formula = [0.0; 4];

/// Table 4.
#[rustfmt::skip]
pub const REC: Program = Program {
    source: include_str!("../../examples/rec.apl"),
    first_number: 6,
    variable: |order, passes| order - passes,
    once: [NONE; 3],
    published: &[
        [[[0., 1., 0., 0.], [0., 2., 0., 5.], [0., 1., 0., 5.]],   [NONE, [0., 1., 0., 4.], [0., 0., 0., 4.]]],
        [[[0., 0., 2., 0.], [0., 0., 2., 5.], [0., 0., 1., 5.]],   [[0., 0., 1., 0.], [0., 0., 1., 9.], [0., 0., 1., 9.]]],
        [[[0., 0., 1.5, 0.], NONE, NONE],                          [[0., 0., 1.5, 0.], NONE, NONE]],
        [[[0., 0., 0., 8.], [0., 0., 0., 23.], [0., 0., 0., 21.]], [[0., 0., 0., 8.], [0., 0., 0., 31.], [0., 0., 0., 29.]]],
        [[[0., 4., 0., 4.], [0., 4., 0., 20.], [0., 2., 0., 20.]], [[0., 4., 0., 4.], [0., 4., 0., 38.], [0., 2., 0., 38.]]],
        [[[3., 3., 0., 0.], [2., 2., 0., 5.], [1., 1., 0., 5.]],   [[1., 1., 0., 0.], [0., 0., 0., 4.], [0., 0., 0., 4.]]],
        [[[0., 3., 0., 3.], [0., 3., 0., 8.], [0., 1., 0., 6.]],   [[0., 1., 0., 1.], [0., 1., 0., 9.], [0., 0., 0., 8.]]],
        [[[3., 9., 0., 1.], [2., 6., 0., 22.], [1., 4., 0., 22.]], [[2., 4., 0., 0.], [1., 2., 0., 24.], [1., 2., 0., 24.]]],
        [[[2., 2., 0., 0.], [2., 2., 0., 12.], [2., 2., 0., 12.]], [[1., 1., 0., 0.], [1., 1., 0., 16.], [1., 1., 0., 16.]]],
        [[[0., 1., 0., 0.], [0., 1., 0., 5.], [0., 1., 0., 5.]],   [[0., 1., 0., 0.], [0., 1., 0., 9.], [0., 1., 0., 9.]]],
    ],
};

/// Table 7.
#[rustfmt::skip]
pub const REC1: Program = Program {
    source: include_str!("../../examples/rec1.apl"),
    first_number: 7,
    variable: |_, passes| passes,
    once: [NONE, [0., 0., 0., 10.], [0., 2., 0., 11.]],
    published: &[
        [[[0., 4., -4., 0.], [0., 3., -3., 10.], [0., 2., -2., 10.]], [[0., 2., -2., 0.], [0., 1., -1., 17.], [0., 1., -1., 17.]]],
        [[[0., 1.5, -1.5, 0.], NONE, NONE],                           [[0., 1.5, -1.5, 0.], NONE, NONE]],
        [[[0., 0., 0., 8.], [0., 0., 0., 23.], [0., 0., 0., 21.]],    [[0., 0., 0., 8.], [0., 0., 0., 31.], [0., 0., 0., 29.]]],
        [[[0., 1., 0., 0.], [0., 2., 0., 5.], [0., 1., 0., 5.]],      [NONE, [0., 1., 0., 4.], [0., 0., 0., 4.]]],
        [[[3., 3., 0., 0.], [2., 2., 0., 5.], [1., 1., 0., 5.]],      [[1., 1., 0., 0.], [0., 0., 0., 4.], [0., 0., 0., 4.]]],
        [[[0., 3., 0., 3.], [0., 3., 0., 8.], [0., 1., 0., 6.]],      [[0., 1., 0., 1.], [0., 2., 0., 10.], [0., 0., 0., 8.]]],
        [[[0., 1., 0., 0.], [0., 1., 0., 5.], [0., 1., 0., 5.]],      [[0., 1., 0., 0.], [0., 1., 0., 4.], [0., 0., 0., 4.]]],
        [[[5., 5., 0., -10.], [4., 4., 0., 19.], [2., 4., 0., 26.]],  [[2., 4., 0., -6.], [1., 0., 0., 30.], [0., 0., 0., 31.]]],
        [[[0., 1., 0., 0.], [0., 1., 0., 5.], [0., 1., 0., 5.]],      [[0., 1., 0., 0.], [0., 1., 0., 9.], [0., 1., 0., 9.]]],
    ],
};

/// The rows of the three tables for one program.
pub struct Tables {
    pub one_pass: String,
    pub totals: String,
    pub ratios: String,
    /// RF, RS, RM and RT for the largest matrix, each beside his.
    pub finding: [String; 4],
}

impl Program {
    /// The statements before the loop, and those of the loop as far as its branch.
    fn parts(&self) -> (String, Vec<&'static str>) {
        let body: Vec<_> = self.source.lines().skip_while(|line| !line.starts_with('∇')).skip(1).collect();
        let start = body.iter().position(|line| line.starts_with(LABEL)).unwrap_or(0);
        let pass = body[start..].iter().take_while(|line| !line.ends_with(LABEL.trim_end_matches(':')));
        (body[..start].join("\n"), pass.map(|line| line.trim_start_matches(LABEL)).collect())
    }

    /// His fetches, stores and temporaries, when `passes` have been made.
    fn worked_out(&self, formulas: [Formula; 3], order: usize, passes: usize) -> Elements {
        let terms = [order * order, order, (self.variable)(order, passes), 1];
        let count =
            |formula: Formula| formula.iter().zip(terms).map(|(factor, term)| factor * term as f64).sum::<f64>();
        let [fetches, stores, temporaries] = formulas.map(|formula| count(formula).round() as u64);
        Elements { fetches, stores, operations: 0, temporaries }
    }

    pub fn tables(&self) -> Result<Tables, Error> {
        let (start, pass) = self.parts();
        let mut tables = Tables {
            one_pass: String::new(),
            totals: String::new(),
            ratios: String::new(),
            finding: Default::default(),
        };
        for order in ORDERS {
            // Reals, in no order that would spare the pivoting.
            let setup = format!("M←0.5+?{order} {order}⍴100\n{start}");
            let (mut measured, mut published) =
                ([Elements::default(); 2], [Elements::default(), self.worked_out(self.once, order, 0)]);
            (tables.one_pass, tables.totals) = Default::default();
            for (at, both) in efforts(&setup, &pass.repeat(order))?.into_iter().enumerate() {
                let (passes, statement) = (at / pass.len(), at % pass.len());
                // He leaves out the statement that counts the passes, which has only scalars.
                let Some(formulas) = self.published.get(statement) else { continue };
                let ours = both.map(|effort| effort.elements);
                let his = formulas.map(|formulas| self.worked_out(formulas, order, passes));
                for machine in 0..PAIR.len() {
                    measured[machine] = measured[machine] + ours[machine];
                    published[machine] = published[machine] + his[machine];
                }
                if passes == order / 2 {
                    let heading = [(self.first_number + statement).to_string(), quoted(pass[statement])];
                    tables.one_pass += &row(heading
                        .into_iter()
                        .chain(counts_beside(ours[0], his[0]))
                        .chain(counts_beside(ours[1], his[1])));
                }
            }
            for (at, machine) in PAIR.iter().enumerate() {
                tables.totals +=
                    &row([format!("`{machine}`")].into_iter().chain(counts_beside(measured[at], published[at])));
            }
            let [naive, deferring] = published.map(Elements::ratio_terms);
            tables.finding =
                ratios_beside(measured, std::array::from_fn(|at| figure(naive[at] as f64 / deferring[at] as f64)));
            tables.ratios += &row([order.to_string()].into_iter().chain(tables.finding.clone()));
        }
        Ok(tables)
    }
}

/// Fetches, stores and temporaries, each with his figure in parentheses.
fn counts_beside(ours: Elements, his: Elements) -> [String; 3] {
    let pairs = [(ours.fetches, his.fetches), (ours.stores, his.stores), (ours.temporaries, his.temporaries)];
    pairs.map(|(ours, his)| format!("{} ({})", grouped(ours), grouped(his)))
}
