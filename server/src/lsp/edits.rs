//! Renaming, formatting and indenting.

use super::content::Content;
use super::open_file::OpenFile;
use super::session::{Context, Session};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use treadle_syntax::{
    Edit, Indent, SyntaxKind, TextRange, TextSize, format_with, tokens, whitespace_edits,
};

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
            let unwritable = || "this Scala literal cannot hold that name".to_owned();
            Some(edits.and_then(|edits| at.workspace_edit(edits).ok_or_else(unwritable)))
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
    let Content::Program(document) = &file.content else {
        return None;
    };
    let at = file.positions();
    let formatted = format_with(document.language(), at.text, indent(options))?;
    at.edits(whitespace_edits(at.text, &formatted))
}

/// Indents a new line, or one whose first token has just been typed.
pub fn indent_typed(
    file: &OpenFile,
    cursor: Position,
    typed: &str,
    options: &FormattingOptions,
) -> Option<Vec<TextEdit>> {
    let Content::Program(document) = &file.content else {
        return None;
    };
    let at = file.positions();
    let cursor = at.offset(cursor)?;
    let style = indent(options);
    let first_token_only = |range: TextRange| {
        let code = tokens(document.language(), &at.text[range])
            .filter(|(kind, _)| *kind != SyntaxKind::Whitespace);
        code.take(2).count() == 1
    };
    let start_at = |line: TextRange, column: usize| {
        let words = at.text[line].trim_start_matches([' ', '\t']);
        let old = TextRange::new(line.start(), line.end() - TextSize::of(words));
        let new = style.up_to(column);
        (at.text[old] != new).then(|| Edit::replace(old, new))
    };
    let indented = |line| start_at(line, document.indentation(line, style.columns)?);

    let number = at.lines.line_of(cursor);
    let line = at.lines.line(at.text, number);
    let mut edits = Vec::new();
    if typed == "\n" && number > 0 {
        let finished = at.lines.line(at.text, number - 1);
        if at.text[finished].trim().is_empty() {
            edits.extend(start_at(finished, 0));
        } else if first_token_only(finished) {
            edits.extend(indented(finished));
        }
    }
    if typed == "\n" || first_token_only(TextRange::new(line.start(), cursor)) {
        edits.extend(indented(line));
    }
    at.edits(edits)
}

fn indent(options: &FormattingOptions) -> Indent {
    Indent {
        columns: options.tab_size.clamp(1, 16) as u8,
        is_tab: !options.insert_spaces,
    }
}
