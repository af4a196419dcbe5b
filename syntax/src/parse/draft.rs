//! Reading a line that is being typed, whose indentation means nothing yet.

use super::Parse;
use super::item::{Context, Site};
use crate::parser::{GreenCache, Lookahead, Stage};
use crate::{SyntaxNode, SyntaxToken, TextRange, TextSize};

/// The first token of such a line, in the tree of its item.
pub(crate) struct Drafted {
    pub token: SyntaxToken,
    /// Whether the item stands in a `let` that is the whole program.
    pub is_in_let: bool,
}

impl Parse {
    /// Reads `line` after `before`, which is this parse's text up to the start of a line.
    /// Nothing if the line's first token cannot stand there.
    pub(crate) fn draft(&self, before: &str, line: &str) -> Option<Drafted> {
        let entry = &self.entries[self.item_going_on(before)];
        let text = format!("{}{line}", &before[entry.start..]);
        let line_start = text.len() - line.len();
        let (gap, token) = crate::tokens(self.language, &text)
            .filter(|(kind, _)| !kind.is_trivia())
            .scan(0, |end, (_, range)| {
                Some((std::mem::replace(end, range.end().into()), range))
            })
            .find(|(_, range)| usize::from(range.end()) > line_start)
            .filter(|(_, range)| usize::from(range.start()) == line_start)?;

        let mut site = Site {
            language: self.language,
            text: &text,
            start: 0,
            before: Context {
                stage: entry.before.stage,
                ..Context::default()
            },
        };
        let mut cache = GreenCache::new(text.len());
        loop {
            let attempt = site.read(&mut cache, false, None);
            if attempt.guesses.contains(&gap) {
                return None;
            }
            if attempt.end > line_start {
                let own: TextRange = token - TextSize::new(site.start as u32);
                let root = SyntaxNode::new_root(attempt.green);
                return Some(Drafted {
                    token: root.covering_element(own).into_token()?,
                    is_in_let: site.before.stage == Stage::Let,
                });
            }
            site.start = attempt.end;
            site.before.stage = attempt.stage_after?;
        }
    }

    /// The item that the last token of `before` belongs to, even if the layout has cut it in two.
    fn item_going_on(&self, before: &str) -> usize {
        let end = TextSize::of(before);
        let begins_it = |entry: &super::Entry| {
            let first = Lookahead::after(self.language.lexicon(), before, entry.start).token;
            let is_remnant = entry.syntax.broken && entry.syntax.errors.is_empty();
            first.start < before.len() && !is_remnant
        };
        self.entries[..=self.item_at(end)]
            .iter()
            .rposition(begins_it)
            .unwrap_or(0)
    }
}
