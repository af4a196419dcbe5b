//! The editor's features, each in its own file. They take a checked file and byte offsets, and
//! return plain structs.

mod assists;
mod brackets;
mod completion;
mod declaration;
mod fields;
mod hover;
mod inlay_hints;
mod jumps;
mod names;
mod navigation;
mod occurrence;
mod outline;
mod readable;
mod rename;
mod semantic_tokens;
mod signature_help;
mod snippets;
mod views;

pub use crate::derivation::{Derivation, Form, Notation, Proof};
pub use crate::hir::BinderKind as NameKind;
pub use assists::{Action, ActionKind};
pub use brackets::lay_out_value;
pub use completion::{Completion, CompletionKind, Completions, matches_typed};
pub use hover::Hover;
pub use inlay_hints::{HintKind, InlayHint};
pub use names::{NameOccurrence, NameSet, Names};
pub use navigation::{Place, Reference};
pub use outline::{Fold, OutlineEntry};
pub use readable::Readable;
pub use semantic_tokens::SemanticToken;
pub use signature_help::SignatureHelp;
pub use views::View;

pub(crate) use assists::actions;
pub(crate) use completion::completions;
pub(crate) use declaration::declaration;
pub(crate) use hover::hover;
pub(crate) use inlay_hints::inlay_hints;
pub(crate) use names::names;
pub(crate) use navigation::{definition, is_expression, references, results, type_definitions};
pub(crate) use outline::{folds, outline, selection_ranges};
pub(crate) use rename::{prepare_rename, rename};
pub(crate) use semantic_tokens::semantic_tokens;
pub(crate) use signature_help::signature_help;
pub(crate) use views::view;
