//! Semantic tokens: of a range, of a whole document, or as changes to those last sent.

use super::session::Context;
use super::session::Session;
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use treadle_analysis::ide::{self, NameKind};
use treadle_reports::colours::{self, Coloured};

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

/// A range, its position in `Colour::NAMES`, and its modifiers.
type Token = (Range, u32, u32);

fn coloured(cx: Context, range: Option<Range>) -> Vec<Token> {
    let range = range.map_or(cx.at.whole(), |range| cx.at.text_range(range));
    // Inside a Scala string no grammar of the editor's colours the rest.
    let all = if cx.test.is_some() {
        let mut all = colours::all(cx.file, range);
        all.retain(|token| !cx.file.text()[token.range].contains(['\n', '\r']));
        all
    } else {
        colours::names(cx.file, range)
    };
    let convert = |token: Coloured| {
        (
            cx.at.range(token.range),
            token.colour as u32,
            token.name.as_ref().map_or(0, modifiers),
        )
    };
    all.into_iter().map(convert).collect()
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

fn encode(tokens: Vec<Token>) -> Vec<SemanticToken> {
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
