//! Workspace files: text that any machine can load. `docs/terminal.md` describes the format.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Arc;

use aplm_translator::syntax::is_name;
use encoding_rs::Encoding;

use super::array::{Array, Element};
use crate::error::FileError;
use crate::source::{Line, Source};
use crate::text;

const HEADING: &str = "⍝ aplm workspace, format ";
const LATEST_VERSION: u32 = 2;
const ENDING: &str = "⍝ end";
pub const SETTINGS: [&str; 5] = ["⎕IO", "⎕CT", "⎕PP", "⎕PW", "⎕RL"];
pub const LATENT_EXPRESSION: &str = "⎕LX";
pub const PROMPT_REPLACEMENT: &str = "⎕PR";
const GROUP: &str = ")GROUP ";

/// The members of each group.
pub type Groups = BTreeMap<String, Vec<String>>;

/// Whether a workspace keeps the system variable `name`.
pub fn is_kept(name: &str) -> bool {
    SETTINGS.contains(&name) || name == LATENT_EXPRESSION || name == PROMPT_REPLACEMENT
}

#[derive(Default)]
pub struct Workspace {
    /// The system variables are among them.
    pub variables: BTreeMap<String, Array>,
    pub functions: BTreeMap<String, Arc<Source>>,
    pub groups: Groups,
}

/// A function may hold zeros, which would pass for UTF-16, so the encoding is judged by the heading alone.
fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    text::encoding_of(&bytes[..bytes.len().min(HEADING.len())])
}

/// A workspace file's text. Only the line end that follows the heading counts as one, since a
/// function may hold a carriage return.
pub fn decode(bytes: &[u8]) -> Result<String, FileError> {
    let text = text::decode_as(bytes, encoding_of(bytes))?;
    let text = match text::line_end_of(&text) {
        None | Some("\n") => text,
        Some(line_end) => text.replace(line_end, "\n"),
    };
    Ok(text.trim_end_matches('\u{1A}').into())
}

/// Checks that a file that starts with `bytes` is a workspace which can be read.
pub fn check_start(bytes: &[u8]) -> Result<(), FileError> {
    let (encoding, mark) = encoding_of(bytes);
    check_version(encoding.decode_without_bom_handling(&bytes[mark..]).0.split(['\r', '\n']).next().unwrap_or_default())
}

fn check_version(first_line: &str) -> Result<(), FileError> {
    match first_line.trim_end().strip_prefix(HEADING).map(str::parse) {
        Some(Ok(1..=LATEST_VERSION)) => Ok(()),
        Some(Ok(found)) => Err(FileError::UnknownFormat { found, known: LATEST_VERSION }),
        _ => Err(FileError::NotWorkspace),
    }
}

fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

