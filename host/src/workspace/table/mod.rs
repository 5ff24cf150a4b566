//! Tables in CSV files, as spreadsheets and people write them. `docs/files.md` has the rules.

mod cells;
mod layout;
mod numbers;
mod read;
mod separator;
mod write;

pub use read::{Request, read};
pub use write::rows_of;
