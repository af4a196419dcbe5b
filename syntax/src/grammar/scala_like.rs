//! The one grammar of the languages that are written like Scala. A construct's rule is written once,
//! and applies where the language has that construct. A keyword that a language lacks is a name to
//! its lexer, so most rules need not ask.

mod boxes;
mod data_types;
mod definitions;
mod enums;
mod exprs;
mod foreign;
mod functions;
mod jumps;
mod members;
mod polymorphism;
mod records;
mod types;

use super::common::{body, expr, single_expr};
use crate::Lang;
use crate::SyntaxKind::{self, *};
use crate::description::Construct;
use crate::parser::{Grammar, Pair, Parser, Stage};

/// It is built once for each language and never freed.
pub fn grammar(language: Lang) -> Grammar {
    let has = move |construct| language.has(construct);
    let among_keywords = |kinds: &[SyntaxKind]| -> Vec<SyntaxKind> {
        let kinds = kinds.iter().copied();
        kinds
            .filter(|kind| language.keywords().contains(kind))
            .collect()
    };
    let item_starts: &[SyntaxKind] =
        among_keywords(&[ValKw, VarKw, LazyKw, DefKw, TypeKw, EnumKw]).leak();

    let mut pairs = vec![Pair::ROUND, Pair::CURLY];
    if has(Construct::TypeParameters)
        || has(Construct::TypeAbstractions)
        || has(Construct::KindTests)
    {
        pairs.push(Pair::SQUARE);
    }
    let mut landmarks = among_keywords(&[CaseKw, MatchKw, ValKw, DefKw, TypeKw, EnumKw, VccKw]);
    match (
        has(Construct::Conditionals),
        exprs::else_is_optional(language),
    ) {
        (true, true) => landmarks.push(IfKw),
        (true, false) => pairs.push(Pair::of(&[IfKw], ElseKw)),
        (false, _) => {}
    }
    if has(Construct::Exceptions) {
        pairs.push(Pair::of(&[TryKw], CatchKw));
    }
    if has(Construct::Records) {
        landmarks.extend([Eq, Colon, Comma, Dot]);
    } else if has(Construct::SeveralParameters) {
        landmarks.push(Comma);
    }

    let starts_expr = move |kind| match kind {
        Ident | Int | Hole | LParen | LBrace => true,
        TrueKw | FalseKw | NilKw | ExitKw | IfKw => true,
        VccKw | ThrowKw | TryKw | ReturnKw | ForallKw | BoxKw => true,
        Str => has(Construct::Strings) || has(Construct::StringValues),
        Minus => has(Construct::Subtraction),
        Bang => has(Construct::Logic),
        _ => item_starts.contains(&kind),
    };
    Grammar {
        item_starts,
        pairs: pairs.leak(),
        landmarks: landmarks.leak(),
        terminates_lines: true,
        starts_expr: Box::leak(Box::new(starts_expr)),
        item,
        expr: exprs::any,
        single_expr: exprs::single,
        ty: types::any,
    }
}

fn item(p: &mut Parser, stage: Stage) -> Stage {
    p.correct_definition_keyword();
    if p.has(Construct::FirstOrderFunctions) && p.at(DefKw) && stage != Stage::Definitions {
        definitions::first_order_function(p);
        return Stage::Group;
    } else if p.language.phrasing.sequences_are_bare && definitions::at_recursive(p) {
        if stage == Stage::Group || !p.speculate(group_starts_sequence) {
            exprs::definition(p);
            return Stage::Group;
        }
    } else if p.at_any(p.grammar.item_starts) {
        exprs::definition(p);
        return Stage::Definitions;
    }
    foreign::keyword(p);
    let name = p.language.name();
    let advice = if p.language.phrasing.sequences_are_bare {
        "one `;` is enough".into()
    } else if p.has(Construct::Sequences) {
        "to run several in a row, put them in braces: `{ a; b }`".into()
    } else if p.has(Construct::Names) {
        format!("{name} has no sequences, so name the value with `val`")
    } else {
        format!("{name} has no definitions and no sequences")
    };
    body(p, expr, &advice)
}

/// A group of recursive definitions reaches one expression. If more follow that, the group is only
/// the start of the program's result, and is no top-level definition.
fn group_starts_sequence(p: &mut Parser) -> bool {
    while definitions::at_recursive(p) && !p.quiet {
        exprs::definition(p);
    }
    if p.quiet || p.at(ValKw) {
        return false;
    }
    single_expr(p);
    p.eat(Semi);
    !p.quiet && (p.grammar.starts_expr)(p.current())
}
