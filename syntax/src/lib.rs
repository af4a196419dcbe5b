//! Text to tree. The tree holds every byte of any input, and parsing never fails.

pub mod ast;
mod course;
mod diagnostic;
mod format;
mod grammar;
pub mod host;
mod kind;
mod language;
mod lexer;
pub mod limits;
pub mod literal;
mod lookalike;
mod parse;
mod parser;
mod stack;
mod text;

pub use diagnostic::{Code, Diagnostic, Fix, Severity};
pub use format::{Indent, format, format_with, indentation, whitespace_edits};
pub use grammar::starts_item;
pub use kind::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
pub use language::Language;
pub use lexer::{is_name, tokens};
pub use lookalike::plain_spelling;
pub use parse::{ItemSyntax, Parse, Run, Slip, Splice};
pub use rowan::{NodeOrToken, WalkEvent};
pub use stack::deep;
pub use text::{Edit, TextRange, TextSize, apply_edits, span};
