//! How much of an item a syntax error may have made the parser misread. The rest can be checked.

use crate::SyntaxKind::*;
use crate::{SyntaxNode, TextRange, TextSize};

/// An item with more slips than this is not worth telling apart.
const MOST_SLIPS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slip {
    pub at: TextRange,
    /// Empty where an operand is missing and nothing else is wrong.
    pub damage: TextRange,
}

pub fn everywhere(item: &SyntaxNode) -> Box<[Slip]> {
    [Slip {
        at: item.text_range(),
        damage: item.text_range(),
    }]
    .into()
}

/// Each guess is the end of the token before a place where the parser was surprised.
pub fn around(item: &SyntaxNode, guesses: impl Iterator<Item = TextSize>) -> Box<[Slip]> {
    let mut guesses: Vec<TextSize> = guesses.collect();
    guesses.dedup();
    if guesses.len() > MOST_SLIPS {
        return everywhere(item);
    }
    let mut slips: Vec<Slip> = guesses
        .into_iter()
        .map(|guess| at_guess(item, guess))
        .collect();
    for node in item.descendants() {
        let range = node.text_range();
        match node.kind() {
            Error => slips.push(Slip {
                at: range,
                damage: statement(&node),
            }),
            MissingExpr
                if range.is_empty()
                    && node
                        .parent()
                        .is_some_and(|parent| parent.kind() != PostfixExpr) =>
            {
                let mut before = slips
                    .iter_mut()
                    .filter(|slip| slip.at.is_empty() && slip.at.start() <= range.start());
                if let Some(slip) = before
                    .next_back()
                    .filter(|slip| is_blank(item, slip.at.cover(range)))
                {
                    slip.damage = slip.at.cover(range);
                }
            }
            _ => {}
        }
        if slips.len() > MOST_SLIPS {
            return everywhere(item);
        }
    }
    slips.into()
}

fn is_blank(item: &SyntaxNode, range: TextRange) -> bool {
    range.is_empty() || item.text().slice(range).to_string().trim().is_empty()
}

fn at_guess(item: &SyntaxNode, guess: TextSize) -> Slip {
    let last_byte = guess
        .checked_sub(1.into())
        .map(|start| TextRange::new(start, guess));
    let last_byte = last_byte.filter(|byte| item.text_range().contains_range(*byte));
    let holder = last_byte.and_then(|byte| item.covering_element(byte).parent());
    let at = TextRange::empty(guess);
    Slip {
        at,
        damage: holder.map_or(item.text_range(), |node| statement(&node)),
    }
}

/// The innermost definition, case or line of a block that holds `node`.
fn statement(node: &SyntaxNode) -> TextRange {
    let is_statement = |node: &SyntaxNode| {
        let is_in_block = || {
            node.parent()
                .is_some_and(|parent| matches!(parent.kind(), BlockExpr | LetExpr))
        };
        node.kind().is_definition()
            || node.kind() == Arm
            || node.kind().is_expr() && is_in_block()
            || node.kind() == Item
    };
    node.ancestors()
        .find(is_statement)
        .map_or(node.text_range(), |node| node.text_range())
}
