//! VAE: AE with names.

use super::ae::{self, AE};
use crate::SyntaxKind::*;
use crate::description::{Construct::*, *};

pub const VAE: Description = Description {
    name: "VAE",
    id: "vae",
    extension: "vae",
    constructs: AE.constructs.and(&[Names, Braces]),
    lexicon: Lexicon {
        keywords: &[ValKw],
        advice: &[NAMING],
        ..AE.lexicon
    },
    evaluation: Evaluation::WithEnvironment,
    project: Some(Project {
        functions: &[
            ae::EVAL,
            TestFunction::new("freeIds", Gives::Names(NameSet::Free)),
            TestFunction::new("bindingIds", Gives::Names(NameSet::Binding)),
            TestFunction::new("boundIds", Gives::Names(NameSet::Bound)),
            TestFunction::new("shadowedIds", Gives::Names(NameSet::Shadowed)),
        ],
        messages: &[(RunFault::UnboundName, "free identifier")],
        ..ae::PROJECT
    }),
    ..AE
};

pub(super) const NAMING: Advice = (&["let", "const", "var", "="], "name a value with `val`");
