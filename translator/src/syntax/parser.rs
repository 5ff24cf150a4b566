//! Parses a line from right to left, which gives its steps in the order that they run.

use super::declarations::{Declarations, Valence};
use super::error::Mistake;
use super::steps::{Action, Step};
use super::tokens::{DYADIC, Kind, MONADIC, SCALAR_FUNCTIONS, SLASHES, SystemName, Token, tokenize};

const OUT_OF_PLACE: &str = "SYNTAX ERROR: this cannot stand before what follows it";
const NEEDS_RIGHT_ARGUMENT: &str = "SYNTAX ERROR: a value must follow this";
const NEEDS_LEFT_ARGUMENT: &str = "SYNTAX ERROR: this function needs a left argument";
const TAKES_NO_LEFT_ARGUMENT: &str = "SYNTAX ERROR: this function takes no left argument";
const NEEDS_SCALAR_FUNCTION: &str = "SYNTAX ERROR: an operator needs a dyadic scalar function";
const NEEDS_DYADIC_FUNCTION: &str = "SYNTAX ERROR: ⍨ needs a dyadic function";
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
pub fn parse(
    line: &str,
    class_of: &dyn Fn(&str) -> Class,
    declarations: &Declarations,
    context: Context,
) -> Vec<Vec<Step>> {
    let tokens = match tokenize(line, &|spelling| declarations.has(spelling)) {
        Ok(tokens) => tokens,
        Err(Mistake { message, column }) => return vec![vec![Step { action: Action::Fail(message), column }]],
    };
    let statements: Vec<_> = tokens.split(|token| token.kind == Kind::Glyph('⋄')).collect();
    let parse_one = |(at, tokens)| {
        let context = if at + 1 == statements.len() { context } else { Context::Statement };
        Parser::new(tokens, class_of, declarations, context).statement()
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
    declarations: &'a Declarations,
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

/// What is written after a function.
#[derive(Clone, Copy)]
struct Form {
    has_axis: bool,
    is_commuted: bool,
}

/// In place of what `bracketed` gives.
const NO_BRACKETS: (usize, bool) = (0, false);

type Parsed<T> = Result<T, Mistake>;

impl<'a> Parser<'a> {
    fn new(
        tokens: &'a [Token],
        class_of: &'a dyn Fn(&str) -> Class,
        declarations: &'a Declarations,
        context: Context,
    ) -> Self {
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
            declarations,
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
            Some(Kind::Numbers(_) | Kind::Text(_) | Kind::String(_) | Kind::Glyph(')')) => true,
            Some(Kind::Declared(spelling)) => self.declarations.find(spelling, Valence::Niladic).is_some(),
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
            Kind::String(text) => {
                self.emit(Action::Text(text.clone()), column);
                if text.chars().count() == 1 {
                    self.emit(Action::Monadic { glyph: ',', has_axis: false }, column);
                }
            }
            Kind::System(name) => self.emit(Action::System(*name), column),
            Kind::Declared(spelling) => {
                let action = self.declared(spelling, Valence::Niladic, false);
                self.emit(action.map_err(|message| Mistake { message, column })?, column);
            }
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
        let pairs = if indexing.is_some() { self.parentheses_around_name() } else { 0 };
        self.unread -= pairs;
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
            (Some(Kind::Declared(spelling)), None) if self.ends_in_value(self.unread) => {
                self.declared(spelling, Valence::Assigned, false).map_err(|message| self.mistake(message))?
            }
            _ => return Err(self.mistake(NOT_ASSIGNABLE)),
        };
        self.emit(action, self.column());
        self.unread -= 1 + pairs;
        Ok(ExpressionKind::Assignment)
    }

    /// How many pairs there are, if the next tokens are only those and a name.
    fn parentheses_around_name(&self) -> usize {
        let kinds = || self.tokens[..self.unread].iter().rev().map(|token| &token.kind);
        let pairs = kinds().take_while(|&kind| *kind == Kind::Glyph(')')).count();
        let openers = kinds().skip(pairs + 1).take_while(|&kind| *kind == Kind::Glyph('(')).count();
        if matches!(kinds().nth(pairs), Some(Kind::Name(_))) && openers >= pairs { pairs } else { 0 }
    }

    /// A function, with whatever `⍨` and brackets come after it and whatever argument stands before it.
    fn application(&mut self, right: ExpressionKind) -> Parsed<ExpressionKind> {
        let mut brackets = if self.next_is(']') { self.bracketed()? } else { NO_BRACKETS };
        let mut commutes = 0;
        while self.eat('⍨') {
            commutes += 1;
        }
        if commutes > 0 && self.ends_in_value(self.unread) {
            return Err(Mistake { message: TAKES_NO_LEFT_ARGUMENT, column: self.tokens[self.unread].column });
        }
        if commutes > 0 && brackets == NO_BRACKETS && self.next_is(']') {
            brackets = self.bracketed()?;
        }
        let (parts, any_elided) = brackets;
        let column = self.column();
        let at_function = |message| Mistake { message, column };
        let kind = self.next();
        self.unread = self.unread.saturating_sub(1);

        let form = Form { has_axis: parts == 1, is_commuted: commutes > 0 };
        let action = match kind {
            _ if any_elided => Err(OUT_OF_PLACE),
            Some(Kind::Name(name)) => {
                let signature = self.signature(name).filter(|signature| signature.bracketed == parts);
                let signature = signature.ok_or(at_function(OUT_OF_PLACE))?;
                if commutes == 0 {
                    return self.defined_function(name, signature, right, column);
                } else if signature.valence != 2 || parts != 0 {
                    return Err(at_function(NEEDS_DYADIC_FUNCTION));
                }
                self.commuted_arguments(commutes, false, column)?;
                return self.call(name, signature, column, true);
            }
            _ if parts > 1 => Err(OUT_OF_PLACE),
            Some(&Kind::System(name)) => self.system_function(name, form),
            Some(Kind::Declared(spelling)) => self.declared(spelling, self.valence(form), form.has_axis),
            Some(&Kind::Glyph(glyph)) if !")]←.∘:([;→⍨".contains(glyph) => self.primitive(glyph, form),
            _ => Err(if form.is_commuted { NEEDS_DYADIC_FUNCTION } else { OUT_OF_PLACE }),
        };
        let action = action.map_err(at_function)?;
        if form.is_commuted {
            self.commuted_arguments(commutes, form.has_axis, column)?;
        } else if action.takes() == 2 + parts {
            self.operand()?;
        }
        let action = self.expanded(action, column);
        let is_execute = matches!(action, Action::Monadic { glyph: '⍎', .. });
        self.emit(action, column);
        Ok(if is_execute { ExpressionKind::Execute } else { ExpressionKind::Other })
    }

    /// The last step of `action`. `A ⎕EA B` is an attempt at B, and then `⍎A`.
    fn expanded(&mut self, action: Action, column: usize) -> Action {
        if !matches!(&action, Action::Declared { row, .. } if row.routine == "ALTERNATE") {
            return action;
        }
        self.emit(Action::Swap { has_axis: false }, column);
        self.emit(Action::Attempt, column);
        Action::Monadic { glyph: '⍎', has_axis: false }
    }

    fn commuted_arguments(&mut self, commutes: usize, has_axis: bool, column: usize) -> Parsed<()> {
        if !self.ends_in_value(self.unread) {
            self.emit(Action::Duplicate { has_axis }, column);
            return Ok(());
        }
        self.operand()?;
        if commutes % 2 == 1 {
            self.emit(Action::Swap { has_axis }, column);
        }
        Ok(())
    }

    /// That of the function which has just been read.
    fn valence(&self, form: Form) -> Valence {
        if form.is_commuted || self.ends_in_value(self.unread) { Valence::Dyadic } else { Valence::Monadic }
    }

    fn declared(&self, spelling: &str, valence: Valence, has_axis: bool) -> Result<Action, &'static str> {
        match self.declarations.find(spelling, valence) {
            Some(row) if row.takes_axis || !has_axis => Ok(Action::Declared { row: row.clone(), has_axis }),
            Some(_) => Err(TAKES_NO_AXIS),
            None => Err(match valence {
                Valence::Niladic => NEEDS_RIGHT_ARGUMENT,
                Valence::Monadic => NEEDS_LEFT_ARGUMENT,
                Valence::Dyadic => TAKES_NO_LEFT_ARGUMENT,
                Valence::Assigned => READ_ONLY,
            }),
        }
    }

    fn system_function(&self, name: SystemName, form: Form) -> Result<Action, &'static str> {
        match (name.valence(), self.valence(form)) {
            (1, Valence::Monadic) | (2, Valence::Dyadic) if form.has_axis => Err(OUT_OF_PLACE),
            (1, Valence::Monadic) | (2, Valence::Dyadic) => Ok(Action::System(name)),
            (_, valence) => self.declared(name.spelling(), valence, form.has_axis),
        }
    }

    fn primitive(&mut self, glyph: char, form: Form) -> Result<Action, &'static str> {
        let has_axis = form.has_axis;
        if self.eat('.') {
            return self.product(glyph, form);
        }
        let has_operand = if form.is_commuted { self.next_is_primitive() } else { self.unread > 0 };
        if SLASHES.contains(glyph) && has_operand && !self.ends_in_value(self.unread) {
            return self.fold(glyph, form);
        }
        let valence = self.valence(form);
        let is_dyadic = valence == Valence::Dyadic;
        let is_built_in = if is_dyadic { DYADIC.contains(glyph) } else { MONADIC.contains(glyph) };
        let takes_axis = "⌽⊖".contains(glyph) || (is_dyadic && (glyph == ',' || SLASHES.contains(glyph)));
        if !is_built_in {
            self.declared(&glyph.to_string(), valence, has_axis)
        } else if has_axis && !takes_axis {
            self.declared(&glyph.to_string(), valence, has_axis).or(Err(TAKES_NO_AXIS))
        } else if is_dyadic {
            Ok(Action::Dyadic { glyph, has_axis })
        } else {
            Ok(Action::Monadic { glyph, has_axis })
        }
    }

    fn next_is_primitive(&self) -> bool {
        match self.next() {
            Some(&Kind::Glyph(glyph)) => {
                (MONADIC.contains(glyph) || DYADIC.contains(glyph)) && !SLASHES.contains(glyph)
            }
            Some(Kind::System(_) | Kind::Declared(_)) => true,
            _ => false,
        }
    }

    fn product(&mut self, second: char, form: Form) -> Result<Action, &'static str> {
        let first = if self.eat('∘') { '∘' } else { self.scalar_function()? };
        if !SCALAR_FUNCTIONS.contains(second) {
            Err(NEEDS_SCALAR_FUNCTION)
        } else if form.has_axis {
            Err(TAKES_NO_AXIS)
        } else if self.valence(form) == Valence::Monadic {
            Err(NEEDS_LEFT_ARGUMENT)
        } else {
            Ok(Action::Product { first, second })
        }
    }

    fn fold(&mut self, slash: char, form: Form) -> Result<Action, &'static str> {
        let (function, has_axis) = (self.scalar_function()?, form.has_axis);
        match self.valence(form) {
            Valence::Monadic => Ok(Action::Fold { function, slash, has_axis }),
            _ if "/⌿".contains(slash) => Ok(Action::Windows { function, slash, has_axis }),
            _ => Err(TAKES_NO_LEFT_ARGUMENT),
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
