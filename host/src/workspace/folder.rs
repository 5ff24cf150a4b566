//! The library folder, which is all of the file system that a job can reach.
//!
//! A job may come from anyone. So it names files by plain names, never through a link, and writes
//! only workspaces and files of data.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::disk::{self, Draft};
use super::file;
use crate::error::FileError;
use crate::text;

const WORKSPACE_EXTENSION: &str = "aplws";
/// Nothing runs a file with one of these, so a job cannot plant a program or spoil one.
const DATA_EXTENSIONS: [&str; 4] = ["txt", "csv", "tsv", "dat"];

#[derive(Clone)]
pub struct Folder {
    path: PathBuf,
    /// Whether abandoned drafts have been looked for.
    is_swept: Cell<bool>,
}

/// How a save keeps the file that it replaces.
#[derive(Clone, Copy)]
pub enum Backup {
    /// As `NAME.aplws.bak`, until the next save. It is an earlier state of the same workspace.
    Latest,
    /// As `NAME.aplws.1.bak`, or with the next number, for good. It is another workspace.
    Numbered,
}

fn cause(error: io::Error) -> FileError {
    match error.kind() {
        io::ErrorKind::NotFound => FileError::NotFound,
        _ => error.into(),
    }
}

impl Folder {
    pub fn new(path: PathBuf) -> Self {
        Self { path, is_swept: Cell::new(false) }
    }

    /// A workspace may be named with its extension.
    pub fn workspace_stem(name: &str) -> &str {
        name.strip_suffix(WORKSPACE_EXTENSION).and_then(|rest| rest.strip_suffix('.')).unwrap_or(name)
    }

    fn path(&self, name: &str) -> Result<PathBuf, FileError> {
        let is_plain = |character: char| character.is_alphanumeric() || "_-. ∆⍙".contains(character);
        if name.is_empty() || name.starts_with('.') || !name.chars().all(is_plain) {
            return Err(FileError::BadName);
        }
        let path = self.path.join(name);
        match path.symlink_metadata() {
            Ok(found) if !found.is_file() => Err(FileError::NotPlain),
            _ => Ok(path),
        }
    }

    fn workspace_path(&self, name: &str) -> Result<PathBuf, FileError> {
        self.path(name)?;
        self.path(&format!("{}.{WORKSPACE_EXTENSION}", Self::workspace_stem(name)))
    }

    pub fn workspaces(&self) -> Result<Vec<String>, FileError> {
        let paths = fs::read_dir(&self.path).map_err(cause)?.flatten().map(|entry| entry.path());
        let workspaces = paths.filter(|path| path.extension().is_some_and(|own| own == WORKSPACE_EXTENSION));
        let names = workspaces.filter_map(|path| Some(path.file_stem()?.to_str()?.to_string()));
        let mut names: Vec<_> = names.filter(|name| self.has_workspace(name)).collect();
        names.sort();
        Ok(names)
    }

    pub fn read_workspace(&self, name: &str) -> Result<String, FileError> {
        let path = self.workspace_path(name)?;
        file::decode(&fs::read(&path).map_err(cause)?)
    }

    pub fn has_workspace(&self, name: &str) -> bool {
        self.workspace_path(name).is_ok_and(|path| check_is_workspace(&path).is_ok())
    }

    pub fn save_workspace(&self, name: &str, text: &str, backup: Backup) -> Result<(), FileError> {
        let path = self.workspace_path(name)?;
        if path.exists() {
            check_is_workspace(&path)?;
        }
        let draft = self.draft(&path, text)?;
        if path.exists() && fs::read(&path)? != text.as_bytes() {
            disk::back_up(&path, &backup_path(&path, backup))?;
        }
        draft.commit()
    }

    pub fn drop_workspace(&self, name: &str) -> Result<(), FileError> {
        let path = self.workspace_path(name)?;
        check_is_workspace(&path)?;
        fs::remove_file(path).map_err(cause)
    }

    pub fn read_text(&self, name: &str) -> Result<String, FileError> {
        text::decode_bytes(&text::read_limited(File::open(self.path(name)?).map_err(cause)?)?)
    }

    pub fn write_text(&self, name: &str, text: &str, appends: bool) -> Result<(), FileError> {
        let path = self.path(name)?;
        if !path.extension().is_some_and(|own| DATA_EXTENSIONS.iter().any(|data| own.eq_ignore_ascii_case(data))) {
            return Err(FileError::NotData { allowed: &DATA_EXTENSIONS });
        }
        if appends { disk::append(&path, text) } else { self.draft(&path, text)?.commit() }
    }

    fn draft<'a>(&'a self, path: &'a Path, text: &str) -> Result<Draft<'a>, FileError> {
        if !self.is_swept.replace(true) {
            disk::remove_abandoned_drafts(&self.path);
        }
        Draft::new(&self.path, path, text)
    }
}

fn backup_path(path: &Path, backup: Backup) -> PathBuf {
    let with = |suffix: String| path.with_added_extension(suffix);
    let mut numbered = (1..).map(|number: u64| with(format!("{number}.bak")));
    match backup {
        Backup::Latest => with("bak".into()),
        Backup::Numbered => numbered.find(|backup| backup.symlink_metadata().is_err()).unwrap_or_default(),
    }
}

fn check_is_workspace(path: &Path) -> Result<(), FileError> {
    let mut start = Vec::new();
    File::open(path).map_err(cause)?.take(200).read_to_end(&mut start).map_err(cause)?;
    file::check_start(&start)
}
