//! The top-level names of a file, and from which item on each is visible.

use super::CheckedFile;
use super::LinkedItem;
use crate::hir::{Namespace, SymbolId};
use crate::names::{ItemKey, Name};
use crate::types::{Symbol, Ty};
use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone)]
struct Declaration {
    visible_from: usize,
    recursive: bool,
    symbol: Symbol,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub library: Option<&'static CheckedFile>,
    /// Each name's declarations, in the order of the file.
    names: FxHashMap<(Namespace, Name), Vec<Declaration>>,
    positions: FxHashMap<ItemKey, usize>,
    /// How many other items use each name.
    users: FxHashMap<SymbolId, i32>,
    /// For a name that repeats one of its own recursive group, that one.
    duplicates: FxHashMap<SymbolId, SymbolId>,
}

impl Scope {
    pub fn new(
        library: Option<&'static CheckedFile>,
        items: impl ExactSizeIterator<Item = ItemKey>,
    ) -> Self {
        // Most items declare a name, and growing the tables would be a twentieth of linking.
        let count = items.len();
        Self {
            library,
            names: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            positions: items.zip(0..).collect(),
            users: FxHashMap::with_capacity_and_hasher(count, FxBuildHasher),
            duplicates: FxHashMap::default(),
        }
    }

    pub fn declare(&mut self, mut symbol: Symbol, visible_from: usize, recursive: bool) {
        let key = (symbol.kind.namespace(), symbol.name.clone());
        let earlier = self
            .names
            .entry(key.clone())
            .or_insert_with(|| Vec::with_capacity(1));
        let rival = match earlier.last() {
            Some(last) => {
                (last.recursive && last.visible_from == visible_from).then_some(last.symbol.id)
            }
            None => self
                .library
                .filter(|_| visible_from == 0)
                .and_then(|library| library.in_open_group(&key)),
        };
        if let Some(rival) = rival.filter(|_| recursive && !symbol.name.is_empty()) {
            self.duplicates.insert(symbol.id, rival);
            // Nobody can say which of the two a use means.
            symbol.ty = if key.0 == Namespace::Value {
                Ty::unknown()
            } else {
                symbol.ty
            };
        }
        earlier.push(Declaration {
            visible_from,
            recursive,
            symbol,
        });
    }

    fn declarations(&self, namespace: Namespace, name: &Name) -> &[Declaration] {
        self.names
            .get(&(namespace, name.clone()))
            .map_or(&[], Vec::as_slice)
    }

    pub fn declares(&self, namespace: Namespace, name: &Name) -> bool {
        !self.declarations(namespace, name).is_empty()
    }

    /// The declarations of `name` that the item at `position` comes after, the visible one first.
    pub fn history(
        &self,
        namespace: Namespace,
        name: &Name,
        position: usize,
    ) -> impl Iterator<Item = &Symbol> + use<'_> {
        let own = self.declarations(namespace, name);
        let own = &own[..own.partition_point(|declaration| declaration.visible_from <= position)];
        let library = self.library;
        let name = name.clone();
        let inherited = library
            .into_iter()
            .flat_map(move |library| library.scope.declarations(namespace, &name));
        own.iter()
            .rev()
            .chain(inherited)
            .map(|declaration| &declaration.symbol)
    }

    pub fn lookup(&self, namespace: Namespace, name: &Name, position: usize) -> Option<&Symbol> {
        self.history(namespace, name, position).next()
    }

    /// Every name that the item at `position` sees, in no order.
    pub fn visible(&self, namespace: Namespace, position: usize) -> impl Iterator<Item = &Symbol> {
        let inherited = self
            .library
            .iter()
            .flat_map(|library| library.scope.names.keys())
            .filter(|key| !self.names.contains_key(key));
        let names = self
            .names
            .keys()
            .chain(inherited)
            .filter(move |(space, name)| *space == namespace && !name.is_empty());
        names.filter_map(move |(_, name)| self.lookup(namespace, name, position))
    }

    pub fn position(&self, item: ItemKey) -> Option<usize> {
        self.positions.get(&item).copied()
    }

    pub fn duplicate_of(&self, symbol: SymbolId) -> Option<SymbolId> {
        self.duplicates.get(&symbol).copied()
    }

    pub fn is_used(&self, symbol: SymbolId) -> bool {
        self.users.get(&symbol).is_some_and(|count| *count > 0)
    }

    /// Adds or withdraws an item's uses of names. Returns the items of the names that became used
    /// or unused.
    pub fn count_uses(&mut self, item: &LinkedItem, change: i32) -> Vec<usize> {
        let mut affected = Vec::new();
        for symbol in item
            .values
            .iter()
            .flatten()
            .filter(|symbol| symbol.id.item != item.key && !symbol.id.item.in_library)
        {
            let count = self.users.entry(symbol.id).or_default();
            *count += change;
            if *count == change.max(0) {
                affected.extend(self.positions.get(&symbol.id.item));
            }
        }
        affected
    }
}

impl CheckedFile {
    /// The name, if it is in the recursive group that ends this library, which a program's first
    /// definitions join.
    fn in_open_group(&self, key: &(Namespace, Name)) -> Option<SymbolId> {
        if !self.dialect().neighbours_recurse {
            return None;
        }
        // The last item is where a program's result would be.
        let definitions = self.all_items().rev().skip(1);
        let group = definitions.take_while(|item| item.is_recursive());
        let group_start = self.items.len() - 1 - group.count();
        let last = self.scope.names.get(key)?.last()?;
        (last.recursive && last.visible_from == group_start).then_some(last.symbol.id)
    }
}
