//! A checked file: the results of the queries in `db`, as plain shared data. Diagnostics, the editor's
//! features and evaluation all read it, mostly through an `ItemView`.

mod fragment;
mod item_view;
mod lookup;
mod namesakes;
mod operations;
mod problems;
mod runnable;
mod scope;
mod selection;
mod spelling;

use crate::base::ItemKey;
use crate::check::{Checked, Interface};
use crate::hir::{BinderId, Body, Namespace, SourceMap, SymbolId};
use crate::types::Symbol;
pub use fragment::{Excerpt, Fragment};
pub use item_view::ItemView;
pub use namesakes::Namesakes;
pub use runnable::{Obstacle, Runnable};
pub use scope::{Declaration, END_OF_FILE, ItemNames, Scope};
use std::sync::{Arc, OnceLock};
use treadle_syntax::{Lang, Parse, TextRange, TextSize};

/// When FABRIC's library is in scope.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stdlib {
    /// When the program uses a library name that it does not define.
    #[default]
    Auto,
    Always,
    Never,
}

#[derive(Clone)]
pub struct CheckedFile {
    pub language: Lang,
    pub text: Arc<String>,
    pub parse: Arc<Parse>,
    pub items: Arc<[Arc<CheckedItem>]>,
    pub scope: Arc<Scope>,
    /// The library, if it is not in scope but would be as soon as the program used one of its names.
    pub dormant_library: Option<&'static CheckedFile>,
    /// Whether this is a library, or a copy of one that is open for reading.
    pub is_library_text: bool,
    pub stdlib: Stdlib,
    /// In a REPL, where each input ends, in order.
    pub input_ends: Arc<[TextSize]>,
    /// Whether it is to be run by the rules in spite of its type errors.
    pub is_unchecked: bool,
}

/// What each free name of an item means, in the order of its `Body`'s list.
pub type Imports = Arc<[Option<Symbol>]>;

#[derive(Clone)]
pub struct CheckedItem {
    pub key: ItemKey,
    pub body: Arc<Body>,
    pub map: Arc<SourceMap>,
    /// Its names that it does not use itself. Another item may use a top-level one.
    pub unused_within: Box<[BinderId]>,
    pub types: Imports,
    pub values: Imports,
    pub interface: Arc<Interface>,
    pub checked: Arc<Checked>,
    /// An index that few items ever need.
    pub locals: OnceLock<lookup::Locals>,
}

impl CheckedFile {
    pub fn language(&self) -> Lang {
        self.language
    }

    /// In a REPL a later input may declare a type again, whatever the language.
    pub fn types_may_shadow(&self) -> bool {
        self.language().semantics.types_may_shadow || !self.input_ends.is_empty()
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
        let first = self.parse.item_at(range.start());
        let last = self.parse.item_at(range.end() + TextSize::new(1));
        (first..=last).map(|position| self.item(position))
    }

    /// The item with this key, here or in the library.
    pub fn item_of(&self, key: ItemKey) -> Option<ItemView<'_>> {
        match self.scope.position(key) {
            Some(position) => Some(self.item(position)),
            None => self.scope.library.or(self.dormant_library)?.item_of(key),
        }
    }

    /// A top-level name of this file or of the library, with its type.
    pub fn symbol(&self, declaration: &Declaration) -> Symbol {
        let owner = self.item_of(declaration.id.item);
        (owner.expect("a declaration is in an item")).symbol(declaration.id.binder)
    }

    pub fn variants(&self, data: SymbolId) -> Option<Arc<[Symbol]>> {
        let view = self.item_of(data.item)?;
        view.item
            .interface
            .variants_of(data.binder)
            .or_else(|| view.checked().variants.get(&data.binder).cloned())
    }

    /// The names of the dormant library that the program does not define itself.
    pub fn dormant_names(&self, namespace: Namespace) -> impl Iterator<Item = Symbol> {
        let library = self.dormant_library.into_iter();
        library
            .flat_map(move |library| library.scope.visible(namespace, END_OF_FILE))
            .filter(move |declaration| !self.scope.declares(namespace, &declaration.name))
            .map(|declaration| self.symbol(declaration))
    }
}
