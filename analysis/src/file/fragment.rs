//! An expression together with the definitions that must be in place for it.

use super::ItemView;
use crate::hir::{Anchor, Def, DefId, Expr, ExprId, Namespace, Target};
use rustc_hash::FxHashSet;
use treadle_syntax::TextRange;

pub struct Fragment<'a> {
    /// The top-level definitions, in order.
    pub definitions: Vec<ItemView<'a>>,
    pub item: ItemView<'a>,
    /// The groups of definitions in `item` that enclose the expression, outermost first.
    pub locals: Vec<&'a [DefId]>,
    /// None if there are only definitions, as in a REPL.
    pub expr: Option<ExprId>,
}

impl<'a> Fragment<'a> {
    /// The expression with no definitions before it.
    pub fn alone(item: ItemView<'a>, expr: Option<ExprId>) -> Self {
        Self {
            definitions: Vec::new(),
            item,
            locals: Vec::new(),
            expr,
        }
    }

    pub fn range(&self) -> TextRange {
        match self.expr {
            Some(expr) => self.item.range(Anchor::Expr(expr)),
            None => TextRange::empty(self.item.start()),
        }
    }

    /// From the first definition to the end of the expression.
    pub fn extent(&self) -> TextRange {
        let top_level = self.definitions.first();
        let top_level = top_level.map(|first| extent(*first, first.body.definitions()));
        let local = self.locals.first().map(|group| extent(self.item, group));
        self.range()
            .cover(top_level.or(local).unwrap_or(self.range()))
    }

    /// How many items and local groups of definitions it has.
    pub fn definition_count(&self) -> usize {
        self.definitions.len() + self.locals.len()
    }

    /// The items that hold its code.
    pub fn items(&self) -> impl Iterator<Item = ItemView<'a>> {
        self.definitions.iter().copied().chain([self.item])
    }

    /// Its definitions but for those of `selected`, which must be the last ones, around a hole.
    pub fn definitions_before(&self, selected: &Fragment) -> Self {
        Self {
            definitions: self.definitions[..self.definitions.len() - selected.definitions.len()]
                .into(),
            locals: self.locals[..self.locals.len() - selected.locals.len()].into(),
            ..Self::alone(self.item, None)
        }
    }
}

/// What is kept of an item to run one of its expressions: that, and the local definitions before it
/// that it can need, or whose effects it can see.
pub struct Excerpt<'a> {
    pub(super) item: ItemView<'a>,
    expr: ExprId,
    locals: Vec<&'a [DefId]>,
    /// The extents of the locals and the expression, in order.
    ranges: Vec<TextRange>,
}

impl<'a> Excerpt<'a> {
    pub fn new(item: ItemView<'a>, expr: ExprId) -> Self {
        let locals = self_contained(item, groups_before(item, expr));
        let mut ranges: Vec<_> = locals.iter().map(|group| extent(item, group)).collect();
        ranges.push(item.range(Anchor::Expr(expr)));
        Self {
            item,
            expr,
            locals,
            ranges,
        }
    }

    /// It with all the top-level definitions that it sees, whether they can run or not.
    pub fn after_definitions(&self) -> Fragment<'a> {
        let item = self.item;
        let from_here = item.file.all_items().skip(item.position);
        let own_group = from_here.take_while(|member| member.is_recursive()).count();
        Fragment {
            definitions: item.file.definitions_before(item.position + own_group),
            item,
            locals: self.locals.clone(),
            expr: Some(self.expr),
        }
    }

    /// The keyword of a `return` in it whose function is left out.
    pub(super) fn escaping_return(&self) -> Option<TextRange> {
        let (item, body) = (self.item, self.item.body);
        let functions = |kept: bool| -> Vec<TextRange> {
            let lambdas = (body.exprs.iter())
                .filter(|(_, expr)| matches!(expr, Expr::Lambda { .. }))
                .map(|(id, _)| item.range(Anchor::Expr(id)));
            let named = (body.defs.iter())
                .filter(|(_, def)| matches!(def, Def::Fun { .. }))
                .map(|(id, _)| item.def_source(id).whole);
            (lambdas.chain(named))
                .filter(|it| self.contains(*it) == kept)
                .collect()
        };
        let returns = (body.exprs.iter()).filter(|(_, expr)| matches!(expr, Expr::Return(_)));
        let mut keywords = returns
            .map(|(id, _)| item.range(Anchor::Head(id)))
            .peekable();
        keywords.peek()?;
        let [kept, left_out] = [true, false].map(functions);
        let is_in = |all: &[TextRange], keyword| all.iter().any(|it| it.contains_range(keyword));
        keywords.find(|it| self.contains(*it) && !is_in(&kept, *it) && is_in(&left_out, *it))
    }

    pub fn contains(&self, place: TextRange) -> bool {
        let nearest = self.ranges.partition_point(|kept| kept.end() < place.end());
        self.ranges
            .get(nearest)
            .is_some_and(|kept| kept.contains_range(place))
    }
}

fn extent(item: ItemView, group: &[DefId]) -> TextRange {
    let first = item.def_source(group[0]).whole;
    first.cover(item.def_source(group[group.len() - 1]).whole)
}

/// The groups that are in scope at `target`, outermost first.
fn groups_before(item: ItemView<'_>, target: ExprId) -> Vec<&[DefId]> {
    let range = item.range(Anchor::Expr(target));
    let mut before = Vec::new();
    for (id, expr) in item.body.exprs.iter().rev() {
        if let Expr::Let { groups, .. } = expr
            && id != target
            && item.range(Anchor::Expr(id)).contains_range(range)
        {
            let groups = groups.iter().map(|group| &**group);
            before.extend(groups.filter(|group| extent(item, group).end() <= range.start()));
        }
    }
    before
}

/// A group that needs a parameter cannot run, and is left out with all that need it.
fn self_contained<'a>(item: ItemView, mut groups: Vec<&'a [DefId]>) -> Vec<&'a [DefId]> {
    let place = |(name, target): (_, &Target)| (item.range(Anchor::Use(name)).start(), *target);
    let mut uses: Vec<_> = item.body.uses.iter().map(place).collect();
    uses.sort_by_key(|(start, _)| *start);
    let mut kept = FxHashSet::default();
    groups.retain(|group| {
        let extent = extent(item, group);
        let first = uses.partition_point(|(start, _)| *start < extent.start());
        let mut inside = uses[first..]
            .iter()
            .take_while(|(start, _)| *start < extent.end());
        let can_run = inside.all(|(_, target)| {
            let Target::Local(id) = *target else {
                return true;
            };
            let binder = &item.body.binders[id];
            binder.kind.namespace() == Namespace::Type
                || extent.contains_range(item.range(Anchor::Binder(id)))
                || binder.def.is_some_and(|def| kept.contains(&def))
        });
        if can_run {
            kept.extend(group.iter().copied());
        }
        can_run
    });
    groups
}
