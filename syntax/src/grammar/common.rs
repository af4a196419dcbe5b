//! The grammar rules that the Scala-like languages share with PCF and LangF.

use crate::Code;
use crate::SyntaxKind::{self, *};
use crate::parser::{Parser, Rule, Stage};

/// The program's result. If more follows it, it is no result after all, and the file goes on.
pub fn body(p: &mut Parser, contents: impl FnOnce(&mut Parser), semicolon_advice: &str) -> Stage {
    let mark = p.start();
    contents(p);
    if p.at(Semi) && p.nth(1) == Eof {
        p.superfluous("a `;` cannot follow the program's last expression");
    } else if p.at(Semi) {
        p.unexpected(format!(
            "this `;` follows an expression, not a definition; {semicolon_advice}"
        ));
    } else if p.current().closes() {
        p.superfluous(format!("this `{}` closes nothing", p.text()));
    } else if !p.at(Eof) {
        let advice = p.lexicon.advice_on(p.text());
        let separator = if p.language.phrasing.sequences_are_bare {
            ", a `;`"
        } else {
            ""
        };
        p.unexpected(format!(
            "expected an operator{separator} or the end of the program, found `{}`{advice}",
            p.text()
        ));
    }
    if !p.at(Eof) {
        p.skip_to_next_item();
    }
    p.finish(mark, Body);
    Stage::Complete
}

pub fn expr(p: &mut Parser) {
    p.nested(p.grammar.expr);
}

pub fn single_expr(p: &mut Parser) {
    p.nested(p.grammar.single_expr);
}

pub fn ty(p: &mut Parser) {
    p.nested(p.grammar.ty);
}

/// Operators by level, loosest first. A run of one level is one flat node, so a long chain is not a
/// deep tree.
pub fn operators(p: &mut Parser, node: SyntaxKind, levels: &[&[SyntaxKind]], operand: Rule) {
    let level_here = |p: &mut Parser| {
        let closes_fold = p.in_fold && p.at(Gt) && !(p.grammar.starts_expr)(p.nth(1));
        levels
            .iter()
            .position(|level| p.at_any(level))
            .filter(|_| !closes_fold)
    };
    let mark = p.start();
    operand(p);
    while let Some(level) = level_here(p) {
        while level_here(p) == Some(level) {
            let may_close_fold = p.in_fold && p.at(Gt);
            p.bump();
            if may_close_fold && p.at_line_start() {
                p.suspect_missing(Semi);
            }
            operators(p, node, &levels[level + 1..], operand);
        }
        p.finish(mark, node);
    }
}

/// An operand and the suffixes that `suffix` finds after it, as one flat node.
pub fn postfix(p: &mut Parser, operand: Rule, suffix: fn(&mut Parser) -> bool) {
    let mark = p.start();
    operand(p);
    if suffix(p) {
        while suffix(p) {}
        p.finish(mark, PostfixExpr);
    }
}

pub fn missing_expr(p: &mut Parser) {
    p.expected("an expression");
    p.empty_node(MissingExpr);
}

pub fn missing_type(p: &mut Parser) {
    p.expected("a type");
    p.empty_node(MissingType);
}

pub fn missing_pattern(p: &mut Parser) {
    p.expected("a pattern");
    p.empty_node(MissingPat);
}

pub fn parenthesized(p: &mut Parser, node: SyntaxKind, inside: Rule) {
    p.node(node, |p| {
        p.bump();
        inside(p);
        p.close(RParen, "to close the `(`");
    });
}

pub fn type_arguments(p: &mut Parser, may_be_empty: bool) {
    if p.at(LBracket) {
        p.node(TypeArgs, |p| {
            p.list(RBracket, "type arguments", may_be_empty, ty)
        });
    }
}

pub fn type_parameter(p: &mut Parser) {
    p.node(TypeParam, |p| match p.language.has_plain_type_names() {
        true => p.name(Ident, "a type variable"),
        false => p.name(TypeVar, "a type variable such as `'a`"),
    });
}

pub fn type_parameters(p: &mut Parser, may_be_empty: bool) {
    if p.at(LBracket) {
        p.node(TypeParams, |p| {
            p.list(RBracket, "type parameters", may_be_empty, type_parameter)
        });
    }
}

/// `: type`, which must be there. `subject` completes "… needs a type".
pub fn annotation(p: &mut Parser, subject: &str) {
    if p.eat(Colon) {
        ty(p);
    } else if p.at_any(&[Arrow, FatArrow, ColonColon]) && p.nth(1) != LBrace {
        p.mistaken_for(
            Colon,
            format!("the type of {subject} follows a `:`, not `{}`", p.text()),
        );
        ty(p);
    } else {
        missing_annotation(p, subject);
    }
}

pub fn missing_annotation(p: &mut Parser, subject: &str) {
    let language = p.language.name();
    p.missing(
        Code::MissingAnnotation,
        format!("{subject} needs a type, which {language} does not infer: add `:` and the type"),
    );
    p.empty_node(MissingType);
}

pub fn typed_parameter(p: &mut Parser) {
    let name = p.text();
    p.name(Ident, "a parameter's name");
    match p.current() {
        Colon => annotation(p, ""),
        // In `x => x` the arrow is right, and the type is what is missing.
        FatArrow => missing_annotation(p, &format!("the parameter `{name}`")),
        _ => annotation(p, &format!("the parameter `{name}`")),
    }
}

pub fn name_pattern(p: &mut Parser) {
    p.node(NamePat, |p| {
        if !p.eat(Underscore) {
            p.name(Ident, "a variable's name");
        }
    });
}

/// `val name [: type] = expr`, from after the keyword.
pub fn value_binding(p: &mut Parser) {
    name_pattern(p);
    if p.eat(Colon) {
        ty(p);
    }
    p.expect(Eq, "between the name and its value");
    expr(p);
}

/// `first; …; last`, without its brackets.
pub fn sequence(p: &mut Parser, closer: SyntaxKind) {
    expr(p);
    loop {
        if p.at(Semi) && p.nth(1) == closer {
            p.superfluous(
                "a `;` cannot follow the last expression of a sequence: that one gives the value",
            );
            return;
        }
        // This `;` ends the definition, and it is the closing bracket that is missing.
        if p.at(Semi) && p.at_last_token() {
            return;
        }
        if !p.eat(Semi) {
            let starts_next =
                p.at_line_start() && (p.grammar.starts_expr)(p.current()) && p.comes_soon(closer);
            if !starts_next && !p.statement_goes_on() {
                return;
            }
            p.close(Semi, "between the expressions of a sequence");
        }
        expr(p);
    }
}
