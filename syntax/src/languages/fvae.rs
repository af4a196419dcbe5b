//! FVAE: VAE with first-class functions.

use super::ae;
use super::vae::{self, VAE};
use crate::description::{Construct::*, *};

pub const FVAE: Description = Description {
    name: "FVAE",
    id: "fvae",
    extension: "fvae",
    constructs: VAE.constructs.and(&[Functions]),
    lexicon: Lexicon {
        advice: &[vae::NAMING, ARROW, FUNCTION],
        ..VAE.lexicon
    },
    alternatives: &[Alternative::DynamicScope],
    project: Some(Project {
        functions: &[ae::EVAL, ae::EVAL_DS],
        ..PROJECT
    }),
    ..VAE
};

pub(super) const PROJECT: Project = Project {
    messages: &[
        (RunFault::UnboundName, "free identifier"),
        (RunFault::Operand, "invalid operation"),
        (RunFault::Callee, "not a function"),
    ],
    ..ae::PROJECT
};

pub(super) const ARROW: Advice = (&["->"], "the arrow is `=>`");
pub(super) const FUNCTION: Advice = (
    &["fun", "fn", "function", "lambda"],
    "a function is its parameter, `=>` and its body",
);
