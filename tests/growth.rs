//! Cycles must grow no faster than the job needs.

use crate::common::run;

/// I has scattered integers, D few distinct ones, R reals, B truth values and T characters.
fn cycles(statement: &str, length: usize) -> f64 {
    let setup = format!("N←{length}\nI←?N⍴2000000000\nD←?N⍴9\nR←I÷7\nB←2|I\nT←⎕AV[1+256|I]\n");
    (run(&format!("{setup}Z←{statement}")).cycles - run(&setup).cycles) as f64
}

fn assert_growth(statements: &[&str], most: f64) {
    for statement in statements {
        let growth = cycles(statement, 20_000) / cycles(statement, 2_000);
        assert!(growth < most, "{statement} took {growth:.1} times the cycles for ten times the data");
    }
}

#[test]
fn sorting_and_searching_are_n_log_n() {
    assert_growth(&["⍋I", "⍒R", "⍋D", "⍋⍳N", "I⍳⌽I", "R⍳⌽R", "I∊I+1", "R∊I", "(D÷7)⍳D÷7", "(D×1E8)∊I"], 14.0);
}

#[test]
fn these_are_linear() {
    let scans = ["+\\D", "+\\R", "×\\B", "⌈\\R", "⌊\\I", "∧\\B", "∨\\B", "≠\\B", "=\\B", "<\\B", "-\\D", "+⍀(N,2)⍴D"];
    assert_growth(&scans, 10.5);
    assert_growth(&["T⍳T", "D∊D", "N?N", "N?1E9", "⍕R", "⍎⍕D", "B/R", "D⌽(N,3)⍴R"], 10.5);
}
