//! Types as the handouts' rules see them, where a data type or a free variable is only a name.
//! A bound variable still has none, so no substitution captures one.

use super::{Head, Ty};
use crate::base::Name;
use crate::hir::id_at;
use rustc_hash::FxHashSet;

impl Ty {
    pub(crate) fn named(name: &Name) -> Ty {
        Ty::atom(Head::Written(name.clone()))
    }

    /// The variable of an inferred type that has this number, from 1.
    pub(crate) fn numbered(number: usize) -> Ty {
        Ty::named(&numbered_name(number))
    }

    /// The scheme over all its names, which must be such variables. They are numbered afresh.
    pub(crate) fn generalised(&self) -> Ty {
        let mut names = Vec::from_iter(written_names(vec![self]));
        names.sort_by(|a, b| (a.len(), &**a).cmp(&(b.len(), &**b)));
        let fresh = Vec::from_iter((1..=names.len()).map(numbered_name));
        self.bind_names(&names).opened(&fresh).bind_names(&fresh)
    }

    pub(crate) fn has_free_names(&self) -> bool {
        !written_names(vec![self]).is_empty()
    }

    /// `∀names. self`
    pub(crate) fn bind_names(&self, names: &[Name]) -> Ty {
        let variable = |name: &Name| Ty::atom(Head::Var(name.clone(), id_at(0)));
        let body = self.rewrite(&mut |part, _| match part.head() {
            Head::Written(name) if part.parts().is_empty() && names.contains(name) => {
                Some(variable(name))
            }
            _ => None,
        });
        Ty::forall(&Vec::from_iter(names.iter().map(variable)), &body)
    }

    /// `self[names ← types]`
    pub(crate) fn substitute_names(&self, names: &[Name], types: &[Ty]) -> Ty {
        self.bind_names(names).instantiate(types)
    }

    /// Names for the first `count` of its bound variables. They are its own, unless it or `other`
    /// uses one for something else.
    pub(crate) fn fresh_names(&self, count: usize, other: &Ty) -> Vec<Name> {
        let mut taken = written_names(vec![self, other]);
        let fresh = |hint: &Name| variations(hint).find(|name| taken.insert(name.clone()));
        self.quantified().take(count).filter_map(fresh).collect()
    }

    /// Its body, with these names for its first bound variables.
    pub(crate) fn opened(&self, names: &[Name]) -> Ty {
        self.instantiate(&Vec::from_iter(names.iter().map(Ty::named)))
    }
}

fn numbered_name(number: usize) -> Name {
    Name::new(&format!("T{number}"))
}

fn written_names(mut pending: Vec<&Ty>) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    let mut seen = FxHashSet::default();
    while let Some(ty) = pending.pop() {
        if let Head::Written(name) = ty.head() {
            names.insert(name.clone());
        }
        pending.extend(ty.parts().iter().filter(|part| seen.insert(*part)));
    }
    names
}

/// `A`, `A1`, `A2` and so on.
pub fn variations(hint: &Name) -> impl Iterator<Item = Name> {
    std::iter::once(hint.clone()).chain((1..).map(move |n| Name::new(&format!("{hint}{n}"))))
}
