//! PCF: natural numbers, sums, products and general recursion.

use crate::SyntaxKind::*;
use crate::courses::CMU_15_312;
use crate::description::{Construct::*, *};

pub const PCF: Description = Description {
    name: "PCF",
    id: "pcf",
    extension: "pcf",
    course: &CMU_15_312,
    constructs: Constructs::of(&[Names, Functions, Recursion, Unit, Tuples, Matching]),
    syntax: Syntax::Pfpl,
    lexicon: Lexicon {
        keywords: &[
            ZeroKw, SuccKw, FnKw, FixKw, IsKw, LetKw, ValKw, InKw, EndKw, IfzKw, CaseKw, MatchKw,
            InlKw, InrKw, AbortKw, NatKw, UnitKw, VoidKw, EvalKw, StepKw,
        ],
        name_marks: "@",
        angle_pairs: true,
        backslash_is_fn: true,
        advice: ADVICE,
        ..Lexicon::ML_LIKE
    },
    phrasing: Phrasing::USUAL,
    notation: Notation {
        builtin_types: &[
            ("nat", BuiltinType::Int),
            ("unit", BuiltinType::Unit),
            ("void", BuiltinType::Void),
        ],
        infix_products: true,
        unary_numbers: true,
        unit: "<>",
        tuple: Brackets {
            open: "<",
            close: ">",
        },
        ..Notation::ML_LIKE
    },
    type_system: TypeSystem::Algebraic,
    evaluation: Evaluation::SmallStep,
    semantics: Semantics {
        curried: true,
        ..Semantics::USUAL
    },
    alternatives: &[],
    derived_forms: DerivedForms::NONE,
    library: None,
    rule_names: Renames::NONE,
    project: None,
};

const ADVICE: &[Advice] = &[
    (
        &["+", "-", "*", "/"],
        "PCF has no arithmetic; define it with `fix`, `ifz` and `s`",
    ),
    (
        &[","],
        "a pair is written `<a, b>`, and arguments follow one another: `f a b`",
    ),
    (&["fn", "fix"], "as an argument it needs parentheses"),
];
