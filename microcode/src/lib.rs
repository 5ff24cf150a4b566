//! The microword, the assembler that makes microwords from source, and the built-in ROM sources.
//!
//! [`assemble`] runs these passes: `syntax` parses each file, `modules` joins the files, `lower`
//! turns each routine into a flow graph of single operations, and `backend` packs those into
//! microwords and gives them registers and addresses.

mod assemble;
mod backend;
pub mod builtin;
mod diagnostic;
mod flow;
mod image;
mod limits;
mod listing;
mod lower;
mod map_maker;
mod modules;
mod notes;
mod syntax;
pub mod word;

pub use assemble::{Assembly, assemble};
pub use diagnostic::Diagnostics;
pub use image::{Image, ImageError};
pub use listing::{disassembly, listing, transfer};
pub use notes::{MicroTest, Place, SourceFile, SourceMap, Symbol, TestEnd};
pub use syntax::{Highlight, highlights};
