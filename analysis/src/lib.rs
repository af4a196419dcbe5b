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

use eval::{Report, Setting, Steps};
pub use file::{CheckedFile as Analysis, LiveFile as Document, Stdlib};
pub use names::one_line;
use treadle_syntax::{Diagnostic, TextRange};

/// The text of the language's library or initial environment, if it has one.
pub fn library_source(language: treadle_syntax::Language) -> Option<&'static str> {
    dialects::dialect(language).library_source()
}

impl Analysis {
    /// Everything wrong with the file, in the order of the text.
    pub fn diagnostics(&self) -> Vec<treadle_syntax::Diagnostic> {
        diagnostics::of_file(self)
    }

    /// Runs the program, or the selected expression in the scope of the definitions before it.
    pub fn evaluate(&self, selection: Option<TextRange>, setting: Setting) -> Report {
        eval::evaluate(self, selection, setting)
    }

    pub fn steps(&self, selection: Option<TextRange>, limit: usize, setting: &Setting) -> Steps {
        semantics::steps(self, selection, limit, setting)
    }

    pub fn evaluate_by_steps(&self, limit: usize, setting: &Setting) -> Report {
        semantics::evaluate_by_steps(self, limit, setting)
    }

    pub fn derivation(&self, selection: Option<TextRange>) -> Result<ide::Derivation, Vec<Diagnostic>> {
        semantics::derivation(self, selection)
    }

    pub fn view(&self, view: ide::View, selection: Option<TextRange>) -> Result<String, Vec<Diagnostic>> {
        ide::view(self, view, selection)
    }
}
