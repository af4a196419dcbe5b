//! What the client can do.

use crate::lines::Unit;
use serde_json::Value;

#[derive(Clone, Copy, Default)]
pub struct Peer {
    pub unit: Unit,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_hints: bool,
    pub refreshes_tokens: bool,
    pub gives_configuration: bool,
    pub takes_snippets: bool,
    pub takes_plain_hovers_only: bool,
    pub takes_symbol_trees: bool,
}

impl Peer {
    pub fn read(capabilities: &Value) -> Self {
        let flag = |path: &str| {
            capabilities
                .pointer(path)
                .and_then(Value::as_bool)
                .unwrap_or(false)
        };
        let lists = |path: &str, wanted: &str| {
            capabilities
                .pointer(path)
                .and_then(Value::as_array)
                .map(|list| list.iter().any(|entry| entry == wanted))
        };
        Self {
            unit: if lists("/general/positionEncodings", "utf-8") == Some(true) {
                Unit::Bytes
            } else {
                Unit::Utf16
            },
            pulls_diagnostics: capabilities
                .pointer("/textDocument/diagnostic")
                .is_some_and(Value::is_object),
            refreshes_diagnostics: flag("/workspace/diagnostics/refreshSupport"),
            refreshes_hints: flag("/workspace/inlayHint/refreshSupport"),
            refreshes_tokens: flag("/workspace/semanticTokens/refreshSupport"),
            gives_configuration: flag("/workspace/configuration"),
            takes_snippets: flag("/textDocument/completion/completionItem/snippetSupport"),
            takes_plain_hovers_only: lists("/textDocument/hover/contentFormat", "markdown")
                == Some(false),
            takes_symbol_trees: flag(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
        }
    }
}
