//! The protocol's methods, each handed to the file that does its job.
//! None awaits before it has read or changed the documents.

use super::session::Session;
use super::{
    actions, commands, course, edits, highlighting, hover, lifecycle, navigation, symbols, typing,
};
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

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
        self.state.lock().open(params.text_document);
        course::check_values(self, &uri);
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        course::saved(self, &params.text_document.uri);
        course::check_values(self, &params.text_document.uri);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.state
            .lock()
            .change(&uri, version, &params.content_changes);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.state.lock().close(&params.text_document.uri);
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

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        Ok(highlighting::semantic_tokens(self, &params.text_document, None)?.map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        Ok(
            highlighting::semantic_tokens(self, &params.text_document, Some(params.range))?
                .map(Into::into),
        )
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

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.about(&params.text_document, navigation::folds)
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.about(&params.text_document, |cx| {
            navigation::selection_ranges(cx, &params.positions)
        })
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.about(&params.text_document, symbols::of_document)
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
        let edits = self.about(&place.text_document, |cx| {
            edits::indent_typed(
                cx,
                cx.at.offset(place.position)?,
                &params.ch,
                &params.options,
            )
        });
        edits.map(Option::flatten)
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
