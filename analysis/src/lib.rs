//! Checking, evaluation and the editor's features, with no protocol and no I/O.
//!
//! `Document` is a file that is being edited, and `Analysis` answers questions about one version of
//! it. Each method here only calls a lower layer; `docs/architecture.md` has the map.

mod base;
mod check;
mod compat;
pub mod course_tests;
mod db;
mod derivation;
mod diagnostics;
pub mod eval;
pub mod exercises;
mod file;
mod hir;
pub mod ide;
pub mod program_gen;
pub mod proofs;
mod repl;
mod rule_names;
mod runtime;
mod stepper;
mod stepping;
mod subjects;
mod term;
mod types;
mod vm;

pub use base::one_line;
pub use compat::{testing, trials};
pub use db::Cancellation;
use db::{LiveFile, Snapshot};
use eval::{Binding, Budget, Goal, Report, RunOptions, Steps, Window};
use exercises::{Exercise, Topic};
use file::CheckedFile;
pub use file::Stdlib;
use ide::{
    Action, Completions, Fold, Form, Hover, InlayHint, Names, Notation, OutlineEntry, Place, Proof,
    Readable, Reference, SemanticToken, SignatureHelp, View,
};
use ref_cast::{RefCastCustom, ref_cast_custom};
use treadle_syntax::{Diagnostic, Edit, Lang, Parse, TextRange, TextSize};

/// The text of the language's library or initial environment, if it has one.
pub fn library_source(language: impl Into<Lang>) -> Option<&'static str> {
    language.into().library_source()
}

/// A file that is being edited.
pub struct Document {
    live: LiveFile,
}

impl Document {
    pub fn new(language: impl Into<Lang>, text: String, stdlib: Stdlib) -> Self {
        Self {
            live: LiveFile::new(language.into(), text, stdlib),
        }
    }

    /// A copy of a test's program, with the library if the function under test loads it.
    pub fn of_program(program: &course_tests::Program) -> Self {
        Self {
            live: program.open(),
        }
    }

    /// A document that tells `observer` the name of each query that salsa executes for it.
    pub fn observed(
        language: impl Into<Lang>,
        text: String,
        observer: impl Fn(&str) + Send + Sync + 'static,
    ) -> Self {
        Self {
            live: LiveFile::observed(language.into(), text, observer),
        }
    }

    pub fn text(&self) -> &str {
        self.live.text()
    }

