//! Writes files so that a kill or a full disk loses nothing that was there.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE};
use tempfile::NamedTempFile;

use crate::error::FileError;
use crate::text;

const DRAFT_PREFIX: &str = ".aplm-";
const DRAFT_LETTERS: usize = 6;
/// A file's encoding and line ends are judged from this much of its start.
pub const SAMPLE_BYTES: u64 = 64 << 10;
/// Old systems end a text file with this.
const END_OF_FILE: &str = "\u{1A}";

/// A file that is whole and on the disk, and has yet to take the name of the one that it replaces.
/// It is locked while its process lives, and deleted if it is dropped.
pub struct Draft<'a> {
    file: NamedTempFile,
    folder: &'a Path,
    path: &'a Path,
}

impl<'a> Draft<'a> {
    pub fn new(folder: &'a Path, path: &'a Path, text: &str) -> Result<Self, FileError> {
        let create = |draft: &Path| {
            let file = OpenOptions::new().write(true).create_new(true).open(draft)?;
            // Where there are no locks, `remove_abandoned_drafts` removes nothing.
            let _ = file.lock();
            // Another process may have taken it for abandoned just before; this error has another name tried.
            if draft.exists() { Ok(file) } else { Err(io::ErrorKind::AlreadyExists.into()) }
        };
        let mut file =
            tempfile::Builder::new().prefix(DRAFT_PREFIX).rand_bytes(DRAFT_LETTERS).make_in(folder, create)?;
        if let Ok(old) = path.metadata() {
            if old.permissions().readonly() {
                return Err(FileError::ReadOnly);
            }
            file.as_file().set_permissions(old.permissions())?;
        }
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        Ok(Self { file, folder, path })
    }

    pub fn commit(self) -> Result<(), FileError> {
        self.file.persist(self.path).map_err(|failure| failure.error)?;
        // The new name lasts only once the folder is on the disk. Not every system can open or sync one.
        let _ = File::open(self.folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

/// Deletes what killed processes were writing.
pub fn remove_abandoned_drafts(folder: &Path) {
    let is_draft = |name: &str| {
        let letters = name.strip_prefix(DRAFT_PREFIX).unwrap_or_default();
        letters.len() == DRAFT_LETTERS && letters.chars().all(|letter| letter.is_ascii_alphanumeric())
    };
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(is_draft)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::open(entry.path())
            && file.try_lock().is_ok()
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Makes `backup` the same as `path`, in place of any file of that name.
pub fn back_up(path: &Path, backup: &Path) -> io::Result<()> {
    if backup.symlink_metadata().is_ok() {
        fs::remove_file(backup)?;
    }
    if fs::hard_link(path, backup).is_err() {
        fs::copy(path, backup)?;
        File::open(backup)?.sync_all()?;
    }
    Ok(())
}

fn encoded(text: &str, encoding: &Encoding) -> Vec<u8> {
    if encoding == UTF_8 {
        return text.into();
    }
    text.encode_utf16().flat_map(if encoding == UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes }).collect()
}

/// Whether the first `length` bytes of `file` end with `ending`.
fn ends_with(file: &mut File, length: u64, ending: &[u8]) -> io::Result<bool> {
    let Some(start) = length.checked_sub(ending.len() as u64) else { return Ok(false) };
    let mut last = vec![0; ending.len()];
    file.seek(SeekFrom::Start(start))?;
    file.read_exact(&mut last)?;
    Ok(last == ending)
}

/// Adds `lines`, on a line of their own, in the file's encoding and with its line ends.
pub fn append(path: &Path, lines: &str) -> Result<(), FileError> {
    let mut file = OpenOptions::new().create(true).read(true).append(true).open(path)?;
    // Jobs that run at once may add to one file.
    let _ = file.lock();
    let mut sample = Vec::new();
    (&file).take(SAMPLE_BYTES).read_to_end(&mut sample)?;
    let (encoding, mark) = text::encoding_of(&sample);
    let is_cut = sample.len() as u64 == SAMPLE_BYTES;
    if encoding == UTF_8
        && !lines.is_ascii()
        && str::from_utf8(&sample).is_err_and(|flaw| flaw.error_len().is_some() || !is_cut)
    {
        return Err(FileError::NeedsAscii);
    }
    let line_end = text::line_end_of(&encoding.decode_without_bom_handling(&sample[mark..]).0).unwrap_or("\n");
    let mut length = file.metadata()?.len();
    if ends_with(&mut file, length, &encoded(END_OF_FILE, encoding))? {
        length -= encoded(END_OF_FILE, encoding).len() as u64;
        file.set_len(length)?;
    }
    let is_ended = length == mark as u64
        || ends_with(&mut file, length, &encoded("\n", encoding))?
        || ends_with(&mut file, length, &encoded("\r", encoding))?;
    let added = if is_ended || lines.is_empty() { lines.into() } else { format!("\n{lines}") };
    if let Err(error) = file.write_all(&encoded(&added.replace('\n', line_end), encoding)) {
        // Half a row would be read as a whole one.
        file.set_len(length)?;
        return Err(error.into());
    }
    Ok(())
}
