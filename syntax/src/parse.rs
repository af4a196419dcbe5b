//! A file as a list of top-level items, and its update after an edit.

mod damage;
mod draft;
mod item;
mod layout;
mod repair;

pub use damage::Slip;
pub(crate) use draft::Drafted;
pub use item::ItemSyntax;
use item::{Context, Entry, oversized_entry};
use repair::parse_item;

use crate::parser::{GreenCache, Omitted};
use crate::{Diagnostic, Language, SyntaxKind, SyntaxNode, TextRange, TextSize, limits, span};
use rowan::GreenNode;
use std::ops::Range;
use std::sync::Arc;

/// After this many items have run on to the end of the file or been searched for a missing token,
/// later ones just follow the layout. Otherwise a file of unclosed brackets would take quadratic time.
const OVERRUNS: u32 = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    language: Language,
    entries: Vec<Entry>,
}

impl Parse {
    pub fn new(language: Language, text: &str) -> Self {
        let mut parse = Self {
            language,
            entries: Vec::new(),
        };
        parse.update(text, TextRange::default(), text.len());
        parse
    }

    /// Brings the items up to date with `text`, in which `inserted` bytes have taken the place of
    /// `removed`.
    /// Returns which old items were replaced, and by how many.
    pub fn update(
        &mut self,
        text: &str,
        removed: TextRange,
        inserted: usize,
    ) -> (Range<usize>, usize) {
        let removed = Range::<usize>::from(removed);
        let oversized = text.len() > limits::FILE_BYTES;
        let touched = |entry: &Entry| oversized || entry.start + entry.examined >= removed.start;
        let first = self.entries.iter().position(touched).unwrap_or(0);
        let overruns_in =
            |entries: &[Entry]| entries.iter().filter(|entry| entry.overran).count() as u32;
        let mut overruns = overruns_in(&self.entries[..first]);
        let (mut at, mut context) = self
            .entries
            .get(first)
            .map_or_else(Default::default, |old| (old.start, old.before));
        let mut fresh = Vec::new();
        let touched_bytes = self.entries.get(first).map_or(0, |entry| entry.length);
        let mut cache = GreenCache::new(touched_bytes + inserted);
        let mut old = first;
        let new_start = |entry: &Entry| match entry.start {
            start if start < removed.start => Some(start),
            start => (start >= removed.end && start > 0).then(|| start - removed.len() + inserted),
        };
        let kept_from = loop {
            while self
                .entries
                .get(old)
                .is_some_and(|entry| new_start(entry).is_none_or(|start| start < at))
            {
                old += 1;
            }
            let same = self.entries.get(old).filter(|entry| {
                new_start(entry) == Some(at) && entry.before == context && !oversized
            });
            let entry = match same {
                Some(entry) if entry.start >= removed.start => {
                    let overruns_before = overruns_in(&self.entries[..old]);
                    if overruns == overruns_before
                        || overruns.max(overruns_before) + overruns_in(&self.entries[old..])
                            < OVERRUNS
                    {
                        break old;
                    }
                    // The later items switch to following the layout at another place, so none is
                    // kept.
                    old = self.entries.len();
                    continue;
                }
                Some(entry) if !touched(entry) => entry.clone(),
                _ if oversized => oversized_entry(text),
                _ => parse_item(self.language, text, at, context, &mut cache),
            };
            overruns += u32::from(entry.overran);
            at += entry.length;
            let next = entry.stage_after.map(|stage| Context {
                stage,
                after_error: entry.spills,
                broken_indent: entry.broken_indent,
                follows_layout: overruns >= OVERRUNS,
            });
            fresh.push(entry);
            match next {
                Some(next) => context = next,
                None => break self.entries.len(),
            }
        };
        for entry in &mut self.entries[kept_from..] {
            entry.start = entry.start - removed.len() + inserted;
        }
        let same = |(new, old): &(&Entry, &Entry)| {
            Arc::ptr_eq(&new.syntax, &old.syntax) || new.syntax == old.syntax
        };
        let replaced = &self.entries[first..kept_from];
        let prefix = fresh.iter().zip(replaced).take_while(same).count();
        let suffix = fresh[prefix..]
            .iter()
            .rev()
            .zip(replaced[prefix..].iter().rev())
            .take_while(same)
            .count();
        let count = fresh.len() - prefix - suffix;
        self.entries.splice(first..kept_from, fresh);
        (first + prefix..kept_from - suffix, count)
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// The number of items. The last holds the trivia at the end of the file, so there is always
    /// one.
    pub fn item_count(&self) -> usize {
        self.entries.len()
    }

    pub fn item(&self, index: usize) -> &Arc<ItemSyntax> {
        &self.entries[index].syntax
    }

    pub fn item_range(&self, index: usize) -> TextRange {
        let entry = &self.entries[index];
        span(entry.start, entry.start + entry.length)
    }

    /// The item that holds `offset`; at a boundary, the one that ends there.
    pub fn item_at(&self, offset: TextSize) -> usize {
        self.entries
            .partition_point(|entry| entry.start < offset.into())
            .saturating_sub(1)
    }

    pub fn errors(&self) -> impl Iterator<Item = Diagnostic> {
        self.entries.iter().flat_map(|entry| {
            let start = TextSize::new(entry.start as u32);
            entry
                .syntax
                .errors
                .iter()
                .map(move |error| error.clone().map_ranges(|range| range + start))
        })
    }

    /// The error that the program has no last expression, if it is among the errors.
    pub fn lack_of_result(&self) -> Option<Diagnostic> {
        let Entry { syntax, start, .. } = self.entries.last()?;
        let error = syntax.errors.last()?;
        let is_lack = syntax.omissions.contains(&(Omitted::Result, error.range));
        is_lack.then(|| {
            error
                .clone()
                .map_ranges(|range| range + TextSize::new(*start as u32))
        })
    }

    pub fn tree(&self) -> SyntaxNode {
        let items = self
            .entries
            .iter()
            .map(|entry| entry.syntax.green.clone().into());
        SyntaxNode::new_root(GreenNode::new(SyntaxKind::Root.into(), items))
    }
}
