//! What an editor draws over the text: inlay hints and diagnostics.

use super::session::{Context, Session};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use treadle_analysis::ide;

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
    let items = session.with_file(document, |file, _, _| Some(file.pull_diagnostics()))?;
    let report = RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: FullDocumentDiagnosticReport {
            result_id: None,
            items: items.unwrap_or_default(),
        },
    };
    Ok(DocumentDiagnosticReport::Full(report).into())
}
