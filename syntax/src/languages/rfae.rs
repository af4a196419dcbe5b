//! RFAE: FAE with conditionals, more operators and recursive functions.

use super::{face::FACE, fvae};
use crate::SyntaxKind::*;
use crate::description::{Construct::*, *};

pub const RFAE: Description = Description {
    name: "RFAE",
    id: "rfae",
    extension: "rfae",
    constructs: FACE.constructs.and(ADDED),
    lexicon: Lexicon {
        keywords: &[ValKw, TrueKw, FalseKw, IfKw, ElseKw, DefKw],
        sign: None,
        advice: ADVICE,
        ..FACE.lexicon
    },
    phrasing: Phrasing {
        equality_is_looser: true,
        ..FACE.phrasing
    },
    alternatives: &[],
    derived_forms: DerivedForms {
        operators: Some(DerivedOperators::RepeatingOperands),
        val_is_call: true,
        logic_tests_both: false,
    },
    rule_names: Renames(&[
        ("Int", "Num"),
        ("Boolean", "Bool"),
        ("If-True", "If_T"),
        ("If-False", "If_F"),
        ("RecDefs", "Rec"),
    ]),
    project: Some(Project {
        messages: &[
            (RunFault::UnboundName, "free identifier"),
            (RunFault::Operand, "invalid operation"),
            (RunFault::Callee, "not a function"),
            (RunFault::Condition, "not a boolean"),
        ],
        unreserved: &[ValKw],
        refused_in_val: Some(BarBar),
        ..fvae::PROJECT
    }),
    ..FACE
};

const ADDED: &[Construct] = &[Subtraction, Division, Comparisons, Logic, Recursion];

const ADVICE: &[Advice] = &[
    (&["let", "const", "var"], "name a value with `val`"),
    (&["="], "compare with `==`, or name a value with `val`"),
    (&["and", "or", "not"], "write `&&`, `||` or `!`"),
    (&["return"], "a function's result is its body's value"),
    fvae::ARROW,
    fvae::FUNCTION,
];
