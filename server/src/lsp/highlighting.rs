//! What an editor draws over the text: colours, inlay hints and diagnostics.

use super::session::Context;
use super::session::Session;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use treadle_analysis::ide::{self, NameKind};
use treadle_syntax::{SyntaxKind, TextRange, tokens};

pub const TOKEN_TYPES: [&str; 12] = [
    "variable",
    "parameter",
    "function",
    "type",
    "typeParameter",
    "enumMember",
    "property",
    "keyword",
    "number",
    "string",
    "operator",
    "comment",
];
pub const TOKEN_MODIFIERS: [&str; 5] = [
    "declaration",
    "defaultLibrary",
    "readonly",
    "mutable",
    "lazy",
];

/// A range, its position in `TOKEN_TYPES`, and its modifiers.
type Coloured<R> = (R, u32, u32);

fn coloured(cx: Context, range: Option<Range>) -> Vec<Coloured<Range>> {
    let range = range.map_or(cx.at.whole(), |range| cx.at.text_range(range));
    let names = cx.file.semantic_tokens(range).into_iter();
    let mut all: Vec<_> = names
        .map(|token| (token.range, token_type(token.kind), modifiers(&token)))
        .collect();
    // Inside a Scala string no grammar of the editor's colours the rest.
    if cx.test.is_some() {
        all.extend(words(cx).filter(|(word, ..)| word.intersect(range).is_some()));
        all.sort_by_key(|(range, ..)| range.start());
        all.dedup_by_key(|(range, ..)| range.start());
    }
    all.into_iter()
        .map(|(range, kind, modifiers)| (cx.at.range(range), kind, modifiers))
        .collect()
}

/// Every token that keeps to one line, by its spelling alone.
fn words(cx: Context<'_>) -> impl Iterator<Item = Coloured<TextRange>> {
    let text = cx.file.text();
    tokens(cx.file.language(), text).filter_map(move |(kind, range)| {
        let name = match kind {
            _ if text[range].contains(['\n', '\r']) => return None,
            SyntaxKind::Whitespace | SyntaxKind::Unknown => return None,
            SyntaxKind::Int => "number",
            SyntaxKind::Str => "string",
            SyntaxKind::Comment => "comment",
            SyntaxKind::NumberKw | SyntaxKind::TopKw | SyntaxKind::BotKw => "type",
            _ if kind.is_keyword() => "keyword",
            _ if kind.is_name() => "variable",
            _ => "operator",
        };
        Some((
            range,
            TOKEN_TYPES.iter().position(|known| *known == name)? as u32,
            0,
        ))
    })
}

pub fn semantic_tokens(
    session: &Session,
    document: &TextDocumentIdentifier,
    range: Option<Range>,
) -> Result<Option<SemanticTokens>> {
    Ok(session
        .each(document, range, |cx| coloured(cx, range))?
        .map(encode))
}

fn encode(tokens: Vec<Coloured<Range>>) -> SemanticTokens {
    let mut previous = Position::default();
    let mut data = Vec::new();
    for (Range { start, end }, token_type, token_modifiers_bitset) in tokens {
        let origin = if start.line == previous.line {
            previous.character
        } else {
            0
        };
        data.push(SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - origin,
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset,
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
        Some(file.pull_diagnostics(peer, settings))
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
