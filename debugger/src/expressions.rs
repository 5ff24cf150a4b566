//! The things that a command can name: numbers, registers, memory cells and APL variables.

use aplm_host::Session;
use aplm_host::probe::{Array, Object, Probe};
use aplm_microcode::Symbol;
use aplm_microcode::word::{Condition, Size};

const CELLS: [(&str, Size); 4] =
    [("byte", Size::Byte), ("half", Size::Half), ("word", Size::Word), ("long", Size::Long)];
const COMPARISONS: [(&str, Condition); 10] = [
    ("==", Condition::Equal),
    ("!=", Condition::NotEqual),
    ("<=", Condition::LessOrEqual),
    (">=", Condition::GreaterOrEqual),
    ("≠", Condition::NotEqual),
    ("≤", Condition::LessOrEqual),
    ("≥", Condition::GreaterOrEqual),
    ("<", Condition::Less),
    (">", Condition::Greater),
    ("=", Condition::Equal),
];
const MAX_CHARS: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Number(i64),
    Cycle,
    Register(u8),
    Cell(Size, Box<Expression>),
    Sum(Box<Expression>, Box<Expression>),
    /// A local of the microcode if there is one, and otherwise an APL variable.
    Name(String),
}

pub fn number(text: &str) -> Option<i64> {
    let text = text.replace(['_', ','], "").replace('¯', "-");
    text.strip_prefix("0x")
        .map_or_else(|| text.parse().ok(), |digits| u64::from_str_radix(digits, 16).ok().map(|value| value as i64))
}

impl Expression {
    pub fn parse(text: &str, session: &Session) -> Result<Self, String> {
        let (text, image) = (text.trim(), session.image());
        if text.len() > MAX_CHARS {
            return Err(format!("a value has at most {MAX_CHARS} characters"));
        }
        let is_outer = |&(at, _): &(usize, &str)| text[..at].matches('[').count() == text[..at].matches(']').count();
        if let Some((at, _)) = text.match_indices('+').find(is_outer) {
            return Ok(Self::Sum(
                Self::parse(&text[..at], session)?.into(),
                Self::parse(&text[at + 1..], session)?.into(),
            ));
        }
        if let Some((size, address)) = CELLS
            .iter()
            .find_map(|&(name, size)| Some((size, text.strip_prefix(name)?.strip_prefix('[')?.strip_suffix(']')?)))
        {
            return Ok(Self::Cell(size, Self::parse(address, session)?.into()));
        }
        let global = image.source_map().globals().iter().find(|(_, name)| *name == text).map(|(&number, _)| number);
        match (number(text), global.or_else(|| text.strip_prefix('r')?.parse().ok())) {
            (Some(number), _) => Ok(Self::Number(number)),
            (_, Some(register)) => Ok(Self::Register(register)),
            _ if text == "cycle" => Ok(Self::Cycle),
            _ if aplm_translator::syntax::is_name(text) => Ok(Self::Name(text.into())),
            _ => Err(format!("`{text}` is not a number, a register, a cell such as half[nb+2], or a name")),
        }
    }

    pub fn register(&self, session: &Session) -> Option<u8> {
        match self {
            Self::Register(number) => Some(*number),
            Self::Name(name) => locals(session).into_iter().find(|(_, own)| own == name).map(|(number, _)| number),
            _ => None,
        }
    }

    /// An APL variable counts as its first element, if that is a whole number.
    pub fn value(&self, session: &Session) -> Option<i64> {
        let engine = session.engine();
        match self {
            _ if let Some(number) = self.register(session) => Some(engine.registers()[usize::from(number)]),
            Self::Number(number) => Some(*number),
            Self::Cell(size, address) => engine.memory().read(address.value(session)?, *size).ok(),
            Self::Sum(one, other) => Some(one.value(session)?.wrapping_add(other.value(session)?)),
            Self::Name(name) => match (variable(session, name), session.image().symbol(name)) {
                (Some(variable), _) => number(&session.apl()?.array(variable, 1)?.elements.first()?.literal()),
                (None, Some(Symbol::Constant(value))) => Some(value),
                _ => None,
            },
            Self::Cycle | Self::Register(_) => Some(engine.counts().cycles as i64),
        }
    }
}

pub fn locals(session: &Session) -> Vec<(u8, &str)> {
    let engine = session.engine();
    session.image().source_map().locals(engine.address(), |address| engine.word(address))
}

pub fn variable(session: &Session, name: &str) -> Option<i64> {
    session.apl()?.objects().into_iter().find_map(|(own, object)| match object {
        Object::Variable(variable) if own == name => Some(variable),
        _ => None,
    })
}

/// The value of the APL variable `name`, with at most `most` of its elements.
pub fn array(session: &Session, name: &str, most: usize) -> Option<Array> {
    session.apl()?.array(variable(session, name)?, most)
}

/// Comparisons with `and` between them. One with a side that has no value is false.
#[derive(Clone, Default)]
pub struct Guard(Vec<(Expression, Condition, Expression)>);

impl Guard {
    pub fn parse(text: &str, session: &Session) -> Result<Self, String> {
        let comparison = |text: &str| {
            let split =
                COMPARISONS.iter().find_map(|&(sign, condition)| text.split_once(sign).map(|sides| (sides, condition)));
            let ((left, right), condition) = split.unwrap_or(((text, "0"), Condition::NotEqual));
            Ok((Expression::parse(left, session)?, condition, Expression::parse(right, session)?))
        };
        text.split(" and ").map(comparison).collect::<Result<_, String>>().map(Self)
    }

    pub fn holds(&self, session: &Session) -> bool {
        self.0.iter().all(|(left, condition, right)| {
            left.value(session).zip(right.value(session)).is_some_and(|(left, right)| condition.holds(left, right))
        })
    }
}
