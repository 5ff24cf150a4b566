//! Parses a line from right to left, which gives its steps in the order that they run.

use super::error::Mistake;
use super::steps::{Action, Step};
use super::tokens::{DYADIC, Kind, MONADIC, SCALAR_FUNCTIONS, SLASHES, SystemName, Token, tokenize};

const OUT_OF_PLACE: &str = "SYNTAX ERROR: this cannot stand before what follows it";
const NEEDS_RIGHT_ARGUMENT: &str = "SYNTAX ERROR: a value must follow this";
const NEEDS_LEFT_ARGUMENT: &str = "SYNTAX ERROR: this function needs a left argument";
const TAKES_NO_LEFT_ARGUMENT: &str = "SYNTAX ERROR: this function takes no left argument";
const NEEDS_SCALAR_FUNCTION: &str = "SYNTAX ERROR: an operator needs a dyadic scalar function";
const UNBALANCED: &str = "SYNTAX ERROR: a parenthesis or bracket has no partner";
const NOT_ASSIGNABLE: &str = "SYNTAX ERROR: only a variable can be assigned";
const READ_ONLY: &str = "SYNTAX ERROR: this system variable cannot be assigned";
const BRANCH_NOT_FIRST: &str = "SYNTAX ERROR: → must start its statement";
const TAKES_NO_AXIS: &str = "AXIS ERROR: this function takes no axis";
const NO_RESULT: &str = "VALUE ERROR: this gives no result";
const TOO_DEEP: &str = "WS FULL: parentheses and brackets are nested more than 500 deep";

/// Bounds the parser's recursion.
const MAX_DEPTH: usize = 500;

/// How a defined function is called.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Signature {
    /// 0, 1 or 2.
    pub valence: usize,
    /// How many more arguments it takes in brackets.
    pub bracketed: usize,
    /// Whether the left and the right argument are passed by reference.
    pub by_reference: [bool; 2],
    /// Whether its header names a result.
    pub has_result: bool,
}

/// What a name is, where a statement is compiled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    /// A variable, or nothing yet.
    Variable,
    /// A label.
    Label,
    /// A defined function.
    Function(Signature),
}

/// What becomes of a line's last value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Context {
    /// It is displayed, unless it was assigned.
    Statement,
    /// It is left on the stack, as `⍎` and `⎕` need.
    Value,
}

/// The steps of each statement in `line`. A mistake becomes a step that fails when it is reached.
pub fn parse(line: &str, class_of: &dyn Fn(&str) -> Class, context: Context) -> Vec<Vec<Step>> {
    let tokens = match tokenize(line) {
        Ok(tokens) => tokens,
        Err(Mistake { message, column }) => return vec![vec![Step { action: Action::Fail(message), column }]],
    };
    let statements: Vec<_> = tokens.split(|token| token.kind == Kind::Glyph('⋄')).collect();
    let parse_one = |(at, tokens)| {
        let context = if at + 1 == statements.len() { context } else { Context::Statement };
        Parser::new(tokens, class_of, context).statement()
    };
    statements.iter().copied().enumerate().map(parse_one).collect()
}

struct Parser<'a> {
    tokens: &'a [Token],
    /// For each `]`, where its `[` is.
    openers: Vec<Option<usize>>,
    /// How many tokens are still to be read. The next is the last of them.
    unread: usize,
    class_of: &'a dyn Fn(&str) -> Class,
    context: Context,
    depth: usize,
    /// Whether a value to be displayed beside this one has been parsed.
    is_side_by_side: bool,
    steps: Vec<Step>,
}

/// What an expression is, as far as its consumer cares.
#[derive(Clone, Copy, PartialEq)]
enum ExpressionKind {
    /// A variable alone, which the step at this index reads.
    Variable(usize),
    Assignment,
    Execute,
    /// A call of a function that has no result.
    NoResult,
    Other,
}

type Parsed<T> = Result<T, Mistake>;

