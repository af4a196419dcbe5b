//! PCF's switches and notation.

use super::{Brackets, BuiltinType, Dialect, Judgement, LocalDefinitions, Notation};

pub static DIALECT: Dialect = Dialect {
    typed: true,
    vals_take_annotations: false,
    curried: true,
    neighbours_recurse: false,
    types_may_shadow: false,
    pattern_names_may_repeat: false,
    patterns_take_type_arguments: false,
    patterns_find_variants_by_type: false,
    result_may_be_data: false,
    wraps_at_31_bits: false,
    has_derived_forms: false,
    negation_is_not_minus: false,
    library: None,
    notation: Notation {
        builtin_types: &[
            ("nat", BuiltinType::Int),
            ("unit", BuiltinType::Unit),
            ("void", BuiltinType::Void),
        ],
        arrow: " -> ",
        colon: " : ",
        type_arguments_open: "[",
        after_quantifier: " -> ",
        parameter_lists: false,
        infix_products: true,
        negative_sign: "-",
        unary_numbers: true,
        false_word: "false",
        true_word: "true",
        not_equal: "!=",
        and: "&&",
        or: "||",
        unit: "<>",
        tuple: Brackets {
            open: "<",
            close: ">",
        },
        variant: Brackets::ROUND,
        first_case_prefix: "",
        later_case_prefix: "| ",
        function_keyword: "def ",
        local_definitions: LocalDefinitions::LetInEnd,
        judgement: Judgement {
            environment: "Γ",
            sign: ":",
        },
    },
};
