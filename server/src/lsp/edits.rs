//! Renaming and formatting.

use super::session::{Context, Session};
use super::state::OpenFile;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use treadle_syntax::Edit;

/// The protocol's `RequestFailed`.
const REFUSED: ErrorCode = ErrorCode::ServerError(-32803);

pub fn prepare_rename(
    session: &Session,
    place: &TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let answer = session.at(place, |Context { file, at, .. }, offset| {
        let range = file.prepare_rename(offset);
        Some(range.map(|range| PrepareRenameResponse::Range(at.range(range))))
    });
    answer?.transpose().map_err(refusal)
}

pub fn rename(session: &Session, params: &RenameParams) -> Result<Option<WorkspaceEdit>> {
    let answer = session.at(
        &params.text_document_position,
        |Context { file, at, .. }, offset| {
            let edits = file.rename(offset, &params.new_name);
            Some(edits.map(|edits| at.workspace_edit(edits)))
        },
    );
    answer?.transpose().map_err(refusal)
}

fn refusal(reason: String) -> Error {
    Error {
        code: REFUSED,
        message: format!("Cannot rename: {reason}").into(),
        data: None,
    }
}

pub fn format(file: &OpenFile) -> Option<Vec<TextEdit>> {
    let at = file.positions();
    let formatted = treadle_syntax::format(file.document.language(), at.text)?;
    if formatted == at.text {
        return Some(Vec::new());
    }
    Some(at.edits(vec![Edit::replace(at.whole(), formatted)]))
}
