//! The operator instructions of tables 1-2 and 1-3, for each glyph.

use super::compiler::{Compiled, Compiler};
use crate::compiled::OLD_ROM;
use crate::library_names::system_constant;
use crate::syntax::{Declaration, SystemName};

/// A glyph, the library's name for it, and the thesis's monadic and dyadic mnemonics.
const SCALAR_FUNCTIONS: [(char, &str, &str, &str); 23] = [
    ('+', "PLUS", "PLUS", "ADD"),
    ('-', "MINUS", "MINUS", "SUB"),
    ('×', "TIMES", "SGN", "MUL"),
    ('÷', "DIVIDE", "RECIP", "DIV"),
    ('⌈', "MAXIMUM", "CEIL", "MAX"),
    ('⌊', "MINIMUM", "FLOOR", "MIN"),
    ('|', "RESIDUE", "ABS", "MOD"),
    ('*', "POWER", "EXP", "PWR"),
    ('⍟', "LOGARITHM", "LOGE", "LOG"),
    ('○', "CIRCLE", "PI", "CIR"),
    ('!', "BINOMIAL", "FAC", "COMB"),
    ('<', "LESS", "", "LT"),
    ('≤', "NOT_GREATER", "", "LE"),
    ('=', "EQUAL", "", "EQ"),
    ('≥', "NOT_LESS", "", "GE"),
    ('>', "GREATER", "", "GT"),
    ('≠', "NOT_EQUAL", "", "NE"),
    ('∧', "AND", "", "AND"),
    ('∨', "OR", "", "OR"),
    ('⍲', "NAND", "", "NAND"),
    ('⍱', "NOR", "", "NOR"),
    ('~', "TILDE", "NOT", ""),
    ('?', "QUERY", "RAND", ""),
];

/// The library's name and the mnemonic of each scalar function of one argument, or of two.
pub fn scalar_mnemonics(is_dyadic: bool) -> impl Iterator<Item = (&'static str, &'static str)> {
    SCALAR_FUNCTIONS.iter().map(move |&(_, name, monadic, dyadic)| (name, if is_dyadic { dyadic } else { monadic }))
}

/// The glyph of the scalar function that the library calls `name`.
#[doc(hidden)]
pub fn scalar_glyph(name: &str) -> Option<char> {
    SCALAR_FUNCTIONS.iter().find(|function| function.1 == name).map(|function| function.0)
}

fn scalar_function(glyph: char, is_dyadic: bool) -> Option<(&'static str, &'static str)> {
    let place = SCALAR_FUNCTIONS.iter().position(|function| function.0 == glyph)?;
    scalar_mnemonics(is_dyadic).nth(place).filter(|(_, mnemonic)| !mnemonic.is_empty())
}

impl Compiler<'_, '_> {
    pub(super) fn primitive(&mut self, column: usize, glyph: char, is_dyadic: bool, has_axis: bool) -> Compiled {
        if let Some((name, mnemonic)) = scalar_function(glyph, is_dyadic) {
            let opcode = self.byte(if is_dyadic { "D_DYADIC" } else { "D_MONADIC" })?.wrapping_add(self.byte(name)?);
            self.code.emit(column, &[opcode], mnemonic.into());
            return Ok(());
        }
        let mnemonic = match (glyph, is_dyadic) {
            ('↑', _) => "TAKE",
            ('↓', _) => "DROP",
            ('⌽' | '⊖', false) => "REV",
            ('⌽' | '⊖', true) => "ROT",
            ('⍉', false) => "UTRANS",
            ('⍉', true) => "TRANS",
            ('⊥', _) => "BASE",
            ('⊤', _) => "REP",
            ('⍋', _) => "GDU",
            ('⍒', _) => "GDD",
            (',', false) => "RAV",
            (',', true) => "CAT",
            ('⍴', false) => "URHO",
            ('⍴', true) => "DRHO",
            ('⍳', false) => "UIOTA",
            ('⍳', true) => "DIOTA",
            ('∊', _) => "EPS",
            ('/' | '⌿', _) => "CMPRS",
            ('\\' | '⍀', _) => "EXPND",
            ('?', _) => "DEAL",
            ('⌹', _) => return self.library(column, is_dyadic, "DOMINO", "⌹"),
            ('⍕', _) => return self.library(column, is_dyadic, "FORMAT", "⍕"),
            ('⌶', _) => return self.library(column, is_dyadic, "I_BEAM", "⌶"),
            ('⍎', _) => return self.emit(column, "EXEC", &[0], "value"),
            _ => return self.fail(column, "SYNTAX ERROR: this machine has no such function"),
        };
        if matches!(mnemonic, "REV" | "ROT" | "CAT" | "CMPRS" | "EXPND") {
            let (k, shown) = self.axis(glyph, has_axis)?;
            return self.emit(column, mnemonic, &[k], shown);
        }
        self.plain(column, mnemonic)
    }

