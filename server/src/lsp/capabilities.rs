//! What the client can do, and what the server tells it that it can.

use super::{commands, convert};
use crate::lines::Unit;
use serde_json::{Value, json};
use tower_lsp::lsp_types::InitializeResult;

#[derive(Clone, Copy, Default)]
pub struct Peer {
    pub unit: Unit,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_hints: bool,
    pub gives_configuration: bool,
    pub takes_snippets: bool,
    pub takes_plain_hovers_only: bool,
    pub takes_symbol_trees: bool,
}

impl Peer {
    pub fn read(capabilities: &Value) -> Self {
        let flag = |path: &str| capabilities.pointer(path).and_then(Value::as_bool).unwrap_or(false);
        let lists = |path: &str, wanted: &str| {
            capabilities.pointer(path).and_then(Value::as_array).map(|list| list.iter().any(|entry| entry == wanted))
        };
        Self {
            unit: if lists("/general/positionEncodings", "utf-8") == Some(true) { Unit::Bytes } else { Unit::Utf16 },
            pulls_diagnostics: capabilities.pointer("/textDocument/diagnostic").is_some_and(Value::is_object),
            refreshes_diagnostics: flag("/workspace/diagnostics/refreshSupport"),
            refreshes_hints: flag("/workspace/inlayHint/refreshSupport"),
            gives_configuration: flag("/workspace/configuration"),
            takes_snippets: flag("/textDocument/completion/completionItem/snippetSupport"),
            takes_plain_hovers_only: lists("/textDocument/hover/contentFormat", "markdown") == Some(false),
            takes_symbol_trees: flag("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
        }
    }

    pub fn initialize_result(self) -> serde_json::Result<InitializeResult> {
        serde_json::from_value(json!({
            "serverInfo": { "name": "treadle", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if self.unit == Unit::Bytes { "utf-8" } else { "utf-16" },
                "textDocumentSync": { "openClose": true, "change": 2 },
                "diagnosticProvider": self.pulls_diagnostics.then(|| json!({ "interFileDependencies": false, "workspaceDiagnostics": false })),
                "hoverProvider": true,
                "definitionProvider": true,
                "typeDefinitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "foldingRangeProvider": true,
                "selectionRangeProvider": true,
                "renameProvider": { "prepareProvider": true },
                "completionProvider": { "triggerCharacters": [".", "'", "["] },
                "signatureHelpProvider": { "triggerCharacters": ["(", "[", "{", ","], "retriggerCharacters": [" "] },
                "inlayHintProvider": true,
                "semanticTokensProvider": {
                    "legend": { "tokenTypes": convert::TOKEN_TYPES, "tokenModifiers": convert::TOKEN_MODIFIERS },
                    "full": true,
                    "range": true,
                },
                "codeActionProvider": { "codeActionKinds": ["quickfix", "refactor.rewrite", "refactor.extract", ""] },
                "codeLensProvider": { "resolveProvider": false },
                "documentFormattingProvider": true,
                "executeCommandProvider": { "commands": commands::NAMES },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        }))
    }
}
