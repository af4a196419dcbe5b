//! The checked file, which every floor above reads. It holds no salsa snapshot, so a clone can
//! outlive any edit.

mod fragment;
mod index;
mod item_view;
mod library;
mod live;
mod lookup;
mod order;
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
use index::Index;
pub use index::{Mark, Mention};
pub use item_view::ItemView;
use library::library_bool;
pub use library::{Stdlib, library};
pub use live::{LiveFile, smallest_edit};
pub use runnable::{Obstacle, Runnable};
pub use scope::Viewpoint;
use std::any::Any;
use std::sync::{Arc, LazyLock, OnceLock};
use treadle_syntax::{Language, Parse, TextRange, TextSize};

#[derive(Clone)]
pub struct CheckedFile {
    pub text: String,
    pub parse: Parse,
    #[expect(clippy::vec_box, reason = "a new item moves all that follow it")]
    pub items: Vec<Box<LinkedItem>>,
    pub scope: Scope,
    index: Index,
    pub origin: Origin,
    pub stdlib: Stdlib,
    /// In a REPL, where each input ends, in order.
    pub input_ends: Vec<TextSize>,
    /// The same text with its runs left in their shells, once that has been asked for.
    whole: Arc<OnceLock<CheckedFile>>,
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
    types_depend_on_groups: bool,
    /// What the editor's features have worked out of the item as it is now.
    pub memo: OnceLock<Arc<dyn Any + Send + Sync>>,
}

impl LinkedItem {
    /// One that declares and uses nothing.
    fn unlinked(key: ItemKey) -> Self {
        static EMPTY: LazyLock<(Arc<Body>, Arc<SourceMap>, Arc<Interface>)> =
            LazyLock::new(Default::default);
        let (body, map, interface) = EMPTY.clone();
        Self {
            key,
            body,
            map,
            types: Imports::default(),
            values: Imports::default(),
            interface,
            checked: OnceLock::new(),
            types_depend_on_groups: false,
            memo: OnceLock::new(),
        }
    }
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

    /// The file with only top-level items, which is what runs, steps and is derived.
    pub fn whole(&self) -> &CheckedFile {
        if !self.scope.order.has_runs() {
            return self;
        }
        let check =
            || LiveFile::new(self.language(), self.text.clone(), self.stdlib).into_checked();
        self.whole.get_or_init(check)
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

    /// The innermost item at `offset`; between two that touch, the one that starts there.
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
        let first = self.parse.last_item_before(range.start());
        let last = self.parse.last_item_before(range.end() + TextSize::new(1));
        let inside = (first + 1..=last).map(|position| self.item(position));
        self.item(first).and_shells().chain(inside)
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
            .flat_map(move |library| library.scope.visible(namespace, Viewpoint::END));
        symbols.filter(move |symbol| !self.scope.declares(namespace, &symbol.name))
    }
}
