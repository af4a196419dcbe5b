//! Finding the few items that matter to a question without touching the others. Each has a byte of
//! marks and a small Bloom filter of the names that it mentions, and both lie close together.

use super::{CheckedFile, ItemView};
use crate::hir::{BinderKind, Pat, index};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};
use std::iter::repeat_n;
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum Mark {
    /// It may have an error, or a warning about what it means.
    Problem,
    /// The course's parser disagrees with Treadle's about it.
    CourseSyntax,
    UnusedName,
    Comment,
    /// It is an expression or a command.
    Result,
    NeedsLibrary,
    /// What one of its names means depends on where recursive groups end.
    DependsOnGroups,
}

/// A name, or the key of an item. Two that are equal are most likely of the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mention(u64);

impl Mention {
    pub fn of(thing: impl Hash) -> Self {
        Self(FxBuildHasher.hash_one(FxBuildHasher.hash_one(thing)))
    }

    fn bits(self) -> u128 {
        (0..4).fold(0, |bits, n| bits | 1 << (self.0 >> (7 * n) & 127))
    }
}

#[derive(Clone, Default)]
pub struct Index {
    marks: Vec<u8>,
    mentions: Vec<u128>,
}

impl Index {
    pub fn splice(&mut self, replaced: Range<usize>, count: usize) {
        self.marks.splice(replaced.clone(), repeat_n(0, count));
        self.mentions.splice(replaced, repeat_n(0, count));
    }

    pub fn set(&mut self, position: usize, mark: Mark, is_set: bool) {
        let marks = &mut self.marks[position];
        *marks = *marks & !(1 << mark as u8) | u8::from(is_set) << mark as u8;
    }

    pub fn marked(&self, mark: Mark) -> impl Iterator<Item = usize> + Clone {
        const STRIDE: usize = 64;
        let bit = 1 << mark as u8;
        let has_any = move |marks: &[u8]| marks.iter().fold(0, |all, one| all | one) & bit != 0;
        let strides = self.marks.chunks(STRIDE).enumerate();
        strides
            .filter(move |(_, marks)| has_any(marks))
            .flat_map(|(n, marks)| n * STRIDE..n * STRIDE + marks.len())
            .filter(move |position| self.marks[*position] & bit != 0)
    }
}

impl CheckedFile {
    pub fn marked(&self, mark: Mark) -> impl Iterator<Item = ItemView<'_>> + Clone {
        self.index.marked(mark).map(|position| self.item(position))
    }

    /// At least the items that use or declare the name, or are affected by what it means.
    pub fn mentioning(&self, wanted: Mention) -> impl Iterator<Item = ItemView<'_>> {
        let bits = wanted.bits();
        let filters = self.index.mentions.iter().enumerate();
        filters
            .filter(move |(_, filter)| **filter & bits == bits)
            .map(|(position, _)| self.item(position))
            .filter(move |item| item.mentions().any(|mention| mention == wanted))
    }

    pub(super) fn index_mentions(&mut self, position: usize) {
        let mentions = self.item(position).mentions();
        self.index.mentions[position] = mentions.fold(0, |bits, mention| bits | mention.bits());
    }
}

impl<'a> ItemView<'a> {
    fn mentions(self) -> impl Iterator<Item = Mention> + 'a {
        let body = self.body;
        let declared = body.binders.iter().filter_map(move |(id, binder)| {
            (index(id) < body.exported || binder.kind == BinderKind::Data).then_some(&binder.name)
        });
        let matched = body.pats.values().filter_map(|pat| match pat {
            Pat::Variant { name, .. } => Some(name),
            _ => None,
        });
        let names = body.free_values.iter().chain(&body.free_types);
        let of_check = self
            .item
            .checked
            .get()
            .into_iter()
            .flat_map(move |checked| {
                let results = checked.must_be_nameable.iter();
                let named = results.map(move |(_, ty)| Mention::of(self.name_of_type(ty)));
                named.chain(checked.consulted.iter().map(Mention::of))
            });
        (names.chain(declared).chain(matched))
            .map(Mention::of)
            .chain(of_check)
    }
}
