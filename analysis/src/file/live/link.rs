//! Tells each item what its free names mean, in the order of the file.
//!
//! Salsa would have to visit every item to learn that an edit inside one body concerns no other.
//! The linker knows which item changed, so that common case costs the same in a file of any length.

use super::LiveFile;
use crate::check::data_symbols;
use crate::dialects::dialect;
use crate::file::CheckedFile;
use crate::file::LinkedItem;
use crate::file::queries::{self, Imports, Item, Items};
use crate::file::scope::Scope;
use crate::file::{Stdlib, library};
use crate::hir::{Body, Namespace};
use crate::names::Name;
use rustc_hash::FxHashSet;
use salsa::Setter;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub(super) enum Staleness {
    /// These items changed in place.
    Items(Vec<usize>),
    All,
}

impl Staleness {
    const FEW: usize = 16;

    pub fn note(&mut self, replaced: Range<usize>, count: usize) {
        match self {
            Self::Items(items) if replaced.len() == count && items.len() + count <= Self::FEW => {
                items.extend(replaced);
                items.sort_unstable();
                items.dedup();
            }
            _ => *self = Self::All,
        }
    }
}

impl LiveFile {
    pub(super) fn link(&mut self) {
        // If a query panics, the next call starts over.
        let settled = match std::mem::replace(&mut self.staleness, Staleness::All) {
            Staleness::Items(items) => items
                .into_iter()
                .all(|position| self.link_in_place(position)),
            Staleness::All => false,
        };
        if !settled {
            self.link_all();
        }
        self.staleness = Staleness::Items(Vec::new());
    }

    /// Checks one changed item, and returns whether the rest of the file is unaffected.
    fn link_in_place(&mut self, position: usize) -> bool {
        let input = self.inputs[position];
        let old = self.file.items[position].clone();
        let body = queries::body(&self.db, input).clone();
        let same_exports =
            |(a, b): ((_, &crate::hir::Binder), (_, &crate::hir::Binder))| a.1 == b.1;
        if old.key != input.key(&self.db)
            || std::mem::discriminant(&body.root) != std::mem::discriminant(&old.body.root)
            || body.exported != old.body.exported
            || !body.exports().zip(old.body.exports()).all(same_exports)
            || body.is_recursive(body.definitions())
                != old.body.is_recursive(old.body.definitions())
            || self.may_decide_library(&body, &old.body)
        {
            return false;
        }
        self.import(input, &body, Namespace::Type, position);
        let new = self.finish_item(input, &body, position);
        new.checked
            .get_or_init(|| queries::check(&self.db, input).clone());
        if new.interface != old.interface || !new.checked_exports().eq(old.checked_exports()) {
            return false;
        }
        let file = &mut self.file;
        file.items[position] = new;
        let mut affected = file.scope.count_uses(&old, -1);
        affected.extend(file.scope.count_uses(&file.items[position], 1));
        file.flag_items(affected.into_iter().chain([position]));
        true
    }

    /// Whether the two versions of an item differ in needing the library.
    fn may_decide_library(&self, new: &Body, old: &Body) -> bool {
        let scope = &self.file.scope;
        let needs =
            |body| self.needs_library(body, &|namespace, name| scope.declares(namespace, name));
        self.stdlib == Stdlib::Auto
            && dialect(self.language()).library_is_optional()
            && needs(new) != needs(old)
    }

    fn needs_library(&self, body: &Body, declared: &dyn Fn(Namespace, &Name) -> bool) -> bool {
        let builtin = |name: &Name| dialect(self.language()).builtin_type(name).is_some();
        let types = body
            .free_types
            .iter()
            .filter(|name| !builtin(name))
            .map(|name| (Namespace::Type, name));
        let mut free = body
            .free_values
            .iter()
            .map(|name| (Namespace::Value, name))
            .chain(types);
        free.any(|(namespace, name)| {
            !declared(namespace, name)
                && library(self.language())
                    .is_some_and(|library| library.scope.declares(namespace, name))
        })
    }

