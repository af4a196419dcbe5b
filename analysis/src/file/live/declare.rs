//! Keeps the scope's names in step with the items. Their types come later, from `link`.

use super::LiveFile;
use super::agenda::Agenda;
use crate::check::data_symbols;
use crate::file::index::{Index, Mark, Mention};
use crate::file::queries::{self, Stop};
use crate::file::scope::Scope;
use crate::file::{CheckedFile, LinkedItem};
use crate::hir::{BinderId, Body, Namespace, SymbolId};
use crate::names::{ItemKey, RunKey};
use crate::types::{Symbol, Ty};
use salsa::Setter;
use std::ops::Range;

/// After more changed items than this, all are linked afresh.
const MOST_CHANGES: usize = 256;

/// What has happened since the file was last linked.
#[derive(Default)]
pub struct Changes {
    edited: Vec<ItemKey>,
    /// The names of the items that are gone, and the keys of those that had data types.
    lost: Vec<(Namespace, Mention)>,
    /// The items with a name that has gained its first user or lost its last.
    pub recounted: Vec<ItemKey>,
    /// The first position from which items may have moved.
    moved_from: Option<usize>,
    regroups: bool,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.edited.is_empty() && self.moved_from.is_none()
    }

    fn note_move(&mut self, position: usize) {
        self.moved_from = Some(
            self.moved_from
                .map_or(position, |first| first.min(position)),
        );
    }
}

/// The binders that other items see: the item's own names, then the parameters of each of its runs.
fn declared(body: &Body) -> impl Iterator<Item = (Option<u32>, BinderId)> {
    let params = (0..).zip(body.runs()).flat_map(|(number, run)| {
        let params = run.params.iter();
        params.map(move |param| (Some(number), param.binder))
    });
    body.exports().map(|(id, _)| (None, id)).chain(params)
}

fn declares_the_same(old: &Body, new: &Body) -> bool {
    fn names(body: &Body) -> impl Iterator<Item = impl PartialEq> {
        declared(body).map(|(run, id)| (run, id, &body.binders[id].name, body.binders[id].kind))
    }
    names(old).eq(names(new))
}

impl LiveFile {
    /// Follows a change of the parse, in which the items with these keys have replaced others.
    pub(super) fn note_splice(&mut self, replaced: Range<usize>, keys: &[ItemKey]) {
        let Some(mut changes) = self.changes.take() else {
            return;
        };
        let file = &mut self.file;
        let old = &file.items[replaced.clone()];
        let count = changes.edited.len() + changes.lost.len() + keys.len() + old.len();
        let is_in_place = old.iter().map(|item| &item.key).eq(keys);
        if count > MOST_CHANGES || !is_in_place && old.iter().any(|item| item.body.shell.is_some())
        {
            return;
        }
        changes.edited.extend(keys);
        if !is_in_place {
            for position in replaced.clone() {
                let item = &file.items[position];
                changes.regroups |= !item.body.is_recursive(item.body.definitions());
                file.retract(position, &mut changes.lost);
                file.count_uses(position, Scope::remove_user, &mut changes.recounted);
            }
            changes.note_move(replaced.start);
            file.splice(replaced, keys);
        }
        self.changes = Some(changes);
    }

    /// Notes that a shell's runs no longer hold as many items each.
    pub(super) fn note_resized_runs(&mut self) {
        if let Some(changes) = &mut self.changes {
            changes.note_move(usize::MAX);
        }
    }

    /// Declares the names of all items, in a scope of their own. Nothing if it is stopped.
    pub(super) fn declare_all(&mut self, stop: Stop) -> Option<Agenda> {
        if self.is_cold {
            self.db
                .prepare(&self.inputs, |db, input| _ = queries::body(db, input), stop);
        }
        let keys: Vec<ItemKey> = (self.inputs.iter().map(|input| input.key(&self.db))).collect();
        let file = &mut self.file;
        file.items.clear();
        (file.scope, file.index) = (Scope::with_capacity(keys.len()), Index::default());
        file.splice(0..0, &keys);
        file.scope.order.number(0);
        for (position, input) in self.inputs.iter().enumerate() {
            if stop() {
                return None;
            }
            let body = queries::body(&self.db, *input);
            file.scope.order.describe(position, body);
            let shell = keys[position];
            let outer_runs = (0..).zip(body.runs());
            let outer_runs =
                outer_runs.filter_map(|(run, own)| Some((RunKey { shell, run }, own.outer?)));
            file.scope.outer_runs.extend(outer_runs);
        }
        file.arrange();
        let mut agenda = Agenda::default();
        agenda.add_all(file);
        (0..keys.len()).for_each(|position| self.declare(position, &mut agenda));
        Some(agenda)
    }

