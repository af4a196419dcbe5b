//! Programs that stand in the strings of a Scala test file.

mod calls;
mod lexer;
mod literal;

pub use calls::{Argument, HostFile, TestCall, Unreadable};
pub use lexer::{directive, project_names};
pub use literal::Literal;
