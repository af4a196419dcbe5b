//! The protocol's methods, each handed to the file that does its job.
//! One that is about a document starts in its lane, and does not await before it has read or
//! changed that document.

use super::session::Session;
use super::{
    actions, commands, course, edits, highlighting, hover, lifecycle, navigation, symbols, tokens,
    typing, uri,
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

pub type Handler = fn(&Session, Value) -> Result<String>;

/// The methods whose answers grow with the document. They go straight to text, since the `Value`
/// that tower-lsp would make of them takes ten times as long.
pub fn long_answer(method: &str) -> Option<Handler> {
    fn read<T: DeserializeOwned>(params: Value) -> Result<T> {
        serde_json::from_value(params).map_err(|error| Error::invalid_params(error.to_string()))
    }
    fn write(answer: impl Serialize) -> Result<String> {
        serde_json::to_string(&answer).map_err(|_| Error::internal_error())
    }
    Some(match method.strip_prefix("textDocument/")? {
        "semanticTokens/range" => {
            |session, params| write(tokens::of_range(session, read(params)?)?)
        }
        "semanticTokens/full" => |session, params| {
            let params: SemanticTokensParams = read(params)?;
            write(tokens::of_document(session, &params.text_document, None)?)
        },
        "semanticTokens/full/delta" => |session, params| {
            let params: SemanticTokensDeltaParams = read(params)?;
            let known = Some(params.previous_result_id);
            write(tokens::of_document(session, &params.text_document, known)?)
        },
        "foldingRange" => |session, params| {
            let params: FoldingRangeParams = read(params)?;
            write(session.about(&params.text_document, navigation::folds)?)
        },
        "documentSymbol" => |session, params| {
            let params: DocumentSymbolParams = read(params)?;
            let symbols = session.about(&params.text_document, symbols::of_document)?;
            if !matches!(symbols, Some(DocumentSymbolResponse::Flat(_))) || !uri::has_wrapped() {
                return write(symbols);
            }
            let mut symbols = json!(symbols);
            uri::unwrap_in(&mut symbols);
            write(symbols)
        },
        _ => return None,
    })
}

#[tower_lsp::async_trait]
impl LanguageServer for Session {
    async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
        lifecycle::initialize(self)
    }

    async fn initialized(&self, _: InitializedParams) {
        lifecycle::ask_for_configuration(self);
    }

    async fn shutdown(&self) -> Result<()> {
        lifecycle::shut_down(self);
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        lifecycle::change_configuration(self, &params.settings);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        lifecycle::change_folders(self, &params.event);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let uri = params.text_document.uri.clone();
        self.open(params.text_document);
        if let Some(file) = &mut *self.lane(&uri).file() {
            course::check_values(self, file);
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        course::saved(self, &params.text_document.uri);
        if let Some(file) = &mut *self.lane(&params.text_document.uri).file() {
            course::check_values(self, file);
        }
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        if let Some(file) = &mut *self.lane(&uri).file() {
            file.change(version, &params.content_changes);
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        if let Some(file) = self.lane(&params.text_document.uri).file().take() {
            file.close();
        }
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        highlighting::diagnostics(self, &params.text_document)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.each(&params.text_document, Some(params.range), |cx| {
            highlighting::inlay_hints(cx, params.range)
        })
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(&params.text_document_position_params, hover::hover)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(
            &params.text_document_position_params,
            navigation::definition,
        )
    }

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(
            &params.text_document_position_params,
            navigation::type_definition,
        )
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(&params.text_document_position, |cx, offset| {
            navigation::references(cx, offset, params.context)
        })
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(
            &params.text_document_position_params,
            navigation::highlights,
        )
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.about(&params.text_document, |cx| {
            navigation::selection_ranges(cx, &params.positions)
        })
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        symbols::of_workspace(self, params.query).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let place = params.text_document_position;
        self.with_file(&place.text_document, |file, peer, _| {
            typing::completion(file, place.position, peer)
        })
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(
            &params.text_document_position_params,
            typing::signature_help,
        )
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        edits::prepare_rename(self, &params)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        edits::rename(self, &params)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.with_file(&params.text_document, |file, _, _| {
            edits::format(file, &params.options)
        })
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let place = &params.text_document_position;
        self.with_file(&place.text_document, |file, _, _| {
            edits::indent_typed(file, place.position, &params.ch, &params.options)
        })
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        actions::code_actions(self, &params)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.each(&params.text_document, None, actions::lenses)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self, params).await.map(Some)
    }
}
