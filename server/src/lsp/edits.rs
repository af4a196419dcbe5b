//! Renaming and formatting.

use super::session::{Context, Session};
use super::state::OpenFile;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use treadle_syntax::{Indent, format_with, whitespace_edits};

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

pub fn format(file: &OpenFile, options: &FormattingOptions) -> Option<Vec<TextEdit>> {
    let at = file.positions();
    let formatted = format_with(file.document.language(), at.text, indent(options))?;
    Some(at.edits(whitespace_edits(at.text, &formatted)))
}

fn indent(options: &FormattingOptions) -> Indent {
    Indent {
        columns: options.tab_size.clamp(1, 16) as u8,
        is_tab: !options.insert_spaces,
    }
}
