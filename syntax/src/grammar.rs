//! The three grammars. None uses another; what they share is in `common`.

mod common;
mod langf;
mod pcf;
mod scala_like;

use crate::SyntaxKind::{Eof, Error};
use crate::description::Syntax;
use crate::parser::{Grammar, Omitted, Parser, Stage};
use crate::{Code, Diagnostic, Lang, SyntaxKind};
use std::sync::OnceLock;

pub(crate) fn of(language: Lang) -> &'static Grammar {
    static SCALA_LIKE: [OnceLock<Grammar>; Lang::COUNT] = [const { OnceLock::new() }; Lang::COUNT];
    match language.syntax {
        Syntax::ScalaLike => {
            SCALA_LIKE[language.index()].get_or_init(|| scala_like::grammar(language))
        }
        Syntax::Pfpl => &pcf::GRAMMAR,
        Syntax::MlLike => &langf::GRAMMAR,
    }
}

/// Whether a definition, a command or a program's last expression can start with this token.
pub fn starts_item(language: impl Into<Lang>, kind: SyntaxKind) -> bool {
    let language = language.into();
    let grammar = of(language);
    let starts_result = language.syntax == Syntax::MlLike && kind == SyntaxKind::Semi;
    starts_result || grammar.item_starts.contains(&kind) || (grammar.starts_expr)(kind)
}

/// Parses one item and returns the stage after it, or nothing after the file's last item.
pub(crate) fn item(p: &mut Parser, stage: Stage, after_error: bool) -> Option<Stage> {
    // What follows a broken item, up to the next definition, is most likely the rest of it.
    p.quiet = p.is_remnant || after_error && !p.at_any(p.grammar.item_starts);
    p.started_quiet = p.quiet;
    if p.at(Eof) {
        let end = p.gap();
        p.take_trivia();
        let sequences_are_bare = p.language.phrasing.sequences_are_bare;
        let lacks = |message| Diagnostic::error(Code::MissingToken, end, message);
        let mut lacks_result = |message| p.omission(Omitted::Result, |p| p.report(lacks(message)));
        match stage {
            Stage::Start => lacks_result("expected an expression: the program is empty"),
            Stage::Group if sequences_are_bare => lacks_result(
                "expected an expression after the definitions; if one of them has a `val` in its \
value, put that value in braces, since a `val` takes in all that follows it",
            ),
            Stage::Definitions | Stage::Group => lacks_result(
                "expected an expression after the definitions: \
                 a program ends with the one that gives its result",
            ),
            Stage::Let => p.report(lacks(
                "expected `in`, an expression and `end` to finish this `let`",
            )),
            Stage::Complete => {}
        }
        return None;
    }
    let start = p.previous_end;
    let next = (p.grammar.item)(p, stage);
    if !p.passed(start) {
        p.expected("a definition or an expression");
        p.token_node(Error);
    }
    Some(next)
}
