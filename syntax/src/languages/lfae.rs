//! LFAE: FAE in which an argument is evaluated only where its value is needed.

use super::{fae::FAE, fvae};
use crate::description::*;

pub const LFAE: Description = Description {
    name: "LFAE",
    id: "lfae",
    extension: "lfae",
    semantics: Semantics {
        passes_by_name: true,
        ..FAE.semantics
    },
    alternatives: &[],
    rule_names: Renames(&[("Int", "Num"), ("Id-Lazy", "StrictExpr")]),
    project: Some(Project {
        reserved: &["Box"],
        ..fvae::PROJECT
    }),
    ..FAE
};
