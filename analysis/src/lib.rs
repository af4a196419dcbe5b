//! Tree to meaning: checking, evaluation and the editor's features. No protocol and no I/O.

mod check;
mod diagnostics;
mod dialects;
pub mod eval;
mod file;
mod hir;
pub mod ide;
mod machine;
mod names;
mod run;
mod semantics;
mod types;

pub use file::{CheckedFile as Analysis, LiveFile as Document, Stdlib};
pub use names::one_line;

/// The text of the language's library or initial environment, if it has one.
pub fn library_source(language: treadle_syntax::Language) -> Option<&'static str> {
    dialects::dialect(language).library_source()
}

impl Analysis {
    /// Everything wrong with the file, in the order of the text.
    pub fn diagnostics(&self) -> Vec<treadle_syntax::Diagnostic> {
        diagnostics::of_file(self)
    }
}
