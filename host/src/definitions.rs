//! Gathers the lines between two `∇` into a function, for the machines that have a compiler.

use aplm_translator::syntax::{Function, Header, Mistake, split_line_number};
use aplm_translator::{Part, parts, standard_spelling};

use crate::AplError;
use crate::apl_error::Place;
use crate::job::Line;

const NOT_CLOSED: &str = "DEFN ERROR: this definition has no closing ∇";
const NOT_OPEN: &str = "DEFN ERROR: there is no definition to close";
const NAME_IN_USE: &str = "DEFN ERROR: a variable has this name";

/// A function, and the lines that it came from.
#[derive(Clone, Default)]
pub struct Source {
    pub function: Function,
    pub header: Line,
    pub lines: Vec<Line>,
}

impl Source {
    /// A line that is run at once.
    pub fn immediate(line: &Line) -> Self {
        Self {
            function: Function::unnamed([&*standard_spelling(&line.text)]),
            header: line.clone(),
            lines: vec![line.clone()],
        }
    }

    /// A column of line `number`, from 1. What is outside the lines is blamed on the header.
    pub fn place(&self, number: usize, column: usize) -> Place {
        let (line, name) = (number.checked_sub(1).and_then(|at| self.lines.get(at)), &self.function.header.name);
        let within = (line.is_some() && !name.is_empty()).then(|| format!("{name}[{number}]"));
        Place { line: line.unwrap_or(&self.header).clone(), column, within }
    }
}

/// What a line of the job turned out to be.
pub enum Taken {
    Nothing,
    Statement(Source),
    /// The end of this definition.
    Function(Source),
}

#[derive(Clone, Default)]
pub enum Definitions {
    #[default]
    Closed,
    Open(Box<Source>),
    /// In a definition that has had an error.
    Discarding,
}

impl Definitions {
    pub fn take(&mut self, line: &Line, is_variable: impl Fn(&str) -> bool) -> Result<Taken, AplError> {
        let error = |mistake: Mistake| AplError::on_line(mistake.message, line, mistake.column);
        let spelled = standard_spelling(&line.text);
        let (number, text) = if matches!(self, Self::Closed) { (None, spelled) } else { split_line_number(&spelled) };
        let (text, closes) = without_closing_del(&text);
        let (is_blank, opens) = (text.trim().is_empty(), text.trim_start().starts_with('∇'));
        let source = match std::mem::replace(self, if closes { Self::Closed } else { Self::Discarding }) {
            Self::Discarding => return Ok(Taken::Nothing),
            Self::Open(source) if opens => return Err(AplError::on_line(NOT_CLOSED, &source.header, 0)),
            Self::Open(source) if is_blank && (closes || number.is_none()) => *source,
            Self::Open(mut source) => {
                source.function.add_line(&text).map_err(error)?;
                source.lines.push(line.clone());
                *source
            }
            Self::Closed => {
                *self = Self::Closed;
                if !opens {
                    return match (is_blank, closes) {
                        (true, true) => Err(AplError::on_line(NOT_OPEN, line, 0)),
                        (true, false) => Ok(Taken::Nothing),
                        _ if text.trim_start().starts_with('⍝') => Ok(Taken::Nothing),
                        _ => Ok(Taken::Statement(Source::immediate(line))),
                    };
                }
                let header = Header::parse(&text.replacen('∇', " ", 1)).map_err(error)?;
                if is_variable(&header.name) {
                    return Err(AplError::on_line(NAME_IN_USE, line, 0));
                }
                Source {
                    function: Function { header, statements: Vec::new() },
                    header: line.clone(),
                    lines: Vec::new(),
                }
            }
        };
        if closes {
            return Ok(Taken::Function(source));
        }
        *self = Self::Open(source.into());
        Ok(Taken::Nothing)
    }

    pub fn end_job(&mut self) -> Result<(), AplError> {
        match std::mem::take(self) {
            Self::Open(source) => Err(AplError::on_line(NOT_CLOSED, &source.header, 0)),
            _ => Ok(()),
        }
    }
}

/// `text` up to a `∇` that ends its code, and whether there is one.
fn without_closing_del(text: &str) -> (String, bool) {
    let code = parts(text).take_while(|&part| part != ('⍝', Part::Code)).enumerate();
    match code.filter(|(_, (character, _))| *character != ' ').last() {
        Some((column, ('∇', Part::Code))) => (text.chars().take(column).collect(), true),
        _ => (text.into(), false),
    }
}
