//! The protocol's methods. Each only converts; none awaits before it has read or changed the documents.

use super::capabilities::Peer;
use super::commands::in_background;
use super::convert::{self, Positions};
use super::state::{OpenFile, Shared, guarded, key};
use super::{features, files};
use serde_json::Value;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::request::{GotoTypeDefinitionParams, GotoTypeDefinitionResponse};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};
use treadle_analysis::Analysis;
use treadle_analysis::ide::Place;
use treadle_syntax::{Edit, TextRange, TextSize};

const WORKSPACE_SYMBOLS: usize = 500;
/// The protocol's `RequestFailed`.
const REFUSED: ErrorCode = ErrorCode::ServerError(-32803);

#[derive(Clone)]
pub struct Backend {
    pub client: Client,
    pub state: Shared,
}

impl Backend {
    /// A document that is not open has an empty answer.
    fn with_file<T>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&mut OpenFile, Peer, &super::settings::Settings) -> Option<T>,
    ) -> Result<Option<T>> {
        let state = &mut *self.state.lock();
        guarded(|| Ok(state.files.get_mut(&key(uri)).and_then(|file| answer(file, state.peer, &state.settings))))
    }

    fn about<T>(
        &self,
        document: &TextDocumentIdentifier,
        answer: impl FnOnce(&Analysis, Positions, Peer) -> Option<T>,
    ) -> Result<Option<T>> {
        self.with_file(&document.uri, |file, peer, _| {
            let (analysis, positions) = file.analysis();
            answer(analysis, positions, peer)
        })
    }

    fn at<T>(
        &self,
        place: &TextDocumentPositionParams,
        answer: impl FnOnce(&Analysis, Positions, TextSize, Peer) -> Option<T>,
    ) -> Result<Option<T>> {
        self.about(&place.text_document, |file, at, peer| answer(file, at, at.offset(place.position)?, peer))
    }

    pub(super) fn diagnostics_changed(&self) {
        let (mut state, client) = (self.state.lock(), self.client.clone());
        state.push_diagnostics();
        if state.peer.pulls_diagnostics && state.peer.refreshes_diagnostics {
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    fn configure(&self, settings: &Value) {
        if !self.state.lock().configure(settings) {
            return;
        }
        self.diagnostics_changed();
        if self.state.lock().peer.refreshes_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
    }

    fn ask_for_configuration(&self) {
        let (backend, section) = (self.clone(), ConfigurationItem { scope_uri: None, section: Some("treadle".into()) });
        if self.state.lock().peer.gives_configuration {
            tokio::spawn(async move {
                let answers = backend.client.configuration(vec![section]).await.unwrap_or_default();
                answers
                    .iter()
                    .filter(|settings| has_content(settings))
                    .for_each(|settings| backend.configure(settings));
            });
        }
    }
}

fn has_content(settings: &Value) -> bool {
    settings.as_object().is_some_and(|fields| !fields.is_empty())
}

fn locate(place: Place, file: &Analysis, at: Positions, peer: Peer) -> Option<Location> {
    if place.in_library {
        files::in_library(file.language(), place.range, peer.unit)
    } else {
        Some(at.location(place.range))
    }
}

fn or_refusal<T>(answer: Result<Option<std::result::Result<T, String>>>) -> Result<Option<T>> {
    answer?.transpose().map_err(|reason| Error {
        code: REFUSED,
        message: format!("Cannot rename: {reason}").into(),
        data: None,
    })
}

fn whole(at: Positions) -> TextRange {
    TextRange::up_to(TextSize::of(at.text))
}

/// Ends the process when the editor's does, even if something else holds the pipe open.
#[cfg(unix)]
fn follow_editor(process: i64) {
    let is_alive = |pid| rustix::process::test_kill_process(pid) != Err(rustix::io::Errno::SRCH);
    // An editor outside this container is never seen, and must not be taken for dead.
    let Some(pid) = i32::try_from(process)
        .ok()
        .filter(|raw| *raw > 0)
        .and_then(rustix::process::Pid::from_raw)
        .filter(|pid| is_alive(*pid))
    else {
        return;
    };
    _ = std::thread::Builder::new().spawn(move || {
        while is_alive(pid) {
            std::thread::sleep(std::time::Duration::from_millis(500));
        }
        std::process::exit(1)
    });
}

/// Elsewhere the closed pipe tells.
#[cfg(not(unix))]
fn follow_editor(_: i64) {}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
        let mut state = self.state.lock();
        let offer = state.offer.take();
        state.peer = Peer::read(&offer["capabilities"]);
        state.configure(&offer["initializationOptions"]);
        let folders = offer["workspaceFolders"]
            .as_array()
            .map_or(vec![&offer["rootUri"]], |folders| folders.iter().map(|folder| &folder["uri"]).collect());
        state.folders =
            folders.into_iter().filter_map(|uri| Url::parse(uri.as_str()?).ok()?.to_file_path().ok()).collect();
        offer["processId"].as_i64().into_iter().for_each(follow_editor);
        state.peer.initialize_result().map_err(|_| Error::internal_error())
    }

    async fn initialized(&self, _: InitializedParams) {
        self.ask_for_configuration();
    }

    async fn shutdown(&self) -> Result<()> {
        let mut state = self.state.lock();
        state.was_shut_down = true;
        state.cancel_runs();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if has_content(&params.settings) { self.configure(&params.settings) } else { self.ask_for_configuration() }
    }

    async fn did_change_workspace_folders(
        &self,
        DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
    ) {
        let paths = |folders: &[WorkspaceFolder]| {
            folders.iter().filter_map(|folder| folder.uri.to_file_path().ok()).collect::<Vec<_>>()
        };
        let folders = &mut self.state.lock().folders;
        folders.retain(|folder| !paths(&event.removed).contains(folder));
        folders.extend(paths(&event.added));
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.state.lock().open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.state.lock().change(&params.text_document.uri, params.text_document.version, &params.content_changes);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.state.lock().close(&params.text_document.uri);
    }

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        let items = self
            .with_file(&params.text_document.uri, |file, _, settings| Some(file.diagnostics(settings)))?
            .unwrap_or_default();
        let full_document_diagnostic_report = FullDocumentDiagnosticReport { result_id: None, items };
        Ok(DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        })
        .into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(&params.text_document_position_params, |file, at, offset, peer| {
            let hover = file.hover(offset)?;
            let contents =
                HoverContents::Markup(convert::hover(&hover, file.language().id(), peer.takes_plain_hovers_only));
            Some(Hover { contents, range: Some(at.range(hover.range)) })
        })
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.at(&params.text_document_position_params, |file, at, offset, peer| {
            Some(locate(file.definition(offset)?, file, at, peer)?.into())
        })
    }

    async fn goto_type_definition(
        &self,
        params: GotoTypeDefinitionParams,
    ) -> Result<Option<GotoTypeDefinitionResponse>> {
        self.at(&params.text_document_position_params, |file, at, offset, peer| {
            Some(
                file.type_definitions(offset)
                    .into_iter()
                    .filter_map(|place| locate(place, file, at, peer))
                    .collect::<Vec<_>>()
                    .into(),
            )
        })
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(&params.text_document_position, |file, at, offset, _| {
            let wanted = file
                .references(offset)
                .into_iter()
                .filter(|reference| params.context.include_declaration || !reference.declares);
            Some(wanted.map(|reference| at.location(reference.range)).collect())
        })
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(&params.text_document_position_params, |file, at, offset, _| {
            let kind = |writes| Some(if writes { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ });
            Some(
                file.references(offset)
                    .iter()
                    .map(|found| DocumentHighlight {
                        range: at.range(found.range),
                        kind: kind(found.declares || found.assigns),
                    })
                    .collect(),
            )
        })
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.about(&params.text_document, |file, at, peer| {
            Some(match peer.takes_symbol_trees {
                true => file.outline().into_iter().map(|entry| at.symbol_tree(entry)).collect::<Vec<_>>().into(),
                false => at.symbol_list(file.outline(), None).into(),
            })
        })
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let (in_editor, on_disk) = guarded(|| {
            let mut state = self.state.lock();
            let outlines: Vec<_> = state
                .files
                .values_mut()
                .map(OpenFile::analysis)
                .map(|(file, at)| at.symbol_list(file.outline(), None))
                .collect();
            Ok((
                outlines,
                (state.folders.clone(), state.files.keys().cloned().collect(), state.peer.unit, state.settings.stdlib),
            ))
        })?;
        let cancelled = Arc::new(AtomicBool::new(false));
        in_background(cancelled.clone(), move || {
            let (folders, open, unit, stdlib) = on_disk;
            let all = in_editor
                .into_iter()
                .chain(files::symbols(folders, open, unit, stdlib).take_while(|_| !cancelled.load(Relaxed)))
                .flatten();
            Ok(Some(
                all.filter(|symbol| treadle_analysis::ide::matches_typed(&params.query, &symbol.name))
                    .take(WORKSPACE_SYMBOLS)
                    .collect(),
            ))
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.about(&params.text_document, |file, at, _| Some(features::folds(file, at)))
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.about(&params.text_document, |file, at, _| {
            Some(params.positions.iter().map(|position| features::selection_range(file, at, *position)).collect())
        })
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        or_refusal(self.at(&params, |file, at, offset, _| {
            Some(file.prepare_rename(offset).map(|range| PrepareRenameResponse::Range(at.range(range))))
        }))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        or_refusal(self.at(&params.text_document_position, |file, at, offset, _| {
            Some(file.rename(offset, &params.new_name).map(|edits| at.workspace_edit(edits)))
        }))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.with_file(&text_document.uri, |file, peer, _| features::completion(file, position, peer))
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(&params.text_document_position_params, |file, _, offset, peer| {
            Some(features::signature_help(file.signature_help(offset)?, peer))
        })
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.with_file(&params.text_document.uri, |file, _, settings| {
            let (file, at) = file.analysis();
            let shown = file
                .inlay_hints(at.text_range(params.range))
                .into_iter()
                .filter(|hint| !settings.hidden_hints.contains(&hint.kind));
            Some(shown.map(|hint| features::inlay_hint(hint, at)).collect())
        })
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.about(&params.text_document, |file, at, _| {
            Some(at.semantic_tokens(file.semantic_tokens(whole(at))).into())
        })
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.about(&params.text_document, |file, at, _| {
            Some(at.semantic_tokens(file.semantic_tokens(at.text_range(params.range))).into())
        })
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.about(&params.text_document, |file, at, _| {
            Some(features::actions(file, at, params.range, &params.context))
        })
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.about(&params.text_document, |file, at, _| Some(features::lenses(file, at)))
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.with_file(&params.text_document.uri, |file, _, _| {
            let at = file.positions();
            let formatted = treadle_syntax::format(file.document.language(), at.text)?;
            Some(at.edits(Vec::from_iter((formatted != at.text).then(|| Edit::replace(whole(at), formatted)))))
        })
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(&params.command, params.arguments.first().unwrap_or(&Value::Null)).await.map(Some)
    }
}
