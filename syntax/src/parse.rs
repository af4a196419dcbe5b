//! A file as a list of items.

mod damage;
mod draft;
mod guess;
mod item;
mod layout;
mod reader;
mod repair;
mod run;
mod update;

pub use damage::Slip;
pub(crate) use draft::Drafted;
use item::Entry;
pub use item::{ItemSyntax, Run};
pub use update::Splice;

use crate::parser::Omitted;
use crate::{Diagnostic, Language, SyntaxKind, SyntaxNode, TextRange, TextSize};
use rowan::{GreenNode, NodeOrToken};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    language: Language,
    splits_runs: bool,
    /// In the order of their starts, so a shell comes before the items of its runs.
    entries: Vec<Entry>,
}

impl Parse {
    /// The items are the top-level definitions and expressions.
    pub fn new(language: Language, text: &str) -> Self {
        Self::read(language, text, false)
    }

    /// The definitions of a long block are items too, so that an edit there costs as little.
    pub fn split(language: Language, text: &str) -> Self {
        Self::read(language, text, true)
    }

    fn read(language: Language, text: &str, splits_runs: bool) -> Self {
        let mut parse = Self {
            language,
            splits_runs,
            entries: Vec::new(),
        };
        parse.entries = guess::entries(language, text, splits_runs);
        parse.update_in_parts(text, TextRange::default(), 0);
        parse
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
        self.entries[index].syntax()
    }

    pub fn item_range(&self, index: usize) -> TextRange {
        let entry = &self.entries[index];
        TextRange::at(entry.start.into(), entry.length.into())
    }

    /// How many of the items after this one are in its runs.
    pub fn inner_count(&self, index: usize) -> usize {
        self.entries[index].inner as usize
    }

    /// The item in one of whose runs this one stands.
    pub fn shell_of(&self, index: usize) -> Option<usize> {
        let depth = self.entries[index].depth.checked_sub(1)?;
        let mut earlier = self.entries[..index].iter();
        earlier.rposition(|entry| entry.depth == depth)
    }

    /// The last item that starts before `offset`.
    pub fn last_item_before(&self, offset: TextSize) -> usize {
        self.entries
            .partition_point(|entry| entry.start < offset.into())
            .saturating_sub(1)
    }

    /// The innermost item that holds `offset`; at a boundary, the one that ends there.
    pub fn item_at(&self, offset: TextSize) -> usize {
        let mut index = self.last_item_before(offset);
        while let Some(entry) = self.entries.get(index)
            && entry.end() < offset.into()
            && let Some(shell) = self.shell_of(index)
        {
            index = shell;
        }
        index
    }

    pub fn errors(&self) -> impl Iterator<Item = Diagnostic> {
        self.entries.iter().flat_map(|entry| {
            let start = TextSize::new(entry.start);
            entry
                .syntax()
                .errors
                .iter()
                .map(move |error| error.clone().map_ranges(|range| range + start))
        })
    }

    /// The error that the program has no last expression, if it is among the errors.
    pub fn lack_of_result(&self) -> Option<Diagnostic> {
        let last = self.entries.last()?;
        let (syntax, start) = (last.syntax(), last.start);
        let error = syntax.errors.last()?;
        let is_lack = syntax.omissions.contains(&(Omitted::Result, error.range));
        is_lack.then(|| {
            error
                .clone()
                .map_ranges(|range| range + TextSize::new(start))
        })
    }

    pub fn tree(&self) -> SyntaxNode {
        let items = joined(&self.entries).into_iter().map(Into::into);
        SyntaxNode::new_root(GreenNode::new(SyntaxKind::Root.into(), items))
    }
}

/// The trees of the outermost entries, with the definitions of their runs in place of the blanks.
fn joined(mut entries: &[Entry]) -> Vec<GreenNode> {
    let mut trees = Vec::new();
    while let Some((entry, rest)) = entries.split_first() {
        entries = rest;
        let mut tree = entry.syntax().node();
        for run in &entry.syntax().runs {
            let (inner, rest) = entries.split_at(run.items);
            entries = rest;
            let mut nodes = tree.descendants();
            let blank = nodes.find(|node| node.kind() == SyntaxKind::LongRun);
            let (at, block) = blank
                .and_then(|blank| Some((blank.index(), blank.parent()?)))
                .expect("a shell has a blank for each run");
            let items = joined(inner);
            let parts = items.iter().flat_map(|item| item.children());
            // The shell has the trivia before the run too.
            let parts = parts.skip_while(|part| matches!(part, NodeOrToken::Token(_)));
            let filled =
                (block.green()).splice_children(at..=at, parts.map(|part| part.to_owned()));
            tree = SyntaxNode::new_root(block.replace_with(filled));
        }
        trees.push(tree.green().into_owned());
    }
    trees
}
