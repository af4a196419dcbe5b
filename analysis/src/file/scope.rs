//! The top-level names of a file, and which items see each of them.
//!
//! An item sees the names of the items before it. Neighbouring functions and data types may also
//! form a recursive group, whose members all see each other.

use super::CheckedFile;
use crate::base::{ItemKey, Name};
use crate::hir::{BinderId, BinderKind, Body, Namespace, SymbolId, index};
use crate::types::Symbol;
use rustc_hash::FxHashMap;
use treadle_syntax::Lang;
use treadle_syntax::description::Construct;

/// A position from which every top-level name is seen.
pub const END_OF_FILE: usize = usize::MAX;

/// What an item adds to the scope, and what it asks of the library. Most edits inside a body leave it
/// as it was.
#[derive(Debug, PartialEq, Eq)]
pub struct ItemNames {
    key: ItemKey,
    declared: Box<[(BinderId, Name, BinderKind, Namespace)]>,
    is_recursive: bool,
    /// Its free names that the library defines.
    in_library: Vec<(Namespace, Name)>,
}

impl ItemNames {
    pub fn of(key: ItemKey, body: &Body, library: Option<&CheckedFile>) -> Self {
        let exports = body.exports();
        let declared =
            exports.map(|(id, binder)| (id, binder.name.clone(), binder.kind, binder.namespace));
        let free = body.free_values.iter().chain(&body.free_types);
        let in_library = free.filter(|(namespace, name)| {
            library.is_some_and(|library| library.scope.declares(*namespace, name))
        });
        Self {
            key,
            declared: declared.collect(),
            is_recursive: body.is_recursive(body.definitions()),
            in_library: in_library.cloned().collect(),
        }
    }
}

pub struct Declaration {
    pub id: SymbolId,
    pub name: Name,
    pub kind: BinderKind,
    /// That of its item.
    pub position: usize,
    /// The position at which its recursive group starts. Nothing if it is not recursive.
    group: Option<usize>,
}

impl Declaration {
    /// Its symbol, among some of its item's that are in the order of their binders.
    pub fn among(&self, symbols: &[Symbol]) -> Symbol {
        let place =
            symbols.binary_search_by_key(&index(self.id.binder), |symbol| index(symbol.id.binder));
        symbols[place.expect("each top-level name has a symbol")].clone()
    }
}

/// The names that a file declares, after those of the library.
#[derive(Default)]
pub struct Scope {
    /// The library, if it is in scope.
    pub library: Option<&'static CheckedFile>,
    /// Each name's declarations, in the order of the file.
    names: FxHashMap<(Namespace, Name), Vec<Declaration>>,
    positions: FxHashMap<ItemKey, usize>,
    /// For each item, as in `Declaration`.
    groups: Vec<Option<usize>>,
    /// From each name that repeats another in its recursive group, to that other.
    repetitions: FxHashMap<SymbolId, SymbolId>,
}

impl Scope {
    /// A recursive item joins the group before it if `may_join` holds for its position.
    pub fn new(language: Lang, items: &[&ItemNames], may_join: impl Fn(usize) -> bool) -> Self {
        // An `enum`'s variants hide their namesakes, and clash with none.
        let may_clash = |kind| kind != BinderKind::Variant || !language.has(Construct::Enums);
        let mut scope = Self::default();
        scope.names.reserve(items.len());
        scope.positions.reserve(items.len());
        let mut group = None;
        for (position, item) in items.iter().enumerate() {
            group = match group {
                _ if !item.is_recursive => None,
                Some(open) if may_join(position) => Some(open),
                _ => Some(position),
            };
            scope.groups.push(group);
            scope.positions.insert(item.key, position);
            for (binder, name, kind, namespace) in &item.declared {
                scope.declare(
                    *namespace,
                    Declaration {
                        id: SymbolId {
                            item: item.key,
                            binder: *binder,
                        },
                        name: name.clone(),
                        kind: *kind,
                        position,
                        group,
                    },
                    may_clash,
                );
            }
        }
        scope
    }

