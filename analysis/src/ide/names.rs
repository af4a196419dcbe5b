//! Which of a program's names are free, binding, bound and shadowed. Names of types are left out.

use super::occurrence::{Occurrence, occurrences};
use crate::file::{CheckedFile, ItemView};
use crate::hir::{Anchor, BinderId, BinderKind, Namespace, SymbolId, index};
use std::collections::BTreeSet;
pub use treadle_syntax::description::NameSet;
use treadle_syntax::{Diagnostic, TextRange, TextSize};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Names {
    /// In the order of the text.
    pub occurrences: Vec<NameOccurrence>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NameOccurrence {
    pub name: String,
    pub range: TextRange,
    /// Free, binding or bound.
    pub role: NameSet,
    /// Whether it is a binding one that hides another.
    pub shadows: bool,
    /// The binding occurrence that it is bound by or hides, unless that is in the library.
    pub other: Option<TextRange>,
}

impl Names {
    pub fn set(&self, set: NameSet) -> BTreeSet<&str> {
        let is_in = |it: &&NameOccurrence| it.role == set || it.shadows && set == NameSet::Shadowed;
        self.occurrences
            .iter()
            .filter(is_in)
            .map(|it| &*it.name)
            .collect()
    }
}

/// It fails with the syntax errors, if there are any.
pub fn names(file: &CheckedFile) -> Result<Names, Vec<Diagnostic>> {
    let errors: Vec<Diagnostic> = file.parse.errors().collect();
    if !errors.is_empty() {
        return Err(errors);
    }
    let all = file.all_items().flat_map(occurrences);
    let mut occurrences: Vec<NameOccurrence> = all.filter_map(describe).collect();
    occurrences.sort_by_key(|it| it.range.start());
    Ok(Names { occurrences })
}

fn describe(
    Occurrence {
        item,
        anchor,
        range,
        symbol,
    }: Occurrence,
) -> Option<NameOccurrence> {
    // Of two functions of one name in a group, it is the later that hides the earlier.
    let is_earlier = |binder: BinderId, other: &SymbolId| {
        let place = item.locate(Anchor::Symbol(*other));
        item.body.binders[binder].kind != BinderKind::Function
            || place.is_none_or(|it| it.start() < range.start())
    };
    let (role, other) = match anchor {
        Anchor::Binder(binder) if item.body.binders[binder].namespace == Namespace::Type => {
            return None;
        }
        Anchor::Use(name) if item.body.namespace_of(name) == Namespace::Type => return None,
        Anchor::Binder(binder) => (
            NameSet::Binding,
            hidden_by(item, binder).filter(|it| is_earlier(binder, it)),
        ),
        _ if symbol.is_some() => (NameSet::Bound, symbol),
        _ => (NameSet::Free, None),
    };
    Some(NameOccurrence {
        name: item.file.text[range].into(),
        range,
        role,
        shadows: role == NameSet::Binding && other.is_some(),
        other: other.and_then(|other| item.locate(Anchor::Symbol(other))),
    })
}

fn hidden_by(item: ItemView, id: BinderId) -> Option<SymbolId> {
    let binder = &item.body.binders[id];
    let meaning_at = |offset| item.lookup(binder.namespace, &binder.name, offset);
    match meaning_at(item.range(Anchor::Binder(id)).start())? {
        other if other != item.id(id) => Some(other),
        // A recursive definition is in scope at its own name already.
        _ if index(id) < item.body.exported => {
            let mut history =
                item.file
                    .scope
                    .history(binder.namespace, &binder.name, item.position);
            Some(history.nth(1)?.id)
        }
        _ => {
            let start = item.item.map.scope(id).start() + item.start();
            meaning_at(start.checked_sub(TextSize::new(1))?)
        }
    }
}
