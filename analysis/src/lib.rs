//! Tree to meaning: checking, evaluation and the editor's features. No protocol and no I/O.
//!
//! This page lists every question that can be asked. Each answer is a function on a floor below.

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
pub mod testing;
pub mod trials;
mod types;

use eval::{Binding, Budget, Report, Setting, Steps};
pub use file::Stdlib;
use file::{CheckedFile, LiveFile};
use ide::{
    Action, Completions, Derivation, Fold, Hover, InlayHint, OutlineEntry, Place, Proof, Reference,
    SemanticToken, SignatureHelp, View,
};
pub use names::one_line;
use ref_cast::{RefCastCustom, ref_cast_custom};
use treadle_syntax::{Diagnostic, Edit, Language, Parse, TextRange, TextSize};

/// The text of the language's library or initial environment, if it has one.
pub fn library_source(language: Language) -> Option<&'static str> {
    dialects::dialect(language).library_source()
}

/// A file that is being edited.
pub struct Document {
    live: LiveFile,
}

impl Document {
    pub fn new(language: Language, text: String, stdlib: Stdlib) -> Self {
        Self {
            live: LiveFile::split(language, text, stdlib),
        }
    }

    /// A copy of a test's program, with the library if the function under test loads it.
    pub fn of_program(program: &testing::Program) -> Self {
        Self {
            live: program.open(),
        }
    }

    /// A document that tells `observer` the name of each query that salsa executes for it.
    pub fn observed(
        language: Language,
        text: String,
        observer: impl Fn(&str) + Send + Sync + 'static,
    ) -> Self {
        Self {
            live: LiveFile::observed(language, text, observer),
        }
    }

    pub fn text(&self) -> &str {
        self.live.text()
    }

    pub fn language(&self) -> Language {
        self.live.language()
    }

    /// Replaces `range`, which must lie on character boundaries. Only parsing happens now.
    pub fn edit(&mut self, range: TextRange, text: &str) {
        self.live.edit(range, text);
    }

    /// Replaces the whole text. The items that stay the same stay checked.
    pub fn set_text(&mut self, text: &str) {
        self.live.set_text(text);
    }

    pub fn set_stdlib(&mut self, stdlib: Stdlib) {
        self.live.set_stdlib(stdlib);
    }

    /// The formatter's indentation for `line`, as `treadle_syntax::indentation` gives it.
    pub fn indentation(&self, line: TextRange, level: u8) -> Option<usize> {
        treadle_syntax::indentation(self.live.parse(), self.text(), line, level)
    }

    /// Checks the text unless `stop` comes to say otherwise, which is asked between items. Returns
    /// whether it got to the end. No work is lost by stopping.
    pub fn check_until(&mut self, stop: impl Fn() -> bool + Sync) -> bool {
        self.live.check_until(&stop)
    }

    /// The meaning of the text as it now stands.
    pub fn analysis(&mut self) -> &Analysis {
        Analysis::of(self.live.checked())
    }

    pub fn into_analysis(self) -> Analysis {
        Analysis {
            file: self.live.into_checked(),
        }
    }

    /// What may be written at `offset`. It tries an edit, and takes it back.
    pub fn completions(&mut self, offset: TextSize) -> Completions {
        ide::completions(&mut self.live, offset)
    }
}

/// The meaning of one version of a file. A clone can outlive any edit.
#[derive(Clone, RefCastCustom)]
#[repr(transparent)]
pub struct Analysis {
    file: CheckedFile,
}

impl Analysis {
    #[ref_cast_custom]
    fn of(file: &CheckedFile) -> &Self;

    /// The meaning of a test's program.
    pub fn of_program(program: &testing::Program) -> &Self {
        Self::of(program.file())
    }

    pub fn text(&self) -> &str {
        &self.file.text
    }

    pub fn language(&self) -> Language {
        self.file.language()
    }

    pub fn parse(&self) -> &Parse {
        &self.file.whole().parse
    }

