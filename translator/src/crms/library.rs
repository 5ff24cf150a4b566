//! The library: the part of APL that the processor has no instruction for, written in APL.

use std::sync::OnceLock;

use super::block::Block;
use super::compiler::{Purpose, compile};
use super::instruction::Callee;
use super::names::Names;
use crate::charset::Charset;
use crate::syntax::{Function, Header};

const SOURCES: [&str; 12] = [
    include_str!("library/basics.apl"),
    include_str!("library/errors.apl"),
    include_str!("library/system.apl"),
    include_str!("library/scalar.apl"),
    include_str!("library/elementary.apl"),
    include_str!("library/operators.apl"),
    include_str!("library/structure.apl"),
    include_str!("library/index.apl"),
    include_str!("library/search.apl"),
    include_str!("library/algebra.apl"),
    include_str!("library/digits.apl"),
    include_str!("library/format.apl"),
];

/// The first address after the processor state area.
const FIRST_GLOBAL: u16 = 8;
const GLYPHS: &str = "�¯×÷⌈⌊⍟○∧∨⍲⍱≤≥≠⍳⍴↑↓⌽⊖⍉⌿⍀∊⍋⍒⊥⊤⌹⍎⍕⎕⍞←→∇∆⍙⋄⍝∘⌶";

/// The machine's extended ASCII, before any code is lent.
pub fn charset() -> Charset {
    // Code 1 is kept because the library reads it as "the last axis".
    let ascii = (0..128).map(|code| if (32..127).contains(&code) || code == 10 || code == 1 { code } else { 0 });
    Charset::new(&ascii.chain(GLYPHS.chars().map(|glyph| glyph as i64)).collect::<Vec<_>>())
}

/// The compiled library.
pub struct Library {
    /// Its functions and global variables.
    pub names: Names,
    /// Its functions, from number 1 of the alternate segment.
    pub functions: Vec<(Function, Block)>,
}

impl Library {
    /// The library, which is compiled the first time it is wanted.
    pub fn get() -> &'static Self {
        static LIBRARY: OnceLock<Library> = OnceLock::new();
        LIBRARY.get_or_init(Self::compile)
    }

    fn compile() -> Self {
        let functions: Vec<_> = SOURCES.into_iter().flat_map(functions_in).collect();
        let mut names = Names::new(FIRST_GLOBAL..u16::MAX);
        let mut charset = charset();
        for (number, Function { header, .. }) in (1..).zip(&functions) {
            names.functions.insert(header.name.clone(), (Callee(Callee::ALTERNATE + number), header.signature()));
        }
        let with_block = |function| {
            let block = compile(&function, Purpose::Function, &mut names, None, &mut charset)
                .expect("the library's functions are short");
            (function, block)
        };
        let functions = functions.into_iter().map(with_block).collect();
        Self { names, functions }
    }
}

fn functions_in(source: &str) -> Vec<Function> {
    let mut functions = Vec::new();
    let mut open = None;
    for line in source.lines() {
        match (line.strip_prefix('∇'), &mut open) {
            (Some(""), _) => {
                if let Some(function) = open.take() {
                    functions.push(function);
                }
            }
            (Some(header), _) => open = Some(Function::new(Header::parse(header).expect(line))),
            (None, Some(function)) => function.add_line(line).expect(line),
            (None, None) => {}
        }
    }
    functions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::crms::{Instruction, assemble, disassemble};

    /// A slip in a name would make a new global, and any other would compile to a failure.
    #[test]
    fn the_library_has_no_slips() {
        let library = Library::get();
        let globals = ["AXIS", "CT", "DIGITS", "MINUS", "OFFSETS", "POINT", "PP", "PW", "RL", "SOURCE"];
        assert_eq!(library.names.variables.keys().collect::<Vec<_>>(), globals);
        for (function, block) in &library.functions {
            for (instruction, _) in block.instructions() {
                let text = disassemble(&instruction, &charset());
                assert!(
                    !text.contains("SYNTAX ERROR") && !text.contains("VALUE ERROR"),
                    "{}: {text}",
                    function.header.name
                );
            }
        }
    }

    #[test]
    fn every_instruction_survives_disassembly_and_assembly() {
        let instructions: Vec<Instruction> = Library::get()
            .functions
            .iter()
            .flat_map(|(_, block)| block.instructions())
            .map(|(found, _)| found)
            .collect();
        assert!(instructions.len() > 3000);
        for instruction in instructions {
            assert_eq!(assemble(&disassemble(&instruction, &charset()), &mut charset()), Ok(instruction));
        }
    }
}
