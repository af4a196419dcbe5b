//! Tree to meaning: checking, evaluation and the editor's features. No protocol and no I/O.

mod analysis;
mod check;
mod db;
mod diagnostics;
mod dialects;
mod document;
pub mod eval;
mod hir;
pub mod ide;
mod machine;
mod names;
mod run;
mod scope;
mod semantics;
mod types;

pub use analysis::Analysis;
pub use document::{Document, Stdlib};
pub use names::one_line;

/// The text of the language's library or initial environment, if it has one.
pub fn library_source(language: treadle_syntax::Language) -> Option<&'static str> {
    dialects::dialect(language).library_source()
}
