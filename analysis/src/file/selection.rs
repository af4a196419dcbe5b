//! Which expression a file, a selection or a cursor stands for.

use super::{CheckedFile, Excerpt, Fragment, ItemView};
use crate::hir::{Anchor, BinaryOp, Def, DefId, Expr, ExprId, Namespace};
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

    /// Whether `selection` leaves out nothing but white space, comments and `;`.
    pub fn is_whole(&self, selection: TextRange) -> bool {
        let before = TextRange::up_to(selection.start());
        let after = TextRange::new(selection.end(), TextSize::of(self.text.as_str()));
        !selection.is_empty() && self.trim(before).is_empty() && self.trim(after).is_empty()
    }

    /// The expression that gives a selection its value: itself, the value of a selected definition,
    /// the expression after selected definitions, or the smallest one at a bare cursor.
    pub fn selected_expr(&self, selection: TextRange) -> Option<(ItemView<'_>, ExprId)> {
        let range = self.trim(selection);
        if range.is_empty() {
            let item = self.item_at(range.start());
            return Some((item, item.expr_at(range.start())?));
        }
        let item = self.item_at(range.end() - TextSize::new(1));
        // The sum that `x += 1` implies has the same range, and comes first.
        if let Some((_, expr)) = item
            .expr_ranges()
            .filter(|(candidate, _)| *candidate == range)
            .last()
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
        if let Some(body) = item.body_of_last_definitions(range) {
            return Some((item, body));
        }
        let (def, _) = item.body.defs.iter().find(|(id, def)| {
            let whole = item.def_source(*id).whole;
            !matches!(def, Def::Fun { .. }) && whole.end() >= range.end() && covers(whole)
        })?;
        Some((item, item.body.value_of(def)?))
    }

    /// The selected expression with the definitions that the selection takes in. To the handouts,
    /// `val x = 1; e` is one expression, so a selected definition brings the rest of its scope.
    pub fn selected_code(&self, selection: TextRange) -> Option<Fragment<'_>> {
        let (item, expr) = self.selected_expr(selection)?;
        let range = self.trim(selection);
        let own = item.range(Anchor::Expr(expr));
        let is_selected = |holder: ItemView, def: DefId| {
            let whole = holder.def_source(def).whole;
            let is_around = whole.start() < range.start() && own.end() <= whole.end();
            whole.start() < own.start() && range.start() < whole.end() && !is_around
        };

        let holds_selected = |holder: &ItemView| {
            let definitions = holder.body.definitions();
            definitions.iter().any(|def| is_selected(*holder, *def))
        };
        if let Some(first) = self.items_in(range).find(holds_selected) {
            return self.program_from(first);
        }
        let locals = item.body.defs.iter().map(|(id, _)| id);
        let first_local = locals
            .filter(|def| is_selected(item, *def))
            .map(|def| item.def_source(def).whole.start())
            .min();
        match first_local {
            Some(start) => item.code_around(own.cover_offset(start)),
            None => Some(Fragment::alone(item, Some(expr))),
        }
    }

    /// Whether the selected expression's item has an assignment or a call before it, outside the
    /// definitions that run with it, in a program that has assignments.
    pub fn skips_assignments(&self, selection: TextRange) -> bool {
        let Some((item, expr)) = self.selected_expr(selection) else {
            return false;
        };
        let is_assignment =
            |expr: &Expr| matches!(expr, Expr::Assign(..) | Expr::Binary(BinaryOp::SetBox, ..));
        let excerpt = Excerpt::new(item, expr);
        let start = item.range(Anchor::Expr(expr)).start();
        let is_skipped = |(id, earlier): (ExprId, &Expr)| {
            let range = item.range(Anchor::Expr(id));
            let may_assign = is_assignment(earlier) || matches!(earlier, Expr::Call { .. });
            may_assign && range.end() <= start && !excerpt.contains(range)
        };
        item.body.exprs.iter().any(is_skipped)
            && (self.all_items()).any(|item| item.body.exprs.values().any(is_assignment))
    }

    /// The program from the group of top-level definitions that `first` is in.
    fn program_from(&self, first: ItemView) -> Option<Fragment<'_>> {
        let result = self.result_item()?;
        let mut definitions = self.definitions_before(result.position);
        let mut start = definitions.partition_point(|item| item.position < first.position);
        if self.language().semantics.neighbours_recurse && first.is_recursive() {
            let earlier = definitions[..start].iter().rev();
            start -= earlier.take_while(|item| item.is_recursive()).count();
        }
        definitions.drain(..start);
        Some(Fragment {
            definitions,
            ..Fragment::alone(result, result.body.expr())
        })
    }
}

impl<'a> ItemView<'a> {
    /// The smallest expression around `range`, without any definitions of its own before that.
    fn code_around(self, range: TextRange) -> Option<Fragment<'a>> {
        let around = self
            .expr_ranges()
            .filter(|(whole, _)| whole.contains_range(range));
        let (_, expr) = around.min_by_key(|(whole, _)| whole.len())?;
        if let Expr::Let { groups, body } = &self.body.exprs[expr] {
            let is_before = |def: &DefId| self.def_source(*def).whole.end() <= range.start();
            let earlier = groups.partition_point(|group| group.iter().all(is_before));
            if earlier > 0 {
                return Some(Fragment {
                    locals: groups[earlier..].iter().map(|group| &**group).collect(),
                    ..Fragment::alone(self, Some(*body))
                });
            }
        }
        Some(Fragment::alone(self, Some(expr)))
    }

    /// The body of some local definitions, if `range` goes from one of them to the end of that.
    fn body_of_last_definitions(self, range: TextRange) -> Option<ExprId> {
        self.body.exprs.iter().find_map(|(id, expr)| {
            let Expr::Let { groups, body } = expr else {
                return None;
            };
            let ends = [id, *body].map(|expr| self.range(Anchor::Expr(expr)).end());
            let mut starts =
                (groups.iter().flatten()).map(|def| self.def_source(*def).whole.start());
            (ends.contains(&range.end()) && starts.any(|start| start == range.start()))
                .then_some(*body)
        })
    }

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
        // These two are only ever callees.
        let exprs = self.body.exprs.iter().filter(|(_, it)| match it {
            Expr::Instantiate(..) => false,
            Expr::Name { name, .. } => self.body.namespace_of(*name) != Namespace::Function,
            _ => true,
        });
        let own = exprs.map(move |(id, _)| (self.range(Anchor::Expr(id)), id));
        let brackets = self.item.map.brackets.iter();
        own.chain(brackets.map(move |(range, id)| (*range + self.start(), *id)))
    }
}
