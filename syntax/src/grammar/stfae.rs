//! STFAE's grammar.

use super::common::*;
use super::scala;
use crate::SyntaxKind::{self, *};
use crate::parser::{Grammar, Pair, Parser, Rule};

pub static GRAMMAR: Grammar = Grammar {
    item_starts: &[ValKw],
    pairs: &[Pair::ROUND, Pair::CURLY],
    landmarks: &[ValKw, Eq, Colon, Comma, Dot],
    terminates_lines: true,
    starts_expr: |kind| matches!(kind, Ident | Int | Hole | ExitKw | LParen | LBrace | ValKw),
    item: |p, _| {
        scala::item(
            p,
            definition,
            "STFAE has no sequences, so name the value with `val`",
        )
    },
    local_definition: definition,
    expr: |p| {
        if p.at(ValKw) {
            scala::let_expr(p, definition)
        } else {
            arithmetic(p)
        }
    },
    ty: |p| {
        operators(p, OperatorType, &[&[FatArrow]], |p| {
            type_atom(p);
            if p.at(Arrow) {
                p.mistaken_for(FatArrow, "expected `=>` in a function type, found `->`");
                ty(p);
            }
        });
    },
};

fn definition(p: &mut Parser) {
    p.node(ValDef, |p| {
        p.bump();
        name_pattern(p);
        if p.eat(Colon) {
            ty(p);
        }
        p.expect(Eq, "between the name and its value");
        p.nested(arithmetic);
        if p.quiet || !(p.at_any(&[Semi, Eof]) || (p.grammar.starts_expr)(p.current())) {
            scala::terminator(p);
        } else {
            p.eat(Semi);
        }
    });
}

fn arithmetic(p: &mut Parser) {
    operators(p, BinaryExpr, &[&[Plus], &[Star]], |p| {
        postfix(p, atom, suffix)
    });
}

fn suffix(p: &mut Parser) -> bool {
    match p.current() {
        LParen => p.node(ArgList, |p| {
            p.bump();
            expr(p);
            if p.at(Comma) {
                p.unexpected("a function takes one argument: write `f(a)(b)`, or pass a record");
            }
            p.close(RParen, "to close the argument");
        }),
        Dot => p.node(Member, |p| {
            p.bump();
            p.name(Ident, "a field's name");
        }),
        _ => return false,
    }
    true
}

fn at_record(p: &mut Parser) -> bool {
    p.nth(1) == RBrace
        || p.nth(1) != LParen
            && p.nth(1) != LBrace
            && p.nth(1) != ValKw
            && matches!(p.nth(2), Eq | Colon)
}

fn fields(p: &mut Parser, separator: SyntaxKind, purpose: &str, value: Rule) {
    p.list(RBrace, "fields", true, |p| {
        p.node(Field, |p| {
            p.name(Ident, "a field's name");
            p.expect(separator, purpose);
            value(p);
        });
    });
}

fn atom(p: &mut Parser) {
    match p.current() {
        LParen if p.nth(1) == RParen => {
            p.unexpected(
                "STFAE has no `()`: a function takes exactly one parameter, \
                and the empty record is `{}`",
            );
            scala::lambda(p, typed_parameter);
        }
        _ if scala::at_lambda(p) => scala::lambda(p, |p| {
            typed_parameter(p);
            if p.at(Comma) {
                p.unexpected(
                    "a function takes one parameter: write `(a: T) => (b: U) => …`, \
                    or take a record",
                );
            }
        }),
        Int | ExitKw | Hole => p.token_node(Literal),
        Ident => p.token_node(NameExpr),
        LParen => parenthesized(p, ParenExpr, expr),
        LBrace if at_record(p) => p.node(RecordExpr, |p| {
            fields(p, Eq, "between a field and its value", expr)
        }),
        LBrace => p.node(BlockExpr, |p| {
            p.bump();
            expr(p);
            p.close(RBrace, "to close the `{`");
        }),
        ValKw if !p.at_line_start() => {
            p.unexpected("a `val` cannot stand here as it is: put it and its body in braces");
            scala::let_expr(p, definition);
        }
        _ => missing_expr(p),
    }
}

fn type_atom(p: &mut Parser) {
    match p.current() {
        NumberKw | TopKw | BotKw => p.token_node(NameType),
        LParen => parenthesized(p, ParenType, ty),
        LBrace => p.node(RecordType, |p| {
            fields(p, Colon, "between a field and its type", ty)
        }),
        Ident => {
            let message = format!(
                "`{}` is not a type: STFAE has `Number`, `Top`, `Bot`, records and functions",
                p.text()
            );
            if ["Int", "Integer", "int", "num", "Num", "number"].contains(&p.text()) {
                p.node(NameType, |p| p.mistaken_for(NumberKw, message));
            } else {
                p.unexpected(message);
                p.token_node(MissingType);
            }
        }
        _ => missing_type(p),
    }
}
