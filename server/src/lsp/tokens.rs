//! Semantic tokens: of a range, of a whole document, or as changes to those last sent.

use super::session::Context;
use super::session::Session;
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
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

/// How many numbers the protocol spends on a token.
const TOKEN_NUMBERS: usize = 5;
/// After this long the search for a small delta settles for a larger one.
const DIFF_TIME: Duration = Duration::from_millis(20);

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

pub fn of_range(
    session: &Session,
    params: SemanticTokensRangeParams,
) -> Result<Option<SemanticTokens>> {
    let range = Some(params.range);
    let tokens = session.each(&params.text_document, range, |cx| coloured(cx, range))?;
    Ok(tokens.map(|tokens| SemanticTokens {
        result_id: None,
        data: encode(tokens),
    }))
}

/// All the tokens, or the changes to them if `known` is the id of those last sent.
pub fn of_document(
    session: &Session,
    document: &TextDocumentIdentifier,
    known: Option<String>,
) -> Result<Option<SemanticTokensFullDeltaResult>> {
    static ANSWERS: AtomicU64 = AtomicU64::new(0);
    let Some(data) = session
        .each(document, None, |cx| coloured(cx, None))?
        .map(encode)
    else {
        return Ok(None);
    };
    let id = ANSWERS.fetch_add(1, Relaxed).to_string();
    let result_id = Some(id.clone());
    session.with_file(document, |file, _, _| {
        let answer = match file.tokens.take() {
            Some((last, old)) if Some(&last) == known.as_ref() => {
                let edits = edits(&old, &data);
                SemanticTokensDelta { result_id, edits }.into()
            }
            _ => SemanticTokens {
                result_id,
                data: data.clone(),
            }
            .into(),
        };
        file.tokens = Some((id, data));
        Some(answer)
    })
}

/// One edit for each stretch that differs, so that two far apart do not send all between them.
fn edits(old: &[SemanticToken], new: &[SemanticToken]) -> Vec<SemanticTokensEdit> {
    let is_same = |(old, new): &(&SemanticToken, &SemanticToken)| old == new;
    let prefix = old.iter().zip(new).take_while(is_same).count();
    let (old, new) = (&old[prefix..], &new[prefix..]);
    let suffix = old
        .iter()
        .rev()
        .zip(new.iter().rev())
        .take_while(is_same)
        .count();
    let numbers = |tokens: &[SemanticToken]| -> Vec<[u32; TOKEN_NUMBERS]> {
        let differing = tokens[..tokens.len() - suffix].iter();
        differing
            .map(|it| {
                [
                    it.delta_line,
                    it.delta_start,
                    it.length,
                    it.token_type,
                    it.token_modifiers_bitset,
                ]
            })
            .collect()
    };
    let deadline = Some(Instant::now() + DIFF_TIME);
    let changes =
        capture_diff_slices_deadline(Algorithm::Myers, &numbers(old), &numbers(new), deadline);
    // A stretch's own start cannot be relied on where it is empty, so they are counted.
    let (mut old_at, mut new_at) = (prefix, 0);
    let mut edits = Vec::new();
    for change in changes {
        let (tag, removed, inserted) = change.as_tag_tuple();
        if tag != DiffTag::Equal {
            edits.push(SemanticTokensEdit {
                start: (old_at * TOKEN_NUMBERS) as u32,
                delete_count: (removed.len() * TOKEN_NUMBERS) as u32,
                data: Some(new[new_at..][..inserted.len()].to_vec()),
            });
        }
        old_at += removed.len();
        new_at += inserted.len();
    }
    edits
}

fn encode(tokens: Vec<Coloured<Range>>) -> Vec<SemanticToken> {
    let mut previous = Position::default();
    let mut data = Vec::with_capacity(tokens.len());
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
    data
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
