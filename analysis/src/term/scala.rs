//! Terms in the syntax of the Scala-like languages.

use super::print::{ATOM, OPEN, POSTFIX, PREFIX, unwrapped};
use super::*;
use treadle_syntax::description::{Brackets, Construct};

/// Any position that a form of level `OPEN` needs parentheses in.
pub(super) const CLOSED: u8 = OPEN + 1;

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
        Kind::Unary(UnaryOp::NewBox) => {
            p.form(ATOM, |p| p.text("Box").terms(Brackets::ROUND, parts))
        }
        Kind::Binary(BinaryOp::SetBox) => p.form(POSTFIX, |p| {
            p.at(POSTFIX, &parts[0])
                .text(".set")
                .terms(Brackets::ROUND, &parts[1..])
        }),
        Kind::Address(name, _) => p.form(ATOM, |p| p.text(name)),
        Kind::Delayed => p.form(ATOM, |p| p.text("⟨⟨").at(OPEN, &parts[0]).text("⟩⟩")),
        Kind::Unary(op) => p.member(POSTFIX, &parts[0], *op),
        Kind::Field(name) => p.form(POSTFIX, |p| p.at(POSTFIX, &parts[0]).text(".").text(name)),
        Kind::Call => p.form(POSTFIX, |p| {
            p.at(POSTFIX, &parts[0]).terms(Brackets::ROUND, &parts[1..])
        }),
        Kind::Instantiate(types) => {
            p.form(POSTFIX, |p| p.at(POSTFIX, &parts[0]).type_arguments(types))
        }
        Kind::TypeApply(ty) => p.form(POSTFIX, |p| {
            p.at(POSTFIX, &parts[0]).text("[").ty(ty).text("]")
        }),
        Kind::Str(units) => p.form(ATOM, |p| match p.style.multiline {
            true => p.text(&treadle_syntax::literal::quote(
                p.language,
                units.iter().copied(),
            )),
            false => p.text(&string_in_line(p.language, units)),
        }),
        Kind::Lambda(params)
            if p.language.has(Construct::TypeAbstractions)
                && let [Param::Type(variable)] = &params[..] =>
        {
            p.form(OPEN, |p| {
                match p.style.with_lambda || p.style.rule_notation.is_some() {
                    true => p.text("∀").ty(variable).text(".").at(OPEN, &parts[0]),
                    false => p
                        .text("forall[")
                        .ty(variable)
                        .text("]")
                        .gap()
                        .at(OPEN, &parts[0]),
                }
            })
        }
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
        Kind::Lambda(params) if p.style.with_lambda || p.style.rule_notation.is_some() => {
            p.form(OPEN, |p| {
                let separator = p.language.phrasing.lambda_separator;
                let Brackets { open, close } = p.language.phrasing.lambda_brackets;
                p.text("λ")
                    .text(open)
                    .each(params, separator, |p, param| match param {
                        Param::Value(var, ty) => p.var(var).annotation(ty.as_ref()),
                        Param::Type(ty) => p.ty(ty),
                    });
                p.text(close).text(".").at(OPEN, &parts[0])
            })
        }
        Kind::Lambda(params) => p.form(OPEN, |p| {
            let has_brackets =
                p.language.writes_types() || p.language.has(Construct::SeveralParameters);
            match &params[..] {
                [Param::Value(var, _)] if !has_brackets => p.var(var),
                _ => parameters(p, params),
            }
            .text(" =>")
            .gap()
            .at(OPEN, &parts[0])
        }),
        Kind::Capture(var) => p.form(OPEN, |p| {
            p.text("vcc ").var(var).text(";").line().at(OPEN, &parts[0])
        }),
        Kind::Throw => p.form(OPEN, |p| p.text("throw ").at(OPEN, &parts[0])),
        Kind::Return => p.form(OPEN, |p| p.text("return ").at(OPEN, &parts[0])),
        Kind::Try => p.form(OPEN, |p| {
            p.text("try").gap().at(CLOSED, &parts[0]);
            p.seam().text("catch").gap().at(OPEN, &parts[1])
        }),
        Kind::Assign => p.form(OPEN, |p| {
            p.at(ATOM, &parts[0]).text(" = ").at(OPEN, &parts[1])
        }),
        Kind::Match(_, patterns) => {
            let level = if p.language.phrasing.match_is_loosest {
                CLOSED
            } else {
                POSTFIX
            };
            p.form(level, |p| {
                p.at(level, &parts[0]).text(" match {");
                p.indented(|p| cases(p, patterns, &parts[1..]))
                    .line()
                    .text("}")
            })
        }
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
    let mut last = unwrapped(term);
    // Where sequences are bare, a `val` at its very end would take in what follows the `;`.
    while p.language.phrasing.sequences_are_bare
        && matches!(last.kind(), Kind::Lambda(_) | Kind::If | Kind::Assign)
    {
        last = last.body();
    }
    let is_let = matches!(last.kind(), Kind::Let(..) | Kind::Capture(_));
    p.indented(|p| p.at(if is_let { CLOSED } else { OPEN }, term))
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

