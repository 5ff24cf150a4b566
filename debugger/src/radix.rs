//! How the values of registers and buses are written.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Radix {
    /// Decimal for small numbers, and hexadecimal for the rest, which are mostly addresses.
    #[default]
    Mixed,
    Hexadecimal,
    Decimal,
    Octal,
}

impl Radix {
    pub const ALL: [(Self, &str); 4] = [
        (Self::Mixed, "mixed"),
        (Self::Hexadecimal, "hexadecimal"),
        (Self::Decimal, "decimal"),
        (Self::Octal, "octal"),
    ];

    pub fn number(self, value: i64) -> String {
        match self {
            Self::Mixed if (-999..=999).contains(&value) => value.to_string(),
            Self::Mixed | Self::Hexadecimal => format!("{value:#X}"),
            Self::Decimal => value.to_string(),
            Self::Octal => format!("{value:#o}"),
        }
    }
}
