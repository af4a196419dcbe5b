//! One grammar for each language. None uses another; what they share is in `common` and `scala`.

mod common;
mod fabric;
mod fiber;
mod langf;
mod pcf;
mod scala;
mod stfae;

use crate::SyntaxKind::{Eof, Error};
use crate::parser::{Grammar, Omitted, Parser, Stage};
use crate::{Code, Diagnostic, Language, SyntaxKind};

pub(crate) fn of(language: Language) -> &'static Grammar {
    match language {
        Language::Fabric => &fabric::GRAMMAR,
        Language::Fiber => &fiber::GRAMMAR,
        Language::Stfae => &stfae::GRAMMAR,
        Language::Pcf => &pcf::GRAMMAR,
        Language::LangF => &langf::GRAMMAR,
    }
}

/// Whether a definition, a command or a program's last expression can start with this token.
pub fn starts_item(language: Language, kind: SyntaxKind) -> bool {
    let grammar = of(language);
    let starts_result = language == Language::LangF && kind == SyntaxKind::Semi;
    starts_result || grammar.item_starts.contains(&kind) || (grammar.starts_expr)(kind)
}

/// Parses one item and returns the stage after it, or nothing after the file's last item.
pub(crate) fn item(p: &mut Parser, stage: Stage, after_error: bool) -> Option<Stage> {
    if stage == Stage::Run {
        item_of_run(p);
        return Some(stage);
    }
    // What follows a broken item, up to the next definition, is most likely the rest of it.
    p.quiet = p.is_remnant || after_error && !p.at_any(p.grammar.item_starts);
    p.started_quiet = p.quiet;
    if p.at(Eof) {
        let end = p.gap();
        p.take_trivia();
        let lacks = |message| Diagnostic::error(Code::MissingToken, end, message);
        let mut lacks_result = |message| p.omission(Omitted::Result, |p| p.report(lacks(message)));
        match stage {
            Stage::Start => lacks_result("expected an expression: the program is empty"),
            Stage::Definitions => lacks_result(
                "expected an expression after the definitions: \
                 a program ends with the one that gives its result",
            ),
            Stage::Let => p.report(lacks(
                "expected `in`, an expression and `end` to finish this `let`",
            )),
            Stage::Run | Stage::Complete => {}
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

fn item_of_run(p: &mut Parser) {
    (p.grammar.local_definition)(p);
    let may_follow = p.at_any(p.grammar.item_starts) || p.grammar.ends_definitions(p.current());
    if !may_follow && !p.at(Eof) || p.at_stray_word() {
        p.expected_instead("a definition");
    }
}
