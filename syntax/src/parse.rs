//! A file as a list of top-level items, and its update after an edit.

use crate::{course, grammar};

use crate::parser::{GreenCache, Omitted, Parser, Stage, unparsed_item};
use crate::{
    Code, Diagnostic, Language, SyntaxKind, SyntaxNode, TextRange, TextSize, lexer, limits, span,
};
use rowan::GreenNode;
use std::ops::Range;
use std::sync::Arc;

/// After this many items have run on to the end of the file, later ones follow the layout from the
/// start.
/// Otherwise a file of unclosed brackets would take quadratic time.
const OVERRUNS: u32 = 8;

/// One top-level item with the trivia before it. Its ranges count from its own start.
#[derive(Debug, PartialEq, Eq)]
pub struct ItemSyntax {
    green: GreenNode,
    pub errors: Vec<Diagnostic>,
    /// Where the course's own parser disagrees.
    pub warnings: Vec<Diagnostic>,
    omissions: Box<[(Omitted, TextRange)]>,
    /// Whether the parser had to guess, be it over an error of this item or of the one before.
    pub broken: bool,
    pub first_comment: Option<TextRange>,
}

impl ItemSyntax {
    /// For a definition, the name that it defines.
    pub fn first_name(&self) -> Option<String> {
        let mut tokens = self
            .node()
            .descendants_with_tokens()
            .filter_map(rowan::NodeOrToken::into_token);
        tokens
            .find(|token| token.kind().is_name())
            .map(|token| token.text().into())
    }

    /// Whether one of the item's errors says only that a `;` is missing.
    pub fn is_missing_semicolon(&self, error: &Diagnostic) -> bool {
        self.omissions.contains(&(Omitted::Semicolon, error.range))
    }

    pub fn node(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }
}

/// All that an item's parse depends on besides the text from its start on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Context {
    stage: Stage,
    after_error: bool,
    follows_layout: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    syntax: Arc<ItemSyntax>,
    start: usize,
    length: usize,
    /// How many bytes from `start` the parser looked at.
    examined: usize,
    before: Context,
    stage_after: Option<Stage>,
    overran: bool,
    /// Whether what follows is likely to be the rest of this broken item.
    spills: bool,
}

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

fn parse_item(
    language: Language,
    text: &str,
    start: usize,
    before: Context,
    cache: &mut GreenCache,
) -> Entry {
    let mut attempt = |follows_layout| {
        let mut parser = Parser::new(
            language,
            grammar::of(language),
            text,
            start,
            cache,
            follows_layout,
        );
        let stage_after = grammar::item(&mut parser, before.stage, before.after_error);
        let failed = parser.quiet;
        // An item that fails after swallowing definitions as far left as itself most likely lacks a
        // closing token.
        let overran = parser.crossed_layout.is_some_and(|crossing| {
            let failed_before = parser
                .errors
                .iter()
                .any(|error| usize::from(error.range.start()) < crossing);
            failed
                && parser.passed(crossing)
                && (failed_before || parser.at_file_end() || parser.abandoned)
        });
        let (green, end) = parser.finish_item(start);
        let mut errors = std::mem::take(&mut parser.errors);
        errors.retain(|error| !parser.abandoned || error.code == Code::SizeLimit);
        let relative = |range: TextRange| range - TextSize::new(start as u32);
        let errors: Vec<_> = errors
            .into_iter()
            .map(|error| error.map_ranges(relative))
            .collect();
        let omissions = parser.omissions.iter().filter(|_| !parser.abandoned);
        let omissions = omissions
            .map(|(omitted, range)| (*omitted, relative(*range)))
            .collect();
        let broken = failed || !errors.is_empty();
        let first_comment = parser.first_comment.map(relative);
        let warnings = if broken {
            Vec::new()
        } else {
            course::warnings(language, || SyntaxNode::new_root(green.clone()))
        };
        let entry = Entry {
            syntax: Arc::new(ItemSyntax {
                green,
                errors,
                warnings,
                omissions,
                broken,
                first_comment,
            }),
            start,
            length: end - start,
            examined: parser.examined + lexer::LOOKAHEAD - start,
            before,
            stage_after: stage_after.filter(|_| !parser.abandoned),
            overran,
            spills: failed && !parser.at_fresh_start(stage_after),
        };
        (entry, parser.abandoned)
    };
    let (strict, abandoned) = attempt(before.follows_layout);
    if !strict.overran {
        return strict;
    }
    let (by_layout, _) = attempt(true);
    // Valid but over-deep nesting must be named as such, however it is indented.
    if abandoned && brackets_balance(language, &text[start..]) {
        strict
    } else {
        Entry {
            examined: strict.examined.max(by_layout.examined),
            overran: true,
            ..by_layout
        }
    }
}

fn brackets_balance(language: Language, text: &str) -> bool {
    crate::tokens(language, text)
        .map(|(kind, _)| i64::from(kind.opens()) - i64::from(kind.closes()))
        .sum::<i64>()
        == 0
}

fn oversized_entry(text: &str) -> Entry {
    let errors = vec![Diagnostic::error(
        Code::SizeLimit,
        span(0, 0),
        "this file is larger than the limit of 16 MB",
    )];
    let syntax = Arc::new(ItemSyntax {
        green: unparsed_item(text),
        errors,
        warnings: Vec::new(),
        omissions: Box::default(),
        broken: true,
        first_comment: None,
    });
    let length = text.len();
    Entry {
        syntax,
        start: 0,
        length,
        examined: length,
        before: Context::default(),
        stage_after: None,
        overran: false,
        spills: true,
    }
}
