//! Reads a text's items, keeping those of the text before an edit that did not see the change.

use super::item::{Context, Entry, OVERRUNS, Run, Site};
use super::{repair, run};
use crate::parser::{Extent, GreenCache, Nesting, RunReader, Stage};
use crate::{Language, span};
use std::cell::{Cell, RefCell};
use std::ops::Range;

pub struct Reader<'a> {
    pub language: Language,
    pub text: &'a str,
    pub splits_runs: bool,
    /// No top-level item is begun from here on.
    pub until: usize,
    pub old: &'a [Entry],
    pub removed: Range<u32>,
    pub inserted: u32,
}

pub enum Piece {
    /// Old entries, and by how much their counts of overruns have changed.
    Kept(Range<usize>, i8),
    Fresh(Entry),
}

/// The items of the file or of a run, each followed by those in its own runs.
pub struct List {
    pub pieces: Vec<Piece>,
    count: usize,
    end: usize,
    examined: usize,
    overruns: u8,
}

/// The runs in one item, which a repair may read many times.
struct KnownRuns<'a> {
    reader: &'a Reader<'a>,
    overruns: Cell<u8>,
    lists: RefCell<Vec<(usize, Nesting, List)>>,
}

impl RunReader for KnownRuns<'_> {
    fn read(&self, start: usize, nesting: Nesting, cache: &mut GreenCache) -> Extent {
        let lists = &mut *self.lists.borrow_mut();
        let known = position_of(lists, start, nesting).unwrap_or_else(|| {
            let context = Context {
                stage: Stage::Run,
                overruns: self.overruns.get(),
                nesting,
                ..Context::default()
            };
            let list = self.reader.list(start, context, cache);
            self.overruns.set(list.overruns);
            lists.push((start, nesting, list));
            lists.len() - 1
        });
        let List { end, examined, .. } = lists[known].2;
        Extent { end, examined }
    }
}

fn position_of(lists: &[(usize, Nesting, List)], start: usize, nesting: Nesting) -> Option<usize> {
    lists
        .iter()
        .position(|known| (known.0, known.1) == (start, nesting))
}

impl Reader<'_> {
    pub fn list(&self, start: usize, context: Context, cache: &mut GreenCache) -> List {
        let mut list = List {
            pieces: Vec::new(),
            count: 0,
            end: start,
            examined: start,
            overruns: context.overruns,
        };
        let mut next = Some(context);
        while let Some(context) = next
            && (list.end < self.until || context.stage == Stage::Run)
        {
            next = self
                .keep(&mut list, context)
                .unwrap_or_else(|| self.read_item(&mut list, context, cache));
        }
        list
    }

    /// Where an old entry that is kept starts now.
    pub fn moved(&self, start: u32) -> u32 {
        moved(start, &self.removed, self.inserted)
    }

    /// Adds the old entries that can follow, if there are any, and returns the context after them.
    fn keep(&self, list: &mut List, context: Context) -> Option<Option<Context>> {
        let Range {
            start: from,
            end: to,
        } = self.removed;
        let mut start = match list.end as u32 {
            at if at < from => at,
            at => at.checked_sub(from + self.inserted)? + to,
        };
        let first = self.old.partition_point(|entry| entry.start < start);
        let before = self.old.get(first)?.before();
        let overruns = context.overruns;
        if context != (Context { overruns, ..before }) {
            return None;
        }
        // Below the limit, the count makes no difference to a parse.
        let change = overruns as i8 - before.overruns as i8;
        let is_valid = |entry: &Entry| {
            let is_untouched = entry.start >= to.max(1) || entry.start + entry.examined < from;
            let highest = entry.overruns.saturating_add_signed(change.max(0));
            is_untouched && (change == 0 || highest < OVERRUNS)
        };
        let (mut next, mut last, mut examined) = (first, None, 0);
        while let Some(entry) = self.old.get(next)
            && (entry.start, entry.depth) == (start, context.nesting.depth)
            && is_valid(entry)
        {
            examined = examined.max(entry.start + entry.examined);
            start = entry.end();
            next += 1 + entry.inner as usize;
            last = Some(entry);
        }
        let last = last?;
        let now = |offset: u32| (offset - last.start + self.moved(last.start)) as usize;
        list.pieces.push(Piece::Kept(first..next, change));
        list.count += next - first;
        list.end = now(last.end());
        list.examined = list.examined.max(now(examined));
        list.overruns = last.overruns.saturating_add_signed(change);
        let overruns = list.overruns;
        Some(last.after().map(|after| Context { overruns, ..after }))
    }

    /// Adds the next item, and returns the context after it.
    fn read_item(
        &self,
        list: &mut List,
        before: Context,
        cache: &mut GreenCache,
    ) -> Option<Context> {
        let known = KnownRuns {
            reader: self,
            overruns: before.overruns.into(),
            lists: RefCell::default(),
        };
        let site = Site {
            language: self.language,
            text: self.text,
            start: list.end,
            before,
            run_reader: self.splits_runs.then_some(&known),
        };
        let (mut attempt, overran) = repair::best_reading(site, cache);
        let is_item = before.stage != Stage::Run || run::settle(site, &mut attempt);
        list.overruns = OVERRUNS.min(known.overruns.get() + u8::from(overran));
        list.examined = list.examined.max(attempt.examined);
        if !is_item {
            return None;
        }

        let mut lists = known.lists.take();
        let mut inner = Vec::new();
        let runs = attempt.runs.iter().filter_map(|(run, nesting)| {
            let (.., own) = lists.swap_remove(position_of(&lists, run.start, *nesting)?);
            inner.extend(own.pieces);
            Some(Run {
                range: span(run.start - site.start, run.end - site.start),
                items: own.count,
            })
        });
        let runs = runs.collect();
        let entry = site.entry(attempt, runs, list.overruns);
        let after = entry.after();
        list.count += 1 + entry.inner as usize;
        list.end = entry.end() as usize;
        list.pieces.push(Piece::Fresh(entry));
        list.pieces.append(&mut inner);
        after
    }
}

/// Where text that an edit has left alone starts after it.
pub fn moved(start: u32, removed: &Range<u32>, inserted: u32) -> u32 {
    if start < removed.end {
        start
    } else {
        start - (removed.end - removed.start) + inserted
    }
}
