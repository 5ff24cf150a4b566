//! Typing APL on an ordinary keyboard: a backtick, and then the key that had the glyph on an IBM terminal,
//! or that later keyboards give it.

/// The key that comes first.
pub const PREFIX: char = '`';

/// Each row is pairs of a key and its glyph.
const ROWS: [&str; 7] = [
    "2¯3<4≤5=6≥7>8≠9∨0∧-×=÷",
    "q?e∊r⍴t~y↑u↓i⍳o○p*[←]→",
    "s⌈d⌊f_g∇h∆j∘k'l⎕;⍎'⍕`⋄",
    "b⊥n⊤m|,⍝.⍀/⌿",
    "!⌶#⍒$⍋%⌽^⍉&⊖*⍟(⍱)⍲+⌹",
    "{⍞H⍙}⍬<⍪:≡\"≢T⍨E⍷",
    "c∩v∪\\⊢|⊣@⍫",
];

fn pairs(row: &str) -> impl Iterator<Item = (char, char)> {
    row.chars().step_by(2).zip(row.chars().skip(1).step_by(2))
}

/// Every key that may follow the prefix, with the glyph that it gives.
pub fn glyphs() -> impl Iterator<Item = (char, char)> {
    ROWS.into_iter().flat_map(pairs)
}

/// The keys and their glyphs, in rows.
pub fn chart() -> String {
    let row = |row| pairs(row).map(|(key, glyph)| format!("  {key} {glyph}")).collect::<Vec<_>>().join(" ") + "\n";
    format!("Type {PREFIX} and then a key:\n{}", ROWS.map(row).concat())
}
