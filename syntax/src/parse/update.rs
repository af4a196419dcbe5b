//! Bringing the items up to date after an edit.

use super::Parse;
use super::item::{Context, Entry, oversized_entry};
use super::reader::{Piece, Reader, moved};
use crate::parser::GreenCache;
use crate::{TextRange, limits};
use std::ops::Range;

/// Some items in the place of others. Its positions count with the earlier splices made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub replaced: Range<usize>,
    pub count: usize,
}

impl Parse {
    /// Brings the items up to date with `text`, in which `inserted` bytes have taken the place of
    /// `removed`. Returns which old items were replaced, and by how many.
    pub fn update(
        &mut self,
        text: &str,
        removed: TextRange,
        inserted: usize,
    ) -> (Range<usize>, usize) {
        let before = self.entries.len();
        let splices = self.update_in_parts(text, removed, inserted);
        let Some((first, last)) = splices.first().zip(splices.last()) else {
            return (0..0, 0);
        };
        let (start, end) = (first.replaced.start, last.replaced.start + last.count);
        (start..end + before - self.entries.len(), end - start)
    }

    /// The same, without the unchanged items between a shell and the part of its run that changed.
    pub fn update_in_parts(
        &mut self,
        text: &str,
        removed: TextRange,
        inserted: usize,
    ) -> Vec<Splice> {
        let removed = u32::from(removed.start())..u32::from(removed.end());
        let pieces = self.pieces(text, removed.clone(), inserted as u32);
        let mut splices = Vec::new();
        let mut fresh = Vec::new();
        // The entries before `done` are new, and from there on they are the old ones from `old`.
        let (mut done, mut old) = (0, 0);
        let end = self.entries.len();
        for piece in pieces.into_iter().chain([Piece::Kept(end..end, 0)]) {
            let (kept, change) = match piece {
                Piece::Kept(kept, change) => (kept, change),
                Piece::Fresh(entry) => {
                    fresh.push(entry);
                    continue;
                }
            };
            let replaced = done..done + kept.start - old;
            note_changes(&self.entries[replaced.clone()], &fresh, done, &mut splices);
            done += fresh.len();
            self.entries.splice(replaced, fresh.drain(..));
            let entries = &mut self.entries[done..][..kept.len()];
            let shift = entries.first().map_or(0, |first| {
                moved(first.start, &removed, inserted as u32).wrapping_sub(first.start)
            });
            if shift != 0 {
                entries
                    .iter_mut()
                    .for_each(|entry| entry.start = entry.start.wrapping_add(shift));
            }
            if change != 0 {
                entries
                    .iter_mut()
                    .for_each(|entry| entry.change_overruns(change));
            }
            (done, old) = (done + kept.len(), kept.end);
        }
        splices
    }

    fn pieces(&self, text: &str, removed: Range<u32>, inserted: u32) -> Vec<Piece> {
        if text.len() > limits::FILE_BYTES {
            return vec![Piece::Fresh(oversized_entry(text))];
        }
        let touched = self.entries.get(self.item_at(removed.start.into()));
        let own_bytes = touched
            .filter(|entry| entry.inner == 0)
            .map_or(0, |entry| entry.length);
        let unread = if self.entries.is_empty() {
            text.len()
        } else {
            (own_bytes + inserted) as usize
        };
        let mut cache = GreenCache::new(unread);
        let reader = Reader {
            language: self.language,
            text,
            splits_runs: self.splits_runs,
            until: usize::MAX,
            old: &self.entries,
            removed,
            inserted,
        };
        reader.list(0, Context::default(), &mut cache).pieces
    }
}

/// Leaves out the items that were read again to the same effect. A shell takes a shell's place.
fn note_changes(old: &[Entry], new: &[Entry], start: usize, splices: &mut Vec<Splice>) {
    let corresponds = |(old, new): &(&Entry, &Entry)| {
        old.inner > 0 && new.inner > 0 || old.syntax() == new.syntax()
    };
    let prefix = old.iter().zip(new).take_while(corresponds).count();
    let ends = old[prefix..].iter().rev().zip(new[prefix..].iter().rev());
    let suffix = ends.take_while(corresponds).count();
    let (old_end, new_end) = (old.len() - suffix, new.len() - suffix);
    let in_place = |(was, is): (usize, usize)| {
        (old[was].syntax() != new[is].syntax()).then_some(Splice {
            replaced: start + is..start + is + 1,
            count: 1,
        })
    };
    splices.extend((0..prefix).zip(0..).filter_map(in_place));
    if prefix < old_end.max(new_end) {
        splices.push(Splice {
            replaced: start + prefix..start + old_end,
            count: new_end - prefix,
        });
    }
    splices.extend((old_end..old.len()).zip(new_end..).filter_map(in_place));
}
