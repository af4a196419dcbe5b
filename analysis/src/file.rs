//! The checked file, which every floor above reads. It holds no salsa snapshot, so a clone can
//! outlive any edit.

mod fragment;
mod item_view;
mod library;
mod live;
mod lookup;
mod problems;
mod queries;
mod runnable;
mod scope;
mod selection;
mod spelling;

use crate::check::{Checked, Interface};
use crate::dialects::{Dialect, dialect};
use crate::file::queries::{Imports, Origin};
use crate::file::scope::Scope;
use crate::hir::{BinderKind, Body, Namespace, SourceMap, SymbolId};
use crate::names::ItemKey;
use crate::types::{Symbol, Ty};
pub use fragment::{Excerpt, Fragment};
pub use item_view::ItemView;
use library::library_bool;
pub use library::{Stdlib, library};
pub use live::{LiveFile, smallest_edit};
pub use runnable::{Obstacle, Runnable};
use std::sync::{Arc, OnceLock};
use treadle_syntax::{Language, Parse, TextRange, TextSize};

#[derive(Clone)]
pub struct CheckedFile {
    pub text: String,
    pub parse: Parse,
    pub items: Vec<LinkedItem>,
    pub scope: Scope,
    pub origin: Origin,
    pub stdlib: Stdlib,
    /// In a REPL, where each input ends, in order.
    pub input_ends: Vec<TextSize>,
}

#[derive(Clone)]
pub struct LinkedItem {
    pub key: ItemKey,
    pub body: Arc<Body>,
    pub map: Arc<SourceMap>,
    pub types: Imports,
    pub values: Imports,
    pub interface: Arc<Interface>,
    /// Filled from the start, except in the embedded library.
    pub checked: OnceLock<Arc<Checked>>,
    /// Whether the item may have a diagnostic, so that reporting can skip the rest.
    pub flagged: bool,
}

impl LinkedItem {
    /// The top-level names whose types only checking reveals.
    pub fn checked_exports(&self) -> impl Iterator<Item = Symbol> {
        let values = self
            .body
            .exports()
            .filter(|(_, binder)| matches!(binder.kind, BinderKind::Val | BinderKind::Var));
        values.map(|(id, binder)| {
            let known = self.checked.get().filter(|_| !self.body.unreliable);
            let ty = known.map_or_else(Ty::unknown, |checked| checked.binder(id).clone());
            Symbol {
                id: SymbolId {
                    item: self.key,
                    binder: id,
                },
                name: binder.name.clone(),
                kind: binder.kind,
                ty,
                arity: 0,
            }
        })
    }
}

impl CheckedFile {
    pub fn language(&self) -> Language {
        self.origin.language
    }

    pub fn dialect(&self) -> &'static Dialect {
        dialect(self.language())
    }

    /// In a REPL a later input may declare a type again, whatever the language.
    pub fn types_may_shadow(&self) -> bool {
        self.dialect().types_may_shadow || !self.input_ends.is_empty()
    }

    pub fn item(&self, position: usize) -> ItemView<'_> {
        let item = &self.items[position];
        ItemView {
            file: self,
            position,
            item,
            body: &item.body,
        }
    }

    pub fn all_items(&self) -> impl DoubleEndedIterator<Item = ItemView<'_>> + Clone {
        (0..self.items.len()).map(|position| self.item(position))
    }

    /// The items that may have a diagnostic.
    pub fn flagged_items(&self) -> impl Iterator<Item = ItemView<'_>> + Clone {
        self.all_items().filter(|view| view.item.flagged)
    }

    /// The item at `offset`; between two that touch, the one that starts there.
    pub fn item_at(&self, offset: TextSize) -> ItemView<'_> {
        let starts_word = self
            .text
            .get(offset.into()..)
            .is_some_and(|rest| rest.starts_with(|c: char| !c.is_whitespace()));
        self.item(
            self.parse
                .item_at(offset + TextSize::new(starts_word.into())),
        )
    }

    /// The items that overlap `range`.
    pub fn items_in(&self, range: TextRange) -> impl Iterator<Item = ItemView<'_>> {
        (self.parse.item_at(range.start())..=self.item_at(range.end()).position)
            .map(|position| self.item(position))
    }

    /// The item with this key, here or in the library.
    pub fn item_of(&self, key: ItemKey) -> Option<ItemView<'_>> {
        let file = if key.in_library && !self.origin.embedded {
            crate::file::library(self.language())?
        } else {
            self
        };
        Some(file.item(file.scope.position(key)?))
    }

    pub fn variants(&self, data: SymbolId) -> Option<Arc<[Symbol]>> {
        let view = self.item_of(data.item)?;
        view.item
            .interface
            .variants_of(data.binder)
            .or_else(|| view.checked().variants.get(&data.binder).cloned())
    }

    /// The library's names that are not in scope yet, but would be as soon as the program used one.
    pub fn dormant_library(&self, namespace: Namespace) -> impl Iterator<Item = &Symbol> {
        let is_dormant = self.stdlib == Stdlib::Auto
            && self.scope.library.is_none()
            && !self.origin.is_library_text;
        let library = is_dormant
            .then(|| crate::file::library(self.language()))
            .flatten();
        let symbols = library
            .into_iter()
            .flat_map(move |library| library.scope.visible(namespace, usize::MAX));
        symbols.filter(move |symbol| !self.scope.declares(namespace, &symbol.name))
    }
}
