//! What each name is, for colouring. Keywords and literals are left to the editor's grammar.

use crate::file::CheckedFile;
use crate::hir::{Anchor, BinderKind, Expr};
use treadle_syntax::TextRange;

#[derive(Debug, PartialEq, Eq)]
pub struct SemanticToken {
    pub range: TextRange,
    /// None for a record's field.
    pub kind: Option<BinderKind>,
    pub declares: bool,
    pub in_library: bool,
}

impl CheckedFile {
    pub fn semantic_tokens(&self, range: TextRange) -> Vec<SemanticToken> {
        let mut tokens = Vec::new();
        for item in self.items_in(range) {
            tokens.extend(item.occurrences().filter_map(|occurrence| {
                let (kind, in_library) = match occurrence.symbol {
                    Some(symbol) => {
                        (self.item_of(symbol.item)?.body.binders[symbol.binder].kind, symbol.item.in_library)
                    }
                    None => {
                        self.dialect().builtin_type(&self.text[occurrence.range]).map(|_| (BinderKind::Data, true))?
                    }
                };
                Some(SemanticToken {
                    range: occurrence.range,
                    kind: Some(kind),
                    declares: matches!(occurrence.anchor, Anchor::Binder(_)),
                    in_library,
                })
            }));
            let selected =
                item.body.exprs.iter().filter(|(_, expr)| matches!(expr, Expr::Field(_, name) if !name.is_empty()));
            let fields = item
                .item
                .map
                .labels
                .iter()
                .map(|label| *label + item.start())
                .chain(selected.map(|(id, _)| item.range(Anchor::Head(id))));
            tokens.extend(fields.map(|range| SemanticToken { range, kind: None, declares: false, in_library: false }));
        }
        tokens.retain(|token| {
            !token.range.is_empty()
                && token.range.intersect(range).is_some()
                && !self.text[token.range].contains(['\n', '\r'])
        });
        tokens.sort_by_key(|token| token.range.start());
        tokens.dedup_by(|later, earlier| later.range.start() < earlier.range.end());
        tokens
    }
}
