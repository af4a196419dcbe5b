//! The queries, in the order in which they read each other. `db.rs` draws them.

use super::inputs::{Db, Item, SourceFile};
use super::library::library_bool;
use crate::base::{ItemKey, Name};
use crate::check::{self as checker, Checked, Interface, Surroundings, inferred};
use crate::file::{CheckedFile, CheckedItem, Declaration, Imports, ItemNames, Scope, Stdlib};
use crate::hir::{BinderKind, Body, Namespace, SourceMap, SymbolId};
use crate::types::{Symbol, Ty};
use std::sync::Arc;
use treadle_syntax::Diagnostic;
use treadle_syntax::description::TypeSystem;

/// The results of all queries for one version of the text. It does not refer to the database, so a
/// background thread can keep a clone while the text is edited.
#[derive(Clone)]
pub struct Snapshot {
    pub file: CheckedFile,
    pub diagnostics: Arc<[Diagnostic]>,
}

/// Desugars an item to the core language, and resolves its local names.
#[salsa::tracked(no_eq)]
fn lower(db: &dyn Db, item: Item) -> (Arc<Body>, Arc<SourceMap>) {
    let file = SourceFile::get(db);
    let (body, map) =
        crate::hir::lower::lower(file.language(db), item.syntax(db), file.is_library_text(db));
    (Arc::new(body), Arc::new(map))
}

/// Has no offsets, so an edit to white space or comments checks nothing again.
#[salsa::tracked]
fn body(db: &dyn Db, item: Item) -> Arc<Body> {
    lower(db, item).0.clone()
}

#[salsa::tracked]
fn item_names(db: &dyn Db, item: Item) -> ItemNames {
    let library = SourceFile::get(db).library(db);
    ItemNames::of(item.key(db), body(db, item), library)
}

#[salsa::tracked(no_eq)]
fn scope(db: &dyn Db, file: SourceFile) -> Arc<Scope> {
    let language = file.language(db);
    let starts_input = |position| {
        let holds = |end| file.parse(db).item_range(position).contains(end);
        file.input_ends(db).iter().copied().any(holds)
    };
    let items = file.items(db).iter();
    let items: Vec<_> = items.map(|item| item_names(db, *item)).collect();
    let mut scope = Scope::new(language, &items, |position| {
        language.semantics.neighbours_recurse && !starts_input(position)
    });
    let uses_library = match file.stdlib(db) {
        _ if file.is_library_text(db) => false,
        _ if !language.library_is_optional() => true,
        Stdlib::Always => true,
        Stdlib::Never => false,
        Stdlib::Auto => scope.needs_library(&items),
    };
    if uses_library && let Some(library) = file.library(db) {
        scope.add_library(library);
    }
    Arc::new(scope)
}

/// Name resolution for the types that an item mentions.
#[salsa::tracked]
fn type_imports(db: &dyn Db, item: Item) -> Imports {
    resolve(db, item, &body(db, item).free_types)
}

/// Name resolution for the values that an item mentions.
#[salsa::tracked]
fn value_imports(db: &dyn Db, item: Item) -> Imports {
    resolve(db, item, &body(db, item).free_values)
}

fn resolve(db: &dyn Db, item: Item, names: &[(Namespace, Name)]) -> Imports {
    // Salsa checks what a query has read in the same order. So it learns that the scope has changed
    // before it follows an outdated import, which might lead back to this item.

    let scope = scope(db, SourceFile::get(db));
    let position = position(scope, item.key(db));
    let meaning = |(namespace, name): &(Namespace, Name)| {
        let declaration = scope.lookup(*namespace, name, position)?;
        let mut symbol = match scope.library {
            Some(library) if declaration.id.item.in_library => library.symbol(declaration),
            _ => symbol(db, declaration),
        };
        // Nobody can say which of two namesakes in a recursive group a use means.
        if *namespace != Namespace::Type && scope.repeated_by(declaration.id).is_some() {
            symbol.ty = Ty::unknown();
        }
        Some(symbol)
    };
    names.iter().map(meaning).collect()
}

/// A top-level name with its type, from the earliest query that knows it.
fn symbol(db: &dyn Db, declaration: &Declaration) -> Symbol {
    let owner = db.item(declaration.id.item);
    declaration.among(match declaration.kind {
        BinderKind::Data => data_types(db, owner),
        BinderKind::Val | BinderKind::Var => value_types(db, owner),
        _ if infers_types(db) => value_types(db, owner),
        _ => &interface(db, owner).symbols,
    })
}

/// Needs no imports, so data types can mention each other.
#[salsa::tracked]
fn data_types(db: &dyn Db, item: Item) -> Vec<Symbol> {
    checker::data_symbols(item.key(db), body(db, item)).collect()
}

