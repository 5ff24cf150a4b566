//! Lowers `spell`. Each piece goes out on a port that only a host's dry run has.

use super::builder::Builder;
use super::expressions::counted;
use crate::description::Piece;
use crate::diagnostic::{Result, Span};
use crate::flow::{Operation, Step, Value};
use crate::syntax::tree::{Expression, Name};
use crate::word::Access;

const HOLES: &str = "`{}` takes a number in decimal, `{x}` in hexadecimal and `{o}` in octal, and `{s}` a string";

impl<'a> Builder<'_, 'a> {
    pub fn spell(&mut self, template: &Name, values: &'a [Expression], span: Span) -> Result<()> {
        let values = self.all_values(values)?;
        let mut stretches = template.text.split('{');
        self.send_phrase(stretches.next().unwrap_or_default(), span);
        let holes: Vec<_> = stretches.collect();
        if holes.len() != values.len() {
            let message = format!("this has {} for {}", counted(holes.len(), "hole"), counted(values.len(), "value"));
            return Err(template.span.problem(message, HOLES));
        }
        for (stretch, value) in holes.into_iter().zip(values) {
            let (piece, phrase) = match stretch.split_once('}') {
                Some(("", phrase)) => (Piece::Decimal, phrase),
                Some(("x", phrase)) => (Piece::Hexadecimal, phrase),
                Some(("o", phrase)) => (Piece::Octal, phrase),
                Some(("s", phrase)) => (Piece::Text, phrase),
                _ => return Err(template.span.problem("this has an unknown kind of hole", HOLES)),
            };
            self.send(piece, value, span);
            self.send_phrase(phrase, span);
        }
        Ok(())
    }

    fn send_phrase(&mut self, phrase: &str, span: Span) {
        if !phrase.is_empty() {
            self.send(Piece::Phrase, Value::Constant(self.program.phrases.len() as i64), span);
            self.program.phrases.push(phrase.into());
        }
    }

    fn send(&mut self, piece: Piece, value: Value, span: Span) {
        let site = self.site(span);
        self.program.spelling_sites.insert(site);
        let step = Step { access: Access::Output, c: value, ..Step::pass(Value::Constant(piece.port()), site) };
        self.emit(Operation::Step(step));
    }
}