    pub fn lang(&self) -> Lang {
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

    /// Checks the text now, so that `analysis` need not. Returns false if that was cancelled, which
    /// loses no work.
    pub fn check(&mut self, cancellation: &Cancellation) -> bool {
        self.live.check(cancellation)
    }

    /// The meaning of the text as it now stands.
    pub fn analysis(&mut self) -> &Analysis {
        Analysis::of(self.live.snapshot())
    }

    pub fn into_analysis(mut self) -> Analysis {
        self.analysis().clone()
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
    snapshot: Snapshot,
}

impl Analysis {
    #[ref_cast_custom]
    fn of(snapshot: &Snapshot) -> &Self;

    fn file(&self) -> &CheckedFile {
        &self.snapshot.file
    }

    /// The meaning of a test's program.
    pub fn of_program(program: &course_tests::Program) -> &Self {
        Self::of(program.snapshot())
    }

    pub fn text(&self) -> &str {
        &self.file().text
    }

    pub fn lang(&self) -> Lang {
        self.file().language()
    }

    pub fn parse(&self) -> &Parse {
        &self.file().parse
    }

    /// Everything wrong with the file, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.snapshot.diagnostics.to_vec()
    }

    /// The same, with only the first hundred warnings about the course's parser.
    pub fn editor_diagnostics(&self) -> Vec<Diagnostic> {
        diagnostics::for_editor(&self.snapshot.diagnostics)
    }

    /// The same text as a program of `language`, such as its own under another semantics.
    pub fn read_as(&self, language: Lang) -> Self {
        Document::new(language, self.text().into(), self.file().stdlib).into_analysis()
    }

    /// The same file, whose runs, steps and derivations go on past its type errors, by the rules alone.
    pub fn unchecked(&self) -> Self {
        let mut copy = self.clone();
        copy.snapshot.file.is_unchecked = true;
        copy
    }

    /// The selection, unless it is the whole program, which is the same as no selection.
    pub fn part(&self, selection: Option<TextRange>) -> Option<TextRange> {
        selection.filter(|range| !self.file().is_whole(*range))
    }

    /// Runs the program, or the selected expression in the scope of the definitions before it.
    pub fn evaluate(&self, selection: Option<TextRange>, options: RunOptions) -> Report {
        eval::evaluate(self.file(), selection, options)
    }

    /// The same, with the value of each top-level `val` and `var` that the run got past.
    pub fn worksheet(
        &self,
        selection: Option<TextRange>,
        options: RunOptions,
    ) -> (Report, Vec<Binding>) {
        eval::worksheet(self.file(), selection, options)
    }

    /// Whether a run of the selection leaves out an assignment that may come before it.
    pub fn skips_assignments(&self, selection: TextRange) -> bool {
        self.file().skips_assignments(selection)
    }

    /// What makes the program's printed values easier to read.
    pub fn readable(&self) -> Readable {
        Readable::new(self.file())
    }

    /// The last expression of a program whose one error is that it may not end in such a value.
    /// It can still be evaluated as a selection.
    pub fn refused_result(&self) -> Option<TextRange> {
        runtime::refused_result(self.file())
    }

    /// Takes up to `limit` steps of the program, or of the selected expression.
    pub fn steps(&self, selection: Option<TextRange>, limit: usize, options: &RunOptions) -> Steps {
        stepping::steps(self.file(), selection, limit, options)
    }

    /// The steps around a later state of that run, with up to `limit` of them after it.
    pub fn steps_around(
        &self,
        selection: Option<TextRange>,
        goal: Goal,
        limit: usize,
        options: &RunOptions,
    ) -> Window {
        stepping::steps_around(self.file(), selection, goal, limit, options)
    }

    /// The program's report by the stepper's rules, with no term printed but the last.
    pub fn evaluate_by_steps(&self, limit: usize, options: &RunOptions) -> Report {
        stepping::evaluate_by_steps(self.file(), limit, options)
    }

    /// The same with the value as `evaluate` prints it, such as `<function>`.
    pub fn report_by_steps(&self, limit: usize, options: &RunOptions) -> Report {
        stepping::report_by_steps(self.file(), limit, options)
    }

    /// The typing derivation of the selection, or of the whole program. A selected definition brings
    /// the rest of its scope.
    pub fn typing_proof(
        &self,
        selection: Option<TextRange>,
        budget: &Budget,
    ) -> Result<Proof, Vec<Diagnostic>> {
        self.typing_proof_in(Notation::Concrete, Form::Full, selection, budget)
    }

    /// The same in either notation, and in either form.
    pub fn typing_proof_in(
        &self,
        notation: Notation,
        form: Form,
        selection: Option<TextRange>,
        budget: &Budget,
    ) -> Result<Proof, Vec<Diagnostic>> {
        derivation::typing(self.file(), self.part(selection), form, notation, budget)
    }

    /// The derivation of its value. For PCF it is that of its first step, or of the one numbered.
    pub fn evaluation_proof(
        &self,
        selection: Option<TextRange>,
        step: Option<usize>,
        budget: &Budget,
    ) -> Result<Proof, Vec<Diagnostic>> {
        self.evaluation_proof_in(Notation::Concrete, selection, step, budget)
    }

    /// The same in either notation.
    pub fn evaluation_proof_in(
        &self,
        notation: Notation,
        selection: Option<TextRange>,
        step: Option<usize>,
        budget: &Budget,
    ) -> Result<Proof, Vec<Diagnostic>> {
        let selection = self
            .part(selection)
            .or(self.refused_result().and(selection));
        eval::derivation(self.file(), selection, step, notation, budget)
    }

    /// Its derivation with blanks. It fails, with the reason, if the program has no whole derivation.
    pub fn exercise(
        &self,
        topic: Topic,
        notation: Notation,
        budget: &Budget,
    ) -> Result<Exercise, String> {
        match self.diagnostics().into_iter().find(Diagnostic::is_error) {
            Some(error) => Err(error.message),
            None => exercises::of_program(self.file(), topic, notation, budget),
        }
    }

    /// The typing derivation without its side conditions and routine premises.
    pub fn short_typing_proof(
        &self,
        selection: Option<TextRange>,
        budget: &Budget,
    ) -> Result<Proof, Vec<Diagnostic>> {
        self.typing_proof_in(Notation::Concrete, Form::Short, selection, budget)
    }

    /// A view of the file or of the selected expression. Only the syntax tree exists for text that
    /// does not parse.
    pub fn view(
        &self,
        view: View,
        selection: Option<TextRange>,
    ) -> Result<String, Vec<Diagnostic>> {
        ide::view(self.file(), view, self.part(selection))
    }

    /// The whole file's free, binding, bound and shadowed names, if it parses.
    pub fn names(&self) -> Result<Names, Vec<Diagnostic>> {
        ide::names(self.file())
    }

    /// The expressions that give the program's results, or the values of its commands.
    pub fn results(&self) -> Vec<TextRange> {
        ide::results(self.file())
    }

    /// Whether `range` stands for an expression that can be evaluated or derived.
    pub fn is_expression(&self, range: TextRange) -> bool {
        ide::is_expression(self.file(), range)
    }

    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        ide::hover(self.file(), offset)
    }

