//! The ROM sources, embedded so that an installed program needs no files.

use include_dir::{Dir, include_dir};

use crate::debug_info::SourceFile;

static ROMS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/rom");

/// The built-in file at `path`, such as `lib/real.mc`.
pub fn file(path: &str) -> Option<SourceFile> {
    let text = ROMS.get_file(path)?.contents_utf8()?;
    Some(SourceFile { path: path.into(), text: text.into() })
}

/// The module that `import name` means in the built-in ROM `rom`.
pub fn module(rom: &str, name: &str) -> Option<SourceFile> {
    file(&format!("{rom}/{name}.mc")).or_else(|| file(&format!("{name}.mc")))
}

/// Every built-in file under `folder`.
pub fn folder(folder: &str) -> Vec<SourceFile> {
    let mut files = Vec::new();
    let mut pending = Vec::from_iter(ROMS.get_dir(folder));
    while let Some(dir) = pending.pop() {
        pending.extend(dir.dirs());
        files.extend(dir.files().filter_map(|found| file(found.path().to_str()?)));
    }
    files
}
