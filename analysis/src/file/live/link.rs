//! Tells each item what its free names mean.
//!
//! Salsa would have to visit every item to learn that an edit concerns only a few. The linker visits
//! the changed items, and then those that mention a name whose meaning has changed.

use super::LiveFile;
use super::agenda::Agenda;
use super::declare::Changes;
use crate::file::index::{Mark, Mention};
use crate::file::queries::{self, Imports, Stop};
use crate::file::scope::{Scope, Viewpoint};
use crate::file::{CheckedFile, Stdlib, library};
use crate::hir::{Binder, BinderKind, Def, Namespace};
use salsa::Setter;
use std::sync::OnceLock;

impl LiveFile {
    /// Returns false if it was stopped. What has been checked by then is not checked again.
    pub(super) fn link(&mut self, stop: Stop) -> bool {
        if self.changes.as_ref().is_some_and(Changes::is_empty) {
            return true;
        }
        // If this stops or a query panics, the next call starts over.
        let changes = self.changes.take();
        let agenda = changes
            .as_ref()
            .and_then(|changes| self.declare_changes(changes));
        let Some(mut agenda) = agenda.or_else(|| self.declare_all(stop)) else {
            return false;
        };
        self.choose_library(&mut agenda);
        if self.is_cold {
            self.prepare_interfaces(stop);
        }
        let mut recounted = changes.map_or_else(Vec::new, |changes| changes.recounted);
        let mut linked = Vec::new();
        while let Some((position, namespace)) = agenda.take() {
            if stop() {
                return false;
            }
            if namespace == Namespace::Type {
                self.link_types(position, &mut agenda);
            } else {
                self.file
                    .count_uses(position, Scope::remove_user, &mut recounted);
                self.link_values(position, &mut agenda);
                self.file
                    .count_uses(position, Scope::add_user, &mut recounted);
                linked.push(position);
            }
        }
        // The embedded library's bodies are checked when first needed, and have nothing to report.
        if !self.origin.embedded {
            if !self.check(&linked, stop) {
                return false;
            }
            let file = &mut self.file;
            if linked.len() < file.items.len() {
                for key in recounted {
                    (file.scope.position(key)).inspect(|position| file.mark_unused(*position));
                }
            }
        }
        self.is_cold = false;
        self.changes = Some(Changes::default());
        true
    }

    /// Only an alias makes one signature depend on another, so without any all can be read at once.
    fn prepare_interfaces(&mut self, stop: Stop) {
        let is_alias = |(_, binder): (_, &Binder)| binder.kind == BinderKind::Alias;
        let has_alias = self
            .file
            .items
            .iter()
            .any(|item| item.body.exports().any(is_alias));
        if has_alias || self.inputs.len() < queries::WORTH_A_THREAD {
            return;
        }
        for position in 0..self.inputs.len() {
            self.import(position, Namespace::Type);
        }
        self.db.prepare(
            &self.inputs,
            |db, input| _ = queries::interface(db, input),
            stop,
        );
    }

    fn check(&mut self, linked: &[usize], stop: Stop) -> bool {
        // After an edit nearly every result is ready, and threads would only cost time.
        if self.is_cold {
            self.db.prepare(
                &self.inputs,
                |db, input| _ = queries::check(db, input),
                stop,
            );
        }
        for &position in linked {
            if stop() {
                return false;
            }
            let check = || queries::check(&self.db, self.inputs[position]).clone();
            self.file.items[position].checked.get_or_init(check);
            self.file.index_mentions(position);
            self.file.mark_findings(position);
        }
        true
    }

    fn choose_library(&mut self, agenda: &mut Agenda) {
        let file = &mut self.file;
        let is_wanted = match file.stdlib {
            _ if file.origin.is_library_text => false,
            _ if !file.dialect().library_is_optional() => true,
            Stdlib::Auto => {
                for position in agenda.positions() {
                    let needs = file.needs_library(position);
                    file.index.set(position, Mark::NeedsLibrary, needs);
                }
                file.index.marked(Mark::NeedsLibrary).next().is_some()
            }
            choice => choice == Stdlib::Always,
        };
        let chosen = is_wanted.then(|| library(file.language())).flatten();
        if std::mem::replace(&mut file.scope.library, chosen).is_some() != chosen.is_some() {
            agenda.add_all(file);
        }
    }

