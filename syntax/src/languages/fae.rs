//! FAE: FVAE in which a `val` only stands for a call.

use super::ae;
use super::fvae::{self, FVAE};
use crate::SyntaxKind::ValKw;
use crate::description::*;

pub const FAE: Description = Description {
    name: "FAE",
    id: "fae",
    extension: "fae",
    derived_forms: DerivedForms {
        val_is_call: true,
        ..DerivedForms::NONE
    },
    project: Some(Project {
        functions: &[ae::EVAL, ae::EVAL_DS],
        unreserved: &[ValKw],
        ..fvae::PROJECT
    }),
    ..FVAE
};
