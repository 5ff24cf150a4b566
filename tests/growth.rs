//! Cycles must grow no faster than the job needs.

use aplm_host::Machine;

use crate::common::{run, run_on};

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
fn sets_are_n_log_n_on_every_machine() {
    for &machine in Machine::ALL {
        let cycles = |statement: &str, length: usize| {
            let setup = format!("N←{length}\nI←?N⍴8000000\nR←I÷7\nT←N⍴'AB'\nU←N⍴'CD'\n");
            let [with, without] = [format!("{setup}Z←{statement}"), setup].map(|job| run_on(machine, "1M", &job));
            assert_eq!(with.errors, Vec::<String>::new(), "{statement} on {machine}");
            (with.cycles - without.cycles) as f64
        };
        for statement in ["∪I", "∪R", "I∩⌽I", "I~I+1", "R∪I", "T~U", "∪T,U"] {
            let growth = cycles(statement, 2_000) / cycles(statement, 200);
            assert!(growth < 16.0, "{statement} on {machine} took {growth:.1} times the cycles for ten times the data");
        }
    }
}

#[test]
fn these_are_linear() {
    let scans = ["+\\D", "+\\R", "×\\B", "⌈\\R", "⌊\\I", "∧\\B", "∨\\B", "≠\\B", "=\\B", "<\\B", "-\\D", "+⍀(N,2)⍴D"];
    assert_growth(&scans, 10.5);
    assert_growth(&["T⍳T", "D∊D", "N?N", "N?1E9", "⍕R", "⍎⍕D", "B/R", "D⌽(N,3)⍴R"], 10.5);
    assert_growth(&["3+/R", "1 2⍷D", "R≡R", "⍪I"], 10.5);
}
