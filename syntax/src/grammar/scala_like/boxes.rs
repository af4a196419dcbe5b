//! Making a box, reading it and changing it.

use crate::Code;
use crate::SyntaxKind::*;
use crate::grammar::common::{expr, parenthesized};
use crate::parser::Parser;

/// `Box(e)`
pub fn creation(p: &mut Parser) {
    p.bump();
    operand(
        p,
        "expected `(` here: a box is made with its content, as in `Box(1)`",
    );
}

/// `.get` or `.set(e)`
pub fn operation(p: &mut Parser) {
    p.bump();
    match p.text() {
        "get" => {
            p.bump();
            if p.at(LParen) && p.nth(1) == RParen {
                p.unexpected("`get` takes no parentheses: write `b.get`");
                p.node(Error, |p| (0..2).for_each(|_| p.bump()));
            }
        }
        "set" => {
            p.bump();
            operand(
                p,
                "expected `(` here: `set` takes the new content, as in `b.set(1)`",
            );
        }
        _ => {
            p.expected("`get` or `set`");
            p.offer_closest(&["get", "set"]);
            if p.at(Ident) && !p.at_line_start() {
                p.bump();
            }
        }
    }
}

fn operand(p: &mut Parser, if_missing: &str) {
    if p.at(LParen) {
        parenthesized(p, ParenExpr, expr);
    } else {
        p.missing(Code::MissingToken, if_missing);
        p.empty_node(MissingExpr);
    }
}
