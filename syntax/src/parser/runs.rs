//! A long run of local definitions is left to another reading, one item a definition. The item
//! around it, its shell, gets a blank of the same length in its place.

use super::{GreenCache, Lookahead, Parser};
use crate::SyntaxKind::{self, *};
use crate::kind::Tree;
use rowan::{GreenNode, GreenToken, Language};
use std::ops::Range;
use std::sync::LazyLock;

/// A block is long from this many bytes. A shorter one is checked whole in well under a millisecond.
const LONG_BYTES: usize = 4 << 10;
const DEEPEST_RUN: u8 = 4;
/// An item in a run counts its nesting from these many a run, so that its parse does not depend on
/// the exact number. Together they stay within the slack of the limits.
const BRACKETS_A_RUN: u32 = 5;
const FORMS_A_RUN: u32 = 20;
/// A run is not looked for after more finished parts than this, which keeps the look linear.
const MOST_EARLIER_PARTS: usize = 512;
const LARGEST_BLANK_BITS: usize = 16;

/// Where a run stands, as far as the parse of its items can tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Nesting {
    /// How many runs there are around its items. None at the top level.
    pub depth: u8,
    /// Whether only a closer can end its block.
    pub is_bracketed: bool,
    /// Its shell's indentation, if it is indented deeper than that.
    pub floor: Option<u32>,
}

impl Nesting {
    pub(super) fn brackets(self) -> u32 {
        u32::from(self.depth) * BRACKETS_A_RUN
    }

    pub(super) fn forms(self) -> u32 {
        u32::from(self.depth) * FORMS_A_RUN
    }

    /// Whether the token starts a line that is too far left to be the run's.
    pub fn excludes(self, ahead: Lookahead) -> bool {
        self.floor
            .zip(ahead.indent)
            .is_some_and(|(floor, indent)| indent <= floor as usize)
    }
}

pub(crate) struct Extent {
    pub end: usize,
    pub examined: usize,
}

pub(crate) trait RunReader {
    /// Reads as many definitions from `start` as make items of their own.
    fn read(&self, start: usize, nesting: Nesting, cache: &mut GreenCache) -> Extent;
}

#[derive(Default)]
pub(crate) struct Runs<'t> {
    pub(super) reader: Option<&'t dyn RunReader>,
    /// Those that were left out, each with the trivia before it.
    pub left_out: Vec<(Range<usize>, Nesting)>,
    /// Whether the shell has gone on with definitions of such a run.
    pub is_cut: bool,
    /// Up to here the text has been measured, and holds no run to leave out.
    measured: usize,
    /// The open forms at a run that is as far left as its shell, until its closer shows that this
    /// is only a matter of style.
    pub(super) unindented_at: Option<u32>,
}

impl Parser<'_, '_> {
    /// At the first of some local definitions: skips them if they are many. Returns whether it did.
    pub fn skip_long_run(&mut self) -> bool {
        let start = self.previous_end;
        let is_bracketed = matches!(self.previous, LBrace | LParen | LetKw);
        let nesting = self.nesting_of(self.ahead[0], is_bracketed);
        let Some(reader) = self.runs.reader else {
            return false;
        };
        let is_phantom = self.range().is_empty();
        if is_phantom
            || !self.at_any(self.grammar.item_starts)
            || !self.is_long(start, nesting)
            || !self.binds_only_parameters()
        {
            return false;
        }
        let Extent { end, examined } = reader.read(start, nesting, self.cache);
        self.examined = self.examined.max(examined);
        if end == start {
            return false;
        }
        if nesting.floor.is_none() {
            self.crossed_layout.get_or_insert(self.ahead[0].token.start);
            self.runs.unindented_at = Some(self.open_forms);
        }
        self.blank_up_to(end);
        self.runs.left_out.push((start..end, nesting));
        self.runs.is_cut |= self.grammar.item_starts.contains(&self.ahead[0].token.kind);
        true
    }

    /// Whether the definitions after the current token, a `let`, would be skipped.
    pub fn opens_long_run(&mut self) -> bool {
        let first = self.look(1);
        let is_long = self.runs.reader.is_some()
            && self.is_long(self.ahead[0].token.end, self.nesting_of(first, true));
        self.runs.measured = 0;
        is_long
    }

