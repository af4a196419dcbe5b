//! The salsa database. Every query is about one item, and none calls the same query of
//! another, so a chain of 50,000 definitions never recurses. `live::link` feeds each item the names
//! it imports.

use crate::check::{self as checker, Checked, Interface, Surroundings};
use crate::hir::{Body, SourceMap, SymbolId};
use crate::names::{ItemKey, RunKey};
use crate::types::Symbol;
use std::cell::RefCell;
use std::sync::Arc;
use treadle_syntax::{ItemSyntax, Language};

/// What each free name of an item means, in the order of `Body::free_values` or `Body::free_types`.
pub type Imports = Arc<[Option<Symbol>]>;

/// How many items a thread takes at a time.
const BATCH: usize = 32;
pub const WORTH_A_THREAD: usize = 4 * BATCH;

/// Says whether a check is no longer wanted.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub language: Language,
    /// Whether this is the embedded library, as opposed to a user's file or a copy opened for
    /// reading.
    pub embedded: bool,
    pub is_library_text: bool,
}

#[salsa::input(debug)]
pub struct Item {
    #[returns(copy)]
    pub key: ItemKey,
    #[returns(copy)]
    pub origin: Origin,
    pub syntax: Arc<ItemSyntax>,
    /// Nothing at the top level.
    #[returns(copy)]
    pub run: Option<RunKey>,
    pub type_imports: Imports,
    pub value_imports: Imports,
}

#[salsa::tracked(no_eq)]
pub fn lower(db: &dyn Items, item: Item) -> (Arc<Body>, Arc<SourceMap>) {
    let origin = item.origin(db);
    let (body, map) =
        crate::hir::lower::lower(origin.language, item.syntax(db), origin.is_library_text);
    (Arc::new(body), Arc::new(map))
}

/// Unchanged by an edit to white space or comments, which therefore checks nothing again.
#[salsa::tracked]
pub fn body(db: &dyn Items, item: Item) -> Arc<Body> {
    lower(db, item).0.clone()
}

/// The declared types of an item's names. Unchanged by an edit inside a body.
#[salsa::tracked]
pub fn interface(db: &dyn Items, item: Item) -> Arc<Interface> {
    Arc::new(checker::interface(&surroundings(
        db,
        item,
        &[],
        &|_| None,
        &|_| None,
    )))
}

#[salsa::tracked(no_eq)]
pub fn check(db: &dyn Items, item: Item) -> Arc<Checked> {
    let consulted = RefCell::new(Vec::new());
    let consult = |key: ItemKey| {
        consulted.borrow_mut().push(key);
        db.item(key)
    };
    let variants = |data: SymbolId| match data.item.in_library {
        true => crate::file::library(item.origin(db).language)?.variants(data),
        false => interface(db, consult(data.item)).variants_of(data.binder),
    };
    let run_of = |key: ItemKey| (!key.in_library).then(|| consult(key).run(db))?;
    let around = surroundings(db, item, item.value_imports(db), &variants, &run_of);
    let mut checked = checker::check(&around, false);
    checked.consulted = consulted.take();
    checked.consulted.dedup();
    Arc::new(checked)
}

fn surroundings<'a>(
    db: &'a dyn Items,
    item: Item,
    values: &'a [Option<Symbol>],
    variants: &'a dyn Fn(SymbolId) -> Option<Arc<[Symbol]>>,
    run_of: &'a dyn Fn(ItemKey) -> Option<RunKey>,
) -> Surroundings<'a> {
    let language = item.origin(db).language;
    Surroundings {
        language,
        key: item.key(db),
        body: body(db, item),
        types: item.type_imports(db),
        values,
        variants,
        run_of,
        library_bool: super::library_bool,
    }
}

#[salsa::db]
pub trait Items: salsa::Database {
    fn item(&self, key: ItemKey) -> Item;
}

#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    storage: salsa::Storage<Self>,
    /// Every input, by the number of its key. It only grows, so reading it need not be tracked.
    items: Arc<Vec<Item>>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Items for Database {
    fn item(&self, key: ItemKey) -> Item {
        self.items[key.number as usize]
    }
}

impl Database {
    pub fn new_item(&mut self, origin: Origin, syntax: Arc<ItemSyntax>) -> Item {
        let key = ItemKey {
            number: self.items.len() as u32,
            in_library: origin.embedded,
        };
        let item = Item::new(
            self,
            key,
            origin,
            syntax,
            None,
            Arc::default(),
            Arc::default(),
        );
        Arc::make_mut(&mut self.items).push(item);
        item
    }

    /// Runs `query` for many items on all cores, so that asking for each afterwards finds its
    /// result ready.
    pub fn prepare(&self, items: &[Item], query: fn(&Database, Item), stop: Stop) {
        if items.len() < WORTH_A_THREAD {
            return;
        }
        let batches = std::sync::Mutex::new(items.chunks(BATCH));
        let work = |db: Database| {
            std::iter::from_fn(|| batches.lock().ok()?.next())
                .take_while(|_| !stop())
                .flatten()
                .for_each(|item| query(&db, *item))
        };
        let threads = std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(items.len() / WORTH_A_THREAD + 1)
            .min(4);
        std::thread::scope(|scope| {
            for db in (1..threads).map(|_| self.clone()) {
                // If no thread can be had, this one does the work.
                _ = std::thread::Builder::new()
                    .stack_size(16 << 20)
                    .spawn_scoped(scope, || work(db));
            }
            work(self.clone());
        });
    }

    /// A database that tells `observer` the name of each query it executes.
    pub fn observed(observer: impl Fn(&str) + Send + Sync + 'static) -> Self {
        let on_event = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                observer(
                    format!("{database_key:?}")
                        .split('(')
                        .next()
                        .unwrap_or_default(),
                );
            }
        };
        Self {
            storage: salsa::Storage::new(Some(Box::new(on_event))),
            items: Arc::default(),
        }
    }
}
