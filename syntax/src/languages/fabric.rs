//! FABRIC: data types, type parameters, mutation and laziness.

use crate::SyntaxKind::*;
use crate::courses::CS320;
use crate::description::{Construct::*, *};

pub const FABRIC: Description = Description {
    name: "FABRIC",
    id: "fabric",
    extension: "fabric",
    course: &CS320,
    constructs: Constructs::of(&[
        Arithmetic,
        Subtraction,
        Division,
        Booleans,
        LessThan,
        Comparisons,
        Logic,
        Conditionals,
        Names,
        ValAnnotations,
        Braces,
        Functions,
        SeveralParameters,
        Recursion,
        Variables,
        LazyValues,
        Sequences,
        Unit,
        DataTypes,
        Matching,
        TypeParameters,
        Strings,
    ]),
    syntax: Syntax::ScalaLike,
    lexicon: Lexicon {
        keywords: &[
            TrueKw, FalseKw, ValKw, VarKw, LazyKw, DefKw, IfKw, ElseKw, TypeKw, CaseKw, MatchKw,
        ],
        reserved_types: &["Int", "Boolean", "Unit"],
        advice: ADVICE,
        ..Lexicon::SCALA_LIKE
    },
    phrasing: Phrasing::USUAL,
    notation: Notation {
        builtin_types: &[
            ("Int", BuiltinType::Int),
            ("Boolean", BuiltinType::Boolean),
            ("Unit", BuiltinType::Unit),
        ],
        ..Notation::SCALA_LIKE
    },
    type_system: TypeSystem::Generic,
    evaluation: Evaluation::WithStore,
    semantics: Semantics {
        neighbours_recurse: true,
        pattern_names_may_repeat: true,
        patterns_find_variants_by_type: true,
        ..Semantics::USUAL
    },
    alternatives: &[],
    derived_forms: DerivedForms {
        operators: Some(DerivedOperators::NamingOperands),
        val_is_call: false,
        logic_tests_both: false,
    },
    library: Some(Library {
        source: include_str!("library.fabric"),
        is_optional: true,
    }),
    // Erasure turns `val` and `var` into one form.
    rule_names: Renames(&[("Val", "Let"), ("Val_τ", "Let")]),
    project: Some(Project {
        landmark: Some("Typed.scala"),
        encloses_arrows: true,
        ..Project::testing(&[
            TestFunction::new("check", Gives::Type("Type error")).with_several(Several::List),
            TestFunction::new("interp", Gives::UncheckedValue),
            TestFunction::new("lib", Gives::TypeThenValue).with_library(),
            // These three are from the editions of 2020 to 2022.
            TestFunction::new("run", Gives::Value),
            TestFunction::new("runWithStdLib", Gives::Value).with_library(),
            TestFunction::new("typeOf", Gives::Type("!Error!")).with_several(Several::Tuple),
        ])
    }),
};

const ADVICE: &[Advice] = &[
    (&["&&", "and"], "the Boolean \"and\" is `&&`"),
    (&["|", "or"], "the Boolean \"or\" is `||`"),
    (&["<>"], "\"not equal\" is `!=`"),
    (&["->"], "the arrow is `=>`"),
    (
        &["::"],
        "FABRIC has no `::`; build a list with `Cons[T](head, tail)`",
    ),
    (
        &["."],
        "FABRIC has no fields, methods or fractions; take a value apart with `match`",
    ),
    (&["let", "const"], "name a value with `val`"),
    (&["return"], "a function's result is its last expression"),
    (&["fun", "fn", "function"], "define a function with `def`"),
    (
        &["enum", "class", "trait", "data"],
        "define a data type with `type`",
    ),
    (
        &["match"],
        "`match` follows the value, as in `x match { case … }`",
    ),
];
