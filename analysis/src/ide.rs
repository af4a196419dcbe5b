//! The editor's features, one a file: a checked file and byte offsets in, plain structs out.

mod assists;
mod completion;
mod declaration;
mod fields;
mod hover;
mod inlay_hints;
mod memo;
mod navigation;
mod occurrence;
mod outline;
mod rename;
mod semantic_tokens;
mod signature_help;
mod snippets;
mod tree_layout;
mod views;

pub use crate::hir::BinderKind as NameKind;
pub use crate::semantics::{Derivation, Proof};
pub use assists::{Action, ActionKind};
pub use completion::{Completion, CompletionKind, Completions, matches_typed};
pub use hover::Hover;
pub use inlay_hints::{HintKind, InlayHint};
pub use navigation::{Place, Reference};
pub use outline::{Fold, OutlineEntry};
pub use semantic_tokens::SemanticToken;
pub use signature_help::SignatureHelp;
pub use views::View;

pub(crate) use assists::actions;
pub(crate) use completion::completions;
pub(crate) use declaration::declaration;
pub(crate) use hover::hover;
pub(crate) use inlay_hints::inlay_hints;
pub(crate) use navigation::{definition, is_expression, references, results, type_definitions};
pub(crate) use outline::{folds, outline, selection_ranges};
pub(crate) use rename::{prepare_rename, rename};
pub(crate) use semantic_tokens::semantic_tokens;
pub(crate) use signature_help::signature_help;
pub(crate) use views::view;
