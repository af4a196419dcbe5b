//! Looks up local and top-level names at an offset, for completion and for messages.

use super::{CheckedItem, ItemView};
use crate::base::Name;
use crate::check;
use crate::hir::{self, BinderId, Namespace, SymbolId};
use crate::types::{Head, Symbol, Ty};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use treadle_syntax::{TextRange, TextSize};

/// An item's local names. The binders of one name are in the order in which their scopes start.
#[derive(Clone)]
pub struct Locals(FxHashMap<(Namespace, Name), Vec<(TextRange, BinderId)>>);

impl Locals {
    fn of(item: &CheckedItem) -> Self {
        let mut names: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (id, binder) in item.body.binders.iter().skip(item.body.exported) {
            if !binder.name.is_empty() {
                let namesakes = names.entry((binder.namespace, binder.name.clone()));
                namesakes.or_default().push((item.map.scope(id), id));
            }
        }
        for namesakes in names.values_mut() {
            namesakes.sort_by_key(|(scope, _)| scope.start());
        }
        Self(names)
    }
}

impl<'a> ItemView<'a> {
    fn locals(self) -> &'a Locals {
        self.item.locals.get_or_init(|| Locals::of(self.item))
    }

    /// The innermost of a name's binders that is in scope at `offset`.
    fn innermost(self, namesakes: &[(TextRange, BinderId)], offset: TextSize) -> Option<BinderId> {
        let offset = offset.checked_sub(self.start()).unwrap_or_default();
        let begun = &namesakes[..namesakes.partition_point(|(scope, _)| scope.start() <= offset)];
        let (_, id) = begun.iter().rfind(|(scope, _)| offset <= scope.end())?;
        Some(*id)
    }

    /// Every name that can be written at `offset`: locals from the innermost, then the rest in no
    /// order.
    pub fn visible(self, namespace: Namespace, offset: TextSize) -> Vec<Symbol> {
        let mut locals: Vec<BinderId> = (self.locals().0.iter())
            .filter(|((space, _), _)| *space == namespace)
            .filter_map(|(_, namesakes)| self.innermost(namesakes, offset))
            .collect();
        locals.sort_by_key(|id| Reverse((self.item.map.scope(*id).start(), hir::index(*id))));
        let seen: FxHashSet<&Name> =
            (locals.iter().map(|id| &self.body.binders[*id].name)).collect();
        let symbol = |id: &BinderId| self.checked().symbol(self.item.key, self.body, *id);
        let mut symbols: Vec<Symbol> = locals.iter().map(symbol).collect();
        let top_level = self.file.scope.visible(namespace, self.position);
        let unhidden = top_level.iter().filter(|one| !seen.contains(&one.name));
        symbols.extend(unhidden.map(|declaration| self.file.symbol(declaration)));
        symbols
    }

    /// What `name` means at `offset`.
    pub fn lookup(self, namespace: Namespace, name: &Name, offset: TextSize) -> Option<SymbolId> {
        let namesakes = self.locals().0.get(&(namespace, name.clone()));
        match namesakes.and_then(|namesakes| self.innermost(namesakes, offset)) {
            Some(id) => Some(self.id(id)),
            None => Some(self.file.scope.lookup(namespace, name, self.position)?.id),
        }
    }

    /// The declaration of a type's name, and what that name means at `offset` if that is something
    /// else.
    pub fn shadowing(self, head: &Head, offset: TextSize) -> Option<(SymbolId, Option<SymbolId>)> {
        let (name, id) = match head {
            Head::Data(name, id) => (name, *id),
            Head::Var(name, binder) => (name, self.id(*binder)),
            _ => return None,
        };
        Some((id, self.lookup(Namespace::Type, name, offset)))
            .filter(|(_, meaning)| *meaning != Some(id))
    }

    /// The declaration that has taken a built-in type's name for another type, at `offset`.
    pub fn hider_of_builtin(self, head: &Head, offset: TextSize) -> Option<SymbolId> {
        let name = head.builtin_name(self.file.language().notation())?;
        let hider = self.lookup(Namespace::Type, &Name::new(name), offset)?;
        let meaning = self
            .file
            .item_of(hider.item)?
            .checked()
            .binder(hider.binder);
        (meaning.head() != head).then_some(hider)
    }

    /// Whether `name`, as a pattern at `offset`, means `variant`.
    pub fn can_match(self, name: &Name, variant: SymbolId, offset: TextSize) -> bool {
        self.file
            .language()
            .semantics
            .patterns_find_variants_by_type
            || self.lookup(Namespace::Value, name, offset) == Some(variant)
    }

    /// Whether a name of type `found` can be written, with no type arguments, where `expected` is
    /// wanted.
    pub fn fits(self, found: &Ty, expected: &Ty) -> bool {
        let needs_arguments =
            found.quantified().next().is_some() && expected.quantified().next().is_none();
        !needs_arguments && check::conforms(self.file.language(), self.item.key, found, expected)
    }

    /// Orders names from the nearest declaration to the library's.
    pub fn distance(self, symbol: &Symbol) -> (usize, Reverse<usize>) {
        let here = self.position;
        let items = match self.file.scope.position(symbol.id.item) {
            Some(position) => 2 * position.abs_diff(here) + usize::from(position > here),
            None => {
                2 * self.file.items.len()
                    + 1
                    + self
                        .file
                        .item_of(symbol.id.item)
                        .map_or(0, |owner| owner.position)
            }
        };
        (items, Reverse(crate::hir::index(symbol.id.binder)))
    }
}
