//! LangF: System F with data types and strings, written like Standard ML.

use crate::SyntaxKind::*;
use crate::courses::CMSC_22610;
use crate::description::{Construct::*, *};

pub const LANGF: Description = Description {
    name: "LangF",
    id: "langf",
    extension: "lgf",
    course: &CMSC_22610,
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
        Functions,
        Recursion,
        Sequences,
        DataTypes,
        Matching,
        TypeParameters,
        Strings,
    ]),
    syntax: Syntax::MlLike,
    lexicon: Lexicon {
        keywords: &[
            AndKw, AndalsoKw, CaseKw, DatatypeKw, ElseKw, EndKw, FnKw, FunKw, IfKw, InKw, LetKw,
            OfKw, OrelseKw, ThenKw, TypeKw, ValKw,
        ],
        course_refuses_comments: false,
        name_marks: "'",
        capitals_mark_constructors: true,
        sign: Some(b'~'),
        advice: ADVICE,
        ..Lexicon::ML_LIKE
    },
    phrasing: Phrasing::USUAL,
    notation: Notation {
        builtin_types: &[
            ("Integer", BuiltinType::Int),
            ("String", BuiltinType::String),
        ],
        type_arguments_open: " [",
        negative_sign: "~",
        false_word: "False",
        true_word: "True",
        not_equal: "<>",
        and: "andalso",
        or: "orelse",
        unit: "Unit",
        variant: Brackets {
            open: " {",
            close: "}",
        },
        function_keyword: "fun ",
        ..Notation::ML_LIKE
    },
    type_system: TypeSystem::SystemF,
    evaluation: Evaluation::Unspecified,
    semantics: Semantics {
        curried: true,
        types_may_shadow: true,
        patterns_take_type_arguments: true,
        result_may_be_data: true,
        wraps_at_31_bits: true,
        ..Semantics::USUAL
    },
    alternatives: &[],
    derived_forms: DerivedForms::NONE,
    library: Some(Library {
        source: include_str!("library.lgf"),
        is_optional: false,
    }),
    rule_names: Renames(&[("Val_τ", "Val")]),
    project: None,
};

const ADVICE: &[Advice] = &[
    (&["="], "to compare two integers, write `==`"),
    (&["!="], "\"not equal\" is `<>`"),
    (&["&&", "and"], "the Boolean \"and\" is `andalso`"),
    (&["||"], "the Boolean \"or\" is `orelse`"),
    (
        &["!"],
        "LangF has no `!`; write `if b then False else True`",
    ),
    (
        &["::"],
        "LangF has no built-in lists; declare one with `datatype`",
    ),
    (
        &[","],
        "LangF has no tuples, and arguments follow one another: `f a b`",
    ),
    (
        &["fn", "if"],
        "as an operand or an argument it needs parentheses",
    ),
];
