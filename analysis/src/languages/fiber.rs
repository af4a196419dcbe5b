use super::{Notation, Rules, Snippet, fabric};
use crate::check;
use crate::hir::{UnaryOp, ValueKind};
use crate::types::Head;

pub static RULES: Rules = Rules {
    infer: check::fiber::infer,
    annotation_rule: None,
    typed: false,
    vals_take_annotations: false,
    pattern_names_may_repeat: false,
    members: &[
        ("isEmpty", UnaryOp::IsEmpty),
        ("nonEmpty", UnaryOp::NonEmpty),
        ("head", UnaryOp::Head),
        ("tail", UnaryOp::Tail),
        ("isInstanceOf[Int]", UnaryOp::Is(ValueKind::Int)),
        ("isInstanceOf[Boolean]", UnaryOp::Is(ValueKind::Boolean)),
        ("isInstanceOf[Tuple]", UnaryOp::Is(ValueKind::Tuple)),
        ("isInstanceOf[List]", UnaryOp::Is(ValueKind::List)),
        ("isInstanceOf[Function]", UnaryOp::Is(ValueKind::Function)),
    ],
    library: None,
    notation: Notation { builtin_types: &[("Int", Head::Int), ("Boolean", Head::Boolean)], ..fabric::NOTATION },
    snippets: &[
        Snippet { label: "def", body: "def ${1:name}(${2:x}) = $0;" },
        Snippet { label: "val", body: "val ${1:name} = $0;" },
        Snippet { label: "if", body: "if (${1:condition}) $2 else $0" },
    ],
    ..fabric::BASE
};
