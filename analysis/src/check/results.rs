//! What checking an item yields.

use super::problem::Problem;
use super::trace::Trace;
use crate::hir::{Anchor, BinderId, ExprId, PatId, SymbolId, TypeId, index};
use crate::names::{ItemKey, Name};
use crate::types::{Symbol, Ty};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The top-level names of an item whose types are declared.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Interface {
    pub symbols: Vec<Symbol>,
    /// The parameters that each of a shell's runs sees.
    pub parameters: Vec<(u32, Symbol)>,
    pub(super) variants: Vec<(BinderId, Arc<[Symbol]>)>,
}

impl Interface {
    pub fn has_variants_of(&self, other: &Self) -> bool {
        self.variants == other.variants
    }
    pub fn variants_of(&self, data: BinderId) -> Option<Arc<[Symbol]>> {
        let at = self
            .variants
            .binary_search_by_key(&index(data), |(binder, _)| index(*binder))
            .ok()?;
        Some(self.variants[at].1.clone())
    }
}

/// A polymorphic use.
#[derive(Debug)]
pub struct Instance {
    /// The name, or the expression if it has none.
    pub site: Anchor,
    pub bindings: Vec<(Name, Ty)>,
    pub ty: Ty,
    pub inferred: bool,
}

#[derive(Debug, Default)]
pub struct Checked {
    pub(super) exprs: Vec<Ty>,
    pub(super) binders: Vec<Ty>,
    pub(super) annotations: Vec<Ty>,
    pub problems: Vec<Problem>,
    pub instances: Vec<Instance>,
    /// Values used at a strict supertype.
    pub widened: Vec<(ExprId, Ty)>,
    /// The variant that each constructor pattern names, in the order of the patterns.
    pub matched: Vec<(PatId, SymbolId)>,
    pub variants: FxHashMap<BinderId, Arc<[Symbol]>>,
    /// Types in the result of a `let` that only the linked file can show to be nameable outside it.
    pub must_be_nameable: Vec<(ExprId, Ty)>,
    /// The items whose data types were looked into, which it need not name.
    pub consulted: Vec<ItemKey>,
    pub trace: Option<Box<Trace>>,
}

impl Checked {
    pub fn expr(&self, expr: ExprId) -> &Ty {
        &self.exprs[index(expr)]
    }

    pub fn binder(&self, binder: BinderId) -> &Ty {
        &self.binders[index(binder)]
    }

    pub fn annotation(&self, annotation: TypeId) -> &Ty {
        &self.annotations[index(annotation)]
    }

    pub fn variant_in(&self, pat: PatId) -> Option<SymbolId> {
        let at = self
            .matched
            .binary_search_by_key(&index(pat), |(pat, _)| index(*pat));
        Some(self.matched[at.ok()?].1)
    }
}
