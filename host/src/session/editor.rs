//! The `∇` editor.

use std::collections::BTreeMap;
use std::fmt;

use aplm_translator::syntax::is_name;
use aplm_translator::{Part, parts, standard_spelling};

use super::{Session, Task};
use crate::driver::{NAME_IN_USE, NOT_IN_DIALECT};
use crate::inspect::{Object, Scope};
use crate::source::{Source, parse_header};
use crate::{AplError, Line};

const NOT_CLOSED: &str = "DEFN ERROR: this definition has no closing ∇";
const NOT_OPEN: &str = "DEFN ERROR: there is no definition to close";
const NO_SUCH_FUNCTION: &str = "DEFN ERROR: there is no such function to edit";
const NO_SUCH_LINE: &str = "DEFN ERROR: the function has no such line";
const BAD_REQUEST: &str = "DEFN ERROR: in brackets go a line number, ⎕ to list, or ∆ and a number to delete";

/// A line number, in ten-thousandths.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Number(u64);

const ONE: u64 = 10_000;

impl Number {
    fn parse(text: &str) -> Option<Self> {
        let (whole, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
        let digits = format!("{whole}{fraction:0<4}");
        let is_number = !text.trim().is_empty()
            && fraction.len() <= 4
            && whole.len() < 9
            && digits.bytes().all(|digit| digit.is_ascii_digit());
        digits.parse().ok().filter(|_| is_number).map(Self)
    }

    /// One more in its last place.
    fn following(self) -> Self {
        Self(self.0 + [ONE, 1000, 100, 10].into_iter().find(|&place| self.0.is_multiple_of(place)).unwrap_or(1))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = format!("{}.{:04}", self.0 / ONE, self.0 % ONE);
        formatter.pad(&format!("[{}]", digits.trim_end_matches('0').trim_end_matches('.')))
    }
}

#[derive(Clone)]
pub struct Editor {
    opened_at: Line,
    header: Line,
    lines: BTreeMap<Number, Line>,
    next: Number,
}

fn with_text(line: &Line, text: &str) -> Line {
    Line { text: text.into(), ..line.clone() }
}

/// `text` up to a `∇` that ends its code, and whether there is one.
fn without_closing_del(text: &str) -> (String, bool) {
    let code = parts(text).take_while(|&part| part != ('⍝', Part::Code)).enumerate();
    match code.filter(|(_, (character, _))| !character.is_whitespace()).last() {
        Some((column, ('∇', Part::Code))) => (text.chars().take(column).collect(), true),
        _ => (text.into(), false),
    }
}

impl Editor {
    pub fn prompt(&self) -> String {
        format!("{} ", self.next)
    }

    pub fn unclosed(&self) -> AplError {
        AplError::on_line(NOT_CLOSED, &self.opened_at, 0)
    }

    fn source(&self) -> Result<Source, AplError> {
        Source::new(self.header.clone(), self.lines.values().cloned().collect())
    }

    fn listing(&self, numbers: std::ops::RangeInclusive<Number>) -> String {
        let lines: String = self
            .lines
            .range(numbers.clone())
            .map(|(number, line)| format!("{number:5} {}\n", line.text.trim()))
            .collect();
        let header = self.header.text.trim().trim_start_matches('∇').trim_start();
        if numbers.start().0 == 0 { format!("    ∇ {header}\n{lines}    ∇\n") } else { lines }
    }

    /// Does what stands in brackets.
    fn request(&mut self, request: &str, printed: &mut String) -> Result<(), &'static str> {
        let number = |text| Number::parse(text).ok_or(BAD_REQUEST);
        match (request.split_once('⎕'), request.trim().strip_prefix(['∆', '~'])) {
            (Some((only, "")), _) if !only.is_empty() => {
                self.next = number(only)?;
                *printed += &self.listing(self.next..=self.next);
            }
            (Some(("", from)), _) => {
                *printed += &self.listing(if from.is_empty() { Number(0) } else { number(from)? }..=Number(u64::MAX))
            }
            (_, Some(deleted)) => drop(self.lines.remove(&number(deleted)?).ok_or(NO_SUCH_LINE)?),
            _ => {
                self.next = number(request)?;
                // A listing shows an empty line as its number alone.
                if self.next.0 != 0 && self.lines.last_key_value().is_none_or(|(&last, _)| last < self.next) {
                    self.lines.insert(self.next, with_text(&self.opened_at, ""));
                }
            }
        }
        Ok(())
    }

