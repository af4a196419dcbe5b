//! MFAE: FAE in which every name is a mutable variable, with sequences.

use super::ae;
use super::fvae::{self, FVAE};
use crate::SyntaxKind::*;
use crate::description::{Construct::*, *};

pub const MFAE: Description = Description {
    name: "MFAE",
    id: "mfae",
    extension: "mfae",
    constructs: FVAE
        .constructs
        .and(&[Variables, CompoundAssignments, Sequences]),
    lexicon: Lexicon {
        keywords: &[VarKw],
        compound_assignments: true,
        advice: &[
            (&["let", "const", "val"], "name a value with `var`"),
            fvae::ARROW,
            fvae::FUNCTION,
        ],
        ..FVAE.lexicon
    },
    phrasing: Phrasing {
        sequences_are_bare: true,
        ..FVAE.phrasing
    },
    evaluation: Evaluation::WithStore,
    semantics: Semantics {
        every_name_is_variable: true,
        ..FVAE.semantics
    },
    alternatives: &[Alternative::ByReference],
    rule_names: Renames(&[("Int", "Num"), ("Val", "Var")]),
    project: Some(Project {
        evaluators: &["eval"],
        functions: &[
            ae::EVAL,
            TestFunction::new("evalCBR", Gives::Value).under(Alternative::ByReference),
        ],
        refuses_open_operands: true,
        ..fvae::PROJECT
    }),
    ..FVAE
};