    fn declare(
        &mut self,
        namespace: Namespace,
        new: Declaration,
        may_clash: impl Fn(BinderKind) -> bool,
    ) {
        let entry = self.names.entry((namespace, new.name.clone()));
        let namesakes = entry.or_insert_with(|| Vec::with_capacity(1));
        if may_clash(new.kind)
            && let Some(previous) = namesakes.iter().rfind(|it| may_clash(it.kind))
            && new.group.is_some()
            && previous.group == new.group
            && !new.name.is_empty()
        {
            self.repetitions.insert(new.id, previous.id);
        }
        namesakes.push(new);
    }

    /// Whether an item uses a name that the library defines and the file does not.
    pub fn needs_library(&self, items: &[&ItemNames]) -> bool {
        let mut used = items.iter().flat_map(|item| &item.in_library);
        used.any(|(namespace, name)| !self.declares(*namespace, name))
    }

    /// Puts the library before the file, whose first definitions may join the group that ends it.
    pub fn add_library(&mut self, library: &'static CheckedFile) {
        self.library = Some(library);
        // The last item is only the end of the text.
        let Some(&last_group @ Some(_)) = library.scope.groups.iter().nth_back(1) else {
            return;
        };
        for (name, inherited) in &library.scope.names {
            if let (Some(last), Some([own, ..])) =
                (inherited.last(), self.names.get(name).map(Vec::as_slice))
                && (last.group, own.group) == (last_group, Some(0))
                && library.language().semantics.neighbours_recurse
            {
                self.repetitions.insert(own.id, last.id);
            }
        }
    }

    /// Nothing for an item of the library.
    pub fn position(&self, item: ItemKey) -> Option<usize> {
        self.positions.get(&item).copied()
    }

    /// Whether the file itself declares the name.
    pub fn declares(&self, namespace: Namespace, name: &Name) -> bool {
        !self.declarations(namespace, name).is_empty()
    }

    /// The file's last declaration of a name, wherever it stands.
    pub fn last(&self, namespace: Namespace, name: &Name) -> Option<&Declaration> {
        self.declarations(namespace, name).last()
    }

    /// The earlier namesake that a top-level name repeats within its recursive group.
    pub fn repeated_by(&self, name: SymbolId) -> Option<SymbolId> {
        self.repetitions.get(&name).copied()
    }

    /// The declarations of `name` that the item at `position` comes after, the visible one first.
    pub fn history(
        &self,
        namespace: Namespace,
        name: &Name,
        position: usize,
    ) -> impl Iterator<Item = &Declaration> {
        let own = self.seen(self.declarations(namespace, name), position);
        let inherited = (self.library.into_iter())
            .flat_map(move |library| library.scope.declarations(namespace, name));
        own.iter().rev().chain(inherited)
    }

    pub fn lookup(
        &self,
        namespace: Namespace,
        name: &Name,
        position: usize,
    ) -> Option<&Declaration> {
        self.history(namespace, name, position).next()
    }

    /// Every name that the item at `position` sees, in no order.
    pub fn visible(&self, namespace: Namespace, position: usize) -> Vec<&Declaration> {
        let latest = |name| (self.seen(self.declarations(namespace, name), position)).last();
        let own = self.names.keys();
        let own = own.filter(|(space, name)| *space == namespace && !name.is_empty());
        let mut visible: Vec<_> = own.filter_map(|(_, name)| latest(name)).collect();
        if let Some(library) = self.library {
            let inherited = library.scope.visible(namespace, END_OF_FILE).into_iter();
            visible.extend(inherited.filter(|declaration| latest(&declaration.name).is_none()));
        }
        visible
    }

    fn declarations(&self, namespace: Namespace, name: &Name) -> &[Declaration] {
        (self.names.get(&(namespace, name.clone()))).map_or(&[], Vec::as_slice)
    }

    /// Those of a name's declarations that the item at `position` sees.
    fn seen<'a>(&self, all: &'a [Declaration], position: usize) -> &'a [Declaration] {
        let group = self.groups.get(position).copied().flatten();
        let count = all.partition_point(|declaration| {
            declaration.position < position || group.is_some() && declaration.group == group
        });
        &all[..count]
    }
}
