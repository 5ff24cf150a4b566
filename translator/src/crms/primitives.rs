//! How each primitive is done: by instructions where there are some, and by the library otherwise.

use super::descriptor::Descriptor;
use super::instruction::Op;

/// What the library is given in place of an axis that has not been written.
pub const FIRST_AXIS: Descriptor = Descriptor::Character(0);
/// The same, for a primitive that works along the last axis.
pub const LAST_AXIS: Descriptor = Descriptor::Character(1);

pub enum Lowering {
    Instructions(&'static [Op]),
    /// A dyadic instruction, with this as its left argument.
    WithLeft(f64, Op),
    Library(&'static str),
    /// A library function that takes an axis, and the default one.
    Along(&'static str, Descriptor),
}

/// The number by which the library's APPLY knows a scalar function.
pub fn function_code(glyph: char) -> Descriptor {
    Descriptor::Integer("+-×÷⌈⌊|*⍟○!<≤=≥>≠∧∨⍲⍱".chars().take_while(|&other| other != glyph).count() as i32)
}

fn default_axis(glyph: char) -> Descriptor {
    if "⊖⌿⍀".contains(glyph) { FIRST_AXIS } else { LAST_AXIS }
}

pub fn monadic(glyph: char) -> Lowering {
    Lowering::Instructions(match glyph {
        '+' => &[Op::Identity],
        '-' => &[Op::Negative],
        '⌊' => &[Op::Floor],
        '⌈' => &[Op::Ceiling],
        '|' => &[Op::Magnitude],
        '~' => &[Op::Not],
        '⍳' => &[Op::IndexGenerator],
        '⍴' => &[Op::Shape],
        ',' => &[Op::Ravel],
        '÷' => return Lowering::WithLeft(1.0, Op::Quotient),
        '○' => return Lowering::WithLeft(std::f64::consts::PI, Op::Product),
        '*' => return Lowering::Library("EXPONENTIAL"),
        '×' => return Lowering::Library("SIGNUM"),
        '⍟' => return Lowering::Library("NATURAL_LOG"),
        '!' => return Lowering::Library("FACTORIAL"),
        '?' => return Lowering::Library("ROLL"),
        '⌽' | '⊖' => return Lowering::Along("REVERSE", default_axis(glyph)),
        '⍉' => return Lowering::Library("TRANSPOSE"),
        '⍋' => return Lowering::Library("GRADE_UP"),
        '⍒' => return Lowering::Library("GRADE_DOWN"),
        '⌹' => return Lowering::Library("INVERSE"),
        '⌶' => return Lowering::Library("I_BEAM"),
        _ => return Lowering::Library("FORMAT"),
    })
}

pub fn dyadic(glyph: char, has_axis: bool) -> Lowering {
    Lowering::Instructions(match glyph {
        '+' => &[Op::Sum],
        '-' => &[Op::Difference],
        '×' => &[Op::Product],
        '÷' => &[Op::Quotient],
        '∧' => &[Op::LogicalProduct],
        '∨' => &[Op::LogicalSum],
        '⍲' => &[Op::LogicalProduct, Op::Not],
        '⍱' => &[Op::LogicalSum, Op::Not],
        '<' => &[Op::Less],
        '≥' => &[Op::Less, Op::Not],
        '>' => &[Op::Interchange, Op::Less],
        '≤' => &[Op::Interchange, Op::Less, Op::Not],
        '=' => &[Op::Equal],
        '≠' => &[Op::Equal, Op::Not],
        '⍴' => &[Op::Reshape],
        ',' if !has_axis => &[Op::Catenate],
        ',' => return Lowering::Along("JOIN", LAST_AXIS),
        '⌽' | '⊖' => return Lowering::Along("ROTATE", default_axis(glyph)),
        '/' | '⌿' => return Lowering::Along("REPLICATE", default_axis(glyph)),
        '\\' | '⍀' => return Lowering::Along("EXPAND", default_axis(glyph)),
        _ => {
            return Lowering::Library(match glyph {
                '⌈' => "MAXIMUM",
                '⌊' => "MINIMUM",
                '|' => "RESIDUE",
                '*' => "POWER",
                '⍟' => "LOGARITHM",
                '○' => "CIRCLE",
                '!' => "BINOMIAL",
                '?' => "DEAL",
                '⍳' => "INDEX_OF",
                '∊' => "MEMBER",
                '↑' => "TAKE",
                '↓' => "DROP",
                '⍉' => "TRANSPOSE_TO",
                '⊥' => "DECODE",
                '⊤' => "ENCODE",
                '⌹' => "MATRIX_DIVIDE",
                '⌶' => "SET_BY_I_BEAM",
                _ => "FORMAT_IN_FIELDS",
            });
        }
    })
}

/// The library function for a reduction or a scan, and its default axis.
pub fn fold(slash: char) -> (&'static str, Descriptor) {
    (if "/⌿".contains(slash) { "REDUCE" } else { "SCAN" }, default_axis(slash))
}