pub(super) fn cases<'a, 'b>(
    p: &'a mut Printer<'b>,
    patterns: &[Rc<Pattern>],
    bodies: &[Term],
) -> &'a mut Printer<'b> {
    let separator = if p.language.has(Construct::Enums) && !p.style.multiline {
        ";"
    } else {
        ""
    };
    p.each(
        patterns.iter().zip(bodies),
        separator,
        |p, (pattern, body)| {
            p.line()
                .text("case ")
                .pattern(pattern)
                .text(" =>")
                .gap()
                .at(OPEN, body)
        },
    )
}

/// As FABRIC's figures 3 and 4 have them, always with parentheses.
pub(super) fn variants<'a, 'b>(
    p: &'a mut Printer<'b>,
    variants: &[Variant],
) -> &'a mut Printer<'b> {
    p.each(variants, ", ", |p, (name, fields)| {
        p.text(name).text("(");
        if p.style.erased && !fields.is_empty() {
            p.text("_")
        } else {
            p.each(fields, ", ", Printer::ty)
        }
        .text(")")
    })
}

/// FABRIC's figure 5 has its own words for what is left of a definition.
fn follows_figure(p: &Printer) -> bool {
    p.style.erased && p.language.evaluates_erased()
}

/// Without the `;` that may end it.
pub(super) fn definition<'a, 'b>(
    p: &'a mut Printer<'b>,
    definition: &Definition,
    value: Option<&Term>,
) -> &'a mut Printer<'b> {
    let figure = follows_figure(p);
    match definition {
        Definition::Val {
            mutable,
            pattern,
            annotation,
        } => {
            let keyword = match (figure, mutable) {
                (true, _) => "let ",
                (false, true) => "var ",
                (false, false) => "val ",
            };
            p.text(keyword)
                .pattern(pattern)
                .annotation(annotation.as_ref())
        }
        Definition::Lazy(var, ty, _) => p
            .text(if figure { "lazy " } else { "lazy val " })
            .var(var)
            .annotation(ty.as_ref()),
        Definition::Fun {
            name,
            params,
            result,
            ..
        } => parameters(p.text("def ").var(name), params).annotation(result.as_ref()),
        Definition::Data {
            variants: declared, ..
        } if figure => variants(p.text("type "), declared),
        Definition::Data {
            name,
            params,
            variants,
            labels,
            ..
        } if p.language.has(Construct::Enums) => {
            p.text("enum ").text(name).type_arguments(params).text(" {");
            p.each(
                variants.iter().enumerate(),
                ";",
                |p, (n, (name, fields))| {
                    let mut labels = labels.get(n).into_iter().flatten();
                    p.text(" case ").text(name).text("(");
                    p.each(fields, ", ", |p, ty| match labels.next() {
                        Some(label) => p.text(label).annotation(Some(ty)),
                        None => p.ty(ty),
                    })
                    .text(")")
                },
            )
            .text(" }")
        }
        Definition::Data {
            name,
            params,
            variants,
            ..
        } => {
            p.text("type ").text(name).type_arguments(params).text(" {");
            p.each(variants, "", |p, (name, fields)| {
                let Brackets { open, close } = Brackets::ROUND.only_if(!fields.is_empty());
                p.text(" case ")
                    .text(name)
                    .text(open)
                    .each(fields, ", ", Printer::ty)
                    .text(close)
            })
            .text(" }")
        }
        Definition::Alias { .. } => p,
    }
    .each(value, "", |p, value| unless_let(p.text(" =").gap(), value))
}

fn let_in<'a, 'b>(
    p: &'a mut Printer<'b>,
    definitions: &[Definition],
    parts: &[Term],
) -> &'a mut Printer<'b> {
    let figure = follows_figure(p);
    p.each(with_values(definitions, parts), "", |p, (one, value)| {
        let end = match one {
            Definition::Val { .. } if figure => " in",
            Definition::Data { .. } if !figure && !p.language.has(Construct::Enums) => "",
            _ => ";",
        };
        definition(p, one, value.first()).text(end).line()
    });
    let is_recursive =
        |definitions: &[Definition]| !matches!(definitions[0], Definition::Val { .. });
    let body = &parts[parts.len() - 1];
    // Two recursive groups in a row would read as one.
    let merges = match unwrapped(body).kind() {
        Kind::Let(next, _) if p.language.semantics.neighbours_recurse => {
            is_recursive(next) && is_recursive(definitions)
        }
        _ => false,
    };
    p.at(if merges { CLOSED } else { OPEN }, body)
}
