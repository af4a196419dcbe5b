use super::{Notation, Rules, Snippet, fabric};
use crate::check;
use crate::hir::UnaryOp;
use crate::semantics::term;
use crate::types::Head;

pub static RULES: Rules = Rules {
    infer: check::pcf::infer,
    definition_rule: |_| "let",
    annotation_rule: None,
    vals_take_annotations: false,
    curried: true,
    neighbours_recurse: false,
    pattern_names_may_repeat: false,
    has_derived_forms: false,
    members: &[("l", UnaryOp::Project(0)), ("r", UnaryOp::Project(1))],
    library: None,
    recursion_advice: "a `val` cannot use itself; recursion is written `fix f : nat -> nat is fn (n : nat) …`",
    notation: Notation {
        builtin_types: &[("nat", Head::Int), ("unit", Head::Unit), ("void", Head::Void)],
        arrow: " -> ",
        colon: " : ",
        parameter_lists: false,
        infix_products: true,
        unary_numbers: true,
        unit: "<>",
        tuple: ["<", ">"],
        case_prefix: ["", "| "],
        local_definition: ["let ", " in ", " end"],
        term: term::pcf::term,
        reduction: term::pcf::reduction,
        congruence: term::pcf::congruence,
        ..fabric::NOTATION
    },
    snippets: &[
        Snippet { label: "fn", body: "fn (${1:x} : ${2:nat}) $0" },
        Snippet { label: "fix", body: "fix ${1:f} : ${2:nat -> nat} is $0" },
        Snippet { label: "let", body: "let val ${1:x} = $2 in $0 end" },
        Snippet { label: "ifz", body: "ifz $1 { z => $2 | s ${3:n} => $0 }" },
        Snippet { label: "case", body: "case $1 { inl ${2:a} => $3 | inr ${4:b} => $0 }" },
        Snippet { label: "match", body: "match $1 { ${2:_} => $0 }" },
    ],
    ..fabric::BASE
};
