//! Operators and their operands.

use super::{
    boxes, data_types, definitions, enums, foreign, functions, jumps, members, polymorphism,
    records,
};
use crate::SyntaxKind::{self, *};
use crate::description::Construct;
use crate::grammar::common::*;
use crate::parser::Parser;
use crate::{Code, Diagnostic, Lang, relatives};
use std::sync::LazyLock;

pub fn any(p: &mut Parser) {
    if !p.language.phrasing.sequences_are_bare {
        return single(p);
    }
    let mark = p.start();
    single(p);
    let is_sequence = match p.language.phrasing.semicolon_is_optional {
        true => rest_of_loose_sequence(p),
        false => rest_of_sequence(p),
    };
    if is_sequence {
        p.finish(mark, SequenceExpr);
    }
}

/// What follows a sequence's first expression. Returns whether there was any of it.
fn rest_of_sequence(p: &mut Parser) -> bool {
    let is_sequence = p.at(Semi);
    while p.at(Semi) {
        if p.nth(1) == Eof || p.nth(1).closes() {
            p.superfluous(
                "a `;` cannot follow the last expression of a sequence: that one gives the value",
            );
            break;
        }
        p.bump();
        single(p);
    }
    is_sequence
}

/// The same where a `;` may be left out, and may follow the last expression too.
fn rest_of_loose_sequence(p: &mut Parser) -> bool {
    let mut is_sequence = p.eat(Semi);
    while (p.grammar.starts_expr)(p.current()) {
        single(p);
        p.eat(Semi);
        is_sequence = true;
    }
    is_sequence
}

pub fn single(p: &mut Parser) {
    let phrasing = p.language.phrasing;
    if phrasing.match_is_loosest {
        open_form_or_match(p)
    } else if !phrasing.lambda_is_operand && functions::at_lambda(p) {
        functions::lambda(p)
    } else if !phrasing.val_is_operand && p.at(ValKw) {
        definitions::let_expr(p, definition)
    } else {
        operation(p)
    }
}

/// No operator and no call can follow a `match` here, so none can follow a form that ends in one.
fn open_form_or_match(p: &mut Parser) {
    if p.at(IfKw) || p.at_any(p.grammar.item_starts) || functions::at_lambda(p) {
        return atom(p);
    }
    postfix(p, operation, |p| {
        let goes_on = p.at(MatchKw);
        if goes_on {
            p.node(Arms, enums::arms);
            if is_operator(p) && !p.at(Minus) {
                p.unexpected("a `match` cannot be an operand as it stands: put it in parentheses");
            }
        }
        goes_on
    });
}

pub fn else_is_optional(language: Lang) -> bool {
    language.has(Construct::Unit) && language.has(Construct::Variables)
}

pub fn definition(p: &mut Parser) {
    definitions::definition(p, operation);
}

/// The language's binary operators by level, loosest first.
fn levels(language: Lang) -> Vec<&'static [SyntaxKind]> {
    use Construct::*;
    let has = |construct| language.has(construct);
    let mut levels: Vec<&[SyntaxKind]> = Vec::new();
    if has(Lists) {
        levels.push(&[ColonColon]);
    }
    if has(Logic) {
        levels.extend::<[&[_]; 2]>([&[BarBar], &[AmpAmp]]);
    }
    if has(Comparisons) && language.phrasing.equality_is_looser {
        levels.extend::<[&[_]; 2]>([&[EqEq, BangEq], &[Lt, LtEq, Gt, GtEq]]);
    } else if has(Comparisons) {
        levels.push(&[EqEq, BangEq, Lt, LtEq, Gt, GtEq]);
    } else if has(LessThan) {
        levels.push(&[Lt]);
    }
    levels.push(if has(StringValues) {
        &[Plus, Minus, PlusPlus]
    } else if has(Subtraction) {
        &[Plus, Minus]
    } else {
        &[Plus]
    });
    levels.push(if has(Division) {
        &[Star, Slash, Percent]
    } else {
        &[Star]
    });
    levels
}

static LEVELS: LazyLock<Vec<Vec<&[SyntaxKind]>>> =
    LazyLock::new(|| Lang::all().map(levels).collect());

fn is_operator(p: &Parser) -> bool {
    LEVELS[p.language.index()]
        .iter()
        .any(|level| p.at_any(level))
}

fn operation(p: &mut Parser) {
    operators(p, BinaryExpr, &LEVELS[p.language.index()], prefix);
}

fn prefix(p: &mut Parser) {
    if p.at(Minus) && p.has(Construct::Subtraction) || p.at(Bang) && p.has(Construct::Logic) {
        return p.node(PrefixExpr, |p| {
            p.bump();
            p.nested(prefix);
        });
    }
    // Where a `val` needs no `;`, two words in a row may be right.
    if !p.language.phrasing.semicolon_is_optional {
        foreign::keyword(p);
    }
    postfix(p, atom, suffix);
}

fn suffix(p: &mut Parser) -> bool {
    match p.current() {
        LParen if at_next_function(p) => return false,
        LParen => {
            if p.language.phrasing.semicolon_is_optional
                && !p.has(Construct::Records)
                && p.at_unindented_line()
            {
                p.outdented_argument = Some((p.gap(), p.range().start()));
            }
            functions::arguments(p)
        }
        LBracket if p.has(Construct::TypeAbstractions) || p.has(Construct::PolymorphicValues) => {
            polymorphism::arguments(p)
        }
        MatchKw if p.language.phrasing.match_is_loosest => return false,
        MatchKw => p.node(Arms, data_types::arms),
        Dot if p.has(Construct::Records) => p.node(Member, records::access),
        Dot if p.has(Construct::Lists) => p.node(Member, members::member),
        Dot if p.has(Construct::Boxes) => p.node(Member, boxes::operation),
        _ => {
            foreign::sign(p);
            return false;
        }
    }
    true
}

