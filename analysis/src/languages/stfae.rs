use super::{Notation, Rules, Snippet, fabric};
use crate::check;
use crate::hir::Def;
use crate::types::Head;

pub static RULES: Rules = Rules {
    infer: check::stfae::infer,
    conforms: check::stfae::subtype,
    definition_rule: |def| if matches!(def, Def::Val { annotation: None, .. }) { "τ-Val" } else { "τ-Val_τ" },
    annotation_rule: None,
    has_derived_forms: false,
    library: None,
    recursion_advice: "a `val` cannot use itself, and STFAE has no recursion",
    notation: Notation {
        builtin_types: &[("Number", Head::Int), ("Top", Head::Top), ("Bot", Head::Bot)],
        ..fabric::NOTATION
    },
    snippets: &[
        Snippet { label: "val", body: "val ${1:name} = $0;" },
        Snippet { label: "lambda", body: "(${1:x}: ${2:Number}) => $0" },
    ],
    ..fabric::BASE
};
