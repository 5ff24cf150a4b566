//! The debugger's commands, which are the same on the screen and in a script.

use aplm_host::probe::{Probe, visible};
use aplm_microcode::word::{Access, Size};

use crate::debugger::{Debugger, Direction, Motion};
use crate::expressions::{self, Expression, Guard};
use crate::observer::StopPoints;
use crate::timeline::Poll;
use crate::triggers::{AplLine, Cause, Trigger};
use crate::views::View;

/// Each command, and what it does.
pub const HELP: [(&str, &str); 19] = [
    ("step [N]", "run N microinstructions"),
    ("next, out", "step over a routine, or out of this one"),
    ("token, line", "go to the next token or instruction, or APL line"),
    ("continue", "run to a breakpoint"),
    ("back [N or a move]", "the same backwards, as in back 5 or back line"),
    ("goto CYCLE", "go to any cycle"),
    ("last ADDRESS", "go back to the last write of this byte"),
    ("break ROUTINE or FILE:LINE", "stop in the microcode"),
    ("break line N or NAME[N]", "stop at a line of the job or of a function"),
    ("break error or trap", "stop where an APL error, or anything, is raised"),
    ("break ... if A < B", "only when that holds; join comparisons with and"),
    ("watch X", "stop when a register, cell or APL variable changes"),
    ("breakpoints, delete [N]", "list them; delete one or all"),
    ("print X, set X = V", "X is a register, half[nb+2], a name, or cycle"),
    ("memory ADDRESS", "show memory there"),
    ("apl TEXT, input TEXT", "type a statement; answer ⎕ or ⍞"),
    ("show VIEW, where, state", "print a view; the place; the cycle and a digest"),
    ("reload", "assemble the --rom source again, and start over"),
    ("quit", "leave"),
];

/// The size at which `show` makes a view.
const SHOWN: (usize, usize) = (80, 16);

type Reply = Result<String, String>;

fn parse_motion(words: &str) -> Result<Motion, String> {
    let (name, count) = words.split_once(' ').unwrap_or((words, ""));
    let counted = |count: &str| {
        expressions::number(count.trim())
            .and_then(|count| count.try_into().ok())
            .map(Motion::Words)
            .ok_or(format!("`{count}` is not a number of steps"))
    };
    match (name, count) {
        ("" | "step" | "s", "") => Ok(Motion::Words(1)),
        ("step" | "s", _) => counted(count),
        ("next" | "n", "") => Ok(Motion::Over),
        ("out" | "o", "") => Ok(Motion::Out),
        ("token" | "t", "") => Ok(Motion::Token),
        ("line" | "l", "") => Ok(Motion::Line),
        ("continue" | "c", "") => Ok(Motion::Continue),
        _ if name.starts_with(|first: char| first.is_ascii_digit() || first == '-') => counted(words),
        _ => Err(format!("`{words}` is not a command; help lists them")),
    }
}

