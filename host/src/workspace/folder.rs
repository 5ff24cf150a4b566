//! The library folder, which is all of the file system that a job can reach.
//!
//! A job may come from anyone. So it names files by plain names, never through a link, and writes
//! only workspaces and files of data.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use super::file::check_version;
use crate::error::FileError;
use crate::text;

const WORKSPACE_EXTENSION: &str = "aplws";
/// Nothing runs a file with one of these, so a job cannot plant a program or spoil one.
const DATA_EXTENSIONS: [&str; 4] = ["txt", "csv", "tsv", "dat"];

#[derive(Clone)]
pub struct Folder(pub PathBuf);

fn cause(error: io::Error) -> FileError {
    match error.kind() {
        io::ErrorKind::NotFound => FileError::NotFound,
        _ => error.into(),
    }
}

impl Folder {
    fn path(&self, name: &str) -> Result<PathBuf, FileError> {
        let is_plain = |character: char| character.is_alphanumeric() || "_-. ∆⍙".contains(character);
        if name.is_empty() || name.starts_with('.') || !name.chars().all(is_plain) {
            return Err(FileError::BadName);
        }
        let path = self.0.join(name);
        match path.symlink_metadata() {
            Ok(found) if !found.is_file() => Err(FileError::NotPlain),
            _ => Ok(path),
        }
    }

    fn workspace_path(&self, name: &str) -> Result<PathBuf, FileError> {
        self.path(name)?;
        self.path(&format!(
            "{}.{WORKSPACE_EXTENSION}",
            name.strip_suffix(&format!(".{WORKSPACE_EXTENSION}")).unwrap_or(name)
        ))
    }

    pub fn workspaces(&self) -> Result<Vec<String>, FileError> {
        let paths = fs::read_dir(&self.0).map_err(cause)?.flatten().map(|entry| entry.path());
        let workspaces = paths.filter(|path| path.extension().is_some_and(|own| own == WORKSPACE_EXTENSION));
        let names = workspaces.filter_map(|path| Some(path.file_stem()?.to_str()?.to_string()));
        let mut names: Vec<_> = names
            .filter(|name| self.workspace_path(name).is_ok_and(|path| check_is_workspace(&path).is_ok()))
            .collect();
        names.sort();
        Ok(names)
    }

    pub fn read_workspace(&self, name: &str) -> Result<String, FileError> {
        let path = self.workspace_path(name)?;
        text::decode_bytes(&fs::read(&path).map_err(cause)?)
    }

    pub fn save_workspace(&self, name: &str, text: &str) -> Result<(), FileError> {
        let path = self.workspace_path(name)?;
        if path.exists() {
            check_is_workspace(&path)?;
        }
        self.replace(&path, text)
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
        if appends {
            Ok(OpenOptions::new().create(true).append(true).open(&path)?.write_all(text.as_bytes())?)
        } else {
            self.replace(&path, text)
        }
    }

    /// The new file is whole and on the disk before it takes the old one's name.
    fn replace(&self, path: &Path, text: &str) -> Result<(), FileError> {
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let mut new = tempfile::Builder::new().prefix(".aplm-").make_in(&self.0, create)?;
        if let Ok(old) = path.metadata() {
            if old.permissions().readonly() {
                return Err(FileError::ReadOnly);
            }
            new.as_file().set_permissions(old.permissions())?;
        }
        new.write_all(text.as_bytes())?;
        new.as_file().sync_all()?;
        new.persist(path).map_err(|failure| failure.error)?;
        Ok(())
    }
}

fn check_is_workspace(path: &Path) -> Result<(), FileError> {
    let mut start = Vec::new();
    BufReader::new(File::open(path).map_err(cause)?).take(200).read_until(b'\n', &mut start).map_err(cause)?;
    check_version(String::from_utf8_lossy(&start).trim_start_matches('\u{FEFF}'))
}
