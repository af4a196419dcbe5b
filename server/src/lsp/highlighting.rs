//! What an editor draws over the text: colours, inlay hints and diagnostics.

use super::session::Context;
use super::session::Session;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use treadle_analysis::ide::{self, NameKind};
use treadle_syntax::TextRange;

pub const TOKEN_TYPES: [&str; 7] = [
    "variable",
    "parameter",
    "function",
    "type",
    "typeParameter",
    "enumMember",
    "property",
];
pub const TOKEN_MODIFIERS: [&str; 5] = [
    "declaration",
    "defaultLibrary",
    "readonly",
    "mutable",
    "lazy",
];

pub fn semantic_tokens(cx: Context, range: TextRange) -> SemanticTokens {
    let mut previous = Position::default();
    let mut data = Vec::new();
    for token in cx.file.semantic_tokens(range) {
        let Range { start, end } = cx.at.range(token.range);
        let origin = if start.line == previous.line {
            previous.character
        } else {
            0
        };
        data.push(SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - origin,
            length: end.character - start.character,
            token_type: token_type(token.kind),
            token_modifiers_bitset: modifiers(&token),
        });
        previous = start;
    }
    SemanticTokens {
        result_id: None,
        data,
    }
}

/// A position in `TOKEN_TYPES`.
fn token_type(kind: Option<NameKind>) -> u32 {
    match kind {
        Some(NameKind::Val | NameKind::Var | NameKind::Lazy | NameKind::Pattern) => 0,
        Some(NameKind::Parameter) => 1,
        Some(NameKind::Function | NameKind::Fix) => 2,
        Some(NameKind::Data | NameKind::Alias) => 3,
        Some(NameKind::TypeVar) => 4,
        Some(NameKind::Variant) => 5,
        None => 6,
    }
}

/// One bit for each of `TOKEN_MODIFIERS`, the first lowest.
fn modifiers(token: &ide::SemanticToken) -> u32 {
    let readonly = matches!(
        token.kind,
        Some(NameKind::Val | NameKind::Lazy | NameKind::Pattern)
    );
    let mutable = token.kind == Some(NameKind::Var);
    let lazy = token.kind == Some(NameKind::Lazy);
    let flags = [token.declares, token.in_library, readonly, mutable, lazy];
    flags
        .into_iter()
        .rfold(0, |bits, set| bits << 1 | u32::from(set))
}

pub fn inlay_hints(cx: Context, range: Range) -> Vec<InlayHint> {
    let mut hints = cx.file.inlay_hints(cx.at.text_range(range));
    hints.retain(|hint| !cx.settings.hidden_hints.contains(&hint.kind));
    let convert = |hint: ide::InlayHint| InlayHint {
        position: cx.at.position(hint.offset),
        label: hint.label.into(),
        kind: Some(InlayHintKind::TYPE),
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    };
    hints.into_iter().map(convert).collect()
}

pub fn diagnostics(
    session: &Session,
    document: &TextDocumentIdentifier,
) -> Result<DocumentDiagnosticReportResult> {
    let items = session.with_file(document, |file, peer, settings| {
        Some(file.diagnostics(peer, settings))
    })?;
    let report = RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: FullDocumentDiagnosticReport {
            result_id: None,
            items: items.unwrap_or_default(),
        },
    };
    Ok(DocumentDiagnosticReport::Full(report).into())
}
