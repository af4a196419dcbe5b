//! The addresses of a proof file. A person may call a fresh one anything, so where the line that
//! would show it is blank, it has to be guessed.

use super::tokens::plain_name;
use crate::base::{SUBSCRIPTS, in_digits};
use crate::derivation::objects::{Address, Objects};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Addresses {
    /// By length first, so that `a2` comes before `a10`.
    by_name: BTreeMap<(usize, String), Address>,
    spellings: FxHashMap<Address, String>,
    /// Those that have been given out since the store last changed, and that store.
    taken: FxHashSet<Address>,
    store: Option<usize>,
    /// How many have been guessed. What rests on a guess is called wrong only if no other guess would mend it.
    pub guesses: usize,
    /// Whether a written result has been taken after a guess. The two may name one cell differently,
    /// so nothing that follows from both is sure.
    pub are_mixed: bool,
}

impl Addresses {
    pub fn named(&mut self, objects: &mut Objects, spelling: &str) -> Address {
        let plain = plain_name(spelling).replace("alpha", "a").replace('α', "a");
        *(self.by_name.entry((plain.len(), plain))).or_insert_with(|| {
            let address = objects.fresh_address();
            self.spellings.insert(address, spelling.into());
            address
        })
    }

    pub fn spelling(&self, address: Address) -> &str {
        self.spellings.get(&address).map_or("a", String::as_str)
    }

    pub fn count(&self) -> usize {
        self.by_name.len()
    }

    pub fn forget_taken(&mut self) {
        self.taken.clear();
    }

    /// Returns whether it was still free.
    pub fn take(&mut self, objects: &Objects, address: Address) -> bool {
        if std::mem::replace(&mut self.store, objects.store.0) != objects.store.0 {
            self.forget_taken();
        }
        objects.read(address).is_none() && self.taken.insert(address)
    }

    /// The first in the file that is free, as people number them in order. Failing that, a new one.
    pub fn guess(&mut self, objects: &mut Objects, letter: &str) -> Address {
        self.guesses += 1;
        let known: Vec<Address> = self.by_name.values().copied().collect();
        if let Some(free) = known.iter().find(|it| self.take(objects, **it)) {
            return *free;
        }
        let mut number = known.len();
        loop {
            number += 1;
            let address = self.named(
                objects,
                &format!("{letter}{}", in_digits(number, &SUBSCRIPTS)),
            );
            if self.take(objects, address) {
                return address;
            }
        }
    }
}