    pub(super) fn system(&mut self, column: usize, name: SystemName) -> Compiled {
        match name.valence() {
            0 => self.emit(column, "LDSYS", &[self.byte(system_constant(name))?], name.spelling()),
            valence => self.library(column, valence == 2, system_constant(name), name.spelling()),
        }
    }

    pub(super) fn fold(&mut self, column: usize, function: char, slash: char, has_axis: bool) -> Compiled {
        let (k, axis) = self.axis(slash, has_axis)?;
        let (number, name) = self.operand_function(function)?;
        self.emit(column, if "/⌿".contains(slash) { "RED" } else { "SCAN" }, &[k, number], &format!("{axis} {name}"))
    }

    pub(super) fn windows(&mut self, column: usize, function: char, slash: char, has_axis: bool) -> Compiled {
        let (k, axis) = self.axis(slash, has_axis)?;
        let (number, name) = self.operand_function(function)?;
        self.later_instruction(column, "WINDOW", &[k, number], &format!("{axis} {name}"))
    }

    pub(super) fn declared(&mut self, column: usize, row: &Declaration, has_axis: bool) -> Compiled {
        let (k, axis) = self.axis_if_written(has_axis)?;
        self.later_instruction(column, "DECL", &[k, row.code], format!("{axis} {row}").trim_start())
    }

    pub(super) fn commute(&mut self, column: usize, mnemonic: &str, has_axis: bool) -> Compiled {
        let (k, axis) = self.axis_if_written(has_axis)?;
        self.later_instruction(column, mnemonic, &[k], axis)
    }

    /// One that the first release's ROM lacks.
    fn later_instruction(&mut self, column: usize, mnemonic: &str, operands: &[u8], shown: &str) -> Compiled {
        if self.byte(&format!("D_{mnemonic}")).is_err() {
            return self.fail(column, OLD_ROM);
        }
        self.emit(column, mnemonic, operands, shown)
    }

    pub(super) fn product(&mut self, column: usize, first: char, second: char) -> Compiled {
        let (combiner, combiner_name) = self.operand_function(second)?;
        if first == '∘' {
            return self.emit(column, "GDF", &[combiner], combiner_name);
        }
        let (reducer, reducer_name) = self.operand_function(first)?;
        self.emit(column, "INNER", &[reducer, combiner], &format!("{reducer_name} {combiner_name}"))
    }

    fn library(&mut self, column: usize, is_dyadic: bool, function: &str, shown: &str) -> Compiled {
        self.emit(column, if is_dyadic { "LIB2" } else { "LIB1" }, &[self.byte(function)?], shown)
    }

    fn operand_function(&self, glyph: char) -> Compiled<(u8, &'static str)> {
        let (name, mnemonic) =
            scalar_function(glyph, true).ok_or("SYNTAX ERROR: an operator needs a dyadic scalar function")?;
        Ok((self.byte(name)?, mnemonic))
    }

    /// K for an instruction that has no usual axis to show.
    fn axis_if_written(&self, has_axis: bool) -> Compiled<(u8, &'static str)> {
        if has_axis { Ok((self.byte("WRITTEN")?, "[VS]")) } else { Ok((self.byte("LAST_AXIS")?, "")) }
    }

    /// The operand K, and how a listing shows it.
    fn axis(&self, glyph: char, has_axis: bool) -> Compiled<(u8, &'static str)> {
        let (name, shown) = if has_axis {
            ("WRITTEN", "[VS]")
        } else if "⊖⌿⍀".contains(glyph) {
            ("FIRST_AXIS", "first")
        } else {
            ("LAST_AXIS", "last")
        };
        Ok((self.byte(name)?, shown))
    }
}
