//! Terms in the syntax of FABRIC, FIBER and STFAE.

use super::print::{ATOM, OPEN, POSTFIX, PREFIX, unwrapped};
use super::*;
use crate::dialects::Brackets;
use treadle_syntax::Language;

/// Any position that a form of level `OPEN` needs parentheses in.
const CLOSED: u8 = OPEN + 1;

pub fn term(p: &mut Printer, term: &Term) {
    let parts = term.parts();
    p.enter(term);
    match term.kind() {
        Kind::Construct(constructor) => p.form(ATOM, |p| {
            p.text(&constructor.name).type_arguments(&constructor.types)
        }),
        Kind::Unary(op @ (UnaryOp::Negate | UnaryOp::Not)) => p.form(PREFIX, |p| {
            p.text(if *op == UnaryOp::Not { "!" } else { "-" })
                .at(PREFIX, &parts[0])
        }),
        Kind::Unary(UnaryOp::Project(position)) => p.form(POSTFIX, |p| {
            p.at(POSTFIX, &parts[0])
                .text(&format!("._{}", position + 1))
        }),
        Kind::Unary(op) => p.member(POSTFIX, &parts[0], *op),
        Kind::Field(name) => p.form(POSTFIX, |p| p.at(POSTFIX, &parts[0]).text(".").text(name)),
        Kind::Call => p.form(POSTFIX, |p| {
            p.at(POSTFIX, &parts[0]).terms(Brackets::ROUND, &parts[1..])
        }),
        Kind::If => p.form(OPEN, |p| {
            p.text("if (")
                .at(OPEN, &parts[0])
                .text(")")
                .gap()
                .at(CLOSED, &parts[1]);
            p.each(parts.get(2), "", |p, otherwise| {
                p.seam().text("else");
                match otherwise.kind() {
                    Kind::If => p.text(" "),
                    _ => p.gap(),
                }
                .at(OPEN, otherwise)
            })
        }),
        Kind::Sequence => p.form(ATOM, |p| {
            p.text("{")
                .indented(|p| p.each(parts, ";", |p, part| unless_let(p.line(), part)))
                .line()
                .text("}")
        }),
        Kind::Let(definitions, _) => p.form(OPEN, |p| let_in(p, definitions, parts)),
        Kind::Lambda(params) => p.form(OPEN, |p| {
            parameters(p, params).text(" =>").gap().at(OPEN, &parts[0])
        }),
        Kind::Assign => p.form(OPEN, |p| {
            p.at(ATOM, &parts[0]).text(" = ").at(OPEN, &parts[1])
        }),
        Kind::Match(_, patterns) => p.form(POSTFIX, |p| {
            let cases = patterns.iter().zip(&parts[1..]);
            p.at(POSTFIX, &parts[0]).text(" match {");
            p.indented(|p| {
                p.each(cases, "", |p, (pattern, body)| {
                    p.line()
                        .text("case ")
                        .pattern(pattern)
                        .text(" =>")
                        .gap()
                        .at(OPEN, body)
                })
            })
            .line()
            .text("}")
        }),
        Kind::Fold(units) => p.form(OPEN, |p| {
            p.text(&treadle_syntax::literal::quote(
                p.language,
                units.iter().copied(),
            ));
            p.text("<")
                .at(OPEN, &parts[0])
                .text(", ")
                .at(PREFIX, &parts[1])
                .text(">")
        }),
        Kind::Record(names) => p.form(ATOM, |p| {
            p.text("{")
                .each(
                    names.iter().zip(parts).enumerate(),
                    ",",
                    |p, (n, (name, value))| {
                        if n > 0 {
                            p.gap();
                        }
                        p.text(name).text("=").at(OPEN, value)
                    },
                )
                .text("}")
        }),
        _ => p.common(term),
    }
}

fn unless_let<'a, 'b>(p: &'a mut Printer<'b>, term: &Term) -> &'a mut Printer<'b> {
    p.indented(|p| {
        p.at(
            if matches!(unwrapped(term).kind(), Kind::Let(..)) {
                CLOSED
            } else {
                OPEN
            },
            term,
        )
    })
}

fn parameters<'a, 'b>(p: &'a mut Printer<'b>, params: &[Param]) -> &'a mut Printer<'b> {
    let types: Vec<Ty> = params
        .iter()
        .filter_map(|param| {
            if let Param::Type(ty) = param {
                Some(ty.clone())
            } else {
                None
            }
        })
        .collect();
    let values = params.iter().filter_map(|param| {
        if let Param::Value(var, ty) = param {
            Some((var, ty))
        } else {
            None
        }
    });
    p.type_arguments(&types)
        .text("(")
        .each(values, ", ", |p, (var, ty)| {
            p.var(var).annotation(ty.as_ref())
        })
        .text(")")
}

fn let_in<'a, 'b>(
    p: &'a mut Printer<'b>,
    definitions: &[Definition],
    parts: &[Term],
) -> &'a mut Printer<'b> {
    // FABRIC's figure 5 has its own words for what is left of a definition.
    let figure = p.style.erased && p.language == Language::Fabric;
    let mut values = parts.iter();
    p.each(definitions, "", |p, definition| {
        match definition {
            Definition::Val {
                mutable,
                pattern,
                annotation,
            } => p
                .text(if figure {
                    "let "
                } else if *mutable {
                    "var "
                } else {
                    "val "
                })
                .pattern(pattern)
                .annotation(annotation.as_ref()),
            Definition::Lazy(var, ty) => p
                .text(if figure { "lazy " } else { "lazy val " })
                .var(var)
                .annotation(ty.as_ref()),
            Definition::Fun {
                name,
                params,
                result,
            } => parameters(p.text("def ").var(name), params).annotation(result.as_ref()),
            Definition::Data { variants, .. } if figure => {
                let variant = |(name, fields): &(Name, Vec<Ty>)| {
                    format!("{name}({})", if fields.is_empty() { "" } else { "_" })
                };
                return p
                    .text("type ")
                    .each(variants, ", ", |p, declared| p.text(&variant(declared)))
                    .text(";")
                    .line();
            }
            Definition::Data {
                name,
                params,
                variants,
            } => {
                p.text("type ")
                    .text(name)
                    .type_arguments(params)
                    .text(" {")
                    .each(variants, "", |p, (name, fields)| {
                        let Brackets { open, close } = Brackets::ROUND.only_if(!fields.is_empty());
                        p.text(" case ")
                            .text(name)
                            .text(open)
                            .each(fields, ", ", Printer::ty)
                            .text(close)
                    });
                return p.text(" }").line();
            }
            Definition::Alias { .. } => return p,
        };
        let end = if figure && matches!(definition, Definition::Val { .. }) {
            " in"
        } else {
            ";"
        };
        p.text(" =")
            .gap()
            .each(values.next(), "", unless_let)
            .text(end)
            .line()
    });
    let is_recursive =
        |definitions: &[Definition]| !matches!(definitions[0], Definition::Val { .. });
    let body = &parts[parts.len() - 1];
    // Two recursive groups in a row would read as one.
    let merges = match unwrapped(body).kind() {
        Kind::Let(next, _) => is_recursive(next) && is_recursive(definitions),
        _ => false,
    };
    p.at(if merges { CLOSED } else { OPEN }, body)
}
