//! All of an item's problems. Some depend on names that it does not mention, and so are found after
//! it is linked.

use super::{CheckedFile, ItemView, Mark};
use crate::check::problem::{NameFault, Problem};
use crate::hir::index;
use crate::hir::{
    Among, Anchor, Binder, BinderId, BinderKind, Clash, ClashKind, Namespace, SymbolId,
};
use crate::names::Name;
use crate::types::{Head, Ty};
use treadle_syntax::{Severity, TextRange};

impl CheckedFile {
    /// Notes what an item that has just been checked has to show.
    pub(super) fn mark_findings(&mut self, position: usize) {
        let item = self.item(position);
        let syntax = item.syntax();
        let has_problem = syntax.broken
            || !item.body.clashes.is_empty()
            || !item.checked().problems.is_empty()
            || !item.linked_problems().is_empty();
        let has_namesake = item.is_recursive()
            && item
                .body
                .exports()
                .any(|(id, binder)| item.duplicate_of(id, binder).is_some());
        for (mark, is_set) in [
            (Mark::Problem, has_problem),
            (Mark::CourseSyntax, !syntax.warnings.is_empty()),
            (Mark::Comment, syntax.first_comment.is_some()),
            (Mark::Result, item.body.expr().is_some()),
        ] {
            self.index.set(position, mark, is_set);
        }
        if has_namesake {
            self.index.set(position, Mark::DependsOnGroups, true);
        }
        self.mark_unused(position);
    }

    pub(super) fn mark_unused(&mut self, position: usize) {
        let has_unused = self.item(position).unused_binders().next().is_some();
        self.index.set(position, Mark::UnusedName, has_unused);
    }
}

impl<'a> ItemView<'a> {
    /// Where the item has errors, those too that are not shown because they may follow from
    /// another.
    pub fn errors(self) -> impl Iterator<Item = crate::hir::Anchor> {
        let is_error = |problem: &Problem| {
            problem.severity == Severity::Error && !problem.is_only_as_program()
        };
        self.problems().filter(is_error).map(|problem| problem.at)
    }

    pub fn problems(self) -> impl Iterator<Item = Problem> {
        let clashes = self.body.clashes.iter().cloned().map(Problem::from);
        clashes
            .chain(self.checked().problems.iter().cloned())
            .chain(self.linked_problems())
    }

    fn linked_problems(self) -> Vec<Problem> {
        let mut clashes = Vec::new();
        for (id, binder) in self.body.binders.iter() {
            let is_exported = index(id) < self.body.exported;
            if is_exported && let Some(clash) = self.duplicate(id, binder) {
                clashes.push(clash);
            } else if binder.kind == BinderKind::Data {
                clashes.extend(self.redeclaration(id, binder));
            }
        }
        let mut problems: Vec<Problem> = clashes.into_iter().map(Problem::from).collect();
        if !self.checked().must_be_nameable.is_empty() {
            problems.extend(self.shadowed_results());
        }
        problems
    }

    fn duplicate_of(self, id: BinderId, binder: &Binder) -> Option<Option<SymbolId>> {
        (self.file.scope).duplicate_of(self.id(id), binder.kind.namespace(), &binder.name)
    }

    fn duplicate(self, id: BinderId, binder: &Binder) -> Option<Clash> {
        let rival = self.duplicate_of(id, binder)??;
        Some(Clash {
            kind: ClashKind::Repeated(Among::Definitions),
            name: binder.name.clone(),
            at: Anchor::Binder(id),
            earlier: Anchor::Symbol(rival),
        })
    }

    fn redeclaration(self, id: BinderId, binder: &Binder) -> Option<Clash> {
        if self.file.dialect().types_may_shadow {
            return None;
        }
        let here = self.range(Anchor::Binder(id)).start();
        let mut history =
            (self.file.scope).history(Namespace::Type, &binder.name, self.viewpoint(here));
        let is_exported = index(id) < self.body.exported;
        if is_exported {
            history.find(|symbol| symbol.id == self.id(id));
        }
        let earlier = Anchor::Symbol(history.next()?.id);
        let is_earlier_input = |place: TextRange| {
            self.file
                .input_ends
                .iter()
                .any(|end| (place.end()..=here).contains(end))
        };
        if is_exported && self.locate(earlier).is_some_and(is_earlier_input) {
            return None;
        }
        Some(Clash {
            kind: ClashKind::TypeRedeclared,
            name: binder.name.clone(),
            at: Anchor::Binder(id),
            earlier,
        })
    }

    /// LangF's escape check: each type in a `let`'s result must have its own name just outside the
    /// `let`.
    fn shadowed_results(self) -> Vec<Problem> {
        let obligations = &self.checked().must_be_nameable;
        let type_names = self
            .body
            .binders
            .iter()
            .filter(|(_, binder)| matches!(binder.kind, BinderKind::Data | BinderKind::Alias));
        let own: rustc_hash::FxHashSet<&Name> =
            type_names.map(|(_, binder)| &binder.name).collect();
        let mut problems: Vec<Problem> = Vec::new();
        for (expr, ty) in obligations {
            let name = self.name_of_type(ty);
            let declared = match ty.head() {
                Head::Data(_, id) => Some(*id),
                _ => None,
            };
            let outside = self.range(Anchor::Expr(*expr)).start();
            let meaning = match own.contains(&name) {
                true => self.lookup(Namespace::Type, &name, outside),
                false => (self.file.scope)
                    .lookup(Namespace::Type, &name, self.viewpoint(outside))
                    .map(|symbol| symbol.id),
            };
            let at = Anchor::Expr(self.body.tail(*expr));
            if meaning != declared && problems.last().is_none_or(|last| last.at != at) {
                problems.push(Problem::error(
                    at,
                    NameFault::ShadowedResult {
                        name,
                        declared,
                        meaning,
                    },
                ));
            }
        }
        problems
    }

    /// The name that a data type or a built-in one goes by.
    pub(super) fn name_of_type(self, ty: &Ty) -> Name {
        match ty.head() {
            Head::Data(name, _) => name.clone(),
            _ => Name::new(&self.file.show_type(ty)),
        }
    }

    pub fn unused_binders(self) -> impl Iterator<Item = (BinderId, &'a Binder)> {
        self.body.binders.iter().filter(move |(id, binder)| {
            let is_reportable = binder.kind.namespace() == Namespace::Value
                && binder.kind != BinderKind::Variant
                && !binder.name.starts_with('_');
            let used_in_group = || {
                self.body.definitions().len() > 1 && self.body.free_values.contains(&binder.name)
            };
            is_reportable
                && !(binder.used || self.file.scope.is_used(self.id(*id)) || used_in_group())
        })
    }
}
