//! Values outside a machine: arrays, workspace files, and the library folder.

mod array;
mod file;
mod folder;
mod size;

pub use array::{Array, Element, literals, quoted};
pub use file::{SETTINGS, Workspace};
pub use folder::Folder;
pub use size::WorkspaceSize;