impl<'a> Parser<'a> {
    fn new(tokens: &'a [Token], class_of: &'a dyn Fn(&str) -> Class, context: Context) -> Self {
        let mut open = Vec::new();
        let mut openers = vec![None; tokens.len()];
        for (at, token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Glyph('[') => open.push(at),
                Kind::Glyph(']') => openers[at] = open.pop(),
                _ => {}
            }
        }
        Self {
            tokens,
            openers,
            unread: tokens.len(),
            class_of,
            context,
            depth: 0,
            is_side_by_side: false,
            steps: Vec::new(),
        }
    }

    fn statement(mut self) -> Vec<Step> {
        // The steps so far still run, as they would where APL is scanned while it runs.
        if let Err(Mistake { message, column }) = self.whole_statement() {
            self.steps.push(Step { action: Action::Fail(message), column });
        }
        self.steps
    }

    fn whole_statement(&mut self) -> Parsed<()> {
        let is_statement = self.context == Context::Statement;
        let mut parsed = ExpressionKind::NoResult;
        let mut values = 0;
        while self.unread > usize::from(self.next_is('→')) && (values == 0 || self.eat(';')) {
            parsed = self.expression()?;
            values += 1;
            self.is_side_by_side = true;
        }
        let column = self.tokens.first().map_or(0, |token| token.column);
        let ending = match (self.unread, values, parsed) {
            (1, 0, _) if self.next_is('→') => Action::Escape,
            (1, 1, _) if self.next_is('→') && is_statement => Action::Branch,
            (1.., ..) => return Err(self.mistake(if self.next_is('→') { BRANCH_NOT_FIRST } else { UNBALANCED })),
            (_, 1, _) if !is_statement && parsed != ExpressionKind::NoResult => return Ok(()),
            _ if !is_statement => Action::Fail(NO_RESULT),
            (_, 2.., _) => Action::DisplayTogether(values),
            (.., ExpressionKind::NoResult) => return Ok(()),
            (.., ExpressionKind::Assignment) => Action::Discard,
            (.., ExpressionKind::Execute) => {
                self.steps.pop();
                Action::ExecuteStatement
            }
            _ => Action::Display,
        };
        self.emit(ending, column);
        Ok(())
    }

    fn next(&self) -> Option<&'a Kind> {
        self.tokens[..self.unread].last().map(|token| &token.kind)
    }

    fn next_is(&self, glyph: char) -> bool {
        self.next() == Some(&Kind::Glyph(glyph))
    }

    fn eat(&mut self, glyph: char) -> bool {
        let found = self.next_is(glyph);
        self.unread -= usize::from(found);
        found
    }

    /// The column of the next token, or of the first if there are no more.
    fn column(&self) -> usize {
        self.tokens.get(self.unread.saturating_sub(1)).map_or(0, |token| token.column)
    }

    fn mistake(&self, message: &'static str) -> Mistake {
        Mistake { message, column: self.column() }
    }

    fn emit(&mut self, action: Action, column: usize) {
        self.steps.push(Step { action, column });
    }

    fn signature(&self, name: &str) -> Option<Signature> {
        if let Class::Function(signature) = (self.class_of)(name) { Some(signature) } else { None }
    }

    /// Whether the first `count` tokens end with a value, and not with a function or punctuation.
    fn ends_in_value(&self, mut count: usize) -> bool {
        while let Some(opener) = count.checked_sub(1).and_then(|last| self.openers[last]) {
            count = opener;
        }
        match self.tokens[..count].last().map(|token| &token.kind) {
            Some(Kind::Numbers(_) | Kind::Text(_) | Kind::Glyph(')')) => true,
            Some(Kind::Name(name)) => self.signature(name).is_none_or(|signature| signature.valence == 0),
            Some(Kind::System(name)) => name.valence() == 0,
            _ => false,
        }
    }

    fn expression(&mut self) -> Parsed<ExpressionKind> {
        let mut parsed = self.operand()?;
        while !matches!(self.next(), None | Some(Kind::Glyph('(' | '[' | ';' | '→'))) {
            if self.ends_in_value(self.unread) {
                // If it is a name with no value, that is the better thing to say.
                let mistake = self.mistake(OUT_OF_PLACE);
                self.operand()?;
                return Err(mistake);
            }
            parsed = if self.eat('←') { self.assignment()? } else { self.application(parsed)? };
        }
        Ok(parsed)
    }

    fn nested(&mut self) -> Parsed<ExpressionKind> {
        if self.depth == MAX_DEPTH {
            return Err(self.mistake(TOO_DEEP));
        }
        self.depth += 1;
        let parsed = self.expression();
        self.depth -= 1;
        parsed
    }

    /// What stands in a pair of brackets: how many parts, and whether any is left out.
    fn bracketed(&mut self) -> Parsed<(usize, bool)> {
        let closer = self.mistake(UNBALANCED);
        let mut parts = 0;
        let mut any_elided = false;
        self.unread -= 1;
        while parts == 0 || self.eat(';') {
            if self.next_is(';') || self.next_is('[') {
                self.emit(Action::Elided, self.column());
                any_elided = true;
            } else {
                self.nested()?;
            }
            parts += 1;
        }
        if self.eat('[') { Ok((parts, any_elided)) } else { Err(closer) }
    }

    fn operand(&mut self) -> Parsed<ExpressionKind> {
        let mut indexings = Vec::new();
        while self.next_is(']') {
            let (subscripts, any_elided) = self.bracketed()?;
            indexings.push(Step {
                action: Action::Index { subscripts, any_elided },
                column: self.tokens[self.unread].column,
            });
        }
        let parsed = self.primary(indexings.is_empty())?;
        if indexings.is_empty() {
            return Ok(parsed);
        }
        self.steps.extend(indexings.into_iter().rev());
        Ok(ExpressionKind::Other)
    }

    fn primary(&mut self, may_give_nothing: bool) -> Parsed<ExpressionKind> {
        let column = self.column();
        let Some(kind) = self.next().filter(|_| self.ends_in_value(self.unread)) else {
            return Err(self.mistake(if matches!(self.next(), None | Some(Kind::Glyph('(' | '['))) {
                UNBALANCED
            } else {
                NEEDS_RIGHT_ARGUMENT
            }));
        };
        self.unread -= 1;
        match kind {
            Kind::Numbers(numbers) => self.emit(Action::Numbers(numbers.clone()), column),
            Kind::Text(text) => self.emit(Action::Text(text.clone()), column),
            Kind::System(name) => self.emit(Action::System(*name), column),
            Kind::Name(name) => {
                if let Some(signature) = self.signature(name) {
                    let is_last = may_give_nothing && self.steps.is_empty();
                    return self.call(name, signature, column, is_last);
                }
                self.emit(Action::Variable(name.clone()), column);
                return Ok(ExpressionKind::Variable(self.steps.len() - 1));
            }
            Kind::Glyph(_) => {
                self.nested()?;
                if !self.eat('(') {
                    return Err(Mistake {
                        message: if self.next_is('→') { BRANCH_NOT_FIRST } else { UNBALANCED },
                        column,
                    });
                }
            }
        }
        Ok(ExpressionKind::Other)
    }

    /// A function with no result may only be the last thing that a statement does.
    fn call(&mut self, name: &str, signature: Signature, column: usize, is_last: bool) -> Parsed<ExpressionKind> {
        let Signature { valence, bracketed, has_result, .. } = signature;
        self.emit(Action::Call { name: name.into(), arguments: valence + bracketed, has_result }, column);
        let ends_statement = is_last && !self.is_side_by_side && self.unread == 0 && self.depth == 0;
        if has_result {
            Ok(ExpressionKind::Other)
        } else if ends_statement {
            Ok(ExpressionKind::NoResult)
        } else {
            Err(Mistake { message: NO_RESULT, column })
        }
    }

    fn assignment(&mut self) -> Parsed<ExpressionKind> {
        let indexing = if self.next_is(']') { Some(self.bracketed()?) } else { None };
        let action = match (self.next(), indexing) {
            (Some(Kind::Name(name)), _) if (self.class_of)(name) != Class::Variable => {
                return Err(self.mistake(NOT_ASSIGNABLE));
            }
            (Some(Kind::Name(name)), None) => Action::Assign(name.clone()),
            (Some(Kind::Name(name)), Some((subscripts, any_elided))) => {
                Action::AssignIndexed { name: name.clone(), subscripts, any_elided }
            }
            (Some(&Kind::System(name)), None)
                if name.is_setting() || matches!(name, SystemName::Quad | SystemName::QuoteQuad) =>
            {
                Action::AssignSystem(name)
            }
            (Some(Kind::System(_)), None) => return Err(self.mistake(READ_ONLY)),
            _ => return Err(self.mistake(NOT_ASSIGNABLE)),
        };
        self.emit(action, self.column());
        self.unread -= 1;
        Ok(ExpressionKind::Assignment)
    }

    /// A function, with whatever is in brackets after it and whatever argument stands before it.
    fn application(&mut self, right: ExpressionKind) -> Parsed<ExpressionKind> {
        let (parts, any_elided) = if self.next_is(']') { self.bracketed()? } else { (0, false) };
        let mistake = self.mistake(OUT_OF_PLACE);
        let column = self.column();
        let kind = self.next();
        self.unread = self.unread.saturating_sub(1);

        let action = match kind {
            _ if any_elided => return Err(mistake),
            Some(Kind::Name(name)) => match self.signature(name).filter(|signature| signature.bracketed == parts) {
                Some(signature) => return self.defined_function(name, signature, right, column),
                None => return Err(mistake),
            },
            Some(&Kind::System(name)) if name.valence() == 2 && !self.ends_in_value(self.unread) => {
                return Err(Mistake { message: NEEDS_LEFT_ARGUMENT, column });
            }
            Some(&Kind::System(name)) if parts == 0 => Action::System(name),
            Some(&Kind::Glyph(glyph)) if parts <= 1 && !")]←.∘:([;→".contains(glyph) => {
                self.primitive(glyph, parts == 1).map_err(|message| Mistake { message, column })?
            }
            _ => return Err(mistake),
        };
        let is_execute = matches!(action, Action::Monadic { glyph: '⍎', .. });
        if matches!(action, Action::Dyadic { .. } | Action::Product { .. })
            || matches!(action, Action::System(name) if name.valence() == 2)
        {
            self.operand()?;
        }
        self.emit(action, column);
        Ok(if is_execute { ExpressionKind::Execute } else { ExpressionKind::Other })
    }

    fn primitive(&mut self, glyph: char, has_axis: bool) -> Result<Action, &'static str> {
        let is_dyadic = self.ends_in_value(self.unread);
        if self.eat('.') {
            let first = if self.eat('∘') { '∘' } else { self.scalar_function()? };
            return if !SCALAR_FUNCTIONS.contains(glyph) {
                Err(NEEDS_SCALAR_FUNCTION)
            } else if has_axis {
                Err(TAKES_NO_AXIS)
            } else if !self.ends_in_value(self.unread) {
                Err(NEEDS_LEFT_ARGUMENT)
            } else {
                Ok(Action::Product { first, second: glyph })
            };
        }
        if SLASHES.contains(glyph) && !is_dyadic && self.unread > 0 {
            return Ok(Action::Fold { function: self.scalar_function()?, slash: glyph, has_axis });
        }
        let takes_axis = "⌽⊖".contains(glyph) || (is_dyadic && (glyph == ',' || SLASHES.contains(glyph)));
        if is_dyadic && !DYADIC.contains(glyph) {
            Err(TAKES_NO_LEFT_ARGUMENT)
        } else if !is_dyadic && !MONADIC.contains(glyph) {
            Err(NEEDS_LEFT_ARGUMENT)
        } else if has_axis && !takes_axis {
            Err(TAKES_NO_AXIS)
        } else if is_dyadic {
            Ok(Action::Dyadic { glyph, has_axis })
        } else {
            Ok(Action::Monadic { glyph, has_axis })
        }
    }

    fn scalar_function(&mut self) -> Result<char, &'static str> {
        match self.next() {
            Some(&Kind::Glyph(glyph)) if SCALAR_FUNCTIONS.contains(glyph) => {
                self.unread -= 1;
                Ok(glyph)
            }
            _ => Err(NEEDS_SCALAR_FUNCTION),
        }
    }

    fn defined_function(
        &mut self,
        name: &str,
        signature: Signature,
        right: ExpressionKind,
        column: usize,
    ) -> Parsed<ExpressionKind> {
        let mut left = ExpressionKind::Other;
        if signature.valence == 2 {
            if !self.ends_in_value(self.unread) {
                return Err(Mistake { message: NEEDS_LEFT_ARGUMENT, column });
            }
            left = self.operand()?;
        }
        for (argument, by_reference) in [left, right].into_iter().zip(signature.by_reference) {
            if by_reference
                && let ExpressionKind::Variable(at) = argument
                && let Action::Variable(name) = &self.steps[at].action
                && (self.class_of)(name) == Class::Variable
            {
                self.steps[at].action = Action::Reference(name.clone());
            }
        }
        self.call(name, signature, column, true)
    }
}
