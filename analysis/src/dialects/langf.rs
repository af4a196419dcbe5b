//! LangF's switches and notation.

use super::{Brackets, BuiltinType, Dialect, Judgement, Library, LocalDefinitions, Notation};

pub static DIALECT: Dialect = Dialect {
    typed: true,
    vals_take_annotations: true,
    curried: true,
    neighbours_recurse: false,
    types_may_shadow: true,
    pattern_names_may_repeat: false,
    patterns_take_type_arguments: true,
    patterns_find_variants_by_type: false,
    result_may_be_data: true,
    wraps_at_31_bits: true,
    has_derived_forms: false,
    negation_is_not_minus: true,
    library: Some(Library {
        source: include_str!("library.lgf"),
        is_optional: false,
    }),
    notation: Notation {
        builtin_types: &[
            ("Integer", BuiltinType::Int),
            ("String", BuiltinType::String),
        ],
        arrow: " -> ",
        colon: " : ",
        type_arguments_open: " [",
        after_quantifier: " -> ",
        parameter_lists: false,
        infix_products: false,
        negative_sign: "~",
        unary_numbers: false,
        false_word: "False",
        true_word: "True",
        not_equal: "<>",
        and: "andalso",
        or: "orelse",
        unit: "Unit",
        tuple: Brackets::ROUND,
        variant: Brackets {
            open: " {",
            close: "}",
        },
        first_case_prefix: "",
        later_case_prefix: "| ",
        function_keyword: "fun ",
        local_definitions: LocalDefinitions::LetInEnd,
        judgement: Judgement {
            environment: "E",
            sign: "⇒",
        },
    },
};
