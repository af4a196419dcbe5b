//! FABRIC's switches and notation.

use super::{Brackets, BuiltinType, Dialect, Judgement, Library, LocalDefinitions, Notation};

pub static DIALECT: Dialect = Dialect {
    typed: true,
    vals_take_annotations: true,
    curried: false,
    neighbours_recurse: true,
    types_may_shadow: false,
    pattern_names_may_repeat: true,
    patterns_take_type_arguments: false,
    patterns_find_variants_by_type: true,
    result_may_be_data: false,
    wraps_at_31_bits: false,
    has_derived_forms: true,
    negation_is_not_minus: false,
    library: Some(Library {
        source: include_str!("library.fabric"),
        is_optional: true,
    }),
    notation: Notation {
        builtin_types: &[
            ("Int", BuiltinType::Int),
            ("Boolean", BuiltinType::Boolean),
            ("Unit", BuiltinType::Unit),
        ],
        arrow: " => ",
        colon: ": ",
        type_arguments_open: "[",
        after_quantifier: " ",
        parameter_lists: true,
        infix_products: false,
        negative_sign: "-",
        unary_numbers: false,
        false_word: "false",
        true_word: "true",
        not_equal: "!=",
        and: "&&",
        or: "||",
        unit: "()",
        tuple: Brackets::ROUND,
        variant: Brackets::ROUND,
        first_case_prefix: "case ",
        later_case_prefix: "case ",
        function_keyword: "def ",
        local_definitions: LocalDefinitions::EndedBySemicolons,
        judgement: Judgement {
            environment: "Γ",
            sign: ":",
        },
    },
};
