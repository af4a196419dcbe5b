//! The machinery that the grammars drive: lookahead, tree building and the nesting limits.

mod green;
mod hooks;
mod indentation;
mod recovery;

use crate::SyntaxKind::{self, *};
use crate::description::{Construct, Lexicon};
use crate::lexer::{self, Token};
use crate::{Code, Diagnostic, Lang, TextRange, TextSize, limits, span};
pub(crate) use green::GreenCache;
pub(crate) use hooks::{Grammar, Pair, Rule, Stage};
pub(crate) use recovery::Omitted;
use rowan::{GreenNode, GreenToken, NodeOrToken};
use std::collections::VecDeque;

/// A token that is not trivia.
#[derive(Clone, Copy)]
pub(crate) struct Lookahead {
    pub token: Token,
    /// Its indentation, if it is the first token of its line.
    pub indent: Option<usize>,
}

impl Lookahead {
    #[inline]
    pub fn after(lexicon: &Lexicon, text: &str, mut at: usize) -> Self {
        let mut indent = None;
        loop {
            let token = lexer::lex(lexicon, text, at);
            match token.kind {
                Whitespace => {
                    let mut blank = text.as_bytes()[at..token.end].iter().rev();
                    indent = blank
                        .position(|byte| matches!(byte, b'\n' | b'\r'))
                        .or(indent);
                }
                Comment => {}
                _ => return Self { token, indent },
            }
            at = token.end;
        }
    }
}

/// A token that the text lacks, which the parser is to read all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Phantom {
    pub kind: SyntaxKind,
    /// The end of the token before it.
    pub offset: usize,
}

/// How to read an item.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
    /// Whether a definition as far left as the item's own start ends the item.
    pub follows_layout: bool,
    pub phantom: Option<Phantom>,
    /// The indentation of a broken item before this one. What is deeper is a remnant of that.
    pub broken_indent: Option<usize>,
}

/// Where a node that is not yet finished begins.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

/// Parses one top-level item. It reads nothing before the item's start, which is what makes items
/// reusable.
pub(crate) struct Parser<'t, 'c> {
    pub language: Lang,
    pub lexicon: &'static Lexicon,
    pub grammar: &'static Grammar,
    text: &'t str,
    cache: &'c mut GreenCache,
    ahead: VecDeque<Lookahead>,
    current: SyntaxKind,
    /// The end of the text that is in the tree.
    built: usize,
    /// The end of the last token taken that is not trivia.
    pub previous_end: usize,
    pub previous: SyntaxKind,
    /// The end of the furthest token looked at.
    pub examined: usize,
    /// How many tokens have been taken that are not trivia.
    pub tokens: usize,
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// For each child, how deep it is once its chains are nested.
    heights: Vec<u32>,
    open_forms: u32,
    open_brackets: u32,
    pub errors: Vec<Diagnostic>,
    /// The errors that are only about something left out at an end.
    pub omissions: Vec<(Omitted, TextRange)>,
    /// Set by an error, so that its consequences are not reported too.
    pub quiet: bool,
    pub started_quiet: bool,
    /// Whether the item is, going by the layout, the rest of a broken one. It stays quiet.
    pub is_remnant: bool,
    /// Where the parser had to guess, quiet or not: the end of the token before each such place.
    pub guesses: Vec<usize>,
    /// Until it is among the tokens ahead.
    phantom: Option<Phantom>,
    /// What the grammar thinks may be missing, should the item fail.
    pub suspect: Option<Phantom>,
    pub abandoned: bool,
    item_indent: usize,
    /// The item's indentation, if it starts its line.
    pub own_indent: Option<usize>,
    /// Whether a definition as far left as the item's own start ends the item.
    follows_layout: bool,
    /// Where the item ran over such a definition.
    pub crossed_layout: Option<usize>,
    /// The innermost local definition that starts a line.
    local: Option<indentation::Local>,
    /// Whether a local definition has failed after running over the next one.
    pub local_overran: bool,
    /// Inside a FABRIC string's brackets, where `>` may be the closing one.
    pub in_fold: bool,
    pub first_comment: Option<TextRange>,
    /// The gap before a LangF argument that starts a line as far left as its item, and the
    /// argument's start.
    pub outdented_argument: Option<(TextRange, TextSize)>,
}

