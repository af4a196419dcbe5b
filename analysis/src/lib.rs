//! Tree to meaning: checking, evaluation and the editor's features. No protocol and no I/O.

mod analysis;
mod db;
mod diagnostics;
mod document;
pub mod eval;
mod hir;
pub mod ide;
mod intern;
mod languages;
mod scope;
mod types;
mod writer;

pub use analysis::Analysis;
pub use document::{Document, Stdlib};
use intern::Name;
pub use writer::one_line;

/// The text of the language's library or initial environment, if it has one.
pub fn library_source(language: treadle_syntax::Language) -> Option<&'static str> {
    languages::rules(language).library
}
