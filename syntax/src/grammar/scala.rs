//! The rules that FABRIC, FIBER and STFAE, all written like Scala, have in common.

use super::common::*;
use crate::SyntaxKind::{self, *};
use crate::parser::{Parser, Rule, Stage};
use crate::{Code, Diagnostic, Edit};

const LEVELS: &[&[SyntaxKind]] = &[
    &[ColonColon],
    &[BarBar],
    &[AmpAmp],
    &[EqEq, BangEq, Lt, LtEq, Gt, GtEq],
    &[Plus, Minus],
    &[Star, Slash, Percent],
];

pub fn binary(p: &mut Parser, with_cons: bool, operand: Rule) {
    operators(p, BinaryExpr, &LEVELS[usize::from(!with_cons)..], operand);
}

pub fn prefix(p: &mut Parser, itself: Rule, atom: Rule, suffix: fn(&mut Parser) -> bool) {
    if p.at_any(&[Minus, Bang]) {
        p.node(PrefixExpr, |p| {
            p.bump();
            p.nested(itself);
        });
    } else {
        foreign_keyword(p);
        postfix(p, atom, suffix);
    }
}

/// Another language's keyword reads as a name, so the error would otherwise fall on the word after
/// it.
fn foreign_keyword(p: &mut Parser) {
    if p.at(Ident) && matches!(p.nth(1), Ident | Int) && !p.lexicon.advice_on(p.text()).is_empty() {
        p.unexpected(format!(
            "{} has no `{}`{}",
            p.language.name(),
            p.text(),
            p.lexicon.advice_on(p.text())
        ));
    }
}

pub fn item(p: &mut Parser, definition: Rule, semicolon_advice: &str) -> Stage {
    if p.at_any(p.grammar.item_starts) {
        definition(p);
        Stage::Definitions
    } else {
        foreign_keyword(p);
        body(p, expr, semicolon_advice)
    }
}

/// A run of definitions and the one expression that they reach.
pub fn let_expr(p: &mut Parser, definition: Rule) {
    p.node(LetExpr, |p| {
        p.skip_long_run();
        while p.at_any(p.grammar.item_starts) {
            p.resume_reporting();
            definition(p);
        }
        expr(p);
    });
}

pub fn arguments(p: &mut Parser) {
    p.node(ArgList, |p| p.list(RParen, "arguments", true, expr));
}

pub fn parameters(p: &mut Parser, parameter: Rule) {
    p.node(ParamList, |p| match p.current() {
        LParen => p.list(RParen, "parameters", true, |p| p.node(Param, parameter)),
        Ident if p.nth(1) == FatArrow => p.node(Param, parameter),
        _ => p.missing(
            Code::MissingToken,
            "expected `(` here: \
             a function lists its parameters in parentheses, even if it has none",
        ),
    });
}

/// Whether `x =>`, `(x:` or `(x, …) =>` comes next.
pub fn at_lambda(p: &mut Parser) -> bool {
    match p.current() {
        Ident => p.nth(1) == FatArrow,
        LParen => {
            let mut n = 1;
            while matches!(p.nth(n), Ident | Comma) {
                n += 1;
            }
            n > 1 && p.nth(n) == Colon || p.nth(n) == RParen && p.nth(n + 1) == FatArrow
        }
        _ => false,
    }
}

pub fn lambda(p: &mut Parser, parameter: Rule) {
    p.node(LambdaExpr, |p| {
        parameters(p, parameter);
        if p.at(Colon) {
            p.unexpected(
                "an anonymous function declares no result type: `=>` follows its parameters",
            );
            p.node(Error, |p| (0..2).for_each(|_| p.bump()));
        }
        p.expect(FatArrow, "between the parameters and the function's body");
        expr(p);
    });
}

pub fn misplaced_lambda(p: &mut Parser, parameter: Rule) {
    let start = p.range().start();
    let reported = !p.quiet;
    p.unexpected("a function cannot be an operand as it stands: put it in parentheses");
    lambda(p, parameter);
    let edits = vec![Edit::insert(start, "("), Edit::insert(p.gap().start(), ")")];
    if let Some(error) = p
        .errors
        .pop_if(|error| reported && error.range.start() == start)
    {
        p.errors.push(error.with_fix("Add parentheses", edits));
    }
}

/// `if … else if … else …` as one flat node.
pub fn if_expr(p: &mut Parser, else_required: bool) {
    p.node(IfExpr, |p| {
        loop {
            p.bump();
            if p.eat(LParen) {
                expr(p);
                p.close(RParen, "to close the condition");
            } else {
                p.missing(
                    Code::MissingToken,
                    "expected `(` here: the condition of an `if` stands in parentheses",
                );
                expr(p);
            }
            if p.text() == "then"
                && matches!(
                    p.nth(1),
                    Ident | Int | TrueKw | FalseKw | NilKw | LBrace | IfKw
                )
            {
                p.superfluous("there is no `then`: the branch follows the condition directly");
            }
            expr(p);
            if p.at(Semi) && p.nth(1) == ElseKw {
                p.superfluous("a `;` cannot stand before `else`");
            }
            if !p.eat(ElseKw) {
                if else_required {
                    let error = Diagnostic::error(
                        Code::MissingToken,
                        p.gap(),
                        "expected `else` here: every `if` needs both branches",
                    );
                    p.report(error);
                    p.empty_node(MissingExpr);
                }
                return;
            }
            if !p.at(IfKw) {
                return expr(p);
            }
        }
    });
}

/// `= body;`
pub fn function_body(p: &mut Parser) {
    p.expect(Eq, "before the function's body");
    expr(p);
    terminator(p);
}

pub fn terminator(p: &mut Parser) {
    p.close(Semi, "to end the definition");
}

/// The words reserved for values are free as type names. One that starts a line is more likely the
/// next definition.
pub fn at_type_name(p: &Parser) -> bool {
    p.at(Ident) || p.current().is_keyword() && !p.at_line_start()
}

/// FABRIC's types. FIBER reads them too, to skip an annotation that it does not allow.
pub fn function_type(p: &mut Parser) {
    let mark = p.start();
    let mut needs_arrow = type_atom(p);
    let is_function = p.at_any(&[FatArrow, Arrow]);
    while p.at_any(&[FatArrow, Arrow]) {
        p.expect(FatArrow, "in a function type");
        needs_arrow = type_atom(p);
    }
    if needs_arrow {
        p.missing(
            Code::MissingToken,
            "expected `=>` and a result type: FABRIC has no tuple types, \
             and the type of `()` is `Unit`",
        );
    }
    if is_function {
        p.finish(mark, OperatorType);
    }
}

/// Returns whether it was a list of types, which only an arrow may follow.
fn type_atom(p: &mut Parser) -> bool {
    let mut count = 1;
    match p.current() {
        LParen => p.node(ParenType, |p| {
            count = 0;
            p.list(RParen, "parameter types", true, |p| {
                count += 1;
                ty(p);
            });
        }),
        TypeVar => p.token_node(NameType),
        _ if at_type_name(p) => p.node(NameType, |p| {
            p.bump_as(Ident);
            if p.at(Lt) {
                p.unexpected("type arguments stand in square brackets, as in `List[Int]`");
                p.node(Error, |p| p.list(Gt, "type arguments", true, ty));
            }
            type_arguments(p, false);
        }),
        _ => missing_type(p),
    }
    count != 1
}