impl Debugger<'_> {
    /// Does a command other than `quit`, and gives what it prints. A move prints nothing: [`status`](Self::status) says how it ended.
    pub fn command(&mut self, text: &str, poll: Poll) -> Reply {
        let (verb, rest) =
            text.trim().split_once(char::is_whitespace).map_or((text.trim(), ""), |(verb, rest)| (verb, rest.trim()));
        self.status = match (verb, rest) {
            ("back", _) => self.make_move(parse_motion(rest)?, Direction::Backward, poll),
            ("goto", _) => self.go_to(self.value(rest)?.try_into().map_err(|_| "a cycle is not negative")?, poll),
            ("last", _) => self.last_write(self.value(rest)?, poll),
            ("break" | "b" | "watch", _) => self.add_breakpoint(verb, rest)?,
            ("delete", _) => self.delete(rest)?,
            ("set", _) => self.set(rest)?,
            ("reload", "") => self.reload()?,
            ("memory", _) => {
                self.memory_address = if rest.is_empty() { None } else { Some(self.value(rest)?) };
                String::new()
            }
            ("apl", _) if self.wants_input() => return Err("the job is waiting for input; use input".into()),
            ("apl", _) => {
                self.type_line(rest);
                String::new()
            }
            ("input", _) => {
                self.queue_input(Some(rest));
                String::new()
            }
            ("print" | "p", _) => return self.print(rest),
            ("breakpoints", "") => {
                return Ok((1..)
                    .zip(&self.breakpoints)
                    .map(|(number, trigger)| format!("{number} {}\n", trigger.description))
                    .collect());
            }
            ("state", "") => {
                return Ok(format!("cycle {} digest {:08x}\n", self.cycle(), self.timeline.session.digest()));
            }
            ("where", "") => return Ok(format!("{}{}\n", self.activity(), self.session().backtrace())),
            ("history", "") => return Ok(format!("history takes {} bytes\n", self.timeline.history_bytes())),
            ("show", _) => return self.show(rest),
            ("help", "") => return Ok(HELP.map(|(form, meaning)| format!("{form:28}{meaning}\n")).concat()),
            _ => self.make_move(parse_motion(text.trim())?, Direction::Forward, poll),
        };
        Ok(String::new())
    }

    /// What the last command that printed nothing has to say.
    pub fn status(&self) -> &str {
        &self.status
    }

    fn value(&self, text: &str) -> Result<i64, String> {
        Expression::parse(text, self.session())?
            .value(self.session())
            .ok_or_else(|| format!("`{}` has no whole number as its value here", text.trim()))
    }

    fn print(&self, text: &str) -> Reply {
        let session = self.session();
        if let Some((apl, variable)) = session.apl().zip(expressions::variable(session, text))
            && Expression::parse(text, session).is_ok_and(|expression| expression.register(session).is_none())
        {
            return Ok(format!("{text} = {}\n", apl.summary(variable).chars().map(visible).collect::<String>()));
        }
        let value = self.value(text)?;
        Ok(format!("{text} = {value} ({value:#X})\n"))
    }

    fn reload(&mut self) -> Reply {
        self.restart()?;
        // Their words have moved.
        let mut lost = Vec::new();
        for old in std::mem::take(&mut self.breakpoints) {
            if self.command(&old.description, &mut |_| true).is_err() {
                lost.push(old.description);
            }
        }
        Ok(if lost.is_empty() { "reloaded".into() } else { format!("reloaded, without {}", lost.join(", ")) })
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

    fn show(&self, title: &str) -> Reply {
        let views = self.views();
        let titles = || views.iter().map(|view| view.title().to_lowercase()).collect::<Vec<_>>().join(", ");
        let view: &View = views
            .iter()
            .find(|view| view.title().eq_ignore_ascii_case(title))
            .ok_or_else(|| format!("the views are {}", titles()))?;
        Ok(self.panel(*view, SHOWN).text())
    }

    fn last_write(&mut self, address: i64, poll: Poll) -> String {
        let (session, now) = (self.session(), self.cycle());
        let writes = (0..=u16::MAX)
            .take(session.image().words().len())
            .filter(|&word| session.engine().word(word).is_some_and(|word| word.access == Access::Write));
        let trigger = Trigger::new(StopPoints::at(writes.collect()), Cause::WriteTo(address));
        let breakpoints = std::mem::take(&mut self.breakpoints);
        let status = self.search(Some(trigger), Direction::Backward, poll);
        self.breakpoints = breakpoints;
        self.memory_address = Some(address);
        if self.cycle() == self.timeline.first_cycle() {
            self.go_to(now, &mut |_| true);
            return format!("no microword has written {address:#X}");
        }
        if status.is_empty() { format!("this word writes {address:#X}") } else { status }
    }

    fn add_breakpoint(&mut self, verb: &str, rest: &str) -> Reply {
        let (place, guard) = rest.split_once(" if ").map_or((rest, None), |(place, guard)| (place.trim(), Some(guard)));
        let guard = guard.map(|guard| Guard::parse(guard, self.session())).transpose()?.unwrap_or_default();
        let (verb, trigger) =
            if verb == "watch" { (verb, self.watch(place)?) } else { ("break", self.breakpoint(place)?) };
        self.breakpoints.push(Trigger { description: format!("{verb} {rest}"), guard, ..trigger });
        Ok(format!("{} {verb} {rest}", self.breakpoints.len()))
    }

    fn watch(&self, what: &str) -> Result<Trigger, String> {
        let expression = Expression::parse(what, self.session())?;
        Ok(match (expression.register(self.session()), expression) {
            (Some(register), _) => {
                Trigger::new(StopPoints::every_cycle(), Cause::Change(Expression::Register(register)))
            }
            (None, Expression::Name(name)) => Trigger::new(self.steps.clone(), Cause::VariableChange(name)),
            (None, address @ Expression::Number(_)) => {
                Trigger::new(StopPoints::every_cycle(), Cause::Change(Expression::Cell(Size::Byte, address.into())))
            }
            (None, expression) => Trigger::new(StopPoints::every_cycle(), Cause::Change(expression)),
        })
    }

    fn breakpoint(&self, place: &str) -> Result<Trigger, String> {
        let map = self.session().image().source_map();
        let line_number =
            |text: &str| text.trim().parse::<usize>().map_err(|_| format!("`{text}` is not a line number"));
        let apl_line = |line| Ok(Trigger::new(self.steps.clone(), Cause::Line(line)));
        let words = match (
            place.split_once(' '),
            place.strip_suffix(']').and_then(|rest| rest.split_once('[')),
            place.rsplit_once(':'),
        ) {
            _ if place == "error" => return Ok(Trigger::new(StopPoints::at(map.entries("handler")), Cause::Error)),
            _ if place == "trap" => map.entries("handler"),
            (Some(("line", number)), ..) => return apl_line(AplLine::OfJob(line_number(number)?)),
            (_, Some((function, number)), _) => {
                return apl_line(AplLine::OfFunction(function.into(), line_number(number)?));
            }
            (.., Some((file, number))) if !file.ends_with(".mc") => {
                return apl_line(AplLine::OfJob(line_number(number)?));
            }
            (.., Some((file, number))) => {
                let first = line_number(number)?;
                let path =
                    map.files().iter().map(|own| &own.path).find(|path| std::path::Path::new(path).ends_with(file));
                let path = path.ok_or_else(|| format!("the ROM has no file {file}"))?;
                // A line whose work has gone into its neighbour's word stops there.
                (first..first.saturating_add(3))
                    .map(|number| map.words_of_line(path, number))
                    .find(|words| !words.is_empty())
                    .unwrap_or_default()
            }
            _ => map.entries(place),
        };
        if words.is_empty() {
            Err(format!("there are no microwords at `{place}`"))
        } else {
            Ok(Trigger::new(StopPoints::at(words), Cause::Arrival))
        }
    }

    fn delete(&mut self, which: &str) -> Reply {
        match which.parse::<usize>().ok().filter(|number| (1..=self.breakpoints.len()).contains(number)) {
            Some(number) => Ok(format!("deleted {}", self.breakpoints.remove(number - 1).description)),
            None if which.is_empty() => {
                Ok(format!("deleted {} breakpoints", std::mem::take(&mut self.breakpoints).len()))
            }
            None => Err(format!("there is no breakpoint {which}")),
        }
    }

    fn set(&mut self, assignment: &str) -> Reply {
        let (place, value) =
            assignment.split_once('=').or_else(|| assignment.split_once(' ')).ok_or("write set X = V")?;
        let (expression, value) = (Expression::parse(place, self.session())?, self.value(value)?);
        let register = expression.register(self.session());
        let address = match &expression {
            Expression::Cell(size, address) => address.value(self.session()).zip(Some(*size)),
            _ => None,
        };
        let engine = self.timeline.session.engine_mut();
        match (register, address) {
            (Some(number), _) => engine.registers_mut()[usize::from(number)] = value,
            (_, Some((address, size))) => {
                engine.memory_mut().write(address, size, value).map_err(|fault| fault.to_string())?
            }
            _ => return Err("only a register, or a cell such as byte[0x2000], can be set".into()),
        }
        self.timeline.note_edit();
        Ok("changed; what followed this cycle will be run anew".into())
    }
}
