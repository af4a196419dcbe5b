//! The names that items declare, and which items see each.

use super::CheckedFile;
use super::order::Order;
use crate::hir::{Namespace, SymbolId, index};
use crate::names::{ItemKey, Name, RunKey};
use crate::types::{Symbol, Ty};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A place from which names are looked up: an item, or the result of one of its runs.
#[derive(Clone, Copy)]
pub struct Viewpoint {
    pub position: usize,
    pub run: Option<u32>,
}

impl Viewpoint {
    /// After the file's last definition.
    pub const END: Self = Self {
        position: usize::MAX,
        run: None,
    };
}

/// The run that a name is declared in, unless it is top-level, and the name.
pub type ScopedName = (Option<RunKey>, Namespace, Name);

#[derive(Clone)]
struct Declaration {
    recursive: bool,
    symbol: Symbol,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub library: Option<&'static CheckedFile>,
    pub(super) order: Order,
    /// Each name's declarations, in the order of the file.
    names: FxHashMap<ScopedName, Vec<Declaration>>,
    /// For a run in the result of another of its shell, that one.
    pub(super) outer_runs: FxHashMap<RunKey, u32>,
    /// How many items use each name, not counting one that declares it for all.
    users: FxHashMap<SymbolId, u32>,
}

impl Scope {
    pub fn with_capacity(items: usize) -> Self {
        // Most items declare a name, and growing the tables would be a twentieth of linking.
        Self {
            names: FxHashMap::with_capacity_and_hasher(items, FxBuildHasher),
            users: FxHashMap::with_capacity_and_hasher(items, FxBuildHasher),
            ..Self::default()
        }
    }

    pub fn declare(&mut self, run: Option<RunKey>, symbol: Symbol, recursive: bool) {
        let key = (run, symbol.kind.namespace(), symbol.name.clone());
        let all = self
            .names
            .entry(key)
            .or_insert_with(|| Vec::with_capacity(1));
        let place = place_of(&self.order, all, symbol.id);
        all.insert(place, Declaration { recursive, symbol });
    }

    /// Gives a declared name its type. Returns whether that changed it.
    pub fn define(&mut self, run: Option<RunKey>, symbol: &Symbol) -> bool {
        let key = (run, symbol.kind.namespace(), symbol.name.clone());
        let all = self.names.get_mut(&key).expect("the name is declared");
        let place = place_of(&self.order, all, symbol.id);
        let known = &mut all[place].symbol;
        let differs = known != symbol;
        if differs {
            known.clone_from(symbol);
        }
        differs
    }

    pub fn retract(&mut self, name: &ScopedName, item: ItemKey) {
        if let Some(all) = self.names.get_mut(name) {
            all.retain(|declaration| declaration.symbol.id.item != item);
            if all.is_empty() {
                self.names.remove(name);
            }
        }
    }

    fn declarations(
        &self,
        run: Option<RunKey>,
        namespace: Namespace,
        name: &Name,
    ) -> &[Declaration] {
        self.names
            .get(&(run, namespace, name.clone()))
            .map_or(&[], Vec::as_slice)
    }

    /// Whether the name is declared at the top level.
    pub fn declares(&self, namespace: Namespace, name: &Name) -> bool {
        !self.declarations(None, namespace, name).is_empty()
    }

    /// The last declaration of a name in a run.
    pub fn in_run(&self, run: RunKey, namespace: Namespace, name: &Name) -> Option<&Symbol> {
        Some(&self.declarations(Some(run), namespace, name).last()?.symbol)
    }

    /// The runs around a viewpoint and then the top level, each with the position it is seen from.
    fn levels(&self, from: Viewpoint) -> impl Iterator<Item = (Option<RunKey>, usize)> + Clone {
        let level = |Viewpoint { position, run }| match run {
            Some(run) => {
                let shell = self.order.key(position);
                (Some(RunKey { shell, run }), usize::MAX)
            }
            None => (self.order.run(position), position),
        };
        std::iter::successors(Some(level(from)), move |(run, _)| {
            let run = run.as_ref()?;
            Some(level(Viewpoint {
                position: self.position(run.shell)?,
                run: self.outer_runs.get(run).copied(),
            }))
        })
    }

