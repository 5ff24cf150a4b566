//! Expressions: those of the microcode language, with reals and APL's variables besides.

mod declarations;
mod lexer;
mod parser;
mod tree;
mod value;

pub use declarations::Declarations;
pub use lexer::{is_in_name, number};
pub use parser::parse;
pub use tree::{Expression, array, element_index, locals, variable};
pub use value::Value;
