//! The open documents and the settings.

use super::content::{Content, Embedded};
use super::convert::Positions;
use super::guard::guarded;
use super::peer::Peer;
use super::settings::{Choices, Settings};
use super::uri::key;
use super::wire;
use crate::lines::Lines;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use tower_lsp::lsp_types::{self as lsp, TextDocumentContentChangeEvent, TextDocumentItem, Url};
use treadle_analysis::eval::Budget;
use treadle_syntax::Diagnostic;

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
    pub content: Content,
    pub lines: Lines,
    /// An edit replaces the slot, so a late result for old text goes nowhere.
    pub run_error: RunError,
    /// The cancellation flags of its evaluations.
    pub runs: Vec<Weak<AtomicBool>>,
    /// That of the background run of its tests.
    pub judging: Arc<AtomicBool>,
    pub needs_push: bool,
    /// What a client that pulls last pulled for this text.
    pulled: Option<BTreeSet<Mark>>,
    /// Whether such a client has been pushed what a run found, which must be taken back.
    shows_pushed: bool,
}

/// What a diagnostic draws, whatever its words.
type Mark = (
    lsp::Position,
    lsp::Position,
    Option<lsp::DiagnosticSeverity>,
);

fn mark_of(diagnostic: &lsp::Diagnostic) -> Mark {
    (
        diagnostic.range.start,
        diagnostic.range.end,
        diagnostic.severity,
    )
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
    /// The programs that touch `range`, or all of them.
    pub fn programs(&mut self, range: Option<lsp::Range>) -> Vec<Embedded<'_>> {
        self.content.programs(&self.uri, &self.lines, range)
    }

    /// Nothing for a Scala file, whose outline, folds and layout are another server's.
    pub fn whole_program(&mut self) -> Option<Embedded<'_>> {
        self.content
            .tests()
            .is_none()
            .then(|| self.programs(None).pop())?
    }

    pub fn positions(&self) -> Positions<'_> {
        Positions::new(&self.uri, self.content.text(), &self.lines)
    }

    pub fn diagnostics(&mut self, peer: Peer, settings: &Settings) -> Vec<lsp::Diagnostic> {
        let mut shown = self.content.diagnostics();
        shown.retain(|diagnostic| settings.shows(diagnostic));
        shown.extend(self.run_error.lock().clone());
        let positions = self.positions();
        shown
            .iter()
            .map(|diagnostic| positions.diagnostic(diagnostic, peer))
            .collect()
    }

    pub fn pull_diagnostics(&mut self, peer: Peer, settings: &Settings) -> Vec<lsp::Diagnostic> {
        let all = self.diagnostics(peer, settings);
        if peer.pulls_diagnostics && !peer.refreshes_diagnostics {
            self.pulled = Some(all.iter().map(mark_of).collect());
            self.needs_push = self.shows_pushed;
        }
        all
    }

    /// A client that pulls, and cannot be told to pull again, learns what a run found only so.
    fn due_to_push(&mut self, peer: Peer, settings: &Settings) -> Option<Vec<lsp::Diagnostic>> {
        if !peer.pulls_diagnostics {
            return Some(self.diagnostics(peer, settings));
        }
        let late = if peer.refreshes_diagnostics {
            Vec::new()
        } else {
            self.found_by_runs(peer, settings)
        };
        let was_shown = std::mem::replace(&mut self.shows_pushed, !late.is_empty());
        (was_shown || self.shows_pushed).then_some(late)
    }

    fn found_by_runs(&mut self, peer: Peer, settings: &Settings) -> Vec<lsp::Diagnostic> {
        if self.pulled.is_none() {
            let error = self.run_error.lock().clone();
            return Vec::from_iter(error.map(|error| self.positions().diagnostic(&error, peer)));
        }
        let mut all = self.diagnostics(peer, settings);
        all.retain(|one| {
            self.pulled
                .as_ref()
                .is_some_and(|pulled| !pulled.contains(&mark_of(one)))
        });
        all
    }

    /// An edit changes the text first, so after a panic in reparsing, all else can be rebuilt from
    /// that.
    fn apply(&mut self, change: &TextDocumentContentChangeEvent, peer: Peer, settings: &Settings) {
        let range = change.range.map(|range| self.positions().text_range(range));
        if catch_unwind(AssertUnwindSafe(|| self.content.edit(range, &change.text))).is_err()
            && let Ok(Some(rebuilt)) = guarded(|| Ok(self.content.rebuilt(&self.uri, settings)))
        {
            self.content = rebuilt;
        }
        match range {
            Some(range) => self
                .lines
                .edit(self.content.text(), range, change.text.len()),
            None => self.lines = Lines::new(&change.text, peer.unit),
        }
    }

    fn cancel_runs(&self) {
        self.judging.store(true, Relaxed);
        self.runs
            .iter()
            .filter_map(Weak::upgrade)
            .for_each(|flag| flag.store(true, Relaxed));
    }
}

impl State {
    /// For a run that starts now.
    pub fn budget(&self, timeout: std::time::Duration) -> Budget {
        Budget {
            timeout: Some(timeout),
            memory_bytes: self.settings.memory_bytes,
            pool: self.memory_pool.clone(),
            ..Budget::default()
        }
    }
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
        let lines = Lines::new(&text, self.peer.unit);
        if let Ok(Some(content)) =
            guarded(|| Ok(Content::open(&uri, &language_id, text, &self.settings)))
        {
            self.files.insert(
                key(&uri),
                OpenFile {
                    uri,
                    version,
                    content,
                    lines,
                    run_error: RunError::default(),
                    runs: Vec::new(),
                    needs_push: true,
                    judging: Arc::default(),
                    pulled: None,
                    shows_pushed: false,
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
        file.pulled = None;
        file.run_error = RunError::default();
        file.needs_push = true;
    }

    pub fn close(&mut self, uri: &Url) {
        let Some(file) = self.files.remove(&key(uri)) else {
            return;
        };
        file.cancel_runs();
        if !self.peer.pulls_diagnostics || file.shows_pushed {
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
            file.content.configure(&file.uri, &settings);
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
