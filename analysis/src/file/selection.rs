//! Which expression a file, a selection or a cursor stands for.

use super::{CheckedFile, ItemView};
use crate::hir::{Anchor, Def, ExprId};
use treadle_syntax::ast::Ast;
use treadle_syntax::{SyntaxKind, TextRange, TextSize, tokens};

impl CheckedFile {
    /// The item with the expression that gives the program's result.
    pub fn result_item(&self) -> Option<ItemView<'_>> {
        self.all_items()
            .rev()
            .find(|item| item.body.expr().is_some())
    }

    pub fn definitions_before(&self, position: usize) -> Vec<ItemView<'_>> {
        self.all_items()
            .take(position)
            .filter(|item| !item.body.definitions().is_empty())
            .collect()
    }

    /// `selection` without the white space, comments and `;` at its ends.
    pub fn trim(&self, selection: TextRange) -> TextRange {
        let is_solid = |kind: &SyntaxKind| !kind.is_trivia() && *kind != SyntaxKind::Semi;
        let solid =
            tokens(self.language(), &self.text[selection]).filter(|(kind, _)| is_solid(kind));
        let extent = solid.map(|(_, range)| range).reduce(TextRange::cover);
        extent.unwrap_or_default() + selection.start()
    }

    /// The expression that a selection stands for: itself, the value of a selected definition, the
    /// last of several selected items, or the smallest one at a bare cursor.
    pub fn selected_expr(&self, selection: TextRange) -> Option<(ItemView<'_>, ExprId)> {
        let range = self.trim(selection);
        if range.is_empty() {
            let item = self.item_at(range.start());
            return Some((item, item.expr_at(range.start())?));
        }
        let item = self.item_at(range.end() - TextSize::new(1));
        if let Some((_, expr)) = item
            .expr_ranges()
            .find(|(candidate, _)| *candidate == range)
        {
            return Some((item, expr));
        }
        let covers = |whole: TextRange| {
            range.start() <= whole.start() && self.trim(whole).end() == range.end()
        };
        if let Some(expr) = item.body.expr()
            && (covers(item.node().trimmed_range() + item.start()) || range.start() < item.start())
        {
            return Some((item, expr));
        }
        let (def, _) = item.body.defs.iter().find(|(id, def)| {
            let whole = item.def_source(*id).whole;
            !matches!(def, Def::Fun { .. }) && whole.end() >= range.end() && covers(whole)
        })?;
        Some((item, item.body.value_of(def)?))
    }
}

impl ItemView<'_> {
    /// The smallest expression that touches `offset`.
    pub fn expr_at(self, offset: TextSize) -> Option<ExprId> {
        let touching = self
            .expr_ranges()
            .filter(|(range, _)| range.contains_inclusive(offset) && !range.is_empty());
        let (_, expr) = touching.min_by_key(|(range, _)| (range.end() == offset, range.len()))?;
        Some(expr)
    }

    /// Each expression's own range, and then those of the brackets that only group one.
    fn expr_ranges(self) -> impl Iterator<Item = (TextRange, ExprId)> {
        let exprs = self.body.exprs.iter();
        let own = exprs.map(move |(id, _)| (self.range(Anchor::Expr(id)), id));
        let brackets = self.item.map.brackets.iter();
        own.chain(brackets.map(move |(range, id)| (*range + self.start(), *id)))
    }
}