    /// Whether a lone word stands between two definitions, as a keyword does while it is typed.
    pub fn at_stray_word(&mut self) -> bool {
        self.nesting.is_bracketed
            && self.at(Ident)
            && self.grammar.item_starts.contains(&self.nth(1))
    }

    pub(super) fn note_closer(&mut self, kind: SyntaxKind) {
        let Some(forms) = self.runs.unindented_at else {
            return;
        };
        if kind.closes() && self.open_forms < forms || kind == EndKw && self.open_forms <= forms {
            self.runs.unindented_at = None;
            // Inside a run, the closer may be the outer block's. Then the first error follows it.
            if self.nesting.depth == 0 || !self.errors.is_empty() {
                self.crossed_layout = None;
            }
        }
    }

    fn nesting_of(&self, first: Lookahead, is_bracketed: bool) -> Nesting {
        let is_indented = first.indent.is_some_and(|own| own > self.item_indent);
        Nesting {
            depth: self.nesting.depth + 1,
            is_bracketed,
            floor: is_indented.then_some(self.item_indent as u32),
        }
    }

    /// Whether the block that goes on from `start` is long, going by its tokens alone.
    fn is_long(&mut self, start: usize, nesting: Nesting) -> bool {
        let has_an_end = nesting.floor.is_some() || nesting.is_bracketed && !self.follows_layout;
        let fits = nesting.depth <= DEEPEST_RUN
            && self.open_brackets <= nesting.brackets()
            && self.open_forms <= nesting.forms();
        if !has_an_end || !fits || self.in_fold || self.is_remnant || start < self.runs.measured {
            return false;
        }
        let mut end = start;
        let mut open = 1;
        while open > 0 && end - start <= LONG_BYTES {
            let ahead = Lookahead::after(self.lexicon, self.text, end);
            let kind = ahead.token.kind;
            let is_outside = nesting.excludes(ahead)
                && (!nesting.is_bracketed || self.grammar.item_starts.contains(&kind));
            end = ahead.token.end;
            match kind {
                _ if is_outside || kind == Eof => open = 0,
                _ if kind.opens() || matches!(kind, LetKw | OfKw) => open += 1,
                _ if kind.closes() || kind == EndKw => open -= 1,
                _ => {}
            }
        }
        self.examined = self.examined.max(end);
        self.runs.measured = end;
        open > 0
    }

    /// Whether the item's only local names here are parameters, whose types are written down and
    /// so can be told to the run's items before the shell is checked.
    fn binds_only_parameters(&self) -> bool {
        if self.children.len() > MOST_EARLIER_PARTS {
            return false;
        }
        let earlier = self.children.iter();
        let kinds = earlier.map(|child| Tree::kind_from_raw(child.kind()));
        let kinds: Vec<SyntaxKind> = kinds.filter(|kind| !kind.is_trivia()).collect();
        kinds.windows(2).all(|pair| match pair[1] {
            DefKw | FunKw | LazyKw | TypeParam | TypeParams => false,
            kind if kind.is_pattern() => matches!(pair[0], ValKw | VarKw),
            kind => !kind.is_definition(),
        })
    }

    fn blank_up_to(&mut self, end: usize) {
        self.take_trivia();
        // The run's first item has the same trivia, and reports what is wrong with it.
        let start = self.previous_end;
        self.errors
            .retain(|error| usize::from(error.range.end()) <= start);
        self.children.push(blank(end - self.built).into());
        self.heights.push(1);
        self.ahead.retain(|ahead| ahead.token.start >= end);
        (self.built, self.previous_end, self.previous) = (end, end, Semi);
        self.arrive();
        self.resume_reporting();
    }
}

/// Made of shared pieces, so that its length costs nothing.
fn blank(length: usize) -> GreenNode {
    static PIECES: LazyLock<[GreenToken; LARGEST_BLANK_BITS + 1]> = LazyLock::new(|| {
        std::array::from_fn(|bits| GreenToken::new(Whitespace.into(), &" ".repeat(1 << bits)))
    });
    let largest = std::iter::repeat_n(LARGEST_BLANK_BITS, length >> LARGEST_BLANK_BITS);
    let rest = (0..LARGEST_BLANK_BITS).filter(|bits| length >> bits & 1 == 1);
    let pieces = largest.chain(rest).map(|bits| PIECES[bits].clone().into());
    GreenNode::new(LongRun.into(), pieces.collect::<Vec<_>>())
}
