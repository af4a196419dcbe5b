//! F1VAE: VAE with first-order functions, whose names are apart from those of values.

use super::ae;
use super::vae::{self, VAE};
use crate::SyntaxKind::*;
use crate::description::{Construct::*, *};

pub const F1VAE: Description = Description {
    name: "F1VAE",
    id: "f1vae",
    extension: "f1vae",
    constructs: VAE.constructs.and(&[FirstOrderFunctions]),
    lexicon: Lexicon {
        keywords: &[ValKw, DefKw],
        advice: &[
            vae::NAMING,
            (&["fun", "fn", "function"], "define a function with `def`"),
        ],
        ..VAE.lexicon
    },
    semantics: Semantics {
        neighbours_recurse: true,
        ..VAE.semantics
    },
    alternatives: &[Alternative::DynamicScope],
    // No rule makes the function environment: the handout does that in words.
    rule_names: Renames(&[("Int", "Num"), ("RecDefs", "Program")]),
    project: Some(Project {
        evaluators: &["eval"],
        functions: &[
            TestFunction {
                may_check_early: true,
                ..ae::EVAL
            },
            TestFunction {
                may_check_early: true,
                ..ae::EVAL_DS
            },
        ],
        messages: &[
            (RunFault::UnboundName, "free identifier"),
            (RunFault::UnknownFunction, "unknown function"),
            (RunFault::DuplicateFunction, "duplicate function"),
        ],
        ..ae::PROJECT
    }),
    ..VAE
};
