//! The shape of a file: its definitions, what can be folded, and how a selection grows.

use crate::file::CheckedFile;
use crate::file::ItemView;
use crate::hir::{Anchor, BinderId, BinderKind, Namespace};
use crate::types;
use treadle_syntax::ast::Ast;
use treadle_syntax::{NodeOrToken, SyntaxKind, TextRange, TextSize};

/// Editors read the outline and selection ranges recursively, so neither may nest without bound.
const DEPTH: usize = 48;

#[derive(Debug, PartialEq, Eq)]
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

impl CheckedFile {
    pub fn outline(&self) -> Vec<OutlineEntry> {
        self.all_items().flat_map(ItemView::outline).collect()
    }

    /// Candidates in order, outer before inner; the caller drops those on one line.
    pub fn folds(&self) -> Vec<Fold> {
        use SyntaxKind::*;
        let mut folds: Vec<Fold> = Vec::new();
        for item in self.all_items() {
            for element in item.node().descendants_with_tokens() {
                let (kind, range) = (element.kind(), element.text_range() + item.start());
                match folds.last_mut() {
                    Some(last)
                        if kind == Comment
                            && last.is_comment
                            && self.text[TextRange::new(last.range.end(), range.start())].trim().is_empty() =>
                    {
                        last.range = last.range.cover(range);
                    }
                    _ if kind.is_definition()
                        || matches!(
                            kind,
                            Comment
                                | BlockExpr
                                | Arms
                                | Arm
                                | CaseExpr
                                | LetExpr
                                | RecordExpr
                                | ArgList
                                | LambdaExpr
                                | IfExpr
                                | Command
                        ) =>
                    {
                        folds.push(Fold { range, is_comment: kind == Comment });
                    }
                    _ => {}
                }
            }
        }
        folds
    }

    /// The ranges around `offset`, each inside the next.
    pub fn selection_ranges(&self, offset: TextSize) -> Vec<TextRange> {
        let item = self.item_at(offset);
        let token = item.tokens_at(offset).max_by_key(|token| (!token.kind().is_trivia(), token.kind().is_name()));
        let nodes = token.iter().flat_map(|token| token.parent_ancestors()).map(NodeOrToken::Node);
        let elements = token.clone().map(NodeOrToken::Token).into_iter().chain(nodes);
        let syntactic =
            elements.map(|element| element.as_node().map_or(element.text_range(), Ast::trimmed_range) + item.start());
        // The tree keeps `a + b + c` flat, but `a + b` is an expression too.
        let partial = item.body.exprs.iter().map(|(id, _)| item.range(Anchor::Expr(id)));
        let mut candidates: Vec<TextRange> =
            syntactic.chain(partial).filter(|range| range.contains_inclusive(offset)).collect();
        candidates.sort_by_key(|range| {
            (
                range.is_empty(),
                range.len(),
                token.as_ref().is_none_or(|token| token.text_range() + item.start() != *range),
            )
        });
        let start = token.map(|token| token.text_range() + item.start());
        let mut ranges = Vec::from_iter(start);
        for range in candidates.into_iter().chain([TextRange::up_to(TextSize::of(&self.text))]) {
            if ranges.len() < DEPTH && ranges.last().is_none_or(|inner| range != *inner && range.contains_range(*inner))
            {
                ranges.push(range);
            }
        }
        ranges
    }
}

impl ItemView<'_> {
    fn entry(self, id: BinderId) -> Option<OutlineEntry> {
        let (binder, name_range) = (&self.body.binders[id], self.range(Anchor::Binder(id)));
        self.def_of(id).filter(|_| !binder.name.is_empty())?;
        let shares_definition = binder.kind == BinderKind::Variant
            || matches!(self.def_of(id), Some(crate::hir::Def::Val { pat, .. }) if matches!(self.body.pats[*pat], crate::hir::Pat::Tuple(_)));
        let range = if shares_definition { name_range } else { self.def_source(binder.def?).whole };
        let is_value = binder.kind.namespace() == Namespace::Value;
        let detail = if is_value {
            types::show(&self.file.dialect().notation, self.checked().binder(id), 120)
        } else {
            String::new()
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

    fn outline(self) -> Vec<OutlineEntry> {
        let mut entries: Vec<OutlineEntry> = self.body.binders.iter().filter_map(|(id, _)| self.entry(id)).collect();
        entries.sort_by_key(|entry| entry.range.start());
        let mut roots = Vec::new();
        for entry in entries {
            let mut siblings: &mut Vec<OutlineEntry> = &mut roots;
            for _ in 0..DEPTH {
                match siblings.len().checked_sub(1).filter(|last| siblings[*last].range.contains_range(entry.range)) {
                    Some(last) => siblings = &mut siblings[last].children,
                    None => break,
                }
            }
            siblings.push(entry);
        }
        roots
    }
}
