use super::{Notation, Rules, Snippet, fabric};
use crate::check;
use crate::hir::Def;
use crate::semantics::term;
use crate::types::Head;

pub static RULES: Rules = Rules {
    infer: check::langf::infer,
    definition_rule: |def| match def {
        Def::Val { .. } | Def::Lazy { .. } => "D_VAL",
        Def::Fun { .. } => "D_FUN",
        Def::Data { .. } => "D_DATATYPE",
        Def::Alias { .. } => "D_TYPE",
    },
    declarations_rules: Some(["E_LET", "PROG"]),
    annotation_rule: Some("TYPE"),
    curried: true,
    neighbours_recurse: false,
    types_may_shadow: true,
    pattern_names_may_repeat: false,
    result_may_be_data: true,
    wraps_at_31_bits: true,
    has_derived_forms: false,
    library: Some(include_str!("library.lgf")),
    library_is_optional: false,
    recursion_advice: "a `val` cannot use itself; define a recursive function with `fun`",
    notation: Notation {
        builtin_types: &[("Integer", Head::Int), ("String", Head::String)],
        arrow: " -> ",
        colon: " : ",
        type_arguments: " [",
        parameter_lists: false,
        minus: "~",
        booleans: ["False", "True"],
        unit: "Unit",
        variant: [" {", "}"],
        case_prefix: ["", "| "],
        function_keyword: "fun ",
        local_definition: ["let ", " in ", " end"],
        judgement: ["E", "⇒"],
        term: term::langf::term,
        ..fabric::NOTATION
    },
    snippets: &[
        Snippet { label: "fun", body: "fun ${1:name} (${2:x} : ${3:Integer}) : ${4:Integer} = $0" },
        Snippet { label: "val", body: "val ${1:name} = $0" },
        Snippet { label: "datatype", body: "datatype ${1:Name} = ${2:A} | $0" },
        Snippet { label: "fn", body: "fn (${1:x} : ${2:Integer}) => $0" },
        Snippet { label: "if", body: "if $1 then $2 else $0" },
        Snippet { label: "let", body: "let val ${1:x} = $2 in $0 end" },
        Snippet { label: "case", body: "case $1 of ${2:_} => $0 end" },
    ],
    ..fabric::BASE
};
