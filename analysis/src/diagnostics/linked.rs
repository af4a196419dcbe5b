//! Problems that depend on names an item does not mention, and so are found after it is linked.

use crate::Analysis;
use crate::analysis::ItemView;
use crate::check::problem::{NameFault, Problem};
use crate::hir::{Among, Anchor, Binder, BinderId, BinderKind, Clash, ClashKind, Namespace, Root};
use crate::names::Name;
use crate::types::Head;
use treadle_syntax::ast::Ast;
use treadle_syntax::{Code, Diagnostic, Severity};

impl<'a> ItemView<'a> {
    pub(super) fn linked_problems(self) -> Vec<Problem> {
        let mut problems = Vec::new();
        for (id, binder) in self.body.binders.iter() {
            let exported = crate::hir::index(id) < self.body.exported;
            problems.extend(
                exported.then(|| self.duplicate(id, binder)).flatten().or_else(|| self.redeclaration(id, binder)),
            );
        }
        problems.extend(self.shadowed_results());
        problems
    }

    fn duplicate(self, id: BinderId, binder: &Binder) -> Option<Problem> {
        let rival = self.file.scope.duplicate_of(self.id(id))?;
        Some(Problem::from(Clash {
            kind: ClashKind::Repeated(Among::Definitions),
            name: binder.name.clone(),
            at: Anchor::Binder(id),
            earlier: Anchor::Symbol(rival),
        }))
    }

    fn redeclaration(self, id: BinderId, binder: &Binder) -> Option<Problem> {
        if binder.kind != BinderKind::Data || self.file.dialect().types_may_shadow {
            return None;
        }
        let mut history = self.file.scope.history(Namespace::Type, &binder.name, self.position);
        if crate::hir::index(id) < self.body.exported {
            history.find(|symbol| symbol.id == self.id(id));
        }
        Some(Problem::from(Clash {
            kind: ClashKind::TypeRedeclared,
            name: binder.name.clone(),
            at: Anchor::Binder(id),
            earlier: Anchor::Symbol(history.next()?.id),
        }))
    }

    /// LangF's escape check: each type in a `let`'s result must have its own name just outside the `let`.
    fn shadowed_results(self) -> Vec<Problem> {
        let obligations = &self.checked().must_be_nameable;
        let type_names =
            self.body.binders.iter().filter(|(_, binder)| matches!(binder.kind, BinderKind::Data | BinderKind::Alias));
        let own: rustc_hash::FxHashSet<&Name> =
            type_names.take_while(|_| !obligations.is_empty()).map(|(_, binder)| &binder.name).collect();
        let mut problems: Vec<Problem> = Vec::new();
        for (expr, ty) in obligations {
            let (name, declared) = match ty.head() {
                Head::Data(name, id) => (name.clone(), Some(*id)),
                _ => (Name::new(&self.file.show_type(ty)), None),
            };
            let meaning = match own.contains(&name) {
                true => self.lookup(Namespace::Type, &name, self.range(Anchor::Expr(*expr)).start()),
                false => self.file.scope.lookup(Namespace::Type, &name, self.position).map(|symbol| symbol.id),
            };
            let at = Anchor::Expr(self.body.tail(*expr));
            if meaning != declared && problems.last().is_none_or(|last| last.at != at) {
                problems.push(Problem::error(at, NameFault::ShadowedResult { name, declared, meaning }));
            }
        }
        problems
    }

    pub(super) fn unused_binders(self) -> impl Iterator<Item = (BinderId, &'a Binder)> {
        self.body.binders.iter().filter(move |(id, binder)| {
            let is_reportable = binder.kind.namespace() == Namespace::Value
                && binder.kind != BinderKind::Variant
                && !binder.name.starts_with('_');
            let used_in_group = || self.body.definitions().len() > 1 && self.body.free_values.contains(&binder.name);
            is_reportable && !(binder.used || self.file.scope.is_used(self.id(*id)) || used_in_group())
        })
    }

    pub(super) fn unused(self) -> impl Iterator<Item = Diagnostic> {
        self.unused_binders().map(move |(id, binder)| {
            Diagnostic::error(Code::Unused, self.range(Anchor::Binder(id)), format!("`{}` is never used", binder.name))
                .with_severity(Severity::Hint)
        })
    }
}

impl Analysis {
    pub(super) fn nothing_to_step(&self) -> Option<Diagnostic> {
        let first = self.item(0);
        let Root::Command { expr: None, .. } = first.body.root else { return None };
        let message = "this command goes on from an earlier expression, but it is the first";
        let error = Diagnostic::error(Code::NothingToStep, first.node().trimmed_range(), message);
        (!first.is_broken()).then(|| error.with_help("give it an expression, as in `step s z;`"))
    }
}