    /// Those of a level's declarations that the item at `position` sees.
    fn seen<'a>(&self, all: &'a [Declaration], position: usize) -> &'a [Declaration] {
        &all[..all.partition_point(|declaration| {
            self.position(declaration.symbol.id.item)
                .is_some_and(|own| {
                    own < position
                        || declaration.recursive
                            && self.order.group(own) == self.order.group(position)
                })
        })]
    }

    /// The declarations of `name` that a viewpoint comes after, the visible one first.
    pub fn history<'s>(
        &'s self,
        namespace: Namespace,
        name: &Name,
        from: Viewpoint,
    ) -> impl Iterator<Item = &'s Symbol> {
        let own = self.levels(from).flat_map(move |(run, position)| {
            let all = self.declarations(run, namespace, name);
            self.seen(all, position).iter().rev()
        });
        let library = self.library.into_iter();
        own.chain(
            library.flat_map(move |library| library.scope.declarations(None, namespace, name)),
        )
        .map(|declaration| &declaration.symbol)
    }

    pub fn lookup(&self, namespace: Namespace, name: &Name, from: Viewpoint) -> Option<&Symbol> {
        self.history(namespace, name, from).next()
    }

    /// The last declaration in the nearest level that has one, even if it comes too late.
    pub fn lookup_ahead(
        &self,
        namespace: Namespace,
        name: &Name,
        from: Viewpoint,
    ) -> Option<&Symbol> {
        let last = |(run, _)| self.declarations(run, namespace, name).last();
        Some(&self.levels(from).find_map(last)?.symbol)
    }

    /// Whether the name is one that a run around the viewpoint has declared by then.
    pub fn is_local(&self, namespace: Namespace, name: &Name, from: Viewpoint) -> bool {
        self.levels(from).any(|(run, position)| {
            run.is_some()
                && !self
                    .seen(self.declarations(run, namespace, name), position)
                    .is_empty()
        })
    }

    /// What a use of the name means, and whether other recursive groups could change that.
    pub fn import(
        &self,
        namespace: Namespace,
        name: &Name,
        from: Viewpoint,
    ) -> (Option<Symbol>, bool) {
        let mut depends_on_groups = false;
        for (run, position) in self.levels(from) {
            let all = self.declarations(run, namespace, name);
            let Some(last) = all.last() else { continue };
            depends_on_groups |= self.position(last.symbol.id.item) > Some(position);
            let seen = self.seen(all, position);
            let Some(found) = seen.last() else { continue };
            let mut symbol = found.symbol.clone();
            if found.recursive && self.has_namesake(all) {
                depends_on_groups = true;
                // Nobody can say which of the two a use means.
                if namespace == Namespace::Value && self.rival(seen).is_some() {
                    symbol.ty = Ty::unknown();
                }
            }
            return (Some(symbol), depends_on_groups);
        }
        let inherited = (self.library)
            .and_then(|library| library.scope.lookup(namespace, name, Viewpoint::END));
        (inherited.cloned(), depends_on_groups)
    }

    /// Every name that a viewpoint sees, in no order.
    pub fn visible(&self, namespace: Namespace, from: Viewpoint) -> Vec<&Symbol> {
        let levels: Vec<_> = self.levels(from).collect();
        let is_hidden = |name: &Name, inner: &[(Option<RunKey>, usize)]| {
            inner.iter().any(|(run, position)| {
                !self
                    .seen(self.declarations(*run, namespace, name), *position)
                    .is_empty()
            })
        };
        let own = self.names.iter().filter_map(|((run, space, name), all)| {
            let depth = levels.iter().position(|(level, _)| level == run)?;
            let is_wanted = *space == namespace && !name.is_empty();
            let found = is_wanted.then(|| self.seen(all, levels[depth].1).last())??;
            (!is_hidden(name, &levels[..depth])).then_some(&found.symbol)
        });
        let library = self.library.into_iter();
        let inherited =
            library.flat_map(|library| library.scope.visible(namespace, Viewpoint::END));
        own.chain(inherited.filter(|symbol| !is_hidden(&symbol.name, &levels)))
            .collect()
    }

    pub fn position(&self, item: ItemKey) -> Option<usize> {
        self.order.position(item)
    }

    pub fn run_of(&self, item: ItemKey) -> Option<RunKey> {
        self.order.run(self.position(item)?)
    }

    /// Nothing if no other declaration at its level has the name. Otherwise the one in its own
    /// recursive group that it repeats, if there is one.
    pub fn duplicate_of(
        &self,
        id: SymbolId,
        namespace: Namespace,
        name: &Name,
    ) -> Option<Option<SymbolId>> {
        let all = self.declarations(self.run_of(id.item), namespace, name);
        let up_to_it = || all.get(..=place_of(&self.order, all, id));
        self.has_namesake(all).then(|| self.rival(up_to_it()?))
    }

    fn has_namesake(&self, all: &[Declaration]) -> bool {
        match all {
            [Declaration { symbol, .. }] => self.library.is_some_and(|library| {
                library
                    .scope
                    .declares(symbol.kind.namespace(), &symbol.name)
            }),
            _ => all.len() > 1,
        }
    }

    /// The name that the last of these declarations repeats in its recursive group.
    fn rival(&self, declarations: &[Declaration]) -> Option<SymbolId> {
        let group = |symbol: &Symbol| self.order.group(self.position(symbol.id.item)?);
        let (Declaration { recursive, symbol }, earlier) = declarations.split_last()?;
        match earlier.last() {
            _ if !recursive || symbol.name.is_empty() => None,
            Some(before) => (before.recursive && group(&before.symbol) == group(symbol))
                .then_some(before.symbol.id),
            None if group(symbol) == Some(0) => self.library?.in_open_group(symbol),
            None => None,
        }
    }

    pub fn is_used(&self, symbol: SymbolId) -> bool {
        self.users.contains_key(&symbol)
    }

    /// Returns whether it is the first.
    pub fn add_user(&mut self, symbol: SymbolId) -> bool {
        let count = self.users.entry(symbol).or_default();
        *count += 1;
        *count == 1
    }

    /// Returns whether it was the last.
    pub fn remove_user(&mut self, symbol: SymbolId) -> bool {
        let count = self.users.entry(symbol).or_insert(1);
        *count -= 1;
        *count == 0 && self.users.remove(&symbol).is_some()
    }
}

/// Where a name stands, or would stand, among the declarations of its namesakes.
fn place_of(order: &Order, all: &[Declaration], id: SymbolId) -> usize {
    let rank = |id: SymbolId| (order.position(id.item), index(id.binder));
    all.partition_point(|other| rank(other.symbol.id) < rank(id))
}

impl CheckedFile {
    /// A namesake in the recursive group that ends this library, which a program's first
    /// definitions join.
    fn in_open_group(&self, symbol: &Symbol) -> Option<SymbolId> {
        let Scope { order, .. } = &self.scope;
        let all = (self.scope).declarations(None, symbol.kind.namespace(), &symbol.name);
        let last = all.last().filter(|last| last.recursive)?.symbol.id;
        // The last item is where a program's result would be.
        let open_group = order.group(self.items.len().checked_sub(2)?);
        let is_open = self.dialect().neighbours_recurse
            && order.group(order.position(last.item)?) == open_group;
        is_open.then_some(last)
    }
}
