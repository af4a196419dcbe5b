//! The courses that teach the languages.

use crate::SyntaxKind::{ExitKw, FalseKw, TrueKw};
use crate::description::*;

pub const CS320: Course = Course {
    name: "CS320",
    school: "KAIST",
    scala: Some(ScalaConventions {
        package: "cs320",
        is_scala_3: false,
        interface: Interface::WholePrograms,
        may_expect_syntax_error: false,
        has_default_message: false,
        number: "IntE",
        boolean: "BooleanE",
        number_type: "IntT",
        boolean_type: "BooleanT",
        constructors: Renames::NONE,
        minus_always_negates: false,
        greedy_keywords: &[],
    }),
    rule_notation: Some(&RuleNotation {
        terms: AbstractSyntax::Mathematical,
        signs: Notation {
            builtin_types: &[
                ("Int", BuiltinType::Int),
                ("Boolean", BuiltinType::Boolean),
                ("Unit", BuiltinType::Unit),
            ],
            arrow: " → ",
            colon: ":",
            ..Notation::SCALA_LIKE
        },
    }),
};

pub const COSE212: Course = Course {
    name: "COSE212",
    school: "Korea University",
    scala: Some(KUPLRG),
    rule_notation: Some(&RuleNotation {
        terms: AbstractSyntax::WithLambdas,
        signs: COSE212_SIGNS,
    }),
};

pub const KUPLRG: ScalaConventions = ScalaConventions {
    package: "kuplrg",
    is_scala_3: true,
    interface: Interface::Judgements,
    may_expect_syntax_error: true,
    has_default_message: true,
    number: "Num",
    boolean: "Bool",
    number_type: "NumT",
    boolean_type: "BoolT",
    constructors: Renames(&[("Case", "MatchCase"), ("Sequence", "Seq")]),
    minus_always_negates: true,
    greedy_keywords: &[ExitKw, TrueKw, FalseKw],
};

pub const COSE212_SIGNS: Notation = Notation {
    builtin_types: &[
        ("num", BuiltinType::Int),
        ("bool", BuiltinType::Boolean),
        ("⊤", BuiltinType::Top),
        ("⊥", BuiltinType::Bot),
    ],
    arrow: " → ",
    colon: ":",
    quantifier: Quantifier::Sign,
    bare_variants: false,
    ..Notation::SCALA_LIKE
};

pub const CMU_15_312: Course = Course {
    name: "15-312",
    school: "Carnegie Mellon",
    scala: None,
    rule_notation: Some(&RuleNotation {
        terms: AbstractSyntax::Operators,
        signs: Notation {
            builtin_types: &[
                ("nat", BuiltinType::Int),
                ("unit", BuiltinType::Unit),
                ("void", BuiltinType::Void),
            ],
            arrow: " → ",
            infix_products: true,
            product: " × ",
            unary_numbers: true,
            unit: "⟨⟩",
            tuple: Brackets {
                open: "⟨",
                close: "⟩",
            },
            ..Notation::ML_LIKE
        },
    }),
};

pub const CMSC_22610: Course = Course {
    name: "CMSC 22610",
    school: "University of Chicago",
    scala: None,
    rule_notation: None,
};
