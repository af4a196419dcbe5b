//! BFAE: FAE with mutable boxes and sequences.

use super::{fae::FAE, fvae, vae};
use crate::SyntaxKind::*;
use crate::description::{Construct::*, *};

pub const BFAE: Description = Description {
    name: "BFAE",
    id: "bfae",
    extension: "bfae",
    constructs: FAE.constructs.and(&[Boxes, Sequences]),
    lexicon: Lexicon {
        keywords: &[ValKw, BoxKw],
        advice: &[
            (
                &["="],
                "change a box with `b.set(…)`, or name a value with `val`",
            ),
            vae::NAMING,
            fvae::ARROW,
            fvae::FUNCTION,
        ],
        ..FAE.lexicon
    },
    phrasing: Phrasing {
        sequences_are_bare: true,
        ..FAE.phrasing
    },
    evaluation: Evaluation::WithStore,
    alternatives: &[],
    project: Some(Project {
        evaluators: &["eval"],
        messages: &[
            (RunFault::UnboundName, "free identifier"),
            (RunFault::Operand, "invalid operation"),
            (RunFault::Callee, "not a function"),
            (RunFault::Box, "not a box"),
        ],
        ..fvae::PROJECT
    }),
    ..FAE
};
