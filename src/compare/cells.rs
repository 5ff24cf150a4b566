//! Figures and rows, as the page of claims writes them.

use super::elements::Elements;
use super::formats::grouped;

pub fn figure(number: f64) -> String {
    match number {
        ..10.0 => format!("{number:.2}"),
        ..100.0 => format!("{number:.1}"),
        _ => grouped(number.round() as u64),
    }
}

pub fn ratio(part: u64, whole: u64) -> String {
    figure(part as f64 / whole.max(1) as f64)
}

/// RF, RS, RM and RT, each with the thesis's figure in parentheses.
pub fn ratios_beside([naive, deferring]: [Elements; 2], published: [String; 4]) -> [String; 4] {
    let (naive, deferring) = (naive.ratio_terms(), deferring.ratio_terms());
    std::array::from_fn(|at| format!("{} ({})", ratio(naive[at], deferring[at]), published[at]))
}

pub fn row(cells: impl IntoIterator<Item = String>) -> String {
    format!("| {} |\n", cells.into_iter().collect::<Vec<_>>().join(" | "))
}

pub fn quoted(statement: &str) -> String {
    format!("`{}`", statement.replace('|', "\\|"))
}
