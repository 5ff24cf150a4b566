//! What the microcode library calls each primitive and system name.

use crate::syntax::SystemName;

#[rustfmt::skip]
const PRIMITIVES: [(char, &str); 45] = [
    ('+', "PLUS"), ('-', "MINUS"), ('×', "TIMES"), ('÷', "DIVIDE"), ('⌈', "MAXIMUM"), ('⌊', "MINIMUM"),
    ('|', "RESIDUE"), ('*', "POWER"), ('⍟', "LOGARITHM"), ('○', "CIRCLE"), ('!', "BINOMIAL"), ('<', "LESS"),
    ('≤', "NOT_GREATER"), ('=', "EQUAL"), ('≥', "NOT_LESS"), ('>', "GREATER"), ('≠', "NOT_EQUAL"), ('∧', "AND"),
    ('∨', "OR"), ('⍲', "NAND"), ('⍱', "NOR"), ('~', "TILDE"), ('?', "QUERY"), ('⍳', "IOTA"), ('⍴', "RHO"),
    (',', "COMMA"), ('↑', "TAKE"), ('↓', "DROP"), ('⌽', "ROTATE"), ('⊖', "ROTATE_FIRST"), ('⍉', "TRANSPOSE"),
    ('∊', "MEMBER"), ('⍋', "GRADE_UP"), ('⍒', "GRADE_DOWN"), ('⊥', "DECODE"), ('⊤', "ENCODE"), ('⌹', "DOMINO"),
    ('⍕', "FORMAT"), ('/', "SLASH"), ('⌿', "SLASH_FIRST"), ('\\', "BACKSLASH"), ('⍀', "BACKSLASH_FIRST"),
    ('∘', "JOT"), ('⍎', "EXECUTE"), ('⌶', "I_BEAM"),
];

/// Its name in `lib/functions.mc`.
pub fn primitive(glyph: char) -> Result<&'static str, String> {
    let known = PRIMITIVES.iter().find(|&&(own, _)| own == glyph);
    known.map(|&(_, name)| name).ok_or_else(|| format!("SYNTAX ERROR: this machine has no {glyph}"))
}

/// Its name in `lib/system.mc`, or for a function in `lib/functions.mc`.
pub fn system_constant(name: SystemName) -> &'static str {
    match name {
        SystemName::Quad => "QUAD",
        SystemName::QuoteQuad => "QUOTE_QUAD",
        SystemName::Origin => "ORIGIN",
        SystemName::Tolerance => "TOLERANCE",
        SystemName::Precision => "PRECISION",
        SystemName::Width => "WIDTH",
        SystemName::Link => "LINK",
        SystemName::LineCounter => "LINE_COUNTER",
        SystemName::TimeStamp => "TIME_STAMP",
        SystemName::AtomicVector => "ATOMIC_VECTOR",
        SystemName::Available => "WORKSPACE_AVAILABLE",
        SystemName::NameClass => "NAME_CLASS",
        SystemName::Expunge => "EXPUNGE",
        SystemName::Canonical => "CANONICAL",
        SystemName::Fix => "FIX",
        SystemName::Read => "READ_FILE",
        SystemName::Write => "WRITE_FILE",
        SystemName::Append => "APPEND_FILE",
        SystemName::Unicode => "UNICODE",
        SystemName::Prompt => "PROMPT",
    }
}
