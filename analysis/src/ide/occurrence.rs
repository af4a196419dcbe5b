//! The names in the text, and what each means.

use crate::file::{CheckedFile, ItemView};
use crate::hir::{Anchor, Pat, SymbolId};
use treadle_syntax::{TextRange, TextSize};

#[derive(Clone, Copy)]
pub struct Occurrence<'a> {
    pub item: ItemView<'a>,
    pub anchor: Anchor,
    pub range: TextRange,
    /// None for a built-in type, or a name that is not defined.
    pub symbol: Option<SymbolId>,
}

impl Occurrence<'_> {
    pub fn declares(&self) -> bool {
        matches!(self.anchor, Anchor::Binder(_))
    }
}

pub fn occurrences(item: ItemView<'_>) -> impl Iterator<Item = Occurrence<'_>> {
    let body = item.body;
    let at = move |anchor, symbol| Occurrence {
        item,
        anchor,
        range: item.range(anchor),
        symbol,
    };
    let binders = body
        .binders
        .iter()
        .map(move |(id, _)| at(Anchor::Binder(id), Some(item.id(id))));
    let uses = body
        .uses
        .iter()
        .map(move |(id, _)| at(Anchor::Use(id), item.resolve(id)));
    let found_by_type = body
        .pats
        .iter()
        .filter(|(_, pat)| matches!(pat, Pat::Variant { in_scope: None, .. }));
    let variants =
        found_by_type.map(move |(id, _)| at(Anchor::PatHead(id), item.checked().variant_in(id)));
    let all = binders.chain(uses).chain(variants);
    all.filter(|occurrence| !occurrence.range.is_empty())
}

/// The name that touches `offset`; of two, the one that starts there.
pub fn occurrence_at(file: &CheckedFile, offset: TextSize) -> Option<Occurrence<'_>> {
    let items = [file.item_at(offset), file.item(file.parse.item_at(offset))];
    let nearby = items.into_iter().flat_map(occurrences);
    let touching = nearby.filter(|occurrence| occurrence.range.contains_inclusive(offset));
    touching.min_by_key(|occurrence| occurrence.range.end() == offset)
}
