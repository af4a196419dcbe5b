//! TIFAE: TRFAE with no written types. They are inferred, and a `val` is polymorphic.

use super::{rfae::RFAE, tfae, trfae::TRFAE};
use crate::description::*;

pub const TIFAE: Description = Description {
    name: "TIFAE",
    id: "tifae",
    extension: "tifae",
    lexicon: RFAE.lexicon,
    phrasing: Phrasing {
        semicolon_is_optional: true,
        ..TRFAE.phrasing
    },
    notation: Notation {
        quantifier: Quantifier::Scheme,
        ..TRFAE.notation
    },
    type_system: TypeSystem::Inferred,
    project: Some(Project {
        refuses_open_operands: true,
        ..tfae::PROJECT
    }),
    ..TRFAE
};
