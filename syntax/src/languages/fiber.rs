//! FIBER: tuples, lists and recursive functions, with no static types.

use crate::SyntaxKind::*;
use crate::courses::CS320;
use crate::description::{Construct::*, *};

pub const FIBER: Description = Description {
    name: "FIBER",
    id: "fiber",
    extension: "fiber",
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
        Braces,
        Functions,
        SeveralParameters,
        Recursion,
        Tuples,
        Lists,
        KindTests,
    ]),
    syntax: Syntax::ScalaLike,
    lexicon: Lexicon {
        keywords: &[TrueKw, FalseKw, ValKw, DefKw, NilKw, IfKw, ElseKw],
        advice: ADVICE,
        ..Lexicon::SCALA_LIKE
    },
    phrasing: Phrasing {
        lambda_separator: " ",
        ..Phrasing::USUAL
    },
    notation: Notation {
        builtin_types: &[("Int", BuiltinType::Int), ("Boolean", BuiltinType::Boolean)],
        ..Notation::SCALA_LIKE
    },
    type_system: TypeSystem::Untyped,
    evaluation: Evaluation::WithEnvironment,
    semantics: Semantics {
        neighbours_recurse: true,
        ..Semantics::USUAL
    },
    alternatives: &[],
    derived_forms: DerivedForms {
        operators: Some(DerivedOperators::NamingOperands),
        val_is_call: false,
        logic_tests_both: false,
    },
    library: None,
    rule_names: Renames(&[("RecDefs", "RecFuns")]),
    project: Some(Project::testing(&[TestFunction::new("run", Gives::Value)])),
};

const ADVICE: &[Advice] = &[
    (&["&&", "and"], "the Boolean \"and\" is `&&`"),
    (&["|", "or"], "the Boolean \"or\" is `||`"),
    (&["<>"], "\"not equal\" is `!=`"),
    (&["->"], "the arrow is `=>`"),
    (
        &["="],
        "there is no assignment; compare with `==`, or name a new value with `val`",
    ),
    (&["["], "a list is written `1 :: 2 :: Nil`"),
    (
        &["match"],
        "take a list apart with `if`, `.isEmpty`, `.head` and `.tail`",
    ),
    (&["let", "const", "var", "lazy"], "name a value with `val`"),
    (&["return"], "a function's result is its last expression"),
    (&["fun", "fn", "function"], "define a function with `def`"),
];
