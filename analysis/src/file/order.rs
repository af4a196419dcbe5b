//! Where each item stands: its position, its run and its recursive group. An edit that adds or
//! removes an item has all of these worked out again, so they are kept small.

use crate::hir::Body;
use crate::names::{ItemKey, RunKey};
use std::ops::Range;
use treadle_syntax::Parse;

const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Slot {
    key: ItemKey,
    run: Option<RunKey>,
    /// The position of the first item of its group.
    group: u32,
    is_recursive: bool,
    is_shell: bool,
}

#[derive(Clone, Default)]
pub struct Order {
    slots: Vec<Slot>,
    /// By the number of a key.
    positions: Vec<u32>,
    has_runs: bool,
}

/// A run, or the top level, while its items are being gone through.
struct Level {
    run: Option<RunKey>,
    end: usize,
    open_group: Option<u32>,
}

impl Order {
    /// Nothing may be asked until `number` has been called.
    pub fn splice(&mut self, replaced: Range<usize>, keys: impl Iterator<Item = ItemKey>) {
        let slot = |key| Slot {
            key,
            run: None,
            group: NOWHERE,
            is_recursive: false,
            is_shell: false,
        };
        let fresh: Vec<Slot> = keys.map(slot).collect();
        let needed = fresh.iter().map(|slot| slot.key.number as usize + 1).max();
        let length = needed.unwrap_or(0).max(self.positions.len());
        self.positions.resize(length, NOWHERE);
        for gone in self.slots.splice(replaced, fresh) {
            self.positions[gone.key.number as usize] = NOWHERE;
        }
    }

    /// Gives the items from `first` on their positions.
    pub fn number(&mut self, first: usize) {
        for (position, slot) in self.slots.iter().enumerate().skip(first) {
            self.positions[slot.key.number as usize] = position as u32;
        }
    }

    /// Returns whether that may change the groups of other items.
    pub fn describe(&mut self, position: usize, body: &Body) -> bool {
        let slot = &mut self.slots[position];
        let was_recursive = slot.is_recursive || slot.group == NOWHERE;
        slot.is_recursive = body.is_recursive(body.definitions());
        slot.is_shell = body.shell.is_some();
        slot.is_recursive != was_recursive
    }

    /// Works out the runs and the groups. A recursive item joins the group before it if `may_join`.
    /// Returns false if an item has left its run for another.
    pub fn arrange(&mut self, parse: &Parse, may_join: impl Fn(usize) -> bool) -> bool {
        let mut outer = Vec::new();
        let mut level = Level {
            run: None,
            end: usize::MAX,
            open_group: None,
        };
        let mut is_settled = true;
        self.has_runs = false;
        for (position, slot) in self.slots.iter_mut().enumerate() {
            while level.end == position
                && let Some(next) = outer.pop()
            {
                level = next;
            }
            is_settled &= slot.run == level.run || slot.group == NOWHERE;
            slot.run = level.run;
            slot.group = match level.open_group {
                Some(group) if slot.is_recursive && may_join(position) => group,
                _ => position as u32,
            };
            level.open_group = slot.is_recursive.then_some(slot.group);
            if slot.is_shell {
                self.has_runs = true;
                let mut end = position + 1 + parse.inner_count(position);
                for (number, run) in parse.item(position).runs.iter().enumerate().rev() {
                    let inner = Level {
                        run: Some(RunKey {
                            shell: slot.key,
                            run: number as u32,
                        }),
                        end,
                        open_group: None,
                    };
                    outer.push(std::mem::replace(&mut level, inner));
                    end -= run.items;
                }
            }
        }
        is_settled
    }

    pub fn has_runs(&self) -> bool {
        self.has_runs
    }

    pub fn key(&self, position: usize) -> ItemKey {
        self.slots[position].key
    }

    pub fn position(&self, key: ItemKey) -> Option<usize> {
        let position = *self.positions.get(key.number as usize)? as usize;
        (self.slots.get(position)?.key == key).then_some(position)
    }

    /// Nothing at the top level, or past the last item.
    pub fn run(&self, position: usize) -> Option<RunKey> {
        self.slots.get(position)?.run
    }

    pub fn group(&self, position: usize) -> Option<u32> {
        Some(self.slots.get(position)?.group)
    }
}
