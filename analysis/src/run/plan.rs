//! What to run: an expression, and the definitions that must be in place for it.

use crate::diagnostics::{self, Role, refusal};
use crate::file::CheckedFile;
use crate::file::ItemView;
use crate::hir::{Anchor, DefId, Expr, ExprId, Root, Target};
use crate::types::has;
use rustc_hash::FxHashSet;
use treadle_syntax::{Diagnostic, TextRange};

pub struct Plan<'a> {
    /// The top-level definitions, in order.
    pub definitions: Vec<ItemView<'a>>,
    pub item: ItemView<'a>,
    /// The groups of definitions in `item` that enclose the expression, outermost first.
    pub locals: Vec<&'a [DefId]>,
    /// None if there are only definitions, as in a REPL.
    pub expr: Option<ExprId>,
    /// For a PCF script that ends in `step`: how many steps to take in place of running to the end.
    pub steps: Option<usize>,
    pub diagnostics: Vec<Diagnostic>,
}

type Planned<'a> = Result<Plan<'a>, Vec<Diagnostic>>;

impl<'a> Plan<'a> {
    pub fn new(file: &'a CheckedFile, selection: Option<TextRange>) -> Planned<'a> {
        match selection {
            Some(selection) => Self::selection(file, selection),
            None => Self::program(file),
        }
    }

    fn program(file: &'a CheckedFile) -> Planned<'a> {
        let diagnostics = diagnostics::of_file(file);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(diagnostics);
        }
        let item = file.result_item().ok_or_else(|| {
            refusal(TextRange::default(), "this file has only definitions, so there is nothing to evaluate")
        })?;
        let commands = || {
            file.all_items()
                .skip(item.position)
                .filter_map(|item| if let Root::Command { steps, .. } = item.body.root { Some(steps) } else { None })
        };
        let steps = Some(commands().count()).filter(|count| *count > 0 && commands().all(|steps| steps));
        Ok(Self {
            definitions: file.definitions_before(item.position),
            item,
            locals: Vec::new(),
            expr: item.body.expr(),
            steps,
            diagnostics,
        })
    }

    fn selection(file: &'a CheckedFile, selection: TextRange) -> Planned<'a> {
        let Some((item, expr)) = file.selected_expr(selection) else {
            let broken = file.item_at(file.trim(selection).start());
            return Err(match broken.is_broken() {
                true => diagnostics::of_file(file),
                false => refusal(selection, "the selection is not one whole expression"),
            });
        };
        let range = item.range(Anchor::Expr(expr));
        let locals = enclosing_groups(item, expr);
        let kept: Vec<TextRange> = locals
            .iter()
            .map(|group| item.def_source(group[0]).whole.cover(item.def_source(group[group.len() - 1]).whole))
            .chain([range])
            .collect();
        let is_kept = |place: TextRange| {
            kept.get(kept.partition_point(|kept| kept.end() < place.end()))
                .is_some_and(|kept| kept.contains_range(place))
        };

        let mut diagnostics = diagnostics::of_item(item, Role::Selection);
        diagnostics.retain(|diagnostic| item.is_broken() || is_kept(diagnostic.range));
        let mut needed = Vec::new();
        for (name, target) in item.body.uses.iter().filter(|(name, _)| is_kept(item.range(Anchor::Use(*name)))) {
            match *target {
                Target::Local(binder) if item.body.binders[binder].kind.namespace() == crate::hir::Namespace::Type => {}
                Target::Local(binder) if !is_kept(item.range(Anchor::Binder(binder))) => {
                    let message = format!(
                        "`{}` gets its value only while the code around it runs; select a call instead",
                        item.body.name_of(name)
                    );
                    return Err(refusal(item.range(Anchor::Use(name)), message));
                }
                _ => needed.extend(
                    item.resolve(name)
                        .and_then(|symbol| file.scope.position(symbol.item))
                        .filter(|_| !matches!(target, Target::Local(_))),
                ),
            }
        }
        let causes = file.causes_of_failure();
        diagnostics.extend(
            needed
                .iter()
                .find_map(|position| causes[*position])
                .into_iter()
                .flat_map(|cause| diagnostics::of_item(file.item(cause), Role::Program)),
        );
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(diagnostics);
        }
        // The machine trusts the checker. A mistake that is reported elsewhere, as the cause of others, must stop it too.
        let unknown_types =
            item.body.exprs.iter().filter(|(id, _)| file.dialect().typed && item.checked().expr(*id).has(has::UNKNOWN));
        let unknown_annotations = item.body.types.iter().filter(|(id, _)| item.checked().annotation(*id).is_unknown());
        let unchecked =
            unknown_types.map(|(id, _)| Anchor::Expr(id)).chain(unknown_annotations.map(|(id, _)| Anchor::Type(id)));
        if item.is_broken()
            || needed.iter().any(|position| causes[*position].is_some())
            || unchecked.chain(item.errors()).any(|at| is_kept(item.range(at)))
        {
            return Err(diagnostics::of_file(file));
        }

        let own_group = file.all_items().skip(item.position).take_while(|view| view.is_recursive()).count();
        let mut definitions = file.definitions_before(item.position + own_group);
        definitions.retain(|definition| causes[definition.position].is_none());
        Ok(Self { definitions, item, locals, expr: Some(expr), steps: None, diagnostics })
    }

    pub fn range(&self) -> TextRange {
        self.expr.map_or(TextRange::empty(self.item.start()), |expr| self.item.range(Anchor::Expr(expr)))
    }
}

/// The local definitions before `target` that it can need, or whose effects it can see.
fn enclosing_groups(item: ItemView<'_>, target: ExprId) -> Vec<&[DefId]> {
    let range = item.range(Anchor::Expr(target));
    let lets = item
        .body
        .exprs
        .iter()
        .rev()
        .filter(|(id, _)| *id != target && item.range(Anchor::Expr(*id)).contains_range(range));
    let groups = lets.flat_map(|(_, expr)| if let Expr::Let { groups, .. } = expr { &groups[..] } else { &[] });
    let extent = |group: &[DefId]| item.def_source(group[0]).whole.cover(item.def_source(group[group.len() - 1]).whole);
    let before: Vec<&[DefId]> =
        groups.map(|group| &**group).filter(|group| extent(group).end() <= range.start()).collect();

    // One that needs a parameter cannot run, and is left out with all that need it.
    let mut uses: Vec<_> =
        item.body.uses.iter().map(|(name, target)| (item.range(Anchor::Use(name)).start(), *target)).collect();
    uses.sort_by_key(|(start, _)| *start);
    let mut runnable = FxHashSet::default();
    let can_run = |group: &&[DefId]| {
        let (extent, from) = (extent(group), uses.partition_point(|(start, _)| *start < extent(group).start()));
        let ready = uses[from..].iter().take_while(|(start, _)| *start < extent.end()).all(|(_, target)| {
            let Target::Local(id) = *target else { return true };
            let binder = &item.body.binders[id];
            binder.kind.namespace() == crate::hir::Namespace::Type
                || extent.contains_range(item.range(Anchor::Binder(id)))
                || binder.def.is_some_and(|def| runnable.contains(&def))
        });
        runnable.extend(group.iter().copied().filter(|_| ready));
        ready
    };
    before.into_iter().filter(can_run).collect()
}

impl CheckedFile {
    /// For each item, one with an error that it depends on, which may be itself.
    fn causes_of_failure(&self) -> Vec<Option<usize>> {
        let faulty = |item: &ItemView| item.item.flagged && (item.is_broken() || item.errors().next().is_some());
        let mut pending: Vec<(usize, usize)> =
            self.all_items().filter(faulty).map(|item| (item.position, item.position)).collect();
        let mut users = vec![Vec::new(); self.items.len()];
        for item in self.all_items().filter(|_| !pending.is_empty()) {
            for used in item
                .item
                .values
                .iter()
                .chain(&*item.item.types)
                .flatten()
                .filter_map(|symbol| self.scope.position(symbol.id.item))
            {
                users[used].push(item.position);
            }
        }
        let mut causes = vec![None; self.items.len()];
        while let Some((position, cause)) = pending.pop() {
            if causes[position].is_none() {
                causes[position] = Some(cause);
                pending.extend(users[position].iter().map(|user| (*user, cause)));
            }
        }
        causes
    }
}
