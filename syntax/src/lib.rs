//! Text to tree. The tree holds every byte of any input, and parsing never fails.

pub mod ast;
mod diagnostic;
mod format;
mod grammar;
mod green;
mod kind;
mod language;
mod lexer;
pub mod limits;
pub mod literal;
mod lookalike;
mod parse;
mod parser;
mod recovery;

pub use diagnostic::{Code, Diagnostic, Edit, Fix, Severity, apply_edits};
pub use format::format;
pub use kind::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
pub use language::Language;
pub use lexer::{is_name, tokens};
pub use lookalike::plain_spelling;
pub use parse::{ItemSyntax, Parse};
pub use rowan::{NodeOrToken, TextRange, TextSize, WalkEvent};

/// Runs `work`, on a new stack segment if this one is nearly spent. Every recursion over user input goes through it.
#[inline]
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, work)
}

/// The range between two byte offsets.
pub fn span(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
