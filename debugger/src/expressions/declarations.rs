//! The constants, types and fields of a ROM, read from its source, since an image names only the `pub` ones.
//!
//! Each is kept as the text of an expression, and is worked out only when it is used.

use std::collections::{BTreeMap, BTreeSet};

use aplm_microcode::{Highlight, SourceMap, highlights};

use super::lexer::is_in_name;

const END_OF_LINE: &str = "\n";

#[derive(Clone, Default)]
pub struct Field {
    pub record: String,
    /// From the record's origin. A field of a value has none.
    pub offset: Option<String>,
    /// The type of its cell. An area has none.
    pub cell: Option<String>,
    /// Whether it is signed, and its lowest and highest bits.
    pub bits: Option<(bool, String, String)>,
}

/// Those of each name, with the file of each. A private name may be used again in another file.
type Declared<T> = BTreeMap<String, Vec<(String, T)>>;

#[derive(Default)]
pub struct Declarations {
    pub constants: Declared<String>,
    /// Whether each is signed, and its bytes.
    pub types: Declared<(bool, String)>,
    pub fields: Declared<Field>,
    /// The bytes of each record.
    pub records: Declared<String>,
    pub routines: BTreeSet<String>,
    /// The table that gives character literals their values.
    pub charset: Option<String>,
    /// Every name that the source has, in code or in a string.
    pub words: BTreeSet<String>,
}

/// Of the declarations of one name, the one in `file` if there is one.
pub fn nearest<'a, T>(declared: &'a Declared<T>, name: &str, file: &str) -> Option<&'a T> {
    let all = declared.get(name)?;
    all.iter().find(|(own, _)| own == file).or(all.first()).map(|(_, declaration)| declaration)
}

/// Splits at each of `separators` that is outside all brackets.
fn split<'t, 'a>(tokens: &'t [&'a str], separators: &[&str]) -> Vec<&'t [&'a str]> {
    let mut depth = 0;
    let is_separator = |token: &&str| {
        depth += i32::from(["{", "(", "["].contains(token)) - i32::from(["}", ")", "]"].contains(token));
        depth == 0 && separators.contains(token)
    };
    tokens.split(is_separator).filter(|piece| !piece.is_empty()).collect()
}

fn members<'t, 'a>(body: &'t [&'a str]) -> Vec<&'t [&'a str]> {
    split(body, &[",", END_OF_LINE])
}

fn text(tokens: &[&str]) -> String {
    format!("({})", tokens.join(" "))
}

/// Each name and its run of bits, in the body of `bits` or of a cell.
fn bit_fields<'a>(body: &[&'a str]) -> Vec<(&'a str, (bool, String, String))> {
    let field = |member: &[&'a str]| {
        let [name, ":", run @ ..] = member else { return None };
        let unsigned = run.strip_prefix(&["signed"]).unwrap_or(run);
        let ends = split(unsigned, &["..="]);
        Some((*name, (unsigned.len() < run.len(), text(ends.first()?), text(ends.last()?))))
    };
    members(body).into_iter().filter_map(field).collect()
}

impl Declarations {
    pub fn of(map: &SourceMap) -> Self {
        let mut declarations = Self::default();
        for file in map.files() {
            let mut tokens = Vec::new();
            for line in file.text.lines() {
                let code = highlights(line).filter(|(highlight, _)| *highlight != Highlight::Comment);
                tokens.extend(code.map(|(_, piece)| piece.trim()).filter(|piece| !piece.is_empty()));
                tokens.push(END_OF_LINE);
            }
            let words: BTreeSet<_> = tokens.iter().flat_map(|token| token.split(|part| !is_in_name(part))).collect();
            declarations.words.extend(words.into_iter().map(String::from));
            for declaration in split(&tokens, &[END_OF_LINE]) {
                declarations.add(&file.path, declaration.strip_prefix(&["pub"]).unwrap_or(declaration));
            }
        }
        declarations
    }

    fn add(&mut self, file: &str, declaration: &[&str]) {
        match declaration {
            ["const" | "parameter", name, "=", value @ ..] => declare(&mut self.constants, file, name, text(value)),
            ["type", name, "=", sign, bytes @ ..] => {
                declare(&mut self.types, file, name, (*sign == "signed", text(bytes)));
            }
            ["enum", "{", body @ .., "}"] => {
                let (mut base, mut count) = ("0".to_string(), 0);
                for member in members(body) {
                    if let [_, "=", value @ ..] = member {
                        (base, count) = (text(value), 0);
                    }
                    declare(&mut self.constants, file, member[0], format!("{base} + {count}"));
                    count += 1;
                }
            }
            ["bits", record, "{", body @ .., "}"] => {
                for (name, bits) in bit_fields(body) {
                    let field = Field { record: record.to_string(), bits: Some(bits), ..Field::default() };
                    declare(&mut self.fields, file, name, field);
                }
            }
            ["record", record, "{", body @ .., "}"] => self.add_record(file, record, body),
            ["routine" | "inline", name, ..] => {
                self.routines.insert(name.to_string());
            }
            ["charset", name, ..] => self.charset = Some(name.to_string()),
            _ => {}
        }
    }

    fn add_record(&mut self, file: &str, record: &str, body: &[&str]) {
        let (mut length, mut origin, mut fields) = ("0".to_string(), "0".to_string(), Vec::new());
        for member in members(body) {
            let (name, cell, bytes, inner) = match member {
                ["origin"] => {
                    origin.clone_from(&length);
                    continue;
                }
                [name, ":", "area"] => (name, None, "0".into(), &[][..]),
                [name, ":", "area", bytes @ ..] => (name, None, text(bytes), &[][..]),
                [name, ":", cell, inner @ ..] => (name, Some(cell.to_string()), format!("size({cell})"), inner),
                _ => continue,
            };
            fields.push((*name, length.clone(), cell.clone(), None));
            if let ["{", inner @ .., "}"] = inner {
                let parts = bit_fields(inner).into_iter();
                fields.extend(parts.map(|(name, bits)| (name, length.clone(), cell.clone(), Some(bits))));
            }
            length = format!("{length} + {bytes}");
        }
        for (name, start, cell, bits) in fields {
            let offset = Some(format!("{start} - ({origin})"));
            declare(&mut self.fields, file, name, Field { record: record.into(), offset, cell, bits });
        }
        declare(&mut self.records, file, record, length);
    }
}

fn declare<T>(declared: &mut Declared<T>, file: &str, name: &str, declaration: T) {
    declared.entry(name.into()).or_default().push((file.into(), declaration));
}