    /// Everything wrong with the file, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        diagnostics::of_file(&self.file)
    }

    /// The same, with only the first hundred warnings about the course's parser.
    pub fn editor_diagnostics(&self) -> Vec<Diagnostic> {
        diagnostics::for_editor(&self.file)
    }

    /// Runs the program, or the selected expression in the scope of the definitions before it.
    pub fn evaluate(&self, selection: Option<TextRange>, setting: Setting) -> Report {
        eval::evaluate(self.file.whole(), selection, setting)
    }

    /// The same, with the value of each top-level `val` and `var` that the run got past.
    pub fn worksheet(
        &self,
        selection: Option<TextRange>,
        setting: Setting,
    ) -> (Report, Vec<Binding>) {
        eval::worksheet(self.file.whole(), selection, setting)
    }

    /// The last expression of a program whose one error is that it may not end in such a value.
    /// It can still be evaluated as a selection.
    pub fn refused_result(&self) -> Option<TextRange> {
        run::refused_result(self.file.whole())
    }

    /// Takes up to `limit` steps of the program, or of the selected expression.
    pub fn steps(&self, selection: Option<TextRange>, limit: usize, setting: &Setting) -> Steps {
        semantics::steps(self.file.whole(), selection, limit, setting)
    }

    /// The program's report by the stepper's rules, with no term printed but the last.
    pub fn evaluate_by_steps(&self, limit: usize, setting: &Setting) -> Report {
        semantics::evaluate_by_steps(self.file.whole(), limit, setting)
    }

    /// The typing derivation of the selected expression, or of the whole program.
    pub fn typing_proof(
        &self,
        selection: Option<TextRange>,
        budget: &Budget,
    ) -> Result<Proof, Vec<Diagnostic>> {
        semantics::typing(self.file.whole(), selection, budget)
    }

    /// The derivation of its value. For PCF it is that of its first step, or of the one numbered.
    pub fn evaluation_proof(
        &self,
        selection: Option<TextRange>,
        step: Option<usize>,
        budget: &Budget,
    ) -> Result<Proof, Vec<Diagnostic>> {
        semantics::evaluation(self.file.whole(), selection, step, budget)
    }

    /// The short form of the typing derivation, which is a summary and not a proof.
    pub fn derivation(&self, selection: Option<TextRange>) -> Result<Derivation, Vec<Diagnostic>> {
        semantics::derivation(self.file.whole(), selection)
    }

    /// A view of the file or of the selected expression. Only the syntax tree exists for text that
    /// does not parse.
    pub fn view(
        &self,
        view: View,
        selection: Option<TextRange>,
    ) -> Result<String, Vec<Diagnostic>> {
        ide::view(self.file.whole(), view, selection)
    }

    /// The expressions that give the program's results, or the values of its commands.
    pub fn results(&self) -> Vec<TextRange> {
        ide::results(&self.file)
    }

    /// Whether `range` stands for an expression that can be evaluated or derived.
    pub fn is_expression(&self, range: TextRange) -> bool {
        ide::is_expression(&self.file, range)
    }

    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        ide::hover(&self.file, offset)
    }

    pub fn inlay_hints(&self, range: TextRange) -> Vec<InlayHint> {
        ide::inlay_hints(&self.file, range)
    }

    pub fn signature_help(&self, offset: TextSize) -> Option<SignatureHelp> {
        ide::signature_help(&self.file, offset)
    }

    pub fn semantic_tokens(&self, range: TextRange) -> Vec<SemanticToken> {
        ide::semantic_tokens(&self.file, range)
    }

    pub fn definition(&self, offset: TextSize) -> Option<Place> {
        ide::definition(&self.file, offset)
    }

    /// The declarations of the data types in the type at `offset`, outermost first.
    pub fn type_definitions(&self, offset: TextSize) -> Vec<Place> {
        ide::type_definitions(&self.file, offset)
    }

    /// Every mention in this file of the name at `offset`, in order.
    pub fn references(&self, offset: TextSize) -> Vec<Reference> {
        ide::references(&self.file, offset)
    }

    pub fn outline(&self) -> Vec<OutlineEntry> {
        ide::outline(&self.file)
    }

    /// Candidates in order, outer before inner; the caller drops those on one line.
    pub fn folds(&self) -> Vec<Fold> {
        ide::folds(&self.file)
    }

    /// The ranges around `offset`, each inside the next.
    pub fn selection_ranges(&self, offset: TextSize) -> Vec<TextRange> {
        ide::selection_ranges(self.file.whole(), offset)
    }

    /// The fixes and refactorings on offer at a selection.
    pub fn actions(&self, selection: TextRange) -> Vec<Action> {
        ide::actions(&self.file, selection)
    }

    /// The range of the name at `offset`, or why it cannot be renamed.
    pub fn prepare_rename(&self, offset: TextSize) -> Result<TextRange, String> {
        ide::prepare_rename(&self.file, offset)
    }

    /// The edits that rename the name at `offset`, or why they would change the program's meaning.
    pub fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, String> {
        ide::rename(self.file.whole(), offset, new_name)
    }
}
