//! QS and IS of the first release's ROM, whose E-machine has fewer instructions and no change bits.

use super::descriptors::{self, Descriptor};
use super::dump::{Dump, list};
use crate::machines::interface::{MachineResult, View};

pub fn is_early_rom(view: View) -> bool {
    view.constant("E_MIT").is_err()
}

impl Dump<'_> {
    pub fn early_entry(&self, entry: i64) -> MachineResult<String> {
        let field = |name: &str| self.view.field(entry, &format!("Entry.{name}"));
        let (op, aux) = (field("op")?, field("aux")?);
        let array = || Descriptor::at(self.view, field("array")?);
        let other_end = |sign: i64| self.place_in_qs(entry + sign * field("link")?);
        let names = ["E_S", "E_RED", "E_CY", "E_SG", "E_LVE", "E_SEARCH", "E_MONADIC"];
        let (name, operand) = match names.into_iter().find(|name| self.is(op, name)) {
            Some("E_S") => ("S", descriptors::scalar(self.board, field("yields")?, aux)?.expression()),
            Some("E_RED") => ("RED", format!("{aux} times, to {:02}", other_end(1)?)),
            Some("E_CY") => ("CY", format!("from {:02}", other_end(-1)?)),
            Some("E_SG") => ("SG", format!("R={}, to {:02}", list(array()?.extents), other_end(1)?)),
            Some("E_LVE") => ("LVE", String::new()),
            Some("E_SEARCH") => {
                (if self.is(field("function")?, "MEMBER") { "EPS" } else { "IOTA" }, self.mapping(&array()?)?)
            }
            Some(_) => ("OP", self.operator(entry, false)?.1.into()),
            None if op < self.view.constant("E_S")? => {
                // The outermost iteration is on the left.
                let mask: String = format!("{aux:b}").chars().rev().collect();
                (if self.is(op, "E_J") { "IJ" } else { "IFA" }, format!("{} [{mask}]", self.mapping(&array()?)?))
            }
            None => ("OP", self.operator(entry, true)?.1.into()),
        };
        Ok(format!("{name:4} {operand}"))
    }

    pub fn early_level(&self, level: i64) -> MachineResult<String> {
        let (counter, limit) = (self.view.field(level, "Level.counter")?, self.view.field(level, "Level.limit")?);
        Ok(if self.is(limit, "MARK") {
            "subscripts are above".into()
        } else {
            format!("CTR {counter}  MAX {}", limit - 1)
        })
    }
}
