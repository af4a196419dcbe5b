//! The editor's features: byte offsets in, plain structs out. Nothing here asks which language it serves.

mod assists;
mod completion;
mod hover;
mod inlay_hints;
mod navigation;
mod outline;
mod rename;
mod semantic_tokens;
mod signature_help;
mod snippets;
mod views;

use crate::file::CheckedFile;
use crate::file::ItemView;
pub use crate::hir::BinderKind as NameKind;
use crate::hir::{Anchor, Pat, SymbolId};
pub use crate::semantics::Derivation;
pub use assists::{Action, ActionKind};
pub use completion::{Completion, CompletionKind, Completions, matches_typed};
pub use hover::Hover;
pub use inlay_hints::{HintKind, InlayHint};
pub use navigation::{Place, Reference};
pub use outline::{Fold, OutlineEntry};
pub use semantic_tokens::SemanticToken;
pub use signature_help::SignatureHelp;
use treadle_syntax::{TextRange, TextSize};
pub use views::View;
pub(crate) use views::view;

/// A name in the text.
#[derive(Clone, Copy)]
struct Occurrence {
    anchor: Anchor,
    range: TextRange,
    /// None for a built-in type, or a name that is not defined.
    symbol: Option<SymbolId>,
}

impl<'a> ItemView<'a> {
    fn occurrences(self) -> impl Iterator<Item = Occurrence> + 'a {
        let binders = self.body.binders.iter().map(move |(id, _)| (Anchor::Binder(id), Some(self.id(id))));
        let uses = self.body.uses.iter().map(move |(name, _)| (Anchor::Use(name), self.resolve(name)));
        let by_type = self.body.pats.iter().filter(|(_, pat)| matches!(pat, Pat::Variant { in_scope: None, .. }));
        let variants = by_type.map(move |(pat, _)| (Anchor::PatHead(pat), self.checked().variant_in(pat)));
        let all = binders.chain(uses).chain(variants).map(move |(anchor, symbol)| Occurrence {
            anchor,
            range: self.range(anchor),
            symbol,
        });
        all.filter(|occurrence| !occurrence.range.is_empty())
    }
}

impl CheckedFile {
    fn occurrence_at(&self, offset: TextSize) -> Option<(ItemView<'_>, Occurrence)> {
        let items = [self.item_at(offset), self.item(self.parse.item_at(offset))];
        let touching = items.into_iter().flat_map(|item| item.occurrences().map(move |occurrence| (item, occurrence)));
        touching
            .filter(|(_, occurrence)| occurrence.range.contains_inclusive(offset))
            .min_by_key(|(_, occurrence)| occurrence.range.end() == offset)
    }
}
