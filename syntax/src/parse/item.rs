//! One reading of one item.

use super::damage::{self, Slip};
use crate::parser::{
    GreenCache, Lookahead, Nesting, Omitted, Parser, Phantom, Reading, RunReader, Stage,
    unparsed_item,
};
use crate::{
    Code, Diagnostic, Language, SyntaxNode, TextRange, TextSize, course, grammar, lexer, span,
};
use rowan::GreenNode;
use std::ops::Range;
use std::sync::Arc;

/// After this many items have run on to the end of the file or been searched for a missing token,
/// later ones just follow the layout. Otherwise a file of unclosed brackets would take quadratic time.
pub const OVERRUNS: u8 = 8;

/// One item with the trivia before it. Its ranges count from its own start.
#[derive(Debug, PartialEq, Eq)]
pub struct ItemSyntax {
    pub(super) green: GreenNode,
    pub errors: Vec<Diagnostic>,
    /// Where the course's own parser disagrees.
    pub warnings: Vec<Diagnostic>,
    pub(super) omissions: Box<[(Omitted, TextRange)]>,
    /// Whether the parser had to guess, be it over an error of this item or of the one before.
    pub broken: bool,
    /// Where it guessed, in order.
    pub slips: Box<[Slip]>,
    pub first_comment: Option<TextRange>,
    /// The long runs of definitions in it that are items of their own, in order.
    pub runs: Box<[Run]>,
}

/// In the tree of the item around it, a run is a blank `LongRun` node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    /// With the trivia before its first definition.
    pub range: TextRange,
    /// How many items it holds, at any depth.
    pub items: usize,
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

    /// Whether `range` touches code that a slip may have made the parser misread.
    pub fn is_damaged(&self, range: TextRange) -> bool {
        self.slips
            .iter()
            .any(|slip| slip.damage.intersect(range).is_some())
    }

    pub fn node(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }
}

/// All that an item's parse depends on besides the text from its start on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Context {
    pub stage: Stage,
    pub after_error: bool,
    /// The indentation of the broken item that the one before is, or is the rest of.
    pub broken_indent: Option<u32>,
    /// Counted up to `OVERRUNS`.
    pub overruns: u8,
    pub nesting: Nesting,
}

impl Context {
    pub fn follows_layout(self) -> bool {
        self.overruns >= OVERRUNS
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub start: u32,
    pub length: u32,
    /// How many bytes from `start` the parser looked at.
    pub examined: u32,
    /// How many of the entries after it are in its runs.
    pub inner: u32,
    /// How many runs are around it.
    pub depth: u8,
    /// The count once it has been read.
    pub overruns: u8,
    /// An edit goes over all entries, so what it seldom reads is kept out of its way.
    details: Box<Details>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    syntax: Arc<ItemSyntax>,
    before: Context,
    after: Option<Context>,
}

impl Entry {
    pub fn syntax(&self) -> &Arc<ItemSyntax> {
        &self.details.syntax
    }

    pub fn before(&self) -> Context {
        self.details.before
    }

    /// Nothing after the last item of the file, or of a run.
    pub fn after(&self) -> Option<Context> {
        self.details.after
    }

    pub fn change_overruns(&mut self, change: i8) {
        let Details { before, after, .. } = &mut *self.details;
        let after = after.as_mut().map(|after| &mut after.overruns);
        for count in [&mut before.overruns, &mut self.overruns]
            .into_iter()
            .chain(after)
        {
            *count = count.saturating_add_signed(change);
        }
    }
    pub fn end(&self) -> u32 {
        self.start + self.length
    }
}

/// An item to read.
#[derive(Clone, Copy)]
pub struct Site<'t> {
    pub language: Language,
    pub text: &'t str,
    pub start: usize,
    pub before: Context,
    pub run_reader: Option<&'t dyn RunReader>,
}

/// What came of one reading. Its ranges count from the start of the text.
pub struct Attempt {
    pub green: GreenNode,
    pub errors: Vec<Diagnostic>,
    pub omissions: Vec<(Omitted, TextRange)>,
    pub guesses: Vec<usize>,
    first_comment: Option<TextRange>,
    pub end: usize,
    pub examined: usize,
    pub next: Lookahead,
    pub indent: Option<usize>,
    pub suspect: Option<Phantom>,
    pub stage_after: Option<Stage>,
    /// Whether it is taken for the rest of the item before.
    pub is_spill: bool,
    spills: bool,
    /// Whether it read its phantom, and had no error.
    pub is_clean: bool,
    /// Whether it failed after swallowing definitions as far left as itself, and so most likely
    /// lacks a closing token.
    pub overran: bool,
    pub abandoned: bool,
    pub runs: Vec<(Range<usize>, Nesting)>,
    /// Whether some definitions of a run were read as its items, and later ones not.
    pub cuts_run: bool,
}

