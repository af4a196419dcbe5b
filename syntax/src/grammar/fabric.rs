//! FABRIC's grammar.

use super::common::*;
use super::scala;
use crate::Code;
use crate::SyntaxKind::{self, *};
use crate::language::FABRIC_RESERVED_TYPES;
use crate::parser::{Grammar, Pair, Parser, Rule};

const DEFINITIONS: &[SyntaxKind] = &[ValKw, VarKw, LazyKw, DefKw, TypeKw];

pub static GRAMMAR: Grammar = Grammar {
    item_starts: DEFINITIONS,
    pairs: &[Pair::ROUND, Pair::CURLY, Pair::SQUARE],
    landmarks: &[CaseKw, MatchKw, ValKw, DefKw, TypeKw, IfKw, Comma],
    terminates_lines: true,
    starts_expr: |kind| {
        matches!(
            kind,
            Ident | Int | Str | Hole | TrueKw | FalseKw | LParen | LBrace | Minus | Bang | IfKw
        ) || DEFINITIONS.contains(&kind)
    },
    item: |p, _| {
        scala::item(
            p,
            definition,
            "to run several in a row, put them in braces: `{ a; b }`",
        )
    },
    local_definition: definition,
    expr: |p| {
        if scala::at_lambda(p) {
            scala::lambda(p, typed_parameter)
        } else {
            scala::binary(p, false, prefix)
        }
    },
    ty: scala::function_type,
};

fn definition(p: &mut Parser) {
    match p.current() {
        DefKw => p.node(FunDef, function),
        TypeKw => p.node(DataDef, data_type),
        LazyKw => p.node(ValDef, lazy_value),
        _ => p.node(ValDef, |p| {
            p.bump();
            value_binding(p);
            scala::terminator(p);
        }),
    }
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
    expr(p);
    scala::terminator(p);
}

fn function(p: &mut Parser) {
    p.bump();
    p.name(Ident, "a function's name");
    type_parameters(p, false);
    scala::parameters(p, typed_parameter);
    annotation(p, "the function's result");
    scala::function_body(p);
}

fn data_type(p: &mut Parser) {
    p.bump();
    if FABRIC_RESERVED_TYPES.contains(&p.text()) {
        p.unexpected(format!(
            "`{}` is a built-in type, so it cannot be declared; choose another name",
            p.text()
        ));
    }
    if scala::at_type_name(p) {
        p.bump_as(Ident)
    } else {
        p.name(Ident, "a type's name")
    }
    type_parameters(p, false);
    if p.at(Eq) {
        p.superfluous(
            "a `type` has no `=`: its variants follow in braces, \
            as in `type T { case A case B(Int) }`",
        );
    }
    p.expect(LBrace, "before the variants");
    cases(p, Variant, |p| {
        p.name(Ident, "a variant's name");
        if p.at(LParen) && p.nth(1) == RParen {
            p.unexpected("a variant without fields has no parentheses: remove `()`");
        }
        if p.at(LParen) {
            p.list(RParen, "field types", true, |p| {
                if p.at(Ident) && p.nth(1) == Colon {
                    p.unexpected("a variant's fields have no names: write only their types");
                    p.node(Error, |p| (0..2).for_each(|_| p.bump()));
                }
                ty(p);
            });
        }
    });
    if p.at(Semi) {
        p.superfluous("a `type` definition ends at its `}`, with no `;`");
    }
}

/// One or more `case …`, and the closing brace.
fn cases(p: &mut Parser, node: SyntaxKind, case: Rule) {
    if !p.at(CaseKw) {
        p.expected("`case`");
    }
    while p.at(CaseKw) || p.at(Ident) && (p.quiet || p.at_line_start() && p.comes_soon(RBrace)) {
        p.node(node, |p| {
            p.expect(CaseKw, "before each variant");
            case(p);
        });
        if p.at_any(&[Semi, Comma, Bar]) && matches!(p.nth(1), CaseKw | RBrace) {
            p.superfluous(format!(
                "cases follow each other with no `{}` between them",
                p.text()
            ));
        }
    }
    p.close(RBrace, "after the last case");
}

