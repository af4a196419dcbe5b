//! From the ids of a `Body` back to ranges, which count from the item's start.

use super::{BinderId, DefId, ExprId, PatId, SymbolId, TypeId, UseId, index};
use crate::base::ItemKey;
use treadle_syntax::TextRange;

/// A place in the source, named without offsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    Expr(ExprId),
    /// The token that stands for an expression: its operator, keyword, member name or argument
    /// list.
    Head(ExprId),
    Pat(PatId),
    /// The constructor's name in a pattern.
    PatHead(PatId),
    Type(TypeId),
    Binder(BinderId),
    Use(UseId),
    /// A field's name in a record or a record type, counted through the item.
    Label(u32),
    /// The declaration of a name, perhaps in another item.
    Symbol(SymbolId),
    /// An expression, perhaps in another item.
    ExprOf(ItemKey, ExprId),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DefSource {
    pub whole: TextRange,
    pub keyword: TextRange,
    /// Up to the `=` of a value or a function.
    pub header: TextRange,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    /// Each expression and its head.
    pub(super) exprs: Vec<(TextRange, TextRange)>,
    pub(super) pats: Vec<(TextRange, TextRange)>,
    pub(super) types: Vec<TextRange>,
    /// Each binder's name, and the text in which it is in scope.
    pub(super) binders: Vec<(TextRange, TextRange)>,
    pub(super) uses: Vec<TextRange>,
    pub(super) defs: Vec<DefSource>,
    pub labels: Vec<TextRange>,
    /// Brackets that only group, with the expression inside, innermost first.
    pub brackets: Vec<(TextRange, ExprId)>,
}

impl SourceMap {
    /// The range of an anchor in this item; `ItemView::locate` follows a symbol to another.
    pub fn range(&self, anchor: Anchor) -> TextRange {
        match anchor {
            Anchor::Expr(expr) | Anchor::ExprOf(_, expr) => self.exprs[index(expr)].0,
            Anchor::Head(expr) => self.exprs[index(expr)].1,
            Anchor::Pat(pat) => self.pats[index(pat)].0,
            Anchor::PatHead(pat) => self.pats[index(pat)].1,
            Anchor::Type(ty) => self.types[index(ty)],
            Anchor::Binder(binder) | Anchor::Symbol(SymbolId { binder, .. }) => {
                self.binders[index(binder)].0
            }
            Anchor::Use(name) => self.uses[index(name)],
            Anchor::Label(label) => self.labels[label as usize],
        }
    }

    pub fn scope(&self, binder: BinderId) -> TextRange {
        self.binders[index(binder)].1
    }

    pub fn def(&self, def: DefId) -> DefSource {
        self.defs[index(def)]
    }
}