impl Site<'_> {
    pub fn read(
        self,
        cache: &mut GreenCache,
        follows_layout: bool,
        phantom: Option<Phantom>,
    ) -> Attempt {
        let Site {
            language,
            text,
            start,
            before,
            run_reader,
        } = self;
        let broken_indent = before.broken_indent.map(|indent| indent as usize);
        let reading = Reading {
            follows_layout,
            phantom,
            broken_indent,
            nesting: before.nesting,
            run_reader,
        };
        let mut parser = Parser::new(language, grammar::of(language), text, start, cache, reading);
        let stage_after = grammar::item(&mut parser, before.stage, before.after_error);
        let failed = parser.quiet;
        let overran = parser.crossed_layout.is_some_and(|crossing| {
            let mut places = parser
                .errors
                .iter()
                .map(|error| usize::from(error.range.start()));
            let failed_before = places.any(|place| place < crossing) && !parser.guesses.is_empty();
            // An item of a run can overrun only as far as its shell's closer.
            let ran_out = parser.at_file_end() || parser.abandoned || before.stage == Stage::Run;
            parser.passed(crossing) && (failed_before || failed && ran_out)
        });
        let (green, end) = parser.finish_item(start);
        let abandoned = parser.abandoned;
        parser
            .errors
            .retain(|error| !abandoned || error.code == Code::SizeLimit);
        parser.omissions.retain(|_| !abandoned);
        parser.runs.left_out.retain(|_| !abandoned);
        Attempt {
            green,
            end,
            examined: parser.examined + lexer::LOOKAHEAD,
            next: parser.next_token(),
            indent: if parser.is_remnant {
                broken_indent
            } else {
                parser.own_indent.or(broken_indent)
            },
            suspect: parser.suspect,
            stage_after: stage_after.filter(|_| !abandoned),
            is_spill: parser.started_quiet,
            spills: failed && !parser.at_fresh_start(stage_after),
            is_clean: !failed && parser.errors.is_empty() && parser.is_past_phantom(),
            overran,
            abandoned,
            first_comment: parser.first_comment,
            errors: parser.errors,
            omissions: parser.omissions,
            guesses: parser.guesses,
            runs: parser.runs.left_out,
            cuts_run: parser.runs.is_cut,
        }
    }

    pub fn entry(self, attempt: Attempt, runs: Box<[Run]>, overruns: u8) -> Entry {
        let Attempt {
            green,
            errors,
            omissions,
            mut guesses,
            ..
        } = attempt;
        let origin = TextSize::new(self.start as u32);
        let broken = attempt.is_spill || !errors.is_empty();
        let root = || SyntaxNode::new_root(green.clone());
        // A `;` that is missing at the end of a line leaves everything else as it was meant.
        for (omitted, place) in &omissions {
            if *omitted == Omitted::Semicolon
                && place.is_empty()
                && let Some(n) = guesses
                    .iter()
                    .position(|guess| *guess == place.start().into())
            {
                guesses.remove(n);
            }
        }
        let slips = if attempt.is_spill || attempt.abandoned {
            damage::everywhere(&root())
        } else if broken {
            damage::around(
                &root(),
                guesses
                    .iter()
                    .map(|guess| TextSize::new((guess - self.start) as u32)),
            )
        } else {
            Box::default()
        };
        let broken_indent = attempt.indent.filter(|_| !slips.is_empty());
        let after = attempt.stage_after.map(|stage| Context {
            stage,
            after_error: attempt.spills && stage != Stage::Run,
            broken_indent: broken_indent
                .filter(|_| stage != Stage::Run)
                .map(|indent| indent as u32),
            overruns,
            nesting: self.before.nesting,
        });
        let inner = runs.iter().map(|run| run.items as u32).sum();
        let syntax = ItemSyntax {
            errors: errors
                .into_iter()
                .map(|error| error.map_ranges(|range| range - origin))
                .collect(),
            warnings: if broken {
                Vec::new()
            } else {
                course::warnings(self.language, root)
            },
            omissions: omissions
                .into_iter()
                .map(|(omitted, range)| (omitted, range - origin))
                .collect(),
            broken,
            slips,
            first_comment: attempt.first_comment.map(|range| range - origin),
            green,
            runs,
        };
        Entry {
            start: self.start as u32,
            length: (attempt.end - self.start) as u32,
            examined: (attempt.examined - self.start) as u32,
            inner,
            depth: self.before.nesting.depth,
            overruns,
            details: Box::new(Details {
                syntax: Arc::new(syntax),
                before: self.before,
                after,
            }),
        }
    }
}

pub fn oversized_entry(text: &str) -> Entry {
    let error = Diagnostic::error(
        Code::SizeLimit,
        span(0, 0),
        "this file is larger than the limit of 16 MB",
    );
    let green = unparsed_item(text);
    let syntax = ItemSyntax {
        slips: damage::everywhere(&SyntaxNode::new_root(green.clone())),
        green,
        errors: vec![error],
        warnings: Vec::new(),
        omissions: Box::default(),
        broken: true,
        first_comment: None,
        runs: Box::default(),
    };
    Entry {
        start: 0,
        length: text.len() as u32,
        examined: text.len() as u32,
        inner: 0,
        depth: 0,
        overruns: 0,
        details: Box::new(Details {
            syntax: Arc::new(syntax),
            before: Context::default(),
            after: None,
        }),
    }
}
