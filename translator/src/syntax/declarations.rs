//! The primitives and system functions that a ROM declares in `lib/declarations.mc`.

use std::fmt;

use super::tokens::{DYADIC, MONADIC, is_declarable};

/// The parts of a row's second column.
const VALENCE: i64 = 3;
const WITH_AXIS: i64 = 4;
const HAS_EFFECTS: i64 = 8;
const BY_HOST: i64 = 16;

/// The codes that rows may have. The rest belong to other functions and services.
const CODES: std::ops::Range<i64> = 0x40..0xFF;

/// How a glyph or a system name is used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Valence {
    /// As a value.
    Niladic,
    /// With a right argument.
    Monadic,
    /// With both.
    Dyadic,
    /// Before `←`.
    Assigned,
}

/// One meaning of a glyph or a system name.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    /// A glyph, or a name with its `⎕`.
    pub spelling: String,
    /// The use that has this meaning.
    pub valence: Valence,
    /// The name of its arm in the microcode, of its function in the CRMS library, or of the host's service.
    pub routine: String,
    /// What the ROM knows it by.
    pub code: u8,
    /// Whether it may be given an axis.
    pub takes_axis: bool,
    /// Whether anything but its result can show that it has run.
    pub has_effects: bool,
    /// Whether the host does it.
    pub is_by_host: bool,
}

impl Declaration {
    /// How many arguments it takes.
    pub fn arguments(&self) -> usize {
        match self.valence {
            Valence::Niladic => 0,
            Valence::Monadic | Valence::Assigned => 1,
            Valence::Dyadic => 2,
        }
    }
}

/// As a listing shows it: with `⍺` and `⍵` for its arguments.
impl fmt::Display for Declaration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = match self.valence {
            Valence::Niladic => ("", ""),
            Valence::Monadic => ("", "⍵"),
            Valence::Dyadic => ("⍺", "⍵"),
            Valence::Assigned => ("", "←⍵"),
        };
        write!(formatter, "{before}{}{after}", self.spelling)
    }
}

/// A ROM's rows. One from the first release has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Declarations(Vec<Declaration>);

impl Declarations {
    /// From each row's spelling, valence and routine. The error says which row is wrong, and why.
    pub fn new(rows: Vec<(String, i64, String)>, first_code: i64) -> Result<Self, String> {
        let mut declarations = Self::default();
        for (code, (spelling, form, routine)) in (first_code..).zip(rows) {
            let valence =
                [Valence::Niladic, Valence::Monadic, Valence::Dyadic, Valence::Assigned][(form & VALENCE) as usize];
            let row = Declaration {
                spelling,
                valence,
                routine,
                code: code as u8,
                takes_axis: form & WITH_AXIS != 0,
                has_effects: form & HAS_EFFECTS != 0 || valence == Valence::Assigned,
                is_by_host: form & BY_HOST != 0,
            };
            let objection =
                if CODES.contains(&code) { declarations.objection_to(&row) } else { Some("there are too many rows") };
            if let Some(objection) = objection {
                return Err(format!("\"{}\" cannot be declared: {objection}", row.spelling));
            }
            declarations.0.push(row);
        }
        Ok(declarations)
    }

    fn objection_to(&self, row: &Declaration) -> Option<&'static str> {
        let has = |valence| self.find(&row.spelling, valence).is_some();
        let is_function = matches!(row.valence, Valence::Monadic | Valence::Dyadic);
        if !is_declarable(&row.spelling, is_function) {
            Some("give one glyph, or ⎕ and capital letters, that APL has no other use for")
        } else if has(row.valence) {
            Some("an earlier row has the same valence")
        } else if row.valence == Valence::Assigned && !has(Valence::Niladic) {
            Some("a row that is ASSIGNED must follow one that is NILADIC")
        } else if self.has(&row.spelling) && has(Valence::Niladic) == is_function {
            Some("it would be both a value and a function")
        } else if row.takes_axis && (!is_function || row.is_by_host) {
            Some("only a function that the machine does can take an axis")
        } else {
            None
        }
    }

    /// Every row.
    pub fn rows(&self) -> &[Declaration] {
        &self.0
    }

    /// The glyphs that APL has only through these rows.
    pub fn new_glyphs(&self) -> impl Iterator<Item = char> {
        let glyphs = self.0.iter().filter_map(|row| row.spelling.parse().ok());
        glyphs.filter(|&glyph: &char| !glyph.is_ascii() && !MONADIC.contains(glyph) && !DYADIC.contains(glyph))
    }

    /// Whether any row has this spelling.
    pub fn has(&self, spelling: &str) -> bool {
        self.0.iter().any(|row| row.spelling == spelling)
    }

    /// The row for this use of a spelling.
    pub fn find(&self, spelling: &str, valence: Valence) -> Option<&Declaration> {
        self.0.iter().find(|row| row.valence == valence && row.spelling == spelling)
    }

    /// The row that has this code.
    pub fn with_code(&self, code: i64) -> Option<&Declaration> {
        self.0.iter().find(|row| i64::from(row.code) == code)
    }
}
