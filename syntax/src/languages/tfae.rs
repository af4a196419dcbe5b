//! TFAE: FVAE with simple types.

use super::fvae::FVAE;
use crate::SyntaxKind::*;
use crate::description::*;

pub const TFAE: Description = Description {
    name: "TFAE",
    id: "tfae",
    extension: "tfae",
    lexicon: Lexicon {
        keywords: &[ValKw, NumberKw],
        ..FVAE.lexicon
    },
    type_system: TypeSystem::Simple,
    alternatives: &[],
    project: Some(PROJECT),
    ..FVAE
};

pub(super) const PROJECT: Project =
    Project::testing(&[TestFunction::new("eval", Gives::ValueThenType(None))]);
