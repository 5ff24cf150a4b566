//! What the debugger can show, as rows of text.

mod datapath;
mod memory;
mod microcode;

use super::terms;
use super::triggers::Cause;
use super::{Debugger, Panel, Tone};
use crate::Line;
use crate::inspect::{INTERNAL_FORM, Object, Position, ROWS_SHOWN, STACK, Scope};

/// Of a long line of APL, only this much around the current token is shown.
const LONGEST_SHOWN: usize = 400;
/// The console view has this many of the latest lines.
const CONSOLE_LINES: usize = 1000;

/// One thing to look at.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "`title` says what each is")]
#[non_exhaustive]
pub enum View {
    Apl,
    InternalForm,
    Microcode,
    MicroCalls,
    Microword,
    Datapath,
    Registers,
    Stack,
    Names,
    Heap,
    Memory,
    Console,
    /// One of the machine's own, by its title.
    Machine(&'static str),
}

impl View {
    /// Its title.
    pub fn title(self) -> &'static str {
        match self {
            Self::Apl => "APL",
            Self::InternalForm => INTERNAL_FORM,
            Self::Microcode => "Microcode",
            Self::MicroCalls => "Micro calls",
            Self::Microword => "Microword",
            Self::Datapath => "Datapath",
            Self::Registers => "Registers",
            Self::Stack => STACK,
            Self::Names => "Names",
            Self::Heap => "Heap",
            Self::Memory => "Memory",
            Self::Console => "Console",
            Self::Machine(title) => title,
        }
    }
}

/// A number as a register or a bus shows it.
fn number(value: i64) -> String {
    if (-999..=999).contains(&value) { value.to_string() } else { format!("{value:#X}") }
}

