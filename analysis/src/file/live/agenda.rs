//! The items that the linker has still to visit.

use crate::file::CheckedFile;
use crate::file::index::Mention;
use crate::hir::Namespace;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Finding the users of a name reads the whole index. Past this many, visiting all is as quick.
const MOST_SEARCHES: usize = 48;

/// Orders the items so that each comes after those it can depend on: a shell after its runs.
type Turn = (usize, Reverse<usize>);

#[derive(Default)]
pub struct Agenda {
    /// Those whose types are to be looked up. Each is then due for its values.
    types: BTreeSet<Turn>,
    values: BTreeSet<Turn>,
    /// A name's users come after its last change, so they need finding only once.
    searched: FxHashSet<(Namespace, Mention)>,
    has_all: bool,
}

fn turn(file: &CheckedFile, position: usize) -> Turn {
    (
        position + file.parse.inner_count(position),
        Reverse(position),
    )
}

impl Agenda {
    pub fn add(&mut self, file: &CheckedFile, position: usize) {
        if !self.has_all {
            self.types.insert(turn(file, position));
        }
    }

    pub fn add_all(&mut self, file: &CheckedFile) {
        let positions = 0..file.items.len();
        self.types = positions.map(|position| turn(file, position)).collect();
        self.values = self.types.clone();
        self.has_all = true;
    }

    /// Adds the items that a change to this name, or to this item's data types, may concern.
    pub fn add_users(&mut self, file: &CheckedFile, namespace: Namespace, changed: Mention) {
        if self.has_all || !self.searched.insert((namespace, changed)) {
            return;
        }
        if self.searched.len() > MOST_SEARCHES {
            return self.add_all(file);
        }
        let due = match namespace {
            Namespace::Type => &mut self.types,
            Namespace::Value => &mut self.values,
        };
        due.extend(
            file.mentioning(changed)
                .map(|item| turn(file, item.position)),
        );
    }

    /// Some may come twice.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        let values = self.values.iter().filter(|_| !self.has_all);
        (self.types.iter().chain(values)).map(|(_, Reverse(position))| *position)
    }

    /// The next item, and which of its names to look up. All types come first, since a signature
    /// needs no value, and a value may need any signature of its group.
    pub fn take(&mut self) -> Option<(usize, Namespace)> {
        let Some(turn) = self.types.pop_first() else {
            let (_, Reverse(position)) = self.values.pop_first()?;
            return Some((position, Namespace::Value));
        };
        if !self.has_all {
            self.values.insert(turn);
        }
        Some((turn.1.0, Namespace::Type))
    }
}
