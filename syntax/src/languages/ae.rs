//! AE: sums and products of numbers. Its siblings each start from it and list what differs.

use crate::courses::COSE212;
use crate::description::{Construct::*, *};

pub const AE: Description = Description {
    name: "AE",
    id: "ae",
    extension: "ae",
    course: &COSE212,
    constructs: Constructs::of(&[Arithmetic]),
    syntax: Syntax::ScalaLike,
    lexicon: Lexicon {
        sign: Some(b'-'),
        ..Lexicon::SCALA_LIKE
    },
    phrasing: Phrasing {
        lambda_is_operand: true,
        ..Phrasing::USUAL
    },
    notation: Notation {
        builtin_types: &[("Number", BuiltinType::Int)],
        parameter_lists: false,
        ..Notation::SCALA_LIKE
    },
    type_system: TypeSystem::Untyped,
    evaluation: Evaluation::WithoutEnvironment,
    semantics: Semantics::USUAL,
    alternatives: &[],
    derived_forms: DerivedForms::NONE,
    library: None,
    rule_names: Renames(&[("Int", "Num")]),
    project: Some(Project::testing(&[
        EVAL,
        TestFunction::new("countNums", Gives::NumberCount),
    ])),
};

pub(super) const EVAL: TestFunction = TestFunction::new("eval", Gives::Value);
pub(super) const EVAL_DS: TestFunction =
    TestFunction::new("evalDS", Gives::Value).under(Alternative::DynamicScope);
pub(super) const PROJECT: Project = Project::testing(&[EVAL]);
