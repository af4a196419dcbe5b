//! The shape of a file: its definitions, what can be folded, and how a selection grows.

use crate::file::CheckedFile;
use crate::file::ItemView;
use crate::hir::{Anchor, BinderId, BinderKind, Namespace};
use crate::hir::{Def, Pat};
use crate::types;
use treadle_syntax::ast::Ast;
use treadle_syntax::{SyntaxElement, SyntaxKind, TextRange, TextSize};

/// Editors read the outline and selection ranges recursively, so neither may nest without bound.
const DEPTH: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineEntry {
    pub name: String,
    pub kind: BinderKind,
    pub detail: String,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<OutlineEntry>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Fold {
    pub range: TextRange,
    pub is_comment: bool,
}

const DETAIL_BYTES: usize = 120;

pub fn outline(file: &CheckedFile) -> Vec<OutlineEntry> {
    let mut entries = Vec::new();
    for item in file.all_items() {
        let binders = item.body.binders.iter();
        entries.extend(binders.filter_map(|(id, _)| entry(item, id)));
    }
    entries.sort_by_key(|entry| entry.range.start());
    let mut roots = Vec::new();
    for entry in entries {
        let mut siblings: &mut Vec<OutlineEntry> = &mut roots;
        for _ in 0..DEPTH {
            if !siblings
                .last()
                .is_some_and(|last| last.range.contains_range(entry.range))
            {
                break;
            }
            let last = siblings.len() - 1;
            siblings = &mut siblings[last].children;
        }
        siblings.push(entry);
    }
    roots
}

fn entry(item: ItemView, id: BinderId) -> Option<OutlineEntry> {
    let binder = &item.body.binders[id];
    let def = item.def_of(id).filter(|_| !binder.name.is_empty())?;
    let shares_definition = match def {
        Def::Val { pat, .. } => matches!(item.body.pats[*pat], Pat::Tuple(_)),
        _ => binder.kind == BinderKind::Variant,
    };
    let name_range = item.range(Anchor::Binder(id));
    let range = if shares_definition {
        name_range
    } else {
        item.def_source(binder.def?).whole
    };
    let notation = item.file.language().notation();
    let detail = match binder.kind.namespace() {
        Namespace::Value | Namespace::Function => {
            types::show(notation, item.checked().binder(id), DETAIL_BYTES)
        }
        Namespace::Type => String::new(),
    };
    Some(OutlineEntry {
        name: binder.name.to_string(),
        kind: binder.kind,
        detail,
        range,
        name_range,
        children: Vec::new(),
    })
}

pub fn folds(file: &CheckedFile) -> Vec<Fold> {
    file.all_items().flat_map(folds_of).collect()
}

fn folds_of(item: ItemView) -> Vec<Fold> {
    let mut folds: Vec<Fold> = Vec::new();
    for element in item.node().descendants_with_tokens().filter(can_fold) {
        let range = element.text_range() + item.start();
        let is_comment = element.kind() == SyntaxKind::Comment;
        let adjoins = |last: &Fold| {
            let between = TextRange::new(last.range.end(), range.start());
            item.file.text[between].trim().is_empty()
        };
        match folds.last_mut() {
            Some(last) if is_comment && last.is_comment && adjoins(last) => {
                last.range = last.range.cover(range)
            }
            _ => folds.push(Fold { range, is_comment }),
        }
    }
    folds
}

fn can_fold(element: &SyntaxElement) -> bool {
    use SyntaxKind::*;
    let Some(node) = element.as_node() else {
        return element.kind() == Comment;
    };
    match node.kind() {
        // Otherwise their parts fold, each on its own.
        IfExpr => node.child(BlockExpr).is_none(),
        LetExpr => node.lead() == LetKw,
        BlockExpr | Arms | Arm | CaseExpr | RecordExpr | ArgList | LambdaExpr | Command => true,
        kind => kind.is_definition(),
    }
}

pub fn selection_ranges(file: &CheckedFile, offset: TextSize) -> Vec<TextRange> {
    let item = file.item_at(offset);
    let touching = item.tokens_at(offset);
    let token = touching.max_by_key(|token| (!token.kind().is_trivia(), token.kind().is_name()));
    let nodes = token.iter().flat_map(|token| token.parent_ancestors());
    let syntactic = nodes.map(|node| node.trimmed_range() + item.start());
    // The tree keeps `a + b + c` flat, but `a + b` is an expression too.
    let partial = item
        .body
        .exprs
        .iter()
        .map(|(id, _)| item.range(Anchor::Expr(id)));
    let mut candidates: Vec<TextRange> = syntactic.chain(partial).collect();
    candidates.retain(|range| range.contains_inclusive(offset));
    candidates.sort_by_key(|range| (range.is_empty(), range.len()));
    candidates.push(TextRange::up_to(TextSize::of(file.text.as_str())));

    let mut ranges = Vec::from_iter(token.map(|token| token.text_range() + item.start()));
    for range in candidates {
        let grows = ranges
            .last()
            .is_none_or(|inner| range != *inner && range.contains_range(*inner));
        if grows && ranges.len() < DEPTH {
            ranges.push(range);
        }
    }
    ranges
}