/// In `val n = 5 (x: T) => x`, the parenthesis cannot start arguments, so the body starts there.
fn at_next_function(p: &mut Parser) -> bool {
    p.language.has_plain_type_names() && p.nth(1) == Ident && p.nth(2) == Colon
}

fn atom(p: &mut Parser) {
    let phrasing = p.language.phrasing;
    match p.current() {
        _ if functions::at_empty_parentheses(p) => functions::lambda(p),
        _ if functions::at_lambda(p) => match phrasing.lambda_is_operand {
            true => functions::lambda(p),
            false => functions::misplaced_lambda(p),
        },
        ExitKw if phrasing.exit_takes_argument => p.node(PrefixExpr, exit),
        Str if p.has(Construct::StringValues) => p.token_node(Literal),
        Int | TrueKw | FalseKw | NilKw | ExitKw | Hole => p.token_node(Literal),
        Ident => name(p),
        LParen => in_parentheses(p),
        LBrace if p.has(Construct::Records) => records::record_or_block(p),
        LBrace => p.node(BlockExpr, block),
        Str if p.has(Construct::Strings) => p.node(FoldExpr, fold),
        IfKw => if_expr(p),
        BoxKw => p.node(PrefixExpr, boxes::creation),
        ForallKw => p.node(LambdaExpr, polymorphism::abstraction),
        VccKw => p.node(VccExpr, jumps::capture),
        TryKw => p.node(TryExpr, jumps::handled),
        ThrowKw | ReturnKw => p.node(PrefixExpr, jumps::jump),
        _ if phrasing.val_is_operand && p.at_any(p.grammar.item_starts) => {
            definitions::let_expr(p, definition)
        }
        ValKw if !p.at_line_start() => {
            p.unexpected("a `val` cannot stand here as it is: put it and its body in braces");
            definitions::let_expr(p, definition);
        }
        _ => {
            foreign::sign(p);
            missing_expr(p);
        }
    }
}

fn exit(p: &mut Parser) {
    p.bump();
    if p.at(LParen) {
        parenthesized(p, ParenExpr, expr);
    } else {
        p.missing(
            Code::MissingToken,
            "expected `(` here: `exit` takes one argument, as in `exit(\"why\")`",
        );
        p.empty_node(MissingExpr);
    }
}

fn name(p: &mut Parser) {
    if !p.has(Construct::Names) {
        foreign::construct(p, Construct::Names);
    }
    if p.has(Construct::Variables) && assignment(p) {
        return;
    }
    p.node(NameExpr, |p| {
        p.bump();
        if p.has(Construct::TypeParameters) && !p.has(Construct::PolymorphicValues) {
            type_arguments(p, false);
        }
    });
}

/// Returns whether there was one.
fn assignment(p: &mut Parser) -> bool {
    if matches!(p.nth(1), Eq | PlusEq | StarEq) {
        p.node(AssignExpr, |p| {
            p.bump();
            p.bump();
            single_expr(p);
        });
    } else if matches!(p.nth(1), Plus | Minus | Star | Slash | Colon) && p.nth(2) == Eq {
        let name = p.text();
        let operator = p.nth_text(1);
        p.unexpected(format!(
            "there is no `{operator}=`: an assignment is written out, \
             as in `{name} = {name} + 1`"
        ));
        p.node(Error, |p| (0..3).for_each(|_| p.bump()));
        single_expr(p);
    } else {
        return false;
    }
    true
}

fn in_parentheses(p: &mut Parser) {
    if p.has(Construct::Unit) && p.nth(1) == RParen {
        return p.node(Literal, |p| (0..2).for_each(|_| p.bump()));
    }
    if p.has(Construct::Tuples) {
        let mark = p.start();
        let mut count = 0;
        p.list(RParen, "parentheses", false, |p| {
            count += 1;
            expr(p);
        });
        return p.finish(mark, if count == 1 { ParenExpr } else { TupleExpr });
    }
    parenthesized(p, ParenExpr, |p| {
        expr(p);
        if p.at(Comma) && p.language.library.is_some() {
            p.unexpected(format!(
                "{} has no tuples: use the library's `Pair[A, B](a, b)`",
                p.language.name()
            ));
        }
    });
}

fn block(p: &mut Parser) {
    if !p.has(Construct::Braces) {
        foreign::construct(p, Construct::Braces);
    }
    p.bump();
    if p.has(Construct::Sequences) && !p.language.phrasing.sequences_are_bare {
        sequence(p, RBrace);
        return p.close(RBrace, "to close the block");
    }
    if p.at(Ident) && p.nth(1) == Eq && relatives::added_with(p.language, ".").is_some() {
        foreign::construct(p, Construct::Records);
    }
    expr(p);
    if p.at(Semi) && !p.has(Construct::Sequences) {
        p.unexpected(format!(
            "braces hold one expression: {} has no sequences, so `;` only ends a definition",
            p.language.name()
        ));
    }
    p.close(RBrace, "to close the `{`");
}

/// `if … else if … else …` as one flat node.
fn if_expr(p: &mut Parser) {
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
                && !p.language.phrasing.joins_neighbours()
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
                if !else_is_optional(p.language) {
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
                return single_expr(p);
            }
        }
    });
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
