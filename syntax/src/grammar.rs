//! What a language tells the lexer and the parser, and the rules that several languages share.

mod fabric;
mod fiber;
mod langf;
mod pcf;
mod scala;
mod stfae;

use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::{Code, Diagnostic, Language};

pub(crate) fn of(language: Language) -> &'static Grammar {
    match language {
        Language::Fabric => &fabric::GRAMMAR,
        Language::Fiber => &fiber::GRAMMAR,
        Language::Stfae => &stfae::GRAMMAR,
        Language::Pcf => &pcf::GRAMMAR,
        Language::LangF => &langf::GRAMMAR,
    }
}

pub(crate) type Rule = fn(&mut Parser);

/// The parts of a language's grammar that the parser and its recovery call on.
pub(crate) struct Grammar {
    /// The keywords that start a top-level item, where recovery stops.
    pub item_starts: &'static [SyntaxKind],
    pub starts_expr: fn(SyntaxKind) -> bool,
    /// Parses one item in the given stage, and returns the next stage.
    pub item: fn(&mut Parser, Stage) -> Stage,
    pub expr: Rule,
    pub ty: Rule,
}

/// How far a program has come, between two items.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stage {
    #[default]
    Start,
    Definitions,
    /// Between the `let` and the `in` of a PCF program.
    Let,
    /// The file may end here.
    Complete,
}

