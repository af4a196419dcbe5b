//! The meaning of one version of a file. It holds no salsa snapshot, so a clone can outlive any edit.

use crate::Stdlib;
use crate::check::{self, Checked, Interface, Surroundings};
use crate::db::{Imports, Origin};
use crate::dialects::{Dialect, dialect};
use crate::hir::{
    self, Anchor, Binder, BinderId, BinderKind, Body, Def, Namespace, SourceMap, SymbolId, Target, UseId,
};
use crate::names::{ItemKey, Name, Writer};
use crate::scope::Scope;
use crate::types::{self, Head, Symbol, Ty, TypePrinter};
use std::sync::{Arc, OnceLock};
use treadle_syntax::{Language, Parse, SyntaxNode, TextRange, TextSize};

/// Where a type in a message or a hover is cut.
const TYPE_BYTES: usize = 2_000;

#[derive(Clone)]
pub struct Analysis {
    pub(crate) text: String,
    pub(crate) parse: Parse,
    pub(crate) items: Vec<ItemAnalysis>,
    pub(crate) scope: Scope,
    pub(crate) origin: Origin,
    pub(crate) stdlib: Stdlib,
}

#[derive(Clone)]
pub(crate) struct ItemAnalysis {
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

impl ItemAnalysis {
    /// The top-level names whose types only checking reveals.
    pub fn checked_exports(&self) -> impl Iterator<Item = Symbol> {
        let values = self.body.exports().filter(|(_, binder)| matches!(binder.kind, BinderKind::Val | BinderKind::Var));
        values.map(|(id, binder)| {
            let known = self.checked.get().filter(|_| !self.body.unreliable);
            let ty = known.map_or_else(Ty::unknown, |checked| checked.binder(id).clone());
            Symbol {
                id: SymbolId { item: self.key, binder: id },
                name: binder.name.clone(),
                kind: binder.kind,
                ty,
                arity: 0,
            }
        })
    }
}

impl Analysis {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn language(&self) -> Language {
        self.origin.language
    }

    pub fn parse(&self) -> &Parse {
        &self.parse
    }

    pub(crate) fn dialect(&self) -> &'static Dialect {
        dialect(self.language())
    }

    pub(crate) fn item(&self, position: usize) -> ItemView<'_> {
        let item = &self.items[position];
        ItemView { file: self, position, item, body: &item.body }
    }

    pub(crate) fn all_items(&self) -> impl DoubleEndedIterator<Item = ItemView<'_>> + Clone {
        (0..self.items.len()).map(|position| self.item(position))
    }

    /// The item at `offset`; between two that touch, the one that starts there.
    pub(crate) fn item_at(&self, offset: TextSize) -> ItemView<'_> {
        let starts_word =
            self.text.get(offset.into()..).is_some_and(|rest| rest.starts_with(|c: char| !c.is_whitespace()));
        self.item(self.parse.item_at(offset + TextSize::new(starts_word.into())))
    }

    /// The item with this key, here or in the library.
    pub(crate) fn item_of(&self, key: ItemKey) -> Option<ItemView<'_>> {
        let file =
            if key.in_library && !self.origin.embedded { crate::document::library(self.language())? } else { self };
        Some(file.item(file.scope.position(key)?))
    }

    pub(crate) fn variants(&self, data: SymbolId) -> Option<Arc<[Symbol]>> {
        let view = self.item_of(data.item)?;
        view.item.interface.variants_of(data.binder).or_else(|| view.checked().variants.get(&data.binder).cloned())
    }

    /// The library's names that are not in scope yet, but would be as soon as the program used one.
    pub(crate) fn dormant_library(&self, namespace: Namespace) -> impl Iterator<Item = &Symbol> {
        let is_dormant = self.stdlib == Stdlib::Auto && self.scope.library.is_none() && !self.origin.is_library_text;
        let library = is_dormant.then(|| crate::document::library(self.language())).flatten();
        let symbols = library.into_iter().flat_map(move |library| library.scope.visible(namespace, usize::MAX));
        symbols.filter(move |symbol| !self.scope.declares(namespace, &symbol.name))
    }

    pub(crate) fn show_type(&self, ty: &Ty) -> String {
        types::show(&self.dialect().notation, ty, TYPE_BYTES)
    }
}

/// One item, with the file around it. Its ranges are absolute.
#[derive(Clone, Copy)]
pub(crate) struct ItemView<'a> {
    pub file: &'a Analysis,
    pub position: usize,
    pub item: &'a ItemAnalysis,
    pub body: &'a Body,
}

impl<'a> ItemView<'a> {
    pub fn start(self) -> TextSize {
        self.file.parse.item_range(self.position).start()
    }

    /// The item's tree, whose offsets count from `start`.
    pub fn node(self) -> SyntaxNode {
        self.file.parse.item(self.position).node()
    }

