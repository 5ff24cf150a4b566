//! Values outside a machine: arrays, workspace files, and the library folder.

mod array;
mod disk;
mod file;
mod folder;
mod size;

pub use array::{Array, Element};
pub use file::{SETTINGS, Workspace};
pub use folder::{Backup, Folder};
pub use size::WorkspaceSize;
