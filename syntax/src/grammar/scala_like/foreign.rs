//! Errors for what another language has and this one lacks.

use crate::SyntaxKind::*;
use crate::description::Construct;
use crate::grammar::common::ty;
use crate::parser::Parser;
use crate::relatives;
use crate::{Code, Diagnostic};

/// How far the end of a condition is looked for. The bound keeps parsing linear.
const CONDITION_TOKENS: usize = 200;

/// Reports the current token as the start of `construct`, which the language lacks.
pub fn construct(p: &mut Parser, construct: Construct) {
    let message = relatives::lack(p.language, construct);
    let error = Diagnostic::error(Code::UnexpectedToken, p.range(), message);
    p.report(match construct {
        Construct::Subtraction => error.with_help(
            "write `a + b * -1` for `a - b`; a negative number has no space after its `-`",
        ),
        _ => error,
    });
}

/// Reports the current token if it is a sign of a construct that a relative adds.
pub fn sign(p: &mut Parser) {
    if p.at(Dot) && !p.language.is_typed() && matches!(p.nth_text(1), "get" | "set") {
        return construct(p, Construct::Boxes);
    }
    let is_negative = p.at(Int) && p.text().starts_with('-');
    let word = match p.current() {
        // Without a `;`, a negative number may start the body of a `val`.
        Int if is_negative && !p.language.phrasing.semicolon_is_optional => "-",
        Ident => return,
        kind => kind.spelling(),
    };
    if let Some(lacking) = relatives::added_with(p.language, word) {
        construct(p, lacking);
    }
}

/// Another language's keyword reads as a name, so the error would otherwise fall on a later word.
pub fn keyword(p: &mut Parser) {
    if !p.at(Ident) || p.may_be_sequence() {
        return;
    }
    let word = p.text();
    let word_follows = matches!(p.nth(1), Ident | Int | TrueKw | FalseKw);
    if word_follows
        && let advice = p.lexicon.advice_on(word)
        && !advice.is_empty()
    {
        p.unexpected(format!("{} has no `{word}`{advice}", p.language.name()));
    } else if (word_follows || word == "if" && p.nth(1) == LParen)
        && let Some(lacking) = relatives::added_with(p.language, word)
        && (word_follows || branch_follows(p))
    {
        construct(p, lacking);
    }
}

/// Whether the `if (…)` here is followed by an expression, and so is no call of a function `if`.
fn branch_follows(p: &mut Parser) -> bool {
    let mut depth = 0usize;
    for n in 1..CONDITION_TOKENS {
        match p.nth(n) {
            Eof => break,
            LParen => depth += 1,
            kind if depth == 0 => return (p.grammar.starts_expr)(kind),
            RParen => depth -= 1,
            _ => {}
        }
    }
    false
}

/// Reports and skips a `:` and a type, if they are here.
pub fn annotation(p: &mut Parser) {
    if !p.at(Colon) {
        return;
    }
    p.unexpected(relatives::lack_of_annotation(p.language));
    p.node(Error, |p| {
        p.bump();
        ty(p);
    });
}