    pub fn checked(self) -> &'a Checked {
        self.item.checked.get_or_init(|| Arc::new(self.check(false)))
    }

    /// Runs the checker afresh, outside the database.
    pub fn check(self, traced: bool) -> Checked {
        let Self { file, item, body, .. } = self;
        let (language, variants) =
            (file.language(), &|data: SymbolId| file.item_of(data.item)?.item.interface.variants_of(data.binder));
        check::check(
            &Surroundings {
                language,
                key: item.key,
                body,
                types: &item.types,
                values: &item.values,
                variants,
                library_bool: crate::document::library_bool,
            },
            traced,
        )
    }

    /// The range of an anchor of this item.
    pub fn range(self, anchor: Anchor) -> TextRange {
        self.item.map.range(anchor) + self.start()
    }

    /// The range of any anchor that lies in this file.
    pub fn locate(self, anchor: Anchor) -> Option<TextRange> {
        let Anchor::Symbol(symbol) = anchor else { return Some(self.range(anchor)) };
        Some(self.file.item(self.file.scope.position(symbol.item)?).range(anchor))
    }

    pub fn source(self, anchor: Anchor) -> &'a str {
        &self.file.text[self.range(anchor)]
    }

    /// The source as a message quotes it.
    pub fn quoted(self, anchor: Anchor) -> String {
        format!("`{}`", crate::names::one_line(self.source(anchor), 40))
    }

    pub fn def_source(self, def: hir::DefId) -> hir::DefSource {
        let hir::DefSource { whole, keyword, header } = self.item.map.def(def);
        hir::DefSource { whole: whole + self.start(), keyword: keyword + self.start(), header: header + self.start() }
    }

    pub fn id(self, binder: BinderId) -> SymbolId {
        SymbolId { item: self.item.key, binder }
    }

    pub fn resolve(self, name: UseId) -> Option<SymbolId> {
        let import = match self.body.uses[name] {
            Target::Local(binder) => return Some(self.id(binder)),
            Target::FreeValue(at) => &self.item.values[at as usize],
            Target::FreeType(at) => &self.item.types[at as usize],
        };
        import.as_ref().map(|symbol| symbol.id)
    }

    /// The definition of which `binder` is the name, as opposed to a parameter.
    pub fn def_of(self, binder: BinderId) -> Option<&'a Def> {
        let Binder { kind, def, .. } = self.body.binders[binder];
        def.filter(|_| !matches!(kind, BinderKind::Parameter | BinderKind::TypeVar)).map(|def| &self.body.defs[def])
    }

    /// The local names in scope at `offset`, innermost first, hidden ones included.
    pub fn locals(self, namespace: Namespace, offset: TextSize) -> Vec<(BinderId, &'a Binder)> {
        let (map, offset) = (&self.item.map, offset.checked_sub(self.start()).unwrap_or_default());
        let locals = self.body.binders.iter().skip(self.body.exported);
        let mut visible: Vec<_> = locals
            .filter(|(id, binder)| {
                binder.kind.namespace() == namespace
                    && !binder.name.is_empty()
                    && map.scope(*id).contains_inclusive(offset)
            })
            .collect();
        visible.sort_by_key(|(id, _)| std::cmp::Reverse((map.scope(*id).start(), hir::index(*id))));
        visible
    }

    /// Every name that can be written at `offset`: locals from the innermost, then the rest in no order.
    pub fn visible(self, namespace: Namespace, offset: TextSize) -> Vec<Symbol> {
        let checked = self.checked();
        let local = |(id, binder): (BinderId, &Binder)| {
            let (name, ty) = (binder.name.clone(), checked.binder(id).clone());
            Symbol { id: self.id(id), name, kind: binder.kind, ty, arity: 0 }
        };
        let mut seen = rustc_hash::FxHashSet::default();
        let mut symbols: Vec<_> = self
            .locals(namespace, offset)
            .into_iter()
            .map(local)
            .filter(|symbol| seen.insert(symbol.name.clone()))
            .collect();
        symbols.extend(
            self.file.scope.visible(namespace, self.position).filter(|symbol| !seen.contains(&symbol.name)).cloned(),
        );
        symbols
    }

    /// What `name` means at `offset`.
    pub fn lookup(self, namespace: Namespace, name: &Name, offset: TextSize) -> Option<SymbolId> {
        let local = self.locals(namespace, offset).into_iter().find(|(_, binder)| binder.name == *name);
        local.map(|(id, _)| self.id(id)).or_else(|| Some(self.file.scope.lookup(namespace, name, self.position)?.id))
    }

    /// The declaration of a type's name, and what that name means at `offset` if that is something else.
    pub fn shadowing(self, head: &Head, offset: TextSize) -> Option<(SymbolId, Option<SymbolId>)> {
        let (name, id) = match head {
            Head::Data(name, id) => (name, *id),
            Head::Var(name, binder) => (name, self.id(*binder)),
            _ => return None,
        };
        Some((id, self.lookup(Namespace::Type, name, offset))).filter(|(_, meaning)| *meaning != Some(id))
    }

    /// The type as it reads at `offset`, where a type that its name no longer means is `?T?`.
    pub fn show_type(self, ty: &Ty, offset: TextSize) -> String {
        let (mut out, dialect) = (Writer::new(TYPE_BYTES), self.file.dialect());
        let nameable = |head: &Head| {
            !dialect.types_may_shadow || self.shadowing(head, offset).is_none_or(|(_, meaning)| meaning.is_none())
        };
        TypePrinter::print(&dialect.notation, ty, &mut out, &nameable);
        out.finish()
    }

    /// The type as source text that means it at `offset`, if there is such a text.
    pub fn write_type(self, ty: &Ty, offset: TextSize) -> Option<String> {
        let (mut out, writable) = (Writer::new(TYPE_BYTES), std::cell::Cell::new(!ty.has(crate::types::has::UNKNOWN)));
        let nameable = |head: &Head| {
            writable.set(writable.get() && self.shadowing(head, offset).is_none());
            true
        };
        TypePrinter::print(&self.file.dialect().notation, ty, &mut out, &nameable);
        (writable.get() && !out.is_full()).then(|| out.finish())
    }
}
