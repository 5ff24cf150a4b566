//! How each primitive is done: by instructions where there are some, and by the library otherwise.

use super::descriptor::Descriptor;
use super::instruction::Op;

/// What the library is given in place of an axis that has not been written.
pub const FIRST_AXIS: Descriptor = Descriptor::Character(0);
/// The same, for a primitive that works along the last axis.
pub const LAST_AXIS: Descriptor = Descriptor::Character(1);

pub enum Way {
    Instructions(&'static [Op]),
    /// A dyadic instruction, with this as its left argument.
    WithLeft(f64, Op),
    Library(&'static str),
    /// A library function that takes an axis, and the usual one.
    Along(&'static str, Descriptor),
}

/// The number by which the library's APPLY knows a scalar function.
pub fn function_code(glyph: char) -> Descriptor {
    Descriptor::Integer("+-×÷⌈⌊|*⍟○!<≤=≥>≠∧∨⍲⍱".chars().take_while(|&other| other != glyph).count() as i32)
}

fn usual_axis(glyph: char) -> Descriptor {
    if "⊖⌿⍀".contains(glyph) { FIRST_AXIS } else { LAST_AXIS }
}

pub fn monadic(glyph: char) -> Way {
    Way::Instructions(match glyph {
        '+' => &[Op::Identity],
        '-' => &[Op::Negative],
        '⌊' => &[Op::Floor],
        '⌈' => &[Op::Ceiling],
        '|' => &[Op::Magnitude],
        '~' => &[Op::Not],
        '⍳' => &[Op::IndexGenerator],
        '⍴' => &[Op::Shape],
        ',' => &[Op::Ravel],
        '÷' => return Way::WithLeft(1.0, Op::Quotient),
        '○' => return Way::WithLeft(std::f64::consts::PI, Op::Product),
        '*' => return Way::Library("EXPONENTIAL"),
        '×' => return Way::Library("SIGNUM"),
        '⍟' => return Way::Library("NATURAL_LOG"),
        '!' => return Way::Library("FACTORIAL"),
        '?' => return Way::Library("ROLL"),
        '⌽' | '⊖' => return Way::Along("REVERSE", usual_axis(glyph)),
        '⍉' => return Way::Library("TRANSPOSE"),
        '⍋' => return Way::Library("GRADE_UP"),
        '⍒' => return Way::Library("GRADE_DOWN"),
        '⌹' => return Way::Library("INVERSE"),
        '⌶' => return Way::Library("I_BEAM"),
        _ => return Way::Library("FORMAT"),
    })
}

pub fn dyadic(glyph: char, has_axis: bool) -> Way {
    Way::Instructions(match glyph {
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
        ',' => return Way::Along("JOIN", LAST_AXIS),
        '⌽' | '⊖' => return Way::Along("ROTATE", usual_axis(glyph)),
        '/' | '⌿' => return Way::Along("REPLICATE", usual_axis(glyph)),
        '\\' | '⍀' => return Way::Along("EXPAND", usual_axis(glyph)),
        _ => {
            return Way::Library(match glyph {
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

/// The library function for a reduction or a scan, and its usual axis.
pub fn fold(slash: char) -> (&'static str, Descriptor) {
    (if "/⌿".contains(slash) { "REDUCE" } else { "SCAN" }, usual_axis(slash))
}