    /// Declares the names of the changed items. Nothing if runs have come or gone.
    pub(super) fn declare_changes(&mut self, changes: &Changes) -> Option<Agenda> {
        let file = &mut self.file;
        changes
            .moved_from
            .inspect(|first| file.scope.order.number(*first));
        let edited = changes.edited.iter();
        let edited: Vec<usize> = edited.filter_map(|key| file.scope.position(*key)).collect();
        let mut regroups = changes.regroups;
        for &position in &edited {
            let (old, new) = (
                &file.items[position].body,
                queries::body(&self.db, self.inputs[position]),
            );
            let [old_runs, new_runs] =
                [old, new].map(|body| body.runs().iter().map(|run| run.outer));
            if !old_runs.eq(new_runs) {
                return None;
            }
            regroups |= file.scope.order.describe(position, new);
        }
        if (regroups || changes.moved_from.is_some()) && !file.arrange() {
            return None;
        }

        let mut agenda = Agenda::default();
        if regroups && file.dialect().neighbours_recurse {
            let concerned = file.index.marked(Mark::DependsOnGroups);
            concerned.for_each(|position| agenda.add(file, position));
        }
        for &(namespace, lost) in &changes.lost {
            agenda.add_users(file, namespace, lost);
        }
        for position in edited {
            agenda.add(&self.file, position);
            self.declare(position, &mut agenda);
        }
        Some(agenda)
    }

    fn declare(&mut self, position: usize, agenda: &mut Agenda) {
        let (input, file) = (self.inputs[position], &mut self.file);
        let (key, run) = (file.items[position].key, file.scope.order.run(position));
        if input.run(&self.db) != run {
            input.set_run(&mut self.db).to(run);
        }
        let body = queries::body(&self.db, input);
        let mut changed = Vec::new();
        if !declares_the_same(&file.items[position].body, body) {
            file.retract(position, &mut changed);
            let is_recursive = body.is_recursive(body.definitions());
            for (inner, binder) in declared(body) {
                let symbol = Symbol {
                    id: SymbolId { item: key, binder },
                    name: body.binders[binder].name.clone(),
                    kind: body.binders[binder].kind,
                    ty: Ty::unknown(),
                    arity: 0,
                };
                agenda.add_users(file, symbol.kind.namespace(), Mention::of(&symbol.name));
                let level = file.level(position, inner);
                file.scope
                    .declare(level, symbol, is_recursive && inner.is_none());
            }
        }
        let item = &mut file.items[position];
        item.body = body.clone();
        item.map = queries::lower(&self.db, input).1.clone();
        // They need no imports, so a whole group's can be known first.
        for symbol in data_symbols(key, body) {
            file.define(run, &symbol, agenda);
        }
        for (namespace, name) in changed {
            agenda.add_users(file, namespace, name);
        }
    }
}

impl CheckedFile {
    fn splice(&mut self, replaced: Range<usize>, keys: &[ItemKey]) {
        let unlinked = keys.iter().map(|key| LinkedItem::unlinked(*key).into());
        self.items.splice(replaced.clone(), unlinked);
        self.index.splice(replaced.clone(), keys.len());
        self.scope.order.splice(replaced, keys.iter().copied());
    }

    fn arrange(&mut self) -> bool {
        let neighbours_recurse = self.dialect().neighbours_recurse;
        let starts_input = |position| {
            let range = || self.parse.item_range(position);
            self.input_ends.iter().any(|end| range().contains(*end))
        };
        let may_join = |position| neighbours_recurse && !starts_input(position);
        self.scope.order.arrange(&self.parse, may_join)
    }

    /// Where an item declares a name: in one of its runs, or else where it stands itself.
    pub(super) fn level(&self, position: usize, inner: Option<u32>) -> Option<RunKey> {
        let shell = self.items[position].key;
        let inner = inner.map(|run| RunKey { shell, run });
        inner.or(self.scope.order.run(position))
    }

    /// Takes an item's names out of the scope, and notes what others may miss.
    fn retract(&mut self, position: usize, lost: &mut Vec<(Namespace, Mention)>) {
        let item = &self.items[position];
        for (inner, id) in declared(&item.body) {
            let binder = &item.body.binders[id];
            let namespace = binder.kind.namespace();
            let name = (self.level(position, inner), namespace, binder.name.clone());
            self.scope.retract(&name, item.key);
            lost.push((namespace, Mention::of(&binder.name)));
            if namespace == Namespace::Type {
                lost.push((Namespace::Value, Mention::of(item.key)));
            }
        }
    }

    pub(super) fn define(&mut self, run: Option<RunKey>, symbol: &Symbol, agenda: &mut Agenda) {
        if self.scope.define(run, symbol) {
            agenda.add_users(self, symbol.kind.namespace(), Mention::of(&symbol.name));
        }
    }

    /// Adds or removes an item as a user of the values that it imports, and notes the items of
    /// those that thereby become used or unused.
    pub(super) fn count_uses(
        &mut self,
        position: usize,
        count: fn(&mut Scope, SymbolId) -> bool,
        recounted: &mut Vec<ItemKey>,
    ) {
        let item = &self.items[position];
        for Symbol { id, kind, .. } in item.values.iter().flatten() {
            let is_recursion = id.item == item.key && !kind.is_parameter();
            if !is_recursion && !id.item.in_library && count(&mut self.scope, *id) {
                recounted.push(id.item);
            }
        }
    }
}
