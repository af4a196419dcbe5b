use super::{Notation, Rules, Snippet};
use crate::check;
use crate::hir::Def;
use crate::semantics::term;
use crate::types::Head;

pub static RULES: Rules = BASE;

/// The other languages state only how they differ from this.
pub(super) const BASE: Rules = Rules {
    infer: check::fabric::infer,
    conforms: check::equal,
    definition_rule: |def| match def {
        Def::Val { .. } => "Val",
        Def::Lazy { .. } => "Lazy",
        Def::Fun { .. } => "Def",
        Def::Data { .. } | Def::Alias { .. } => "Type",
    },
    declarations_rules: None,
    annotation_rule: Some("WellFormed"),
    typed: true,
    vals_take_annotations: true,
    curried: false,
    neighbours_recurse: true,
    types_may_shadow: false,
    pattern_names_may_repeat: true,
    result_may_be_data: false,
    wraps_at_31_bits: false,
    has_derived_forms: true,
    members: &[],
    library: Some(include_str!("library.fabric")),
    library_is_optional: true,
    recursion_advice: "a `val` cannot use itself; define a recursive function with `def`",
    notation: NOTATION,
    snippets: &[
        Snippet { label: "def", body: "def ${1:name}(${2:x}: ${3:Int}): ${4:Int} = $0;" },
        Snippet { label: "val", body: "val ${1:name} = $0;" },
        Snippet { label: "var", body: "var ${1:name} = $0;" },
        Snippet { label: "lazy", body: "lazy val ${1:name}: ${2:Int} = $0;" },
        Snippet { label: "type", body: "type ${1:Name} {\n\tcase ${2:Variant}\n}" },
        Snippet { label: "if", body: "if (${1:condition}) $2 else $0" },
        Snippet { label: "match", body: "match {\n\tcase $0\n}" },
    ],
};

pub(super) const NOTATION: Notation = Notation {
    builtin_types: &[("Int", Head::Int), ("Boolean", Head::Boolean), ("Unit", Head::Unit)],
    arrow: " => ",
    colon: ": ",
    type_arguments: "[",
    parameter_lists: true,
    infix_products: false,
    minus: "-",
    unary_numbers: false,
    booleans: ["false", "true"],
    unit: "()",
    tuple: ["(", ")"],
    variant: ["(", ")"],
    case_prefix: ["case ", "case "],
    function_keyword: "def ",
    local_definition: ["{ ", "; ", " }"],
    judgement: ["Γ", ":"],
    term: term::scala::term,
    reduction: term::Reduction::name,
    congruence: |_, _| None,
};
