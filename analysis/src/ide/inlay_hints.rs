//! What the checker knows and the text does not say.

use crate::file::CheckedFile;
use crate::file::ItemView;

use crate::dialects::ArgumentBrackets;
use crate::hir::{Anchor, BinderId, BinderKind, Def};
use crate::types::{self, Ty};
use treadle_syntax::{Edit, TextRange, TextSize};

const LABEL_BYTES: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    Type,
    PatternBinding,
    Instantiation,
}

#[derive(Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub label: String,
    pub kind: HintKind,
}

impl CheckedFile {
    pub fn inlay_hints(&self, range: TextRange) -> Vec<InlayHint> {
        let mut hints: Vec<InlayHint> = self.items_in(range).flat_map(|item| item.hints(range)).collect();
        hints.sort_by_key(|hint| hint.offset);
        hints
    }
}

impl ItemView<'_> {
    fn is_unannotated_value(self, id: BinderId) -> bool {
        matches!(self.def_of(id), Some(Def::Val { annotation: None, .. }))
    }

    fn hints(self, range: TextRange) -> Vec<InlayHint> {
        let (notation, checked, mut hints) = (&self.file.dialect().notation, self.checked(), Vec::new());
        let mut hint = |after: Anchor, kind, label: &dyn Fn() -> String| {
            let place = self.range(after);
            if range.contains_inclusive(place.end()) && !place.is_empty() {
                hints.push(InlayHint { offset: place.end(), label: label(), kind });
            }
        };
        let arguments = |types: &mut dyn Iterator<Item = &Ty>, brackets| {
            let shown: Vec<String> = types.map(|ty| types::show(notation, ty, LABEL_BYTES)).collect();
            notation.type_arguments(&shown, brackets)
        };
        for (id, binder) in self.body.binders.iter().filter(|(id, _)| !checked.binder(*id).is_unknown()) {
            let kind = if binder.kind == BinderKind::Pattern { HintKind::PatternBinding } else { HintKind::Type };
            if kind == HintKind::PatternBinding || self.is_unannotated_value(id) {
                hint(Anchor::Binder(id), kind, &|| {
                    format!("{}{}", notation.colon, types::show(notation, checked.binder(id), LABEL_BYTES))
                });
            }
        }
        for problem in &checked.problems {
            if let Some((omission, types)) = problem.inferred_arguments() {
                hint(omission.after, HintKind::Instantiation, &|| arguments(&mut types.iter(), omission.brackets));
            }
        }
        for instance in checked.instances.iter().filter(|instance| matches!(instance.site, Anchor::PatHead(_))) {
            hint(instance.site, HintKind::Instantiation, &|| {
                arguments(&mut instance.bindings.iter().map(|(_, ty)| ty), ArgumentBrackets::Shared)
            });
        }
        hints
    }

    /// The edit that writes down the type of a `val` that has none.
    pub(super) fn annotate(self, id: BinderId) -> Option<Edit> {
        let (dialect, end) = (self.file.dialect(), self.range(Anchor::Binder(id)).end());
        let ty = self
            .write_type(self.checked().binder(id), end)
            .filter(|_| dialect.vals_take_annotations && self.is_unannotated_value(id))?;
        Some(Edit::insert(end, format!("{}{ty}", dialect.notation.colon)))
    }
}
