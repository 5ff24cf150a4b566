//! A file that a command is asked to write.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use aplm_host::Error;

/// What people write by hand. A slip such as `--stats job.apl` must not destroy one.
const SOURCE_EXTENSIONS: [&str; 3] = ["apl", "mc", "cases"];

pub struct Output<'a>(&'a Path);

impl<'a> Output<'a> {
    /// Checks `path` before the work that fills it is done.
    pub fn new(path: &'a Path) -> Result<Self, Error> {
        if path.is_file() && path.extension().is_some_and(|own| SOURCE_EXTENSIONS.iter().any(|source| own == *source)) {
            return Err(Error::at(path, "this is a source file, and would be overwritten; give another name"));
        }
        match path.parent().filter(|folder| *folder != Path::new("")) {
            Some(folder) if !folder.is_dir() => Err(Error::at(path, "its folder does not exist")),
            _ => Ok(Self(path)),
        }
    }

    pub fn has_extension(&self, extension: &str) -> bool {
        self.0.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
    }

    pub fn failed(&self, cause: io::Error) -> Error {
        Error::at(self.0, cause)
    }

    pub fn create(&self) -> Result<File, Error> {
        File::create(self.0).map_err(|cause| self.failed(cause))
    }

    pub fn write(self, bytes: &[u8]) -> Result<(), Error> {
        self.create()?.write_all(bytes).map_err(|cause| self.failed(cause))
    }
}