/// Parses one item and returns the stage after it, or nothing after the file's last item.
pub(crate) fn item(p: &mut Parser, stage: Stage, after_error: bool) -> Option<Stage> {
    // What follows a broken item, up to the next definition, is most likely the rest of it.
    p.quiet = after_error && !p.at_any(p.grammar.item_starts);
    if p.at(Eof) {
        let end = p.gap();
        p.take_trivia();
        if stage != Stage::Complete {
            let message = match stage {
                Stage::Let => "expected `in`, an expression and `end` to finish this `let`",
                Stage::Start => "expected an expression: the program is empty",
                _ => "expected an expression after the definitions: a program ends with the one that gives its result",
            };
            p.report(Diagnostic::error(Code::MissingToken, end, message));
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

/// The program's result. If more follows it, it is no result after all, and the file goes on.
fn body(p: &mut Parser, contents: impl FnOnce(&mut Parser), semicolon_advice: &str) -> Stage {
    let mark = p.start();
    contents(p);
    if p.at(Semi) && p.nth(1) == Eof {
        p.superfluous("a `;` cannot follow the program's last expression");
    } else if p.at(Semi) {
        p.unexpected(format!("this `;` follows an expression, not a definition; {semicolon_advice}"));
    } else if p.current().closes() {
        p.superfluous(format!("this `{}` closes nothing", p.text()));
    } else if !p.at(Eof) {
        let advice = p.lexicon.advice_on(p.text());
        p.unexpected(format!("expected an operator or the end of the program, found `{}`{advice}", p.text()));
    }
    if !p.at(Eof) {
        p.skip_to_next_item();
    }
    p.finish(mark, Body);
    Stage::Complete
}

pub(crate) fn expr(p: &mut Parser) {
    p.nested(p.grammar.expr);
}

pub(crate) fn ty(p: &mut Parser) {
    p.nested(p.grammar.ty);
}

/// Operators by level, loosest first. A run of one level is one flat node, so a long chain is not a deep tree.
fn operators(p: &mut Parser, node: SyntaxKind, levels: &[&[SyntaxKind]], operand: Rule) {
    let level_here = |p: &mut Parser| {
        let closes_fold = p.in_fold && p.at(Gt) && !(p.grammar.starts_expr)(p.nth(1));
        levels.iter().position(|level| p.at_any(level)).filter(|_| !closes_fold)
    };
    let mark = p.start();
    operand(p);
    while let Some(level) = level_here(p) {
        while level_here(p) == Some(level) {
            p.bump();
            operators(p, node, &levels[level + 1..], operand);
        }
        p.finish(mark, node);
    }
}

/// An operand and the suffixes that `suffix` finds after it, as one flat node.
fn postfix(p: &mut Parser, operand: Rule, suffix: fn(&mut Parser) -> bool) {
    let mark = p.start();
    operand(p);
    if suffix(p) {
        while suffix(p) {}
        p.finish(mark, PostfixExpr);
    }
}

fn missing_expr(p: &mut Parser) {
    p.expected("an expression");
    p.empty_node(MissingExpr);
}

fn missing_type(p: &mut Parser) {
    p.expected("a type");
    p.empty_node(MissingType);
}

fn missing_pattern(p: &mut Parser) {
    p.expected("a pattern");
    p.empty_node(MissingPat);
}

fn parenthesized(p: &mut Parser, node: SyntaxKind, inside: Rule) {
    p.node(node, |p| {
        p.bump();
        inside(p);
        p.close(RParen, "to close the `(`");
    });
}

fn type_arguments(p: &mut Parser, may_be_empty: bool) {
    if p.at(LBracket) {
        p.node(TypeArgs, |p| p.list(RBracket, "type arguments", may_be_empty, ty));
    }
}

fn type_parameter(p: &mut Parser) {
    p.node(TypeParam, |p| p.name(TypeVar, "a type variable such as `'a`"));
}

fn type_parameters(p: &mut Parser, may_be_empty: bool) {
    if p.at(LBracket) {
        p.node(TypeParams, |p| p.list(RBracket, "type parameters", may_be_empty, type_parameter));
    }
}

/// `: type`, which must be there. `subject` completes "… needs a type".
fn annotation(p: &mut Parser, subject: &str) {
    if p.eat(Colon) {
        ty(p);
    } else if p.at_any(&[Arrow, FatArrow, ColonColon]) && p.nth(1) != LBrace {
        p.mistaken_for(Colon, format!("the type of {subject} follows a `:`, not `{}`", p.text()));
        ty(p);
    } else {
        missing_annotation(p, subject);
    }
}

fn missing_annotation(p: &mut Parser, subject: &str) {
    let language = p.language.name();
    p.missing(
        Code::MissingAnnotation,
        format!("{subject} needs a type, which {language} does not infer: add `:` and the type"),
    );
    p.empty_node(MissingType);
}

fn typed_parameter(p: &mut Parser) {
    let name = p.text();
    p.name(Ident, "a parameter's name");
    match p.current() {
        Colon => annotation(p, ""),
        // In `x => x` the arrow is right, and the type is what is missing.
        FatArrow => missing_annotation(p, &format!("the parameter `{name}`")),
        _ => annotation(p, &format!("the parameter `{name}`")),
    }
}

fn name_pattern(p: &mut Parser) {
    p.node(NamePat, |p| {
        if !p.eat(Underscore) {
            p.name(Ident, "a variable's name");
        }
    });
}

/// `val name [: type] = expr`, from after the keyword.
fn value_binding(p: &mut Parser) {
    name_pattern(p);
    if p.eat(Colon) {
        ty(p);
    }
    p.expect(Eq, "between the name and its value");
    expr(p);
}

/// `first; …; last`, without its brackets.
fn sequence(p: &mut Parser, closer: SyntaxKind) {
    expr(p);
    loop {
        if p.at(Semi) && p.nth(1) == closer {
            p.superfluous("a `;` cannot follow the last expression of a sequence: that one gives the value");
            return;
        }
        // This `;` ends the definition, and it is the closing bracket that is missing.
        if p.at(Semi) && p.at_last_token() {
            return;
        }
        if !p.eat(Semi) {
            if !(p.at_line_start() && (p.grammar.starts_expr)(p.current()) && p.comes_soon(closer)) {
                return;
            }
            p.close(Semi, "between the expressions of a sequence");
        }
        expr(p);
    }
}