    fn library_in_scope(&self, bodies: &[Arc<Body>]) -> Option<&'static CheckedFile> {
        let wanted = match self.stdlib {
            _ if self.origin.is_library_text => false,
            _ if !dialect(self.language()).library_is_optional() => true,
            Stdlib::Auto => {
                let exports = bodies.iter().flat_map(|body| body.exports());
                let declared: FxHashSet<_> = exports
                    .map(|(_, binder)| (binder.kind.namespace(), &binder.name))
                    .collect();
                bodies.iter().any(|body| {
                    self.needs_library(body, &|namespace, name| {
                        declared.contains(&(namespace, name))
                    })
                })
            }
            choice => choice == Stdlib::Always,
        };
        wanted.then(|| library(self.language())).flatten()
    }

    fn link_all(&mut self) {
        // After an edit nearly every result is ready, and threads would only cost time.
        let is_first = self.file.items.is_empty() && !self.origin.embedded;
        if is_first {
            self.db
                .prepare(&self.inputs, |db, input| _ = queries::body(db, input));
        }
        let bodies: Vec<Arc<Body>> = self
            .inputs
            .iter()
            .map(|input| queries::body(&self.db, *input).clone())
            .collect();
        self.file.scope = Scope::new(
            self.library_in_scope(&bodies),
            self.inputs.iter().map(|input| input.key(&self.db)),
        );
        self.file.items.clear();
        self.file.items.reserve_exact(bodies.len());
        let recursive =
            |position: usize| bodies[position].is_recursive(bodies[position].definitions());
        let mut start = 0;
        while start < bodies.len() {
            let mut end = start + 1;
            while dialect(self.language()).neighbours_recurse
                && end < bodies.len()
                && recursive(start)
                && recursive(end)
                && !self.ends_group(end - 1)
            {
                end += 1;
            }
            self.link_group(start..end, &bodies[start..end], recursive(start));
            start = end;
        }
        if is_first {
            self.db
                .prepare(&self.inputs, |db, input| _ = queries::check(db, input));
        }
        let file = &mut self.file;
        for item in &file.items {
            if !self.origin.embedded {
                item.checked
                    .get_or_init(|| queries::check(&self.db, self.db.item(item.key)).clone());
            }
            file.scope.count_uses(item, 1);
        }
        file.flag_items(0..bodies.len());
    }

    fn ends_group(&self, position: usize) -> bool {
        let next = self.file.parse.item_range(position + 1);
        self.file.input_ends.iter().any(|end| next.contains(*end))
    }

    fn link_group(&mut self, group: Range<usize>, bodies: &[Arc<Body>], recursive: bool) {
        let members: Vec<(usize, Item, &Arc<Body>)> = group
            .clone()
            .zip(bodies)
            .map(|(at, body)| (at, self.inputs[at], body))
            .collect();
        for &(_, input, body) in &members {
            data_symbols(input.key(&self.db), body)
                .for_each(|symbol| self.file.scope.declare(symbol, group.start, true));
        }
        for &(position, input, body) in &members {
            self.import(input, body, Namespace::Type, position);
            let visible_from = if recursive { group.start } else { group.end };
            for symbol in &queries::interface(&self.db, input).symbols {
                self.file
                    .scope
                    .declare(symbol.clone(), visible_from, recursive);
            }
        }
        for &(position, input, body) in &members {
            let item = self.finish_item(input, body, position);
            item.checked_exports()
                .for_each(|symbol| self.file.scope.declare(symbol, group.end, false));
            self.file.items.push(item);
        }
    }

    /// Sets one kind of an item's imports. Left as they were, they keep salsa's results valid.
    fn import(&mut self, input: Item, body: &Body, namespace: Namespace, position: usize) {
        let (names, known) = match namespace {
            Namespace::Type => (&body.free_types, input.type_imports(&self.db)),
            Namespace::Value => (&body.free_values, input.value_imports(&self.db)),
        };
        let found = names
            .iter()
            .map(|name| self.file.scope.lookup(namespace, name, position));
        if !found.clone().eq(known.iter().map(Option::as_ref)) {
            let imports: Imports = found.map(|symbol| symbol.cloned()).collect();
            match namespace {
                Namespace::Type => input.set_type_imports(&mut self.db).to(imports),
                Namespace::Value => input.set_value_imports(&mut self.db).to(imports),
            };
        }
    }

    fn finish_item(&mut self, input: Item, body: &Arc<Body>, position: usize) -> LinkedItem {
        self.import(input, body, Namespace::Value, position);
        let db = &self.db;
        let is_value = body
            .definitions()
            .iter()
            .any(|def| matches!(body.defs[*def], crate::hir::Def::Val { .. }));
        LinkedItem {
            key: input.key(db),
            body: body.clone(),
            map: queries::lower(db, input).1.clone(),
            types: input.type_imports(db).clone(),
            values: input.value_imports(db).clone(),
            interface: queries::interface(db, input).clone(),
            // Later items need a value's type now; all else can wait until every import is set.
            checked: if is_value {
                queries::check(db, input).clone().into()
            } else {
                OnceLock::new()
            },
            flagged: false,
        }
    }
}
