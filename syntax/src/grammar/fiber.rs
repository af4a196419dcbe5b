//! FIBER's grammar.

use super::common::*;
use super::scala;
use crate::SyntaxKind::*;
use crate::parser::{Grammar, Pair, Parser};

pub static GRAMMAR: Grammar = Grammar {
    item_starts: &[ValKw, DefKw],
    pairs: &[
        Pair::ROUND,
        Pair::CURLY,
        Pair::SQUARE,
        Pair::of(&[IfKw], ElseKw),
    ],
    landmarks: &[ValKw, DefKw, Comma],
    terminates_lines: true,
    starts_expr: |kind| {
        matches!(
            kind,
            Ident
                | Int
                | Hole
                | TrueKw
                | FalseKw
                | NilKw
                | LParen
                | LBrace
                | Minus
                | Bang
                | IfKw
                | ValKw
                | DefKw
        )
    },
    item: |p, _| {
        scala::item(
            p,
            definition,
            "FIBER has no sequences, so name the value with `val`",
        )
    },
    local_definition: definition,
    expr: |p| {
        if scala::at_lambda(p) {
            scala::lambda(p, parameter)
        } else {
            scala::binary(p, true, prefix)
        }
    },
    ty: scala::function_type,
};

fn no_annotation(p: &mut Parser) {
    if p.at(Colon) {
        p.unexpected("FIBER has no type annotations: remove the `:` and the type");
        p.node(Error, |p| {
            p.bump();
            ty(p);
        });
    }
}

fn parameter(p: &mut Parser) {
    p.name(Ident, "a parameter's name");
    no_annotation(p);
}

fn definition(p: &mut Parser) {
    if p.at(DefKw) {
        return p.node(FunDef, |p| {
            p.bump();
            p.name(Ident, "a function's name");
            scala::parameters(p, parameter);
            no_annotation(p);
            scala::function_body(p);
        });
    }
    p.node(ValDef, |p| {
        p.bump();
        if p.at(LParen) {
            if p.nth(2) == RParen {
                p.unexpected(
                    "a tuple pattern has at least two names; for one, leave out the parentheses",
                );
            }
            p.node(TuplePat, |p| {
                p.list(RParen, "pattern's names", false, name_pattern)
            });
        } else {
            name_pattern(p);
        }
        no_annotation(p);
        p.expect(Eq, "between the name and its value");
        expr(p);
        scala::terminator(p);
    });
}

fn prefix(p: &mut Parser) {
    scala::prefix(p, prefix, atom, |p| {
        match p.current() {
            LParen => scala::arguments(p),
            Dot => p.node(Member, member),
            _ => return false,
        }
        true
    });
}

fn is_index(digits: &str) -> bool {
    !digits.is_empty()
        && !digits.starts_with('0')
        && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn member(p: &mut Parser) {
    p.bump();
    match p.text() {
        "isEmpty" | "nonEmpty" | "head" | "tail" => p.bump(),
        "_" if p.nth(1) == Int && is_index(p.nth_text(1)) => (0..2).for_each(|_| p.bump()),
        name if name.strip_prefix('_').is_some_and(is_index) => p.bump(),
        "isInstanceOf" => {
            p.bump();
            p.expect(LBracket, "before the type");
            if !["Int", "Boolean", "Tuple", "List", "Function"].contains(&p.text()) {
                p.expected("`Int`, `Boolean`, `Tuple`, `List` or `Function`");
            }
            p.eat(Ident);
            p.close(RBracket, "after the type");
        }
        _ => {
            p.expected(
                "`head`, `tail`, `isEmpty`, `nonEmpty`, `isInstanceOf` or a position from `_1` up",
            );
            if p.at_any(&[Ident, Int]) && !p.at_line_start() {
                p.bump();
            }
        }
    }
}

fn atom(p: &mut Parser) {
    match p.current() {
        _ if scala::at_lambda(p) => scala::misplaced_lambda(p, parameter),
        Int | TrueKw | FalseKw | NilKw | Hole => p.token_node(Literal),
        Ident => p.token_node(NameExpr),
        LParen => {
            let mark = p.start();
            let mut count = 0;
            p.list(RParen, "parentheses", false, |p| {
                count += 1;
                expr(p);
            });
            p.finish(mark, if count == 1 { ParenExpr } else { TupleExpr });
        }
        LBrace => p.node(BlockExpr, |p| {
            p.bump();
            expr(p);
            if p.at(Semi) {
                p.unexpected(
                    "braces hold one expression: FIBER has no sequences, \
                    so `;` only ends a definition",
                );
            }
            p.close(RBrace, "to close the `{`");
        }),
        IfKw => scala::if_expr(p, true),
        ValKw | DefKw => scala::let_expr(p, definition),
        _ => missing_expr(p),
    }
}