impl Workspace {
    pub fn has(&self, name: &str) -> bool {
        self.variables.contains_key(name) || self.functions.contains_key(name) || self.groups.contains_key(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.functions.keys().chain(self.variables.keys()).chain(self.groups.keys())
    }

    pub fn retain(&mut self, is_wanted: impl Fn(&str) -> bool) {
        self.variables.retain(|name, _| is_wanted(name));
        self.functions.retain(|name, _| is_wanted(name));
        self.groups.retain(|name, _| is_wanted(name));
    }

    pub(super) fn remove(&mut self, name: &str) {
        self.variables.remove(name);
        self.functions.remove(name);
    }

    /// The earliest format that can hold it, so that an earlier aplm loads whatever it could have saved.
    fn version(&self) -> u32 {
        let is_first_name = |name: &str| name.chars().all(|letter| letter.is_ascii() || "∆⍙".contains(letter));
        let fits_first = self.groups.is_empty()
            && self.variables.keys().all(|name| is_first_name(name) || SETTINGS.contains(&name.as_str()))
            && self.functions.values().all(|source| {
                !source.is_locked
                    && !source.function.header.settings.iter().any(|setting| setting.spelling() == PROMPT_REPLACEMENT)
                    && source.names().all(|name| is_first_name(&name))
            });
        if fits_first { 1 } else { LATEST_VERSION }
    }

    pub fn text(&self) -> String {
        let mut text = format!("{HEADING}{}\n", self.version());
        let (settings, variables): (Vec<_>, Vec<_>) =
            self.variables.iter().partition(|(name, _)| name.starts_with('⎕'));
        for (name, array) in settings.into_iter().chain(variables) {
            let _ = writeln!(text, "{name}←{}", array.spelled(" ", json_string));
        }
        for (name, members) in &self.groups {
            let _ = writeln!(text, "{GROUP}{name} {}", members.join(" "));
        }
        for source in self.functions.values() {
            let rows = source.rows();
            let _ = writeln!(text, "\n∇{}", rows[0]);
            text.extend((1..).zip(&rows[1..]).map(|(number, row)| format!("[{number}] {row}\n")));
            text += if source.is_locked { "⍫\n" } else { "∇\n" };
        }
        text + ENDING + "\n"
    }

    /// Reads `text`, which messages call `name`. Nothing in it is executed.
    pub fn parse(name: &str, text: &str) -> Result<Self, FileError> {
        check_version(text.lines().next().unwrap_or_default())?;
        if text.trim_end().lines().last() != Some(ENDING) {
            return Err(FileError::CutShort);
        }
        let mut workspace = Self::default();
        let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('⍝'));
        while let Some((number, line)) = lines.next() {
            let damaged = |why: &str| FileError::Damaged { line: number, why: why.into() };
            if let Some(names) = line.strip_prefix(GROUP) {
                let (name, members) = parse_group(names).ok_or_else(|| damaged("it is not a group and its members"))?;
                workspace.groups.insert(name, members);
                continue;
            }
            if !line.starts_with('∇') {
                let (name, array) = parse_variable(line).ok_or_else(|| damaged("it is not a name and a value"))?;
                workspace.variables.insert(name.into(), array);
                continue;
            }
            let mut body = Vec::new();
            let is_locked = loop {
                let (number, line) = lines.next().ok_or_else(|| damaged("the function has no closing ∇"))?;
                match line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                    Some((_, text)) => body.push(Line::new(name, number, text.trim())),
                    None if line.trim() == "∇" => break false,
                    None if line.trim() == "⍫" => break true,
                    None => return Err(FileError::Damaged { line: number, why: "it has no line number".into() }),
                }
            };
            let source = Source::new(Line::new(name, number, line), body).map_err(|error| damaged(error.message()))?;
            workspace.functions.insert(source.name().into(), Source { is_locked, ..source }.into());
        }
        Ok(workspace)
    }
}

fn parse_group(names: &str) -> Option<(String, Vec<String>)> {
    let names: Vec<_> = names.split_whitespace().map(String::from).collect();
    let (name, members) = names.split_first()?;
    names.iter().all(|name| is_name(name)).then(|| (name.clone(), members.into()))
}

fn parse_variable(line: &str) -> Option<(&str, Array)> {
    let (name, value) = line.split_once('←').filter(|(name, _)| is_name(name) || is_kept(name))?;
    let reshaped = value.split_once('⍴').filter(|(lengths, _)| !lengths.contains('"'));
    let (mut rest, mut elements) = (reshaped.map_or(value, |(_, elements)| elements).trim(), Vec::new());
    let of_characters = rest.starts_with('"');
    while !rest.is_empty() {
        let length = if rest.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            elements.extend(strings.next()?.ok()?.chars().map(Element::Character));
            strings.byte_offset()
        } else {
            let length = rest.find(' ').unwrap_or(rest.len());
            elements.push(Element::parse_number(&rest[..length])?);
            length
        };
        rest = rest[length..].trim_start();
    }
    let shape = match reshaped {
        Some((lengths, _)) => lengths.split_whitespace().map(|length| length.parse().ok()).collect::<Option<_>>()?,
        None if elements.len() == 1 => Vec::new(),
        None => vec![elements.len()],
    };
    let mut array = Array { shape, elements, of_characters };
    if array.count() == 0 && array.elements.len() == 1 {
        array.elements.clear();
    }
    (array.count() == array.elements.len()).then_some((name, array))
}
