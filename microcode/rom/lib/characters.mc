// The machine's 8-bit code: EBCDIC, with the APL glyphs in places that ASCII does not need.

/// The assembler gives the last codes marked \0 to the glyphs of lib/declarations. The host
/// translates by this table. It lends the rest of those codes to other characters in quotes, and
/// sends the code of � for a character outside quotes that has none.
pub charset CHARACTERS = [
    "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0",
    "\0\0\0\0\0\n\0\0\0\0\0\0\0\0\0\0",
    "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0",
    "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0�",
    " ¯×÷⌈⌊⍟○∧∨⍲.<(+|",
    "&⍱≤≥≠⍳⍴↑↓⌽!$*);⊖",
    "-/⍉⌿⍀∊⍋⍒⊥⊤⌹,%_>?",
    "⍎⍕⎕⍞←→∇∆⍙`:#@'=\"",
    "⋄abcdefghi⍝∘⌶\0\0\0",
    "\0jklmnopqr\0\0\0\0\0\0",
    "\0~stuvwxyz\0\0\0\0\0\0",
    "^ⒶⒷⒸⒹⒺⒻⒼⒽⒾ[]ⒿⓀⓁⓂ",
    "{ABCDEFGHIⓃⓄⓅⓆⓇⓈ",
    "}JKLMNOPQRⓉⓊⓋⓌⓍⓎ",
    "\\ⓏSTUVWXYZ̲\0\0\0\0\0",  // after Z is the mark that underscores a letter
    "0123456789\0\0\0\0\0⍨",
]

pub inline is_digit(character) = below(character - '0', 10)

/// A string is its length, then its characters, in the constant store.
pub inline string_length(string) = constant[string]
pub inline string_character(string, index) = constant[string + 1 + index]