impl<'t, 'c> Parser<'t, 'c> {
    pub fn new(
        language: Lang,
        grammar: &'static Grammar,
        text: &'t str,
        start: usize,
        cache: &'c mut GreenCache,
        reading: Reading,
    ) -> Self {
        let mut parser = Self {
            language,
            lexicon: language.lexicon(),
            grammar,
            text,
            cache,
            ahead: VecDeque::new(),
            current: Eof,
            built: start,
            previous_end: start,
            previous: Eof,
            examined: start,
            tokens: 0,
            children: Vec::with_capacity(32),
            heights: Vec::with_capacity(32),
            open_forms: 0,
            open_brackets: 0,
            errors: Vec::new(),
            omissions: Vec::new(),
            quiet: false,
            started_quiet: false,
            is_remnant: false,
            guesses: Vec::new(),
            phantom: reading.phantom,
            suspect: None,
            abandoned: false,
            item_indent: 0,
            own_indent: None,
            follows_layout: reading.follows_layout,
            crossed_layout: None,
            local: None,
            local_overran: false,
            in_fold: false,
            first_comment: None,
            outdented_argument: None,
        };
        parser.current = parser.nth(0);
        let first = parser.look(
            reading
                .phantom
                .is_some_and(|phantom| phantom.offset == start)
                .into(),
        );
        parser.item_indent = first.indent.unwrap_or(0);
        parser.own_indent = first.indent.or((start == 0).then_some(0));
        parser.is_remnant = reading.broken_indent.is_some_and(|broken| {
            let closes = first.token.kind.closes() || first.token.kind == EndKw;
            first.token.kind != Eof && first.indent.is_some_and(|indent| indent > broken || closes)
        });
        parser
    }

    pub fn look(&mut self, n: usize) -> Lookahead {
        while self.ahead.len() <= n {
            let end = self.ahead.back().map_or(self.built, |last| last.token.end);
            let next = match self.phantom.take_if(|phantom| phantom.offset == end) {
                Some(Phantom { kind, .. }) => Lookahead {
                    token: Token {
                        kind,
                        start: end,
                        end,
                    },
                    indent: None,
                },
                None => Lookahead::after(self.lexicon, self.text, end),
            };
            self.examined = self.examined.max(next.token.end);
            self.ahead.push_back(next);
        }
        self.ahead[n]
    }

    /// Whether the phantom, if there is one, has been read.
    pub fn is_past_phantom(&self) -> bool {
        self.phantom.is_none()
            && self
                .ahead
                .iter()
                .all(|ahead| ahead.token.kind == Eof || ahead.token.start < ahead.token.end)
    }

    pub fn next_token(&self) -> Lookahead {
        self.ahead[0]
    }

    /// The kinds of all tokens from here on, without keeping them.
    pub fn scan(&mut self) -> impl Iterator<Item = SyntaxKind> {
        self.examined = self.text.len();
        crate::tokens(self.language, &self.text[self.built..])
            .map(|(kind, _)| kind)
            .filter(|kind| !kind.is_trivia())
    }

    /// Runs `test` from here on a parser of its own, and keeps nothing of what that has built.
    pub fn speculate(&mut self, test: fn(&mut Parser) -> bool) -> bool {
        let reading = Reading::default();
        let mut trial = Parser::new(
            self.language,
            self.grammar,
            self.text,
            self.built,
            self.cache,
            reading,
        );
        let holds = test(&mut trial);
        self.examined = self.examined.max(trial.examined);
        holds
    }

    /// Whether two words in a row can be a sequence here, and so are no sign of a mistake.
    pub fn may_be_sequence(&mut self) -> bool {
        self.language.phrasing.joins_neighbours() && !matches!(self.nth(2), Eq | Colon)
    }

    pub fn has(&self, construct: Construct) -> bool {
        self.language.has(construct)
    }

    pub fn current(&self) -> SyntaxKind {
        self.current
    }

    pub fn nth(&mut self, n: usize) -> SyntaxKind {
        self.look(n).token.kind
    }

    pub fn at(&self, kind: SyntaxKind) -> bool {
        self.current == kind
    }

    pub fn at_any(&self, kinds: &[SyntaxKind]) -> bool {
        kinds.contains(&self.current)
    }

    pub fn at_line_start(&self) -> bool {
        self.ahead[0].indent.is_some()
    }

    pub fn range(&self) -> TextRange {
        self.ahead[0].token.range()
    }

