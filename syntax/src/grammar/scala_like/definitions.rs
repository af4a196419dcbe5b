//! The definitions, and the expression that they reach.

use super::{data_types, enums, foreign, functions};
use crate::SyntaxKind::*;
use crate::description::Construct;
use crate::grammar::common::*;
use crate::parser::{Parser, Rule};
use crate::{Code, Diagnostic, Edit};

/// `operation` parses an expression that is not itself a definition.
pub fn definition(p: &mut Parser, operation: Rule) {
    match p.current() {
        DefKw => {
            if p.has(Construct::FirstOrderFunctions) {
                p.unexpected(
                    "a `def` can only stand at the start of the program, before any `val`",
                );
            }
            p.node(FunDef, function)
        }
        TypeKw => p.node(DataDef, data_types::definition),
        EnumKw => p.node(DataDef, enums::definition),
        LazyKw => p.node(ValDef, lazy_value),
        _ => p.node(ValDef, |p| value(p, operation)),
    }
}

pub fn first_order_function(p: &mut Parser) {
    p.node(FunDef, function)
}

fn value(p: &mut Parser, operation: Rule) {
    p.bump();
    if p.at(LParen) && p.has(Construct::Tuples) {
        tuple_pattern(p);
    } else {
        name_pattern(p);
    }
    if !p.has(Construct::ValAnnotations) {
        foreign::annotation(p);
    } else if p.eat(Colon) {
        ty(p);
    }
    p.expect(Eq, "between the name and its value");
    if p.language.phrasing.val_is_operand {
        single_expr(p);
    } else {
        p.nested(operation);
    }
    terminator(p);
}

fn tuple_pattern(p: &mut Parser) {
    if p.nth(2) == RParen {
        p.unexpected("a tuple pattern has at least two names; for one, leave out the parentheses");
    }
    p.node(TuplePat, |p| {
        p.list(RParen, "pattern's names", false, name_pattern)
    });
}

fn lazy_value(p: &mut Parser) {
    p.bump();
    if p.at(VarKw) {
        p.mistaken_for(ValKw, "a lazy value cannot change: write `lazy val`");
    } else {
        p.expect(ValKw, "after `lazy`");
    }
    name_pattern(p);
    annotation(p, "a `lazy val`");
    p.expect(Eq, "between the type and the value");
    single_expr(p);
    terminator(p);
}

fn function(p: &mut Parser) {
    p.bump();
    p.name(Ident, "a function's name");
    if p.has(Construct::TypeParameters) {
        type_parameters(p, p.has(Construct::Enums));
    }
    functions::parameters_of_definition(p);
    if p.language.writes_types() {
        annotation(p, "the function's result");
    } else if p.at(Colon) && type_follows(p) {
        foreign::annotation(p);
    }
    p.expect(Eq, "before the function's body");
    single_expr(p);
    terminator(p);
}

/// Otherwise the `:` here is Python's, in the place of the `=`.
fn type_follows(p: &mut Parser) -> bool {
    p.nth_text(1).starts_with(char::is_uppercase) || p.nth(1) == LParen || p.nth(2) == Eq
}

fn terminator(p: &mut Parser) {
    let body_follows = |p: &Parser| p.at_any(&[Semi, Eof]) || (p.grammar.starts_expr)(p.current());
    if let Some((gap, _)) = p.outdented_argument.filter(|_| p.at_file_end()) {
        let message = "expected `;` here: without one, the `(` on the next line starts a call";
        let error = Diagnostic::error(Code::MissingToken, gap, message);
        p.report(error.with_fix("Insert `;`", vec![Edit::insert(gap.start(), ";")]));
    } else if p.language.phrasing.semicolon_is_optional && !p.quiet && body_follows(p) {
        p.eat(Semi);
    } else {
        p.close(Semi, "to end the definition");
    }
}

pub fn at_recursive(p: &Parser) -> bool {
    p.at_any(&[DefKw, LazyKw, EnumKw])
}

/// Where sequences are bare, a `val` reaches a whole one, and a recursive group only one expression.
fn let_expr_among_sequences(p: &mut Parser, definition: Rule) {
    let is_recursive = at_recursive(p);
    p.node(LetExpr, |p| {
        while p.at_any(p.grammar.item_starts) && at_recursive(p) == is_recursive {
            p.local_definition(definition);
        }
        if is_recursive {
            single_expr(p)
        } else {
            expr(p)
        }
    });
}

/// Some definitions and the one expression that they reach.
pub fn let_expr(p: &mut Parser, definition: Rule) {
    if p.language.phrasing.sequences_are_bare {
        return let_expr_among_sequences(p, definition);
    }
    // Without a bracket, a lone word may be this one's result, and what follows an outer definition.
    let is_block = matches!(p.previous, LBrace | LParen);
    p.node(LetExpr, |p| {
        while p.at_any(p.grammar.item_starts) {
            p.local_definition(definition);
            if is_block && p.at_stray_word() {
                p.expected_instead("a definition");
                p.token_node(Error);
            } else if is_block {
                p.correct_definition_keyword();
            }
        }
        expr(p);
    });
}
