//! From a name to its declaration, its type's declaration and its uses.

use crate::file::CheckedFile;
use crate::hir::{Anchor, Expr, SymbolId};
use treadle_syntax::{TextRange, TextSize};

/// A range in the file, or in the language's library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub range: TextRange,
    pub in_library: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub range: TextRange,
    pub declares: bool,
    pub assigns: bool,
}

impl CheckedFile {
    fn place(&self, symbol: SymbolId) -> Option<Place> {
        Some(Place {
            range: self.item_of(symbol.item)?.range(Anchor::Symbol(symbol)),
            in_library: symbol.item.in_library,
        })
    }

    pub fn definition(&self, offset: TextSize) -> Option<Place> {
        self.place(self.occurrence_at(offset)?.1.symbol?)
    }

    /// The declarations of the data types in the type at `offset`, outermost first.
    pub fn type_definitions(&self, offset: TextSize) -> Vec<Place> {
        let item = self.item_at(offset);
        let ty = match self.occurrence_at(offset).and_then(|(_, occurrence)| occurrence.symbol) {
            Some(symbol) => self.item_of(symbol.item).map(|owner| owner.checked().binder(symbol.binder)),
            None => item.expr_at(offset).map(|expr| item.checked().expr(expr)),
        };
        let mut seen = rustc_hash::FxHashSet::default();
        let declared = ty.into_iter().flat_map(|ty| ty.data_types()).map(|(_, id)| id).filter(|id| seen.insert(*id));
        declared.filter_map(|id| self.place(id)).collect()
    }

    /// Every mention in this file of the name at `offset`, in order.
    pub fn references(&self, offset: TextSize) -> Vec<Reference> {
        self.occurrence_at(offset)
            .and_then(|(_, occurrence)| occurrence.symbol)
            .map_or_else(Vec::new, |symbol| self.references_to(symbol))
    }

    pub(super) fn references_to(&self, symbol: SymbolId) -> Vec<Reference> {
        let is_local =
            self.item_of(symbol.item).is_some_and(|owner| crate::hir::index(symbol.binder) >= owner.body.exported);
        let mut references = Vec::new();
        for item in self.all_items().filter(|item| !is_local || item.item.key == symbol.item) {
            let assignments = item
                .body
                .exprs
                .values()
                .filter_map(|expr| if let Expr::Assign(name, _) = expr { Some(Anchor::Use(*name)) } else { None });
            let assigned: rustc_hash::FxHashSet<Anchor> = assignments.collect();
            references.extend(item.occurrences().filter(|occurrence| occurrence.symbol == Some(symbol)).map(
                |occurrence| Reference {
                    range: occurrence.range,
                    declares: matches!(occurrence.anchor, Anchor::Binder(_)),
                    assigns: assigned.contains(&occurrence.anchor),
                },
            ));
        }
        references.sort_by_key(|reference| reference.range.start());
        references
    }

    /// The expressions that give the program's results, or the values of its commands.
    pub fn results(&self) -> Vec<TextRange> {
        let whole = self.all_items().filter(|item| !item.is_broken());
        whole.filter_map(|item| Some(item.range(Anchor::Expr(item.body.expr()?)))).collect()
    }

    /// Whether `range` stands for an expression that can be evaluated or derived.
    pub fn is_expression(&self, range: TextRange) -> bool {
        !range.is_empty() && self.selected_expr(range).is_some()
    }
}