    pub fn text(&self) -> &'t str {
        &self.text[self.range()]
    }

    pub fn nth_text(&mut self, n: usize) -> &'t str {
        &self.text[self.look(n).token.range()]
    }

    pub fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub fn bump(&mut self) {
        self.bump_as(self.current);
    }

    pub fn bump_as(&mut self, kind: SyntaxKind) {
        if self.at(Eof) {
            return;
        }
        self.take_trivia();
        let token = self.ahead[0].token;
        if token.start < token.end {
            self.push(token, kind);
        }
        self.previous_end = token.end;
        self.previous = kind;
        self.tokens += 1;
        self.ahead.pop_front();
        self.arrive();
        if kind.opens() {
            self.open_brackets += 1;
            if self.open_brackets > limits::OPEN_BRACKETS {
                self.abandon_nesting();
            }
        } else if kind.closes() {
            self.open_brackets = self.open_brackets.saturating_sub(1);
        }
    }

    /// Whether the item has taken a token at or past `offset`.
    pub fn passed(&self, offset: usize) -> bool {
        self.previous_end > offset
    }

    /// Whether the file ends here, and not merely the item.
    pub fn at_file_end(&self) -> bool {
        self.ahead[0].token.kind == Eof
    }

    /// Whether the next token, after a broken item, can be trusted to begin something new.
    pub fn at_fresh_start(&self, stage: Option<Stage>) -> bool {
        let leftmost = self.at_outer_line_start();
        let after_definition =
            stage != Some(Stage::Complete) && (self.previous == Semi || self.at_any(&[Semi, InKw]));
        let ate_comment = self.built > self.previous_end && self.at_file_end();
        after_definition && !self.current.closes() && !ate_comment
            || leftmost && (self.grammar.starts_expr)(self.current)
    }

    pub fn take_trivia(&mut self) {
        while self.built < self.ahead[0].token.start {
            let token = match &self.text.as_bytes()[self.built..self.ahead[0].token.start] {
                b" " => Token {
                    kind: Whitespace,
                    start: self.built,
                    end: self.built + 1,
                },
                _ => lexer::lex(self.lexicon, self.text, self.built),
            };
            self.push(token, token.kind);
        }
    }

    fn push(&mut self, token: Token, kind: SyntaxKind) {
        let text = &self.text[token.start..token.end];
        // A sign that is read as another has been reported, with a better fix than its own.
        let is_mistaken_sign = token.kind < Underscore && kind != token.kind;
        if (token.kind > Underscore && token.kind != Whitespace || !text.is_ascii())
            && !is_mistaken_sign
            && let Some(fault) = lexer::fault(self.language, self.text, token)
        {
            // After a character that was read as the token it stands for, parsing is still on
            // track.
            let on_track = !fault.fixes.is_empty();
            if on_track || !self.quiet {
                self.errors.push(fault);
            }
            self.guesses.push(token.end);
            self.quiet |= !on_track;
        }
        if kind == Comment {
            self.first_comment.get_or_insert(token.range());
        }
        self.children.push(self.cache.token(kind, text).into());
        self.heights.push(0);
        self.built = token.end;
    }

    pub fn start(&mut self) -> Mark {
        if !self.at(Eof) {
            self.take_trivia();
        }
        Mark(self.children.len())
    }

    pub fn finish(&mut self, Mark(first): Mark, kind: SyntaxKind) {
        let mut height = 0;
        let mut links = 0;
        for child in self.heights.drain(first..) {
            height = height.max(child);
            links += u32::from(child > 0);
        }
        height += match kind {
            BinaryExpr | PostfixExpr | OperatorType => links,
            IfExpr => links / 2,
            _ => 1,
        };
        let node = self.cache.node(kind, self.children.drain(first..));
        self.children.push(node.into());
        self.heights.push(height.max(1));
        if height > limits::CHAIN_LINKS {
            self.abandon(
                "this chain is longer than the limit of 250,000 operands, calls or arms in a row",
            );
        }
    }

    pub fn node(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self)) {
        let mark = self.start();
        contents(self);
        self.finish(mark, kind);
    }

    pub fn token_node(&mut self, kind: SyntaxKind) {
        self.node(kind, Self::bump);
    }

    /// A node with no text, which keeps the place of something that was left out.
    pub fn empty_node(&mut self, kind: SyntaxKind) {
        self.finish(Mark(self.children.len()), kind);
    }

    /// Runs a rule that can be reached from itself.
    pub fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        self.open_forms += 1;
        if self.open_forms > limits::OPEN_FORMS {
            self.abandon_nesting();
        }
        crate::ensure_stack(|| rule(self));
        self.open_forms -= 1;
    }

    fn abandon_nesting(&mut self) {
        self.abandon(
            "the nesting here is deeper than the limit of 1,000 levels; name some inner parts",
        );
    }

    fn abandon(&mut self, message: &str) {
        if !self.abandoned {
            self.errors.push(Diagnostic::error(
                Code::SizeLimit,
                span(self.previous_end, self.previous_end),
                message,
            ));
            self.abandoned = true;
            self.quiet = true;
            self.current = Eof;
        }
    }

    /// The finished item and the offset of its end. An abandoned item swallows the rest of the file
    /// unparsed.
    pub fn finish_item(&mut self, start: usize) -> (GreenNode, usize) {
        if self.abandoned {
            self.examined = self.text.len();
            return (unparsed_item(&self.text[start..]), self.text.len());
        }
        (
            GreenNode::new(Item.into(), self.children.drain(..)),
            self.built,
        )
    }
}

pub(crate) fn unparsed_item(text: &str) -> GreenNode {
    GreenNode::new(Item.into(), [GreenToken::new(Unknown.into(), text).into()])
}