    /// A line that would repeat a label is refused, and the rest are kept.
    fn put(&mut self, line: Line) -> Result<(), AplError> {
        let needs_check = line.text.contains(':');
        let replaced = self.lines.insert(self.next, line);
        if let Some(Err(error)) = needs_check.then(|| self.source()) {
            self.lines.remove(&self.next);
            self.lines.extend(replaced.map(|old| (self.next, old)));
            return Err(error);
        }
        self.next = self.next.following();
        Ok(())
    }
}

impl Session {
    /// Takes a line that starts with `∇`, or any line while a definition is open.
    pub(super) fn edit(&mut self, line: &Line) -> Result<(), AplError> {
        let (mut text, closes) = without_closing_del(&line.text);
        match (&self.desk.editor, text.trim_start().starts_with('∇')) {
            (None, false) => return Err(AplError::on_line(NOT_OPEN, line, 0)),
            (None, true) => text = self.open(&with_text(line, text.trim()))?,
            (Some(_), true) if self.options.is_interactive => {
                return Err(AplError::on_line("DEFN ERROR: close this definition with ∇ first", line, 0));
            }
            (Some(editor), true) => {
                // In a job the ∇ has been forgotten, and this line starts the next function.
                self.desk.events.push_back(super::Event::Error(editor.unclosed()));
                self.desk.editor = None;
                return self.edit(line);
            }
            (Some(_), false) => {}
        }
        self.take_edit(line, &text)?;
        if let Some(editor) = self.desk.editor.as_ref().filter(|_| closes) {
            self.desk.tasks.push_back(Task::Define(editor.source()?.into()));
            self.desk.editor = None;
        }
        Ok(())
    }

    /// A header starts a new function, and a name alone opens the one that has it. Gives what follows the name.
    fn open(&mut self, line: &Line) -> Result<String, AplError> {
        let spelled = standard_spelling(&line.text);
        let code = spelled[3..].split('⍝').next().unwrap_or_default();
        let (name, is_edit) = code
            .split_once('[')
            .map_or((code.trim(), false), |(name, rest)| (name.trim(), !rest.starts_with(char::is_alphabetic)));
        let existing =
            self.objects(Scope::Visible).into_iter().find(|(own, _)| own == name && (is_edit || !code.contains('[')));
        let (header, lines) = match existing {
            Some((_, Object::Function(source))) => (source.header.clone(), source.lines.clone()),
            _ if is_edit && is_name(name) => return Err(AplError::on_line(NO_SUCH_FUNCTION, line, 0)),
            _ => (self.checked_header(line.clone())?, Vec::new()),
        };
        let next = Number((lines.len() as u64 + 1) * ONE);
        let lines = (1..).map(|number| Number(number * ONE)).zip(lines).collect();
        self.desk.editor = Some(Editor { opened_at: line.clone(), header, lines, next });
        Ok(line.text.find('[').filter(|_| is_edit).map(|start| line.text[start..].into()).unwrap_or_default())
    }

    fn checked_header(&self, line: Line) -> Result<Line, AplError> {
        let header = parse_header(&line)?;
        let is_variable =
            |(name, object): &(String, Object)| *name == header.name && !matches!(object, Object::Function(_));
        match (self.driver.allows(&header), self.objects(Scope::Visible).iter().any(is_variable)) {
            (false, _) => Err(AplError::on_line(NOT_IN_DIALECT, &line, 0)),
            (_, true) => Err(AplError::on_line(NAME_IN_USE, &line, 0)),
            _ => Ok(line),
        }
    }

    fn take_edit(&mut self, line: &Line, text: &str) -> Result<(), AplError> {
        let mut rest = text.trim();
        while let (Some((request, after)), Some(editor)) =
            (rest.strip_prefix('[').and_then(|rest| rest.split_once(']')), &mut self.desk.editor)
        {
            editor
                .request(standard_spelling(request).trim(), &mut self.link.printed)
                .map_err(|message| AplError::on_line(message, line, 0))?;
            rest = after.trim_start();
        }
        let is_header = self.desk.editor.as_ref().is_some_and(|editor| editor.next.0 == 0);
        let header = (is_header && !rest.is_empty())
            .then(|| self.checked_header(with_text(line, &format!("∇{}", rest.trim_start_matches('∇')))))
            .transpose()?;
        match (&mut self.desk.editor, header) {
            (Some(editor), Some(header)) => (editor.header, editor.next) = (header, Number(ONE)),
            (Some(editor), None) if !rest.is_empty() => editor.put(with_text(line, rest))?,
            _ => {}
        }
        Ok(())
    }
}
