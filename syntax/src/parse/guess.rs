//! Reading a long text on several cores. Each takes a stretch from a line that most likely starts a
//! top-level definition. The reading proper then keeps what they found wherever it agrees, just as
//! it keeps the items from before an edit, so a wrong guess only costs time.

use super::item::{Context, Entry};
use super::reader::{Piece, Reader};
use crate::parser::{GreenCache, Lookahead, Stage};
use crate::{Language, grammar, limits};
use std::thread;

const BYTES_WORTH_A_THREAD: usize = 48 << 10;
const MOST_THREADS: usize = 4;
/// How many lines are looked at for a place to start.
const SEARCHED_LINES: usize = 200;

/// Entries in order that do not overlap, though there may be gaps between them.
pub fn entries(language: Language, text: &str, splits_runs: bool) -> Vec<Entry> {
    let most = MOST_THREADS.min(text.len() / BYTES_WORTH_A_THREAD);
    if most < 2 || text.len() > limits::FILE_BYTES {
        return Vec::new();
    }
    let count = thread::available_parallelism()
        .map_or(1, usize::from)
        .min(most);
    let guess = |n| definition_after(language, text, text.len() / count * n);
    let mut starts: Vec<usize> = (1..count).filter_map(guess).collect();
    starts.dedup();
    let read = |start: usize, stage: Stage| {
        let next = starts.iter().find(|next| **next > start);
        let reader = Reader {
            language,
            text,
            splits_runs,
            until: next.copied().unwrap_or(usize::MAX),
            old: &[],
            removed: 0..0,
            inserted: 0,
        };
        let context = Context {
            stage,
            ..Context::default()
        };
        reader
            .list(start, context, &mut GreenCache::new(text.len()))
            .pieces
    };
    let stretches: Vec<Vec<Piece>> = thread::scope(|scope| {
        let spawn = |start: &usize| {
            let start = *start;
            let work = move || read(start, Stage::Definitions);
            thread::Builder::new()
                .stack_size(16 << 20)
                .spawn_scoped(scope, work)
                .ok()
        };
        let others: Vec<_> = starts.iter().filter_map(spawn).collect();
        let first = read(0, Stage::Start);
        let others = others.into_iter().filter_map(|other| other.join().ok());
        [first].into_iter().chain(others).collect()
    });

    let (mut entries, mut end, mut context) = (Vec::new(), 0, Some(Context::default()));
    for stretch in stretches {
        let fresh = stretch.into_iter().filter_map(|piece| match piece {
            Piece::Fresh(entry) => Some(entry),
            Piece::Kept(..) => None,
        });
        // Entries that touch are kept as one chain, so at a seam they must agree on the context.
        let (covered, at_seam) = (end, context);
        let follows = |entry: &Entry| {
            entry.start > covered || entry.start == covered && Some(entry.before()) == at_seam
        };
        for entry in fresh.skip_while(|entry| entry.depth > 0 || !follows(entry)) {
            if entry.depth == 0 {
                (end, context) = (entry.end(), entry.after());
            }
            entries.push(entry);
        }
    }
    entries
}

/// The end of the token before the next definition that stands in the first column.
fn definition_after(language: Language, text: &str, from: usize) -> Option<usize> {
    let from = text.ceil_char_boundary(from);
    let mut line_ends = text[from..].match_indices('\n').take(SEARCHED_LINES);
    line_ends.find_map(|(end, _)| {
        let line = from + end + 1;
        let starts_word = text[line..].starts_with(char::is_alphabetic);
        let first = starts_word.then(|| Lookahead::after(language.lexicon(), text, line))?;
        let defines = grammar::of(language)
            .item_starts
            .contains(&first.token.kind);
        defines
            .then(|| text[..line].trim_end().len())
            .filter(|start| *start > 0)
    })
}