impl Debugger<'_> {
    /// Every view that this machine has.
    pub fn views(&self) -> Vec<View> {
        use View::*;
        let common = [
            Apl,
            InternalForm,
            Microcode,
            MicroCalls,
            Microword,
            Datapath,
            Registers,
            Stack,
            Names,
            Heap,
            Memory,
            Console,
        ];
        common.into_iter().chain(self.session().driver.panel_titles().iter().copied().map(Machine)).collect()
    }

    /// A view. Those that are pictures fit `width` and `height`; the others are as long as they are.
    pub fn panel(&self, view: View, (width, height): (usize, usize)) -> Panel {
        let (session, mut panel) = (self.session(), Panel::default());
        let filled = match view {
            View::Heap => memory::heap(session, width, height, &mut panel),
            View::Memory => memory::dump(session, self.memory_address, width, &mut panel),
            View::InternalForm | View::Stack | View::Machine(_) => {
                session.driver.panel(&session.link, view.title(), &mut panel)
            }
            View::Apl => return self.apl_source(),
            View::Microcode => return self.microcode(),
            View::MicroCalls => return microcode::calls(session),
            View::Microword => return datapath::microword(session),
            View::Datapath => return datapath::diagram(session),
            View::Registers => return self.registers(),
            View::Names => return self.names(),
            View::Console => return self.console(),
        };
        if filled.is_err() {
            panel.line(Tone::Dim, "(not ready to be read at this cycle)");
        }
        panel
    }

    fn position(&self) -> Option<Position> {
        self.session().driver.positions(&self.session().link, 1).ok()?.pop().filter(|position| !position.is_suspended)
    }

    /// What is happening to the APL job, in a few words.
    pub fn activity(&self) -> String {
        let Some(at) = self.position() else { return "between lines".into() };
        let line = at.source.place(at.line, 0);
        let place = line.within.unwrap_or_else(|| format!("line {}", line.line.number));
        format!("{} {place}", if at.is_translating { "translating" } else { "executing" })
    }

    /// The lines of the APL view: the job's and the typed ones, or those of a function that came from elsewhere.
    fn apl_lines(&self) -> (Vec<Line>, Option<usize>, Option<Position>) {
        let (position, mut lines) = (self.position(), Vec::from_iter(self.timeline.lines.iter().flatten().cloned()));
        let current = position
            .as_ref()
            .map(|at| at.source.place(at.line, 0).line)
            .or_else(|| self.timeline.current_line().cloned());
        let find = |lines: &[Line]| {
            lines.iter().position(|line| {
                current.as_ref().is_some_and(|own| {
                    (&own.file, own.number) == (&line.file, line.number) && line.text.contains(own.text.trim())
                })
            })
        };
        if let (None, Some(at)) = (find(&lines), &position) {
            lines = [&at.source.header]
                .into_iter()
                .filter(|_| !at.source.name().is_empty())
                .chain(&at.source.lines)
                .cloned()
                .collect();
        }
        let row = find(&lines);
        (lines, row, position)
    }

    fn apl_source(&self) -> Panel {
        let ((lines, current, position), mut panel) = (self.apl_lines(), Panel::default());
        for (row, line) in lines.iter().enumerate() {
            let has_breakpoint =
                self.breakpoints.iter().any(|trigger| trigger.cause == Cause::Line(Some((None, line.number))));
            let margin = [
                (Tone::Changed, if has_breakpoint { "●" } else { " " }.into()),
                (Tone::Dim, format!("{:3} ", line.number)),
            ];
            let Some(at) = position.as_ref().filter(|_| current == Some(row)) else {
                panel.row(margin.into_iter().chain([(Tone::Plain, line.text.chars().take(LONGEST_SHOWN).collect())]));
                continue;
            };
            // The editor keeps a line without its indentation and number.
            let kept = at.source.place(at.line, 0).line.text;
            let indent = line.text.find(&*kept).map_or(0, |start| line.text[..start].chars().count());
            let start = indent.saturating_add(at.columns.start);
            let piece = |first: usize, length| line.text.chars().skip(first).take(length).collect::<String>();
            let first = start.saturating_sub(LONGEST_SHOWN / 8) * usize::from(start > LONGEST_SHOWN / 8);
            let token = Some(piece(start, at.columns.len().clamp(1, LONGEST_SHOWN)))
                .filter(|token| !token.is_empty())
                .unwrap_or(" ".into());
            let rest = piece(start.saturating_add(token.chars().count()), LONGEST_SHOWN);
            panel.row(margin.into_iter().chain([
                (Tone::Plain, piece(first, start - first)),
                (Tone::Lit, token),
                (Tone::Plain, rest),
            ]));
        }
        Panel { focus: current, ..panel }
    }

    /// Sets or clears a breakpoint on a row of the APL or the microcode, and says which.
    pub fn toggle_breakpoint(&mut self, view: View, row: usize) -> Result<String, String> {
        let place = match view {
            View::Apl => self.apl_lines().0.get(row).map(|line| format!("line {}", line.number)),
            _ => self.shown_file().map(|(file, _)| format!("{}:{}", file.path, row + 1)),
        };
        let description = format!("break {}", place.ok_or("there is no line here")?);
        let existing = self.breakpoints.iter().position(|trigger| trigger.description == description);
        self.command(&existing.map_or(description, |at| format!("delete {}", at + 1)), &mut |_| true)?;
        Ok(self.status.clone())
    }

    fn registers(&self) -> Panel {
        let (session, mut panel) = (self.session(), Panel::default());
        let (registers, globals) = (session.link.engine.registers(), session.link.rom.image.source_map().globals());
        let has_changed =
            |register: u8| registers[usize::from(register)] != self.registers_before[usize::from(register)];
        let mut globals: Vec<_> = globals.iter().rev().map(|(&register, name)| (register, name.as_str())).collect();
        globals.sort_by_key(|&(register, _)| !has_changed(register));
        for (group, tone) in [(terms::locals(session), Tone::Strong), (globals, Tone::Plain)] {
            for (register, name) in group {
                let value = number(registers[usize::from(register)]);
                let value =
                    if has_changed(register) { (Tone::Changed, format!("{value} *")) } else { (Tone::Plain, value) };
                panel.row([(Tone::Dim, format!("r{register:<3} ")), (tone, format!("{name:13} ")), value]);
            }
        }
        panel
    }

    fn names(&self) -> Panel {
        let (session, mut panel) = (self.session(), Panel::default());
        for (name, object) in session.objects(Scope::Visible).into_iter().take(ROWS_SHOWN) {
            let meaning = match object {
                Object::Variable(variable) => session.driver.summary(&session.link, variable),
                Object::Function(source) => source.header.text.trim().into(),
                Object::Label(line) => format!("label {line}"),
            };
            panel.row([(Tone::Strong, format!("{name:6} ")), (Tone::Plain, meaning)]);
        }
        panel
    }

    fn console(&self) -> Panel {
        let (lines, mut panel) =
            (Vec::from_iter(self.timeline.console().lines().rev().take(CONSOLE_LINES)), Panel::default());
        lines.into_iter().rev().for_each(|line| panel.line(Tone::Plain, line));
        Panel { focus: panel.rows.len().checked_sub(1), ..panel }
    }
}
