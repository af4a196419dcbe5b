//! The open documents and the settings.

use super::convert::Positions;
use super::guard::guarded;
use super::peer::Peer;
use super::settings::{Choices, Settings};
use super::uri::{file_name, key};
use super::wire;
use crate::lines::Lines;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use tower_lsp::lsp_types::{self as lsp, TextDocumentContentChangeEvent, TextDocumentItem, Url};
use treadle_analysis::{Analysis, Document};
use treadle_syntax::{Diagnostic, Language};

#[derive(Clone, Default)]
pub struct Shared(Arc<Mutex<State>>);

impl Shared {
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default)]
pub struct State {
    /// The parameters of `initialize`, as the client sent them.
    pub offer: Value,
    pub peer: Peer,
    pub settings: Settings,
    /// From `initializationOptions`. Later choices lie over these.
    pub base_choices: Choices,
    pub choices: Choices,
    pub folders: Vec<PathBuf>,
    pub files: BTreeMap<String, OpenFile>,
    /// The memory in use by all evaluations, which share one budget.
    pub memory_pool: Arc<AtomicUsize>,
    pub was_shut_down: bool,
}

pub struct OpenFile {
    /// As the client spells it.
    pub uri: Url,
    pub version: i32,
    pub document: Document,
    pub lines: Lines,
    /// An edit replaces the slot, so a late result for old text goes nowhere.
    pub run_error: RunError,
    /// The cancellation flags of its evaluations.
    pub runs: Vec<Weak<AtomicBool>>,
    pub needs_push: bool,
    /// Whether a client that pulls has been pushed a run's error, which must be taken back.
    shows_pushed_error: bool,
}

/// A slot for the error of the last evaluation.
#[derive(Clone, Default)]
pub struct RunError(Arc<Mutex<Option<Diagnostic>>>);

impl RunError {
    fn lock(&self) -> MutexGuard<'_, Option<Diagnostic>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns whether that changed it.
    pub fn set(&self, error: Option<Diagnostic>) -> bool {
        let mut slot = self.lock();
        std::mem::replace(&mut *slot, error) != *slot
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl OpenFile {
    pub fn analysis(&mut self) -> (&Analysis, Positions<'_>) {
        let analysis = self.document.analysis();
        (
            analysis,
            Positions {
                uri: &self.uri,
                text: analysis.text(),
                lines: &self.lines,
            },
        )
    }

    pub fn positions(&self) -> Positions<'_> {
        Positions {
            uri: &self.uri,
            text: self.document.text(),
            lines: &self.lines,
        }
    }

    pub fn diagnostics(&mut self, peer: Peer, settings: &Settings) -> Vec<lsp::Diagnostic> {
        let run_error = self.run_error.lock().clone();
        let (analysis, positions) = self.analysis();
        let mut shown = analysis.diagnostics();
        shown.retain(|diagnostic| settings.shows(diagnostic));
        // A program that is not yet begun is no mistake.
        if treadle_syntax::tokens(analysis.language(), analysis.text())
            .all(|(kind, _)| kind.is_trivia())
        {
            let lack = analysis.parse().lack_of_result();
            shown.retain(|diagnostic| Some(diagnostic) != lack.as_ref());
        }
        shown.extend(run_error);
        shown
            .iter()
            .map(|diagnostic| positions.diagnostic(diagnostic, peer))
            .collect()
    }

    /// A client that pulls, and cannot be told to pull again, learns of a run's error only so.
    fn due_to_push(&mut self, peer: Peer, settings: &Settings) -> Option<Vec<lsp::Diagnostic>> {
        if !peer.pulls_diagnostics {
            return Some(self.diagnostics(peer, settings));
        }
        let error = self
            .run_error
            .lock()
            .clone()
            .filter(|_| !peer.refreshes_diagnostics);
        let was_shown = std::mem::replace(&mut self.shows_pushed_error, error.is_some());
        let converted = error.map(|error| self.positions().diagnostic(&error, peer));
        (was_shown || converted.is_some()).then(|| Vec::from_iter(converted))
    }

    fn apply(&mut self, change: &TextDocumentContentChangeEvent, peer: Peer, settings: &Settings) {
        let Some(range) = change.range.map(|range| self.positions().text_range(range)) else {
            self.lines = Lines::new(&change.text, peer.unit);
            return self.edit_or_rebuild(settings, |document| document.set_text(&change.text));
        };
        self.edit_or_rebuild(settings, |document| document.edit(range, &change.text));
        self.lines
            .edit(self.document.text(), range, change.text.len());
    }

    /// An edit changes the text first, so after a panic in reparsing, all else can be rebuilt from
    /// that.
    fn edit_or_rebuild(&mut self, settings: &Settings, edit: impl FnOnce(&mut Document)) {
        if catch_unwind(AssertUnwindSafe(|| edit(&mut self.document))).is_err() {
            _ = catch_unwind(AssertUnwindSafe(|| {
                self.document = Document::new(
                    self.document.language(),
                    self.document.text().into(),
                    settings.stdlib,
                )
            }));
        }
    }

    fn cancel_runs(&self) {
        self.runs
            .iter()
            .filter_map(Weak::upgrade)
            .for_each(|flag| flag.store(true, Relaxed));
    }
}

impl State {
    pub fn open(
        &mut self,
        TextDocumentItem {
            uri,
            language_id,
            version,
            text,
        }: TextDocumentItem,
    ) {
        self.files.remove(&key(&uri)).inspect(OpenFile::cancel_runs);
        let Some(language) =
            Language::from_id(&language_id).or_else(|| Language::from_path(&file_name(&uri)))
        else {
            return;
        };
        let lines = Lines::new(&text, self.peer.unit);
        if let Ok(document) = guarded(|| Ok(Document::new(language, text, self.settings.stdlib))) {
            self.files.insert(
                key(&uri),
                OpenFile {
                    uri,
                    version,
                    document,
                    lines,
                    run_error: RunError::default(),
                    runs: Vec::new(),
                    needs_push: true,
                    shows_pushed_error: false,
                },
            );
        }
    }

