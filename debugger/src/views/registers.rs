//! The register file.

use aplm_host::probe::{Panel, Probe, Tone};

use crate::debugger::Debugger;
use crate::expressions;

/// A number as a register or a bus shows it.
pub fn number(value: i64) -> String {
    if (-999..=999).contains(&value) { value.to_string() } else { format!("{value:#X}") }
}

impl Debugger<'_> {
    pub(super) fn registers(&self) -> Panel {
        let (session, mut panel) = (self.session(), Panel::default());
        let (registers, globals) = (session.engine().registers(), session.image().source_map().globals());
        let has_changed =
            |register: u8| registers[usize::from(register)] != self.registers_before[usize::from(register)];
        let mut globals: Vec<_> = globals.iter().rev().map(|(&register, name)| (register, name.as_str())).collect();
        globals.sort_by_key(|&(register, _)| !has_changed(register));
        for (group, tone) in [(expressions::locals(session), Tone::Strong), (globals, Tone::Plain)] {
            for (register, name) in group {
                let value = number(registers[usize::from(register)]);
                let value =
                    if has_changed(register) { (Tone::Changed, format!("{value} *")) } else { (Tone::Plain, value) };
                panel.row([(Tone::Dim, format!("r{register:<3} ")), (tone, format!("{name:13} ")), value]);
            }
        }
        panel
    }
}
