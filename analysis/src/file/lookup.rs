//! What names mean at a place in the text.

use super::{ItemView, Viewpoint};
use crate::check;
use crate::hir::{self, Anchor, Binder, BinderId, Namespace, SymbolId};
use crate::names::Name;
use crate::types::{Head, Symbol, Ty};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use treadle_syntax::TextSize;

impl<'a> ItemView<'a> {
    /// The innermost of the item's runs whose names reach `offset`, and where its `Let` starts.
    fn run_at(self, offset: TextSize) -> Option<(u32, TextSize)> {
        let mut runs = self.body.runs().iter().enumerate().rev();
        runs.find_map(|(number, run)| {
            let reach = self.range(Anchor::Expr(run.expr?));
            (reach.start() < offset && offset <= reach.end())
                .then_some((number as u32, reach.start()))
        })
    }

    pub fn viewpoint(self, offset: TextSize) -> Viewpoint {
        Viewpoint {
            position: self.position,
            run: self.run_at(offset).map(|(run, _)| run),
        }
    }

    /// The local names in scope at `offset`, innermost first, hidden ones included. Those from
    /// before a run are declared with it, and so are not among them.
    fn locals(self, namespace: Namespace, offset: TextSize) -> Vec<(BinderId, &'a Binder)> {
        let map = &self.item.map;
        let since = self.run_at(offset).map(|(_, start)| start - self.start());
        let offset = offset.checked_sub(self.start()).unwrap_or_default();
        let is_visible = |(id, binder): &(BinderId, &Binder)| {
            binder.kind.namespace() == namespace
                && !binder.name.is_empty()
                && map.scope(*id).contains_inclusive(offset)
                && Some(map.scope(*id).start()) > since
        };
        let locals = self.body.binders.iter().skip(self.body.exported);
        let mut visible: Vec<_> = locals.filter(is_visible).collect();
        visible.sort_by_key(|(id, _)| Reverse((map.scope(*id).start(), hir::index(*id))));
        visible
    }

    /// Every name that can be written at `offset`: locals from the innermost, then the rest in no
    /// order.
    pub fn visible(self, namespace: Namespace, offset: TextSize) -> Vec<Symbol> {
        let mut seen = FxHashSet::default();
        let mut symbols = Vec::new();
        for (id, binder) in self.locals(namespace, offset) {
            if seen.insert(&binder.name) {
                symbols.push(Symbol {
                    id: self.id(id),
                    name: binder.name.clone(),
                    kind: binder.kind,
                    ty: self.checked().binder(id).clone(),
                    arity: 0,
                });
            }
        }
        let top_level = self
            .file
            .scope
            .visible(namespace, self.viewpoint(offset))
            .into_iter();
        symbols.extend(
            top_level
                .filter(|symbol| !seen.contains(&symbol.name))
                .cloned(),
        );
        symbols
    }

    /// What `name` means at `offset`.
    pub fn lookup(self, namespace: Namespace, name: &Name, offset: TextSize) -> Option<SymbolId> {
        let locals = self.locals(namespace, offset);
        match locals.iter().find(|(_, binder)| binder.name == *name) {
            Some((id, _)) => Some(self.id(*id)),
            None => Some(
                self.file
                    .scope
                    .lookup(namespace, name, self.viewpoint(offset))?
                    .id,
            ),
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
        let name = head.builtin_name(&self.file.dialect().notation)?;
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
        self.file.dialect().patterns_find_variants_by_type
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
        // A shell's own code mostly follows its runs.
        let here = self.position + self.file.parse.inner_count(self.position);
        let items = match self.file.scope.position(symbol.id.item) {
            Some(position) if position == self.position || symbol.kind.is_parameter() => 0,
            Some(position) => 1 + 2 * position.abs_diff(here) + usize::from(position > here),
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
