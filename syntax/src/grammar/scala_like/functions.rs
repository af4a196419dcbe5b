//! Parameters, anonymous functions and arguments.

use super::foreign;
use crate::SyntaxKind::{self, *};
use crate::description::{Construct, TypeSystem};
use crate::grammar::common::*;
use crate::parser::{Parser, Rule};
use crate::{Code, Diagnostic, Edit};

fn parameter(p: &mut Parser) {
    if p.language.writes_types() {
        typed_parameter(p);
    } else {
        p.name(Ident, "a parameter's name");
        foreign::annotation(p);
    }
}

fn parameter_of_lambda(p: &mut Parser) {
    parameter(p);
    refuse_second(p, Comma, ["a => b => …", "(a: T) => (b: U) => …"]);
}

const CURRIED_DEFINITION: [&str; 2] = ["def f(a) = b => …", "def f(a: T): U => V = (b: U) => …"];

fn parameter_of_definition(p: &mut Parser) {
    parameter(p);
    refuse_second(p, Comma, CURRIED_DEFINITION);
}

/// Reports a `sign` that starts a second parameter, with an example without types and one with them.
fn refuse_second(p: &mut Parser, sign: SyntaxKind, [untyped, typed]: [&str; 2]) {
    if p.at(sign) && p.has(Construct::FirstOrderFunctions) {
        p.unexpected("a function takes one parameter");
    } else if p.at(sign) && !p.has(Construct::SeveralParameters) {
        let curried = if p.language.writes_types() {
            typed
        } else {
            untyped
        };
        let record = if_records(p, ", or take a record");
        p.unexpected(format!(
            "a function takes one parameter: write `{curried}`{record}"
        ));
    }
}

fn if_records(p: &Parser, text: &'static str) -> &'static str {
    if p.has(Construct::Records) { text } else { "" }
}

/// Whether `()` is here, in a language that has no use for it.
pub fn at_empty_parentheses(p: &mut Parser) -> bool {
    p.at(LParen)
        && p.language.has_calls()
        && !p.has(Construct::SeveralParameters)
        && p.nth(1) == RParen
}

pub fn parameters_of_definition(p: &mut Parser) {
    parameters(p, parameter_of_definition);
    refuse_second(p, LParen, CURRIED_DEFINITION);
    if p.at(LParen) && p.has(Construct::Enums) {
        p.unexpected("a function has one list of parameters: join the two, or return a function");
    }
}

fn parameters(p: &mut Parser, parameter: Rule) {
    if at_empty_parentheses(p) {
        let record = if_records(p, ", and the empty record is `{}`");
        p.unexpected(format!(
            "{} has no `()`: a function takes exactly one parameter{record}",
            p.language.name()
        ));
    }
    p.node(ParamList, |p| match p.current() {
        LParen => p.list(RParen, "parameters", true, |p| p.node(Param, parameter)),
        Ident if p.nth(1) == FatArrow => p.node(Param, parameter),
        _ if p.has(Construct::SeveralParameters) => p.missing(
            Code::MissingToken,
            "expected `(` here: \
             a function lists its parameters in parentheses, even if it has none",
        ),
        _ => p.missing(
            Code::MissingToken,
            "expected `(` here: a function's parameter stands in parentheses",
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

pub fn lambda(p: &mut Parser) {
    if !p.has(Construct::Functions) {
        foreign::construct(p, Construct::Functions);
    } else if !p.has(Construct::SeveralParameters) {
        match p.language.type_system {
            TypeSystem::Untyped => refuse_parentheses(p),
            // The handout has `(x) =>`, and the course's parser `x =>`.
            TypeSystem::Inferred => {}
            _ => refuse_bare_parameter(p),
        }
    }
    p.node(LambdaExpr, |p| {
        parameters(p, parameter_of_lambda);
        if p.at(Colon) {
            p.unexpected(
                "an anonymous function declares no result type: `=>` follows its parameters",
            );
            p.node(Error, |p| (0..2).for_each(|_| p.bump()));
        }
        p.expect(FatArrow, "between the parameters and the function's body");
        single_expr(p);
    });
}

/// Reports `x =>` where a parameter needs a type, and so parentheses too.
fn refuse_bare_parameter(p: &mut Parser) {
    if p.at(Ident) {
        let name = p.text();
        let message = format!(
            "the parameter `{name}` needs a type, which {} does not infer: write `({name}: T) => …`",
            p.language.name()
        );
        p.report(Diagnostic::error(
            Code::MissingAnnotation,
            p.range(),
            message,
        ));
    }
}

/// Reports `(x) =>` where only `x =>` is a function.
fn refuse_parentheses(p: &mut Parser) {
    if p.at(LParen) && p.nth(1) == Ident && p.nth(2) == RParen {
        let name = p.nth_text(1);
        let whole = p.range().cover(p.look(2).token.range());
        let message = format!(
            "{} writes this parameter with no parentheses: `{name} => …`",
            p.language.name()
        );
        let error = Diagnostic::error(Code::UnexpectedToken, whole, message);
        p.report(error.with_fix("Remove the parentheses", vec![Edit::replace(whole, name)]));
    }
}

pub fn misplaced_lambda(p: &mut Parser) {
    let start = p.range().start();
    let reported = !p.quiet;
    p.unexpected("a function cannot be an operand as it stands: put it in parentheses");
    lambda(p);
    let edits = vec![Edit::insert(start, "("), Edit::insert(p.gap().start(), ")")];
    if let Some(error) = p
        .errors
        .pop_if(|error| reported && error.range.start() == start)
    {
        p.errors.push(error.with_fix("Add parentheses", edits));
    }
}

pub fn arguments(p: &mut Parser) {
    if p.has(Construct::SeveralParameters) {
        return p.node(ArgList, |p| p.list(RParen, "arguments", true, expr));
    }
    if !p.language.has_calls() {
        foreign::construct(p, Construct::Functions);
    } else if p.has(Construct::FirstOrderFunctions) && p.previous != Ident {
        p.unexpected("only a function's name can be called: no expression gives a function");
    }
    p.node(ArgList, |p| {
        p.bump();
        expr(p);
        if p.at(Comma) && p.has(Construct::FirstOrderFunctions) {
            p.unexpected("a function takes one argument");
        } else if p.at(Comma) {
            let record = if_records(p, ", or pass a record");
            p.unexpected(format!(
                "a function takes one argument: write `f(a)(b)`{record}"
            ));
        }
        p.close(RParen, "to close the argument");
    });
}