    pub fn change(&mut self, uri: &Url, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let Some(file) = self.files.get_mut(&key(uri)) else {
            return;
        };
        for change in changes {
            file.apply(change, self.peer, &self.settings);
        }
        file.version = version;
        file.run_error = RunError::default();
        file.needs_push = true;
    }

    pub fn close(&mut self, uri: &Url) {
        let Some(file) = self.files.remove(&key(uri)) else {
            return;
        };
        file.cancel_runs();
        if !self.peer.pulls_diagnostics || file.shows_pushed_error {
            wire::notify(
                "textDocument/publishDiagnostics",
                json!({ "uri": file.uri, "diagnostics": [] }),
            );
        }
    }

    pub fn cancel_runs(&self) {
        self.files.values().for_each(OpenFile::cancel_runs);
    }

    /// Returns whether anything changed.
    pub fn configure(&mut self, newer: &Choices) -> bool {
        self.choices.update(newer, &self.base_choices);
        let (settings, _) = Settings::read(&self.choices);
        let (_, complaints) = Settings::read(newer);
        complaints.into_iter().for_each(|message| {
            wire::notify(
                "window/showMessage",
                json!({ "type": lsp::MessageType::WARNING, "message": message }),
            )
        });
        let changed = settings != self.settings;
        for file in self.files.values_mut().filter(|_| changed) {
            file.document.set_stdlib(settings.stdlib);
            file.needs_push = true;
        }
        self.settings = settings;
        changed
    }

    pub fn push_diagnostics(&mut self) {
        for file in self.files.values_mut().filter(|file| file.needs_push) {
            file.needs_push = false;
            if let Ok(Some(diagnostics)) =
                guarded(|| Ok(file.due_to_push(self.peer, &self.settings)))
            {
                wire::notify(
                    "textDocument/publishDiagnostics",
                    json!({ "uri": file.uri, "version": file.version, "diagnostics": diagnostics }),
                );
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_fails_one_request_and_leaves_the_state_usable() {
        let state = Shared::default();
        let uri = Url::parse("untitled:1").unwrap();
        state.lock().open(TextDocumentItem::new(
            uri.clone(),
            "fabric".into(),
            1,
            "1 + true".into(),
        ));
        let failed = guarded::<()>(|| {
            let _held = state.lock();
            panic!("a fault in a handler")
        });
        assert_eq!(
            failed.unwrap_err().code,
            tower_lsp::jsonrpc::ErrorCode::InternalError
        );
        assert_eq!(
            state
                .lock()
                .files
                .get_mut(&key(&uri))
                .unwrap()
                .diagnostics(Peer::default(), &Settings::default())
                .len(),
            1
        );
    }
}
