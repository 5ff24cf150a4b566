//! An APL value outside any machine: on its way to or from a file, or to be looked at.

use aplm_translator::hex_real;

/// One element. Every machine's reals can be given as these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Element {
    Integer(i32),
    /// A System/360 long real.
    Real(u64),
    Character(char),
}

impl Element {
    pub fn parse_number(literal: &str) -> Option<Self> {
        let is_plain = literal.chars().all(|character| character.is_ascii_digit() || "¯.Ee".contains(character));
        let integer = literal.replace('¯', "-").parse().ok().map(Self::Integer);
        integer.or_else(|| hex_real::parse(literal).map(Self::Real)).filter(|_| is_plain)
    }

    pub fn character(self) -> Option<char> {
        if let Self::Character(character) = self { Some(character) } else { None }
    }

    pub fn literal(self) -> String {
        literals(&[self], " ", quoted)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    pub shape: Vec<usize>,
    /// An inspector may give only the first few.
    pub elements: Vec<Element>,
    /// Which an empty array is.
    pub of_characters: bool,
}

pub fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

/// Each run of numbers or of characters as a literal, with `joint` between the runs.
pub fn literals(elements: &[Element], joint: &str, quote: fn(&str) -> String) -> String {
    let number = |element: &Element| match *element {
        Element::Integer(integer) => integer.to_string().replace('-', "¯"),
        Element::Real(real) => hex_real::spell(real),
        Element::Character(_) => String::new(),
    };
    let run = |run: &[Element]| match run.iter().map(|element| element.character()).collect::<Option<String>>() {
        Some(text) => quote(&text),
        None => run.iter().map(number).collect::<Vec<_>>().join(" "),
    };
    elements
        .chunk_by(|one, other| one.character().is_some() == other.character().is_some())
        .map(run)
        .collect::<Vec<_>>()
        .join(joint)
}

impl Array {
    pub fn integer(integer: i32) -> Self {
        Self { shape: Vec::new(), elements: vec![Element::Integer(integer)], of_characters: false }
    }

    pub fn text(text: &str) -> Self {
        let elements: Vec<_> = text.chars().map(Element::Character).collect();
        Self { shape: vec![elements.len()], elements, of_characters: true }
    }

    /// A matrix of characters, padded with blanks.
    pub fn matrix(rows: &[String]) -> Self {
        let width = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        Self {
            shape: vec![rows.len(), width],
            ..Self::text(&rows.iter().map(|row| format!("{row:width$}")).collect::<String>())
        }
    }

    pub fn count(&self) -> usize {
        self.shape.iter().fold(1, |product: usize, &length| product.saturating_mul(length))
    }

    /// Its rows, if it is characters along at most `most_axes` axes; otherwise the APL error.
    pub fn rows(&self, most_axes: usize) -> Result<Vec<String>, String> {
        if self.shape.len() > most_axes {
            return Err("RANK ERROR: the argument has too many axes".into());
        }
        let characters: Option<Vec<_>> = self.elements.iter().map(|element| element.character()).collect();
        let characters = characters.ok_or("DOMAIN ERROR: numbers where characters are needed")?;
        let (rows, width) = if let [rows, width] = self.shape[..] { (rows, width) } else { (1, characters.len()) };
        if rows > characters.len().max(1 << 20) {
            return Err("WS FULL: the argument has too many rows".into());
        }
        Ok((0..rows).map(|row| characters[row * width..][..width].iter().collect()).collect())
    }

    /// What makes a list of its elements into this array, such as `2 3⍴`.
    pub fn reshaping(&self) -> String {
        let lengths: Vec<_> = self.shape.iter().map(usize::to_string).collect();
        if matches!(self.shape[..], [] | [(2..)]) { String::new() } else { format!("{}⍴", lengths.join(" ")) }
    }

    /// An expression that has it as its value, with literals made as [`literals`] makes them.
    pub fn spelled(&self, joint: &str, quote: fn(&str) -> String) -> String {
        let elements = match self.elements.is_empty() {
            true if self.of_characters => quote(""),
            true => "0".into(),
            false => literals(&self.elements, joint, quote),
        };
        format!("{}{elements}", self.reshaping())
    }

    /// The same in APL. Elements that were left out are shown as `…`.
    pub fn expression(&self) -> String {
        let left_out = self.elements.len() < self.count();
        match self.shape[..] {
            [length] if left_out => format!("{length}⍴{}…", self.spelled(",", quoted)),
            _ => self.spelled(",", quoted) + if left_out { "…" } else { "" },
        }
    }
}