    pub fn inlay_hints(&self, range: TextRange) -> Vec<InlayHint> {
        ide::inlay_hints(self.file(), range)
    }

    pub fn signature_help(&self, offset: TextSize) -> Option<SignatureHelp> {
        ide::signature_help(self.file(), offset)
    }

    pub fn semantic_tokens(&self, range: TextRange) -> Vec<SemanticToken> {
        ide::semantic_tokens(self.file(), range)
    }

    pub fn definition(&self, offset: TextSize) -> Option<Place> {
        ide::definition(self.file(), offset)
    }

    /// The declarations of the data types in the type at `offset`, outermost first.
    pub fn type_definitions(&self, offset: TextSize) -> Vec<Place> {
        ide::type_definitions(self.file(), offset)
    }

    /// Every mention in this file of the name at `offset`, in order.
    pub fn references(&self, offset: TextSize) -> Vec<Reference> {
        ide::references(self.file(), offset)
    }

    pub fn outline(&self) -> Vec<OutlineEntry> {
        ide::outline(self.file())
    }

    /// Candidates in order, outer before inner; the caller drops those on one line.
    pub fn folds(&self) -> Vec<Fold> {
        ide::folds(self.file())
    }

    /// The ranges around `offset`, each inside the next.
    pub fn selection_ranges(&self, offset: TextSize) -> Vec<TextRange> {
        ide::selection_ranges(self.file(), offset)
    }

    /// The fixes and refactorings on offer at a selection.
    pub fn actions(&self, selection: TextRange) -> Vec<Action> {
        ide::actions(&self.snapshot, selection)
    }

    /// The range of the name at `offset`, or why it cannot be renamed.
    pub fn prepare_rename(&self, offset: TextSize) -> Result<TextRange, String> {
        ide::prepare_rename(self.file(), offset)
    }

    /// The edits that rename the name at `offset`, or why they would change the program's meaning.
    pub fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, String> {
        ide::rename(self.file(), offset, new_name)
    }
}
