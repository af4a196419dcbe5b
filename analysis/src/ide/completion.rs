//! Completion. A placeholder name is put at the cursor, and where the parser puts that decides what
//! is offered.

mod cases;
mod fields;
mod names;

use super::snippets::snippets;
use crate::file::{CheckedFile, ItemView, LiveFile};
use crate::hir::{BinderKind, ExprId};
use crate::types::{self, Ty};
use treadle_syntax::{SyntaxKind, TextRange, TextSize, span};

const PLACEHOLDER: &str = "placeholder0";
/// Past this many the list is marked incomplete, and the editor asks again as the word grows.
const MOST: usize = 200;
const DETAIL_BYTES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Name(BinderKind),
    Field,
    Keyword,
    Snippet,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    pub documentation: Option<String>,
    /// What to insert in place of the label, with numbered stops.
    pub snippet: Option<String>,
}

#[derive(Debug, Default)]
pub struct Completions {
    /// The word being typed, with any part of it after the cursor.
    pub range: TextRange,
    /// Best first.
    pub items: Vec<Completion>,
    pub incomplete: bool,
}

impl Completion {
    fn new(label: impl Into<String>, kind: CompletionKind, detail: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            kind,
            detail: detail.into(),
            documentation: None,
            snippet: None,
        }
    }
}

/// Whether the letters typed so far appear in `label`, in order.
pub fn matches_typed(typed: &str, label: &str) -> bool {
    let mut letters = label.chars();
    typed
        .chars()
        .all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
}

pub fn completions(live: &mut LiveFile, offset: TextSize) -> Completions {
    let text = live.text();
    let (before, after) = text.split_at(offset.into());
    let in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '\'');
    let start = before.trim_end_matches(in_word).len();
    let word = span(start, text.len() - after.trim_start_matches(in_word).len());
    let typed = before[start..].to_owned();
    if typed.starts_with(|c: char| c.is_ascii_digit()) {
        return Completions::default();
    }
    let quote = if typed.starts_with('\'') { "'" } else { "" };
    let placeholder = format!("{quote}{PLACEHOLDER}");
    let offered = live.speculate(word, &placeholder, |file| offer(file, word.start(), &typed));
    let mut items = offered.unwrap_or_default();
    items.retain(|item| matches_typed(&typed, &item.label));
    let incomplete = items.len() > MOST;
    items.truncate(MOST);
    Completions {
        range: word,
        items,
        incomplete,
    }
}

/// What may stand where the placeholder does.
fn offer(file: &CheckedFile, start: TextSize, typed: &str) -> Option<Vec<Completion>> {
    use SyntaxKind::*;
    let item = file.item_at(start);
    let token = item
        .tokens_at(start)
        .next_back()
        .filter(|token| token.kind().is_name())?;
    let parent = token.parent()?;
    let expr = item.expr_at(start);
    Some(
        match (parent.kind(), parent.parent().map(|node| node.kind())) {
            (NameType | MissingType, _) => names::types(item, start, typed),
            (Member, _) => fields::members(item, expr?),
            (Field, Some(RecordExpr)) => fields::expected(item, expr?),
            (VariantPat | NamePat, Some(Arm)) => {
                cases::missing(item, token.text_range().start() + item.start())?
            }
            (NameExpr | AssignExpr, _) => {
                let mut values = names::values(item, expr?, start, typed);
                values.extend(keywords(file));
                values
            }
            (Error, _) => keywords(file),
            (Variant, _) if parent.first_token() == Some(token) => keywords(file),
            _ => Vec::new(),
        },
    )
}

fn keywords(file: &CheckedFile) -> Vec<Completion> {
    let language = file.language();
    let words = language.keywords().iter().map(|keyword| keyword.spelling());
    let words = words.filter(|word| file.dialect().builtin_type(word).is_none());
    let words = words.map(|word| Completion::new(word, CompletionKind::Keyword, ""));
    let snippets = snippets(language).iter().map(|snippet| Completion {
        snippet: Some(snippet.body.into()),
        ..Completion::new(snippet.label, CompletionKind::Snippet, "snippet")
    });
    words.chain(snippets).collect()
}

fn detail(item: ItemView, ty: &Ty) -> String {
    types::show(&item.file.dialect().notation, ty, DETAIL_BYTES)
}

fn expected_type(item: ItemView, expr: ExprId) -> Option<Ty> {
    let mut hints = item.trace().hints.into_iter();
    let (_, ty) = hints.find(|(hinted, ty)| *hinted == expr && !ty.is_unknown())?;
    Some(ty)
}