fn prefix(p: &mut Parser) {
    scala::prefix(p, prefix, atom, |p| {
        match p.current() {
            LParen => scala::arguments(p),
            MatchKw => p.node(Arms, |p| {
                p.bump();
                p.expect(LBrace, "before the cases");
                cases(p, Arm, arm);
            }),
            _ => return false,
        }
        true
    });
}

fn arm(p: &mut Parser) {
    p.node(VariantPat, |p| {
        p.name(Ident, "a variant's name");
        if p.at(LBracket) {
            p.unexpected(
                "a pattern takes no type arguments: \
                they come from the matched value, so remove them",
            );
            p.node(Error, |p| p.list(RBracket, "type arguments", true, ty));
        }
        if p.at(LParen) {
            p.list(RParen, "pattern's variables", true, |p| {
                if p.at(Ident) && p.nth(1) == LParen {
                    p.unexpected("patterns do not nest: name this field, then `match` on it");
                }
                name_pattern(p);
            });
        }
    });
    if p.at(IfKw) {
        p.unexpected("a case has no guard: put the `if` after the `=>`");
        p.node(Error, |p| {
            while !p.at_any(&[FatArrow, CaseKw, Eof]) {
                p.bump()
            }
        });
    }
    p.expect(FatArrow, "after the pattern");
    expr(p);
}

fn atom(p: &mut Parser) {
    match p.current() {
        _ if scala::at_lambda(p) => scala::misplaced_lambda(p, typed_parameter),
        Int | TrueKw | FalseKw | Hole => p.token_node(Literal),
        LParen if p.nth(1) == RParen => p.node(Literal, |p| (0..2).for_each(|_| p.bump())),
        LParen => parenthesized(p, ParenExpr, |p| {
            expr(p);
            if p.at(Comma) {
                p.unexpected("FABRIC has no tuples: use the library's `Pair[A, B](a, b)`");
            }
        }),
        LBrace => p.node(BlockExpr, |p| {
            p.bump();
            sequence(p, RBrace);
            p.close(RBrace, "to close the block");
        }),
        Str => p.node(FoldExpr, fold),
        IfKw => scala::if_expr(p, false),
        Ident if p.nth(1) == Eq => p.node(AssignExpr, |p| {
            p.bump();
            p.bump();
            expr(p);
        }),
        Ident if matches!(p.nth(1), Plus | Minus | Star | Slash | Colon) && p.nth(2) == Eq => {
            let name = p.text();
            let operator = p.nth_text(1);
            p.unexpected(format!(
                "there is no `{operator}=`: an assignment is written out, \
                 as in `{name} = {name} + 1`"
            ));
            p.node(Error, |p| (0..3).for_each(|_| p.bump()));
            expr(p);
        }
        Ident => p.node(NameExpr, |p| {
            p.bump();
            type_arguments(p, false);
        }),
        _ if p.at_any(DEFINITIONS) => scala::let_expr(p, definition),
        _ => missing_expr(p),
    }
}

/// `"text"<function, seed>`
fn fold(p: &mut Parser) {
    p.bump();
    if !p.eat(Lt) {
        let message = "expected `<` here: a string is folded with a function and a seed, \
            as in `\"abc\"<STRP, EOS>`";
        return p.missing(Code::MissingToken, message);
    }
    expr(p);
    p.expect(Comma, "between the string's function and its seed");
    let outer = std::mem::replace(&mut p.in_fold, true);
    expr(p);
    p.in_fold = outer;
    if !p.eat(Gt) {
        let message = "expected `>` to close the string's `<`; \
            a `>` with an operand after it compares, \
                       so put the string in parentheses, as in `(\"a\"<f, 0>) - 1`";
        p.missing(Code::MissingToken, message);
    }
}
