//! What the parser knows of a grammar, without knowing any one.

use super::Parser;
use crate::SyntaxKind;

pub(crate) type Rule = fn(&mut Parser);

/// The parts of a language's grammar that the parser and its recovery call on.
pub(crate) struct Grammar {
    /// The keywords that start a top-level item, where recovery stops.
    pub item_starts: &'static [SyntaxKind],
    pub starts_expr: fn(SyntaxKind) -> bool,
    /// The tokens that come in pairs, keywords too.
    pub pairs: &'static [Pair],
    /// Other tokens without which a construct is taken for another.
    pub landmarks: &'static [SyntaxKind],
    /// Whether a `;` ends a definition, and so may be missing at the end of a line.
    pub terminates_lines: bool,
    /// Parses one item in the given stage, and returns the next stage.
    pub item: fn(&mut Parser, Stage) -> Stage,
    /// One of the definitions that stand before an expression.
    pub local_definition: Rule,
    pub expr: Rule,
    pub ty: Rule,
}

impl Grammar {
    /// Whether this token can follow the last of some local definitions.
    pub fn ends_definitions(&self, kind: SyntaxKind) -> bool {
        if self
            .pairs
            .iter()
            .any(|pair| pair.closer == SyntaxKind::InKw)
        {
            kind == SyntaxKind::InKw
        } else {
            (self.starts_expr)(kind)
        }
    }
}

pub(crate) struct Pair {
    pub openers: &'static [SyntaxKind],
    pub closer: SyntaxKind,
}

impl Pair {
    pub const ROUND: Self = Self::of(&[SyntaxKind::LParen], SyntaxKind::RParen);
    pub const CURLY: Self = Self::of(&[SyntaxKind::LBrace], SyntaxKind::RBrace);
    pub const SQUARE: Self = Self::of(&[SyntaxKind::LBracket], SyntaxKind::RBracket);

    pub const fn of(openers: &'static [SyntaxKind], closer: SyntaxKind) -> Self {
        Self { openers, closer }
    }
}

/// How far a program has come, between two items.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stage {
    #[default]
    Start,
    Definitions,
    /// Between the `let` and the `in` of a PCF program.
    Let,
    /// In a long run of local definitions.
    Run,
    /// The file may end here.
    Complete,
}
