//! Where an item of a long run ends, and whether the run goes on after it.

use super::item::{Attempt, Site};
use crate::SyntaxKind::{Eof, Error, InKw};
use crate::parser::Lookahead;
use crate::{grammar, lexer};
use rowan::{GreenNode, GreenToken};

/// How far the next definition is looked for after a broken one.
const REMNANT_BYTES: usize = 64 << 10;

/// Completes the reading of a run's item. Returns false if the item may have taken a part of its
/// shell, or left one of its own behind: then the shell must read it.
pub fn settle(site: Site, attempt: &mut Attempt) -> bool {
    let grammar = grammar::of(site.language);
    if attempt.abandoned {
        return false;
    }
    if !attempt.errors.is_empty()
        && let Some(end) = remnant_end(site, attempt)
        && end > attempt.end
    {
        take_remnant(site, attempt, end);
    }
    let next = look(site, attempt, attempt.end);
    let kind = next.token.kind;
    let is_inside = !site.before.nesting.excludes(next);
    if grammar.item_starts.contains(&kind) {
        return is_inside;
    }
    attempt.stage_after = None;
    let is_deeper = (attempt.indent.zip(next.indent)).is_some_and(|(own, next)| next > own);
    grammar.ends_definitions(kind) && (kind == InKw || is_inside && !is_deeper)
}

fn look(site: Site, attempt: &mut Attempt, at: usize) -> Lookahead {
    let ahead = Lookahead::after(site.language.lexicon(), site.text, at);
    attempt.examined = attempt.examined.max(ahead.token.end + lexer::LOOKAHEAD);
    ahead
}

/// The end of what stands between a broken item and the next definition at its indentation.
fn remnant_end(site: Site, attempt: &mut Attempt) -> Option<usize> {
    let grammar = grammar::of(site.language);
    let defines = |ahead: Lookahead| grammar.item_starts.contains(&ahead.token.kind);
    let own = attempt.indent?;
    let mut end = attempt.end;
    while end - attempt.end < REMNANT_BYTES {
        let ahead = look(site, attempt, end);
        let is_level = ahead.indent == Some(own);
        if defines(ahead) && (is_level || end == attempt.end && ahead.indent.is_none()) {
            return Some(end);
        }
        end = ahead.token.end;
        let starts_result = is_level
            && grammar.ends_definitions(ahead.token.kind)
            && !defines(look(site, attempt, end));
        let is_outside = ahead.indent.is_some_and(|indent| indent < own);
        if ahead.token.kind == Eof || starts_result || is_outside {
            break;
        }
    }
    None
}

fn take_remnant(site: Site, attempt: &mut Attempt, end: usize) {
    let text = &site.text[attempt.end..end];
    let tokens = crate::tokens(site.language, text);
    let tokens = tokens.map(|(kind, range)| GreenToken::new(kind.into(), &text[range]).into());
    let remnant = GreenNode::new(Error.into(), tokens.collect::<Vec<_>>());
    let last = attempt.green.children().len();
    attempt.green = attempt.green.insert_child(last, remnant.into());
    attempt.end = end;
}
