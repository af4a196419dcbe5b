//! One item together with its file. Higher layers read an item's ranges, names and types through
//! this.

use super::{CheckedFile, CheckedItem};
use crate::check::Checked;
use crate::hir::{
    self, Anchor, Binder, BinderId, BinderKind, Body, Def, ExprId, SymbolId, Target, UseId,
};
use crate::types::{Symbol, Ty};
use treadle_syntax::ItemSyntax;
use treadle_syntax::description::TypeSystem;
use treadle_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

/// One item, with the file around it. Its ranges are absolute.
#[derive(Clone, Copy)]
pub struct ItemView<'a> {
    pub file: &'a CheckedFile,
    pub position: usize,
    pub item: &'a CheckedItem,
    pub body: &'a Body,
}

impl<'a> ItemView<'a> {
    pub fn start(self) -> TextSize {
        self.file.parse.item_range(self.position).start()
    }

    pub fn syntax(self) -> &'a ItemSyntax {
        self.file.parse.item(self.position)
    }

    /// The item's tree, whose offsets count from `start`.
    pub fn node(self) -> SyntaxNode {
        self.syntax().node()
    }

    pub fn is_broken(self) -> bool {
        self.syntax().broken
    }

    /// The token that holds the byte at `offset`, in the item's own tree.
    pub fn token_holding(self, offset: TextSize) -> Option<SyntaxToken> {
        let node = self.node();
        let byte = TextRange::at(offset.checked_sub(self.start())?, TextSize::new(1));
        if !node.text_range().contains_range(byte) {
            return None;
        }
        node.covering_element(byte).into_token()
    }

    /// The tokens that touch `offset`. Asking rowan would trip over the empty nodes that stand for
    /// missing parts.
    pub fn tokens_at(self, offset: TextSize) -> impl DoubleEndedIterator<Item = SyntaxToken> {
        let bytes = [offset.checked_sub(TextSize::new(1)), Some(offset)];
        bytes
            .into_iter()
            .filter_map(move |byte| self.token_holding(byte?))
    }

    /// Whether the item is a group of definitions that are in scope in their own bodies.
    pub fn is_recursive(self) -> bool {
        self.body.is_recursive(self.body.definitions())
    }

    pub fn checked(self) -> &'a Checked {
        &self.item.checked
    }

    /// One of the item's top-level names, as other items see it.
    pub fn symbol(self, binder: BinderId) -> Symbol {
        (self.checked()).exported_symbol(self.item.key, self.body, binder)
    }

    /// The type that a run of `expr` reports. An inferred one has all its variables quantified.
    pub fn result_type(self, expr: ExprId) -> Ty {
        let ty = self.checked().expr(expr);
        match self.file.language().type_system {
            TypeSystem::Inferred => ty.generalised(),
            _ => ty.clone(),
        }
    }

    /// The range of an anchor of this item.
    pub fn range(self, anchor: Anchor) -> TextRange {
        self.item.map.range(anchor) + self.start()
    }

    /// The range of any anchor that lies in this file.
    pub fn locate(self, anchor: Anchor) -> Option<TextRange> {
        let (Anchor::Symbol(SymbolId { item, .. }) | Anchor::ExprOf(item, _)) = anchor else {
            return Some(self.range(anchor));
        };
        Some(
            self.file
                .item(self.file.scope.position(item)?)
                .range(anchor),
        )
    }

    pub fn source(self, anchor: Anchor) -> &'a str {
        &self.file.text[self.range(anchor)]
    }

    pub fn def_source(self, def: hir::DefId) -> hir::DefSource {
        let hir::DefSource {
            whole,
            keyword,
            header,
        } = self.item.map.def(def);
        hir::DefSource {
            whole: whole + self.start(),
            keyword: keyword + self.start(),
            header: header + self.start(),
        }
    }

    /// The names of the fields in its records and record types.
    pub fn labels(self) -> impl Iterator<Item = TextRange> {
        self.item
            .map
            .labels
            .iter()
            .map(move |label| *label + self.start())
    }

    pub fn id(self, binder: BinderId) -> SymbolId {
        SymbolId {
            item: self.item.key,
            binder,
        }
    }

    pub fn resolve(self, name: UseId) -> Option<SymbolId> {
        let import = match self.body.uses[name] {
            Target::Local(binder) => return Some(self.id(binder)),
            Target::FreeValue(at) => &self.item.values[at as usize],
            Target::FreeType(at) => &self.item.types[at as usize],
        };
        import.as_ref().map(|symbol| symbol.id)
    }

    pub fn has_fields(self, variant: BinderId) -> bool {
        let Some(Def::Data { variants, .. }) = self.def_of(variant) else {
            return false;
        };
        variants
            .iter()
            .any(|it| it.binder == variant && !it.fields.is_empty())
    }

    /// The definition of which `binder` is the name, as opposed to a parameter.
    pub fn def_of(self, binder: BinderId) -> Option<&'a Def> {
        let Binder { kind, def, .. } = self.body.binders[binder];
        def.filter(|_| !matches!(kind, BinderKind::Parameter | BinderKind::TypeVar))
            .map(|def| &self.body.defs[def])
    }
}