    fn link_types(&mut self, position: usize, agenda: &mut Agenda) {
        let depends_on_groups = self.import(position, Namespace::Type);
        let interface = queries::interface(&self.db, self.inputs[position]);
        let file = &mut self.file;
        let item = &mut file.items[position];
        item.types_depend_on_groups = depends_on_groups;
        let old = std::mem::replace(&mut item.interface, interface.clone());
        if !interface.has_variants_of(&old) {
            let key = Mention::of(item.key);
            agenda.add_users(file, Namespace::Value, key);
        }
        let own = interface.symbols.iter().map(|symbol| (None, symbol));
        let parameters = interface.parameters.iter();
        for (inner, symbol) in own.chain(parameters.map(|(run, symbol)| (Some(*run), symbol))) {
            file.define(file.level(position, inner), symbol, agenda);
        }
    }

    fn link_values(&mut self, position: usize, agenda: &mut Agenda) {
        let depends_on_groups = self.import(position, Namespace::Value);
        let file = &mut self.file;
        let item = &mut file.items[position];
        let depends_on_groups = depends_on_groups || item.types_depend_on_groups;
        file.index
            .set(position, Mark::DependsOnGroups, depends_on_groups);
        (item.checked, item.memo) = (OnceLock::new(), OnceLock::new());
        // Later items need a value's type now; all else can wait until every import is set.
        let mut definitions = item.body.definitions().iter();
        if definitions.any(|def| matches!(item.body.defs[*def], Def::Val { .. })) {
            item.checked = queries::check(&self.db, self.inputs[position])
                .clone()
                .into();
            let values: Vec<_> = item.checked_exports().collect();
            for symbol in values {
                file.define(file.level(position, None), &symbol, agenda);
            }
        }
    }

    /// Sets one kind of an item's imports, and returns whether they depend on where groups end.
    /// Left as they were, they keep salsa's results valid.
    fn import(&mut self, position: usize, namespace: Namespace) -> bool {
        let input = self.inputs[position];
        let CheckedFile { items, scope, .. } = &mut self.file;
        let item = &mut *items[position];
        let mut depends_on_groups = false;
        let meanings = item.body.free_names(namespace).map(|(name, run)| {
            let (symbol, depends) = scope.import(namespace, name, Viewpoint { position, run });
            depends_on_groups |= depends;
            symbol
        });
        let found: Imports = meanings.collect();
        let (known, own) = match namespace {
            Namespace::Type => (input.type_imports(&self.db), &mut item.types),
            Namespace::Value => (input.value_imports(&self.db), &mut item.values),
        };
        if *known == found {
            *own = known.clone();
        } else {
            *own = found.clone();
            match namespace {
                Namespace::Type => input.set_type_imports(&mut self.db).to(found),
                Namespace::Value => input.set_value_imports(&mut self.db).to(found),
            };
        }
        depends_on_groups
    }
}

impl CheckedFile {
    /// Whether the item uses a name of the library that the program does not define.
    fn needs_library(&self, position: usize) -> bool {
        let body = &self.items[position].body;
        [Namespace::Value, Namespace::Type]
            .into_iter()
            .any(|namespace| {
                body.free_names(namespace).any(|(name, run)| {
                    let is_builtin = || {
                        namespace == Namespace::Type && self.dialect().builtin_type(name).is_some()
                    };
                    !(self.scope.declares(namespace, name)
                        || is_builtin()
                        || self
                            .scope
                            .is_local(namespace, name, Viewpoint { position, run }))
                        && library(self.language())
                            .is_some_and(|library| library.scope.declares(namespace, name))
                })
            })
    }
}
