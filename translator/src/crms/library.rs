//! The library: the part of APL that the processor has no instruction for, written in APL.
//! Its source is in the ROM's folder.

use super::block::Block;
use super::compiler::{Linkage, Purpose, compile};
use super::instruction::Callee;
use super::names::Names;
use crate::charset::Charset;
use crate::glyphs::standard_spelling;
use crate::syntax::{Declarations, Function, Header};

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
    /// The machine's characters, with those that the library's own text has been lent.
    pub charset: Charset,
    /// The primitives that it supplies by declaration.
    pub declarations: Declarations,
}

/// A function, and where its header is.
struct Located<'a> {
    function: Function,
    path: &'a str,
    line: usize,
}

impl Located<'_> {
    /// `line` counts from the header.
    fn error(&self, line: usize, message: &str) -> String {
        format!("{}:{}: {message}", self.path, self.line + line)
    }
}

impl Library {
    /// From the path and the text of each file. The error gives the place of the first mistake.
    pub fn compile(files: &[(&str, &str)], declarations: Declarations) -> Result<Self, String> {
        let mut sources = Vec::new();
        for (path, text) in files {
            sources.extend(functions_in(path, text)?);
        }
        let mut names = Names::new(FIRST_GLOBAL..u16::MAX);
        for (number, source) in (Callee::ALTERNATE + 1..2 * Callee::ALTERNATE).zip(&sources) {
            let header = &source.function.header;
            if names.functions.insert(header.name.clone(), (Callee(number), header.signature())).is_some() {
                return Err(source.error(0, &format!("the library has a function {} already", header.name)));
            }
        }
        let (mut functions, mut charset) = (Vec::new(), charset());
        let linkage = Linkage { library: None, declarations: &declarations };
        for source in sources {
            let block = compile(&source.function, Purpose::Function, &mut names, linkage, &mut charset)
                .map_err(|message| source.error(0, message))?;
            if let Some((line, message)) = &block.first_mistake {
                return Err(source.error(*line, message));
            }
            functions.push((source.function, block));
        }
        Ok(Self { names, functions, charset, declarations })
    }

    /// For compiling the user's code.
    pub fn linkage(&self) -> Linkage<'_> {
        Linkage { library: Some(&self.names), declarations: &self.declarations }
    }

    /// The function that has this descriptor, with its code.
    pub fn function(&self, callee: Callee) -> Option<&(Function, Block)> {
        self.functions.get(callee.number().checked_sub(1)?)
    }
}

fn functions_in<'a>(path: &'a str, text: &str) -> Result<Vec<Located<'a>>, String> {
    let mut functions = Vec::new();
    let mut open = None::<Located>;
    for (number, line) in (1..).zip(text.lines().map(standard_spelling)) {
        let error = |message: &str| format!("{path}:{number}: {message}");
        let line = line.trim();
        match (line.strip_prefix('∇'), &mut open) {
            (Some(""), Some(_)) => functions.extend(open.take()),
            (Some(_), Some(_)) => return Err(error("the function before this has no closing ∇")),
            (Some(header), None) => {
                let header = Header::parse(header).map_err(|mistake| error(mistake.message))?;
                open = Some(Located { function: Function::new(header), path, line: number });
            }
            (None, Some(open)) => open.function.add_line(line).map_err(|mistake| error(mistake.message))?,
            (None, None) if line.is_empty() || line.starts_with('⍝') => {}
            (None, None) => return Err(error("only a comment may stand outside a function")),
        }
    }
    match open {
        Some(open) => Err(open.error(0, "this function has no closing ∇")),
        None => Ok(functions),
    }
}