/// The declared types of an item's functions, variants and aliases.
#[salsa::tracked]
fn interface(db: &dyn Db, item: Item) -> Arc<Interface> {
    Arc::new(checker::interface(&surroundings(db, item, &[], &|_| None)))
}

#[salsa::tracked(no_eq)]
fn check(db: &dyn Db, item: Item) -> Arc<Checked> {
    if infers_types(db) {
        let file = SourceFile::get(db);
        return infer_all(db, file)[position(scope(db, file), item.key(db))].clone();
    }
    let variants = |data: SymbolId| match SourceFile::get(db).library(db) {
        Some(library) if data.item.in_library => library.variants(data),
        _ => interface(db, db.item(data.item)).variants_of(data.binder),
    };
    let around = surroundings(db, item, value_imports(db, item), &variants);
    Arc::new(checker::check(&around))
}

fn infers_types(db: &dyn Db) -> bool {
    SourceFile::get(db).language(db).type_system == TypeSystem::Inferred
}

fn position(scope: &Scope, item: ItemKey) -> usize {
    scope
        .position(item)
        .expect("only the file's items are asked for")
}

/// The results for all items, in a language where a later item can settle an earlier one's types.
#[salsa::tracked(no_eq)]
fn infer_all(db: &dyn Db, file: SourceFile) -> Vec<Arc<Checked>> {
    let scope = scope(db, file);
    let with_imports = |(position, item): (usize, &Item)| {
        let body = body(db, *item);
        let meaning =
            |(namespace, name): &(_, Name)| Some(scope.lookup(*namespace, name, position)?.id);
        inferred::Item {
            key: item.key(db),
            body,
            imports: body.free_values.iter().map(meaning).collect(),
        }
    };
    let items: Vec<_> = file
        .items(db)
        .iter()
        .enumerate()
        .map(with_imports)
        .collect();
    inferred::infer_file(&items)
        .into_iter()
        .map(Arc::new)
        .collect()
}

fn surroundings<'a>(
    db: &'a dyn Db,
    item: Item,
    values: &'a [Option<Symbol>],
    variants: &'a dyn Fn(SymbolId) -> Option<Arc<[Symbol]>>,
) -> Surroundings<'a> {
    Surroundings {
        language: SourceFile::get(db).language(db),
        key: item.key(db),
        body: body(db, item),
        types: type_imports(db, item),
        values,
        variants,
        library_bool,
    }
}

/// The types that only an item's check reveals: those of its `val`s and `var`s, or all if they are inferred.
#[salsa::tracked]
fn value_types(db: &dyn Db, item: Item) -> Vec<Symbol> {
    let (body, checked) = (body(db, item), check(db, item));
    let symbol = |id| checked.exported_symbol(item.key(db), body, id);
    match infers_types(db) {
        true => body.exports().map(|(id, _)| symbol(id)).collect(),
        false => body.exported_values().map(symbol).collect(),
    }
}

#[salsa::tracked(no_eq)]
pub fn item_results(db: &dyn Db, item: Item) -> Arc<CheckedItem> {
    Arc::new(CheckedItem {
        key: item.key(db),
        map: lower(db, item).1.clone(),
        body: body(db, item).clone(),
        unused_within: body(db, item).unused_binders().collect(),
        types: type_imports(db, item).clone(),
        interface: interface(db, item).clone(),
        values: value_imports(db, item).clone(),
        checked: check(db, item).clone(),
        locals: Default::default(),
    })
}

#[salsa::tracked(no_eq)]
pub fn file_results(db: &dyn Db, file: SourceFile) -> CheckedFile {
    let (is_library_text, stdlib) = (file.is_library_text(db), file.stdlib(db));
    let (text, parse) = (file.text(db).clone(), file.parse(db).clone());
    // In order, so that each `val` finds the one before it checked. Asked for the last of 50,000
    // first, salsa would recurse through them all.
    let items = file.items(db).iter();
    let items = items.map(|item| item_results(db, *item).clone()).collect();
    let scope = scope(db, file).clone();
    let is_dormant = stdlib == Stdlib::Auto && scope.library.is_none() && !is_library_text;
    CheckedFile {
        language: file.language(db),
        text,
        parse,
        items,
        scope,
        dormant_library: file.library(db).filter(|_| is_dormant),
        is_library_text,
        stdlib,
        input_ends: file.input_ends(db).clone(),
        is_unchecked: false,
    }
}

#[salsa::tracked(no_eq)]
pub fn snapshot(db: &dyn Db, file: SourceFile) -> Snapshot {
    let file = file_results(db, file).clone();
    let diagnostics = crate::diagnostics::of_file(&file).into();
    Snapshot { file, diagnostics }
}
