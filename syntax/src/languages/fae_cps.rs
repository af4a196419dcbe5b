//! FAE-cps: FAE, evaluated by a machine with a continuation and a stack.

use super::{fae::FAE, fvae};
use crate::SyntaxKind::*;
use crate::description::*;

pub const FAE_CPS: Description = Description {
    name: "FAE-cps",
    id: "fae-cps",
    extension: "fae-cps",
    evaluation: Evaluation::Machine,
    alternatives: &[],
    rule_names: Renames(&[("Int", "Num"), ("App_2,λ", "App_2")]),
    project: Some(Project {
        functions: &[
            TestFunction::new("evalK", Gives::Value),
            TestFunction {
                may_check_early: true,
                ..TestFunction::new("evalCPS", Gives::Value)
            },
        ],
        evaluators: &["evalK", "evalCPS"],
        unreserved: &[ValKw],
        refused_in_val: Some(Plus),
        ..fvae::PROJECT
    }),
    ..FAE
};
