//! STFAE: functions and records, with subtyping.

use crate::SyntaxKind::*;
use crate::courses::COSE212;
use crate::description::{Construct::*, *};

pub const STFAE: Description = Description {
    name: "STFAE",
    id: "stfae",
    extension: "stfae",
    course: &COSE212,
    constructs: Constructs::of(&[
        Arithmetic,
        Names,
        ValAnnotations,
        Braces,
        Functions,
        Records,
        Exit,
    ]),
    syntax: Syntax::ScalaLike,
    lexicon: Lexicon {
        keywords: &[ValKw, ExitKw, NumberKw, BotKw, TopKw],
        sign: Some(b'-'),
        advice: ADVICE,
        ..Lexicon::SCALA_LIKE
    },
    phrasing: Phrasing {
        lambda_is_operand: true,
        val_is_operand: false,
        semicolon_is_optional: true,
        ..Phrasing::USUAL
    },
    notation: Notation {
        builtin_types: &[
            ("Number", BuiltinType::Int),
            ("Top", BuiltinType::Top),
            ("Bot", BuiltinType::Bot),
        ],
        ..Notation::SCALA_LIKE
    },
    type_system: TypeSystem::Subtyping,
    evaluation: Evaluation::WithEnvironment,
    semantics: Semantics {
        neighbours_recurse: true,
        pattern_names_may_repeat: true,
        ..Semantics::USUAL
    },
    alternatives: &[],
    derived_forms: DerivedForms::NONE,
    library: None,
    rule_names: Renames(&[("Int", "Num")]),
    project: Some(Project {
        landmark: Some("STFAE.scala"),
        ..Project::testing(&[TestFunction::new(
            "eval",
            Gives::ValueThenType(Some("ERROR")),
        )])
    }),
};

const ADVICE: &[Advice] = &[
    (
        &["-"],
        "STFAE has no subtraction; add a negative number, as in `n + -1`, \
                with no space after the `-`",
    ),
    (
        &["/", "%", "==", "!=", "<", "<=", ">", ">=", "&&", "||"],
        "STFAE's only operators are `+` and `*`",
    ),
    (&["->"], "the arrow is `=>`"),
    (&["let", "const", "var"], "name a value with `val`"),
    (
        &["def", "fun", "fn", "function"],
        "name a function with `val f = (x: Number) => …`",
    ),
];
