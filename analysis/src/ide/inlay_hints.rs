//! Inlay hints: the types and type arguments that the checker has inferred.

use crate::check::problem::Problem;
use crate::file::CheckedFile;
use crate::file::ItemView;

use crate::hir::{Anchor, BinderId, BinderKind, Def, Expr};
use crate::types::{self, Ty};
use treadle_syntax::description::{ArgumentBrackets, TypeSystem};
use treadle_syntax::{TextRange, TextSize};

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

pub fn inlay_hints(file: &CheckedFile, range: TextRange) -> Vec<InlayHint> {
    let mut hints = Vec::new();
    if !file.language().has_words_for_types() {
        return hints;
    }
    for item in file.items_in(range) {
        add_hints(item, range, &mut hints);
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn add_hints(item: ItemView, range: TextRange, hints: &mut Vec<InlayHint>) {
    let notation = item.file.language().notation();
    let checked = item.checked();
    let infers = item.file.language().type_system == TypeSystem::Inferred;
    let show = |ty: &Ty| types::show(notation, ty, LABEL_BYTES);
    let mut hint = |after: Anchor, kind, label: &dyn Fn() -> String| {
        let place = item.before_type_arguments(after);
        if range.contains_inclusive(place.end()) && !place.is_empty() {
            hints.push(InlayHint {
                offset: place.end(),
                label: label(),
                kind,
            });
        }
    };
    for (id, binder) in item.body.binders.iter() {
        let kind = match binder.kind {
            BinderKind::Pattern => HintKind::PatternBinding,
            BinderKind::Parameter if infers => HintKind::Type,
            _ if is_unannotated_value(item, id) && !value_states_type(item, id) => HintKind::Type,
            _ => continue,
        };
        let ty = checked.binder(id);
        if !ty.is_unknown() {
            hint(Anchor::Binder(id), kind, &|| {
                format!("{}{}", notation.colon, show(ty))
            });
        }
    }
    for (omission, types) in checked
        .problems
        .iter()
        .filter_map(Problem::inferred_arguments)
    {
        hint(omission.after, HintKind::Instantiation, &|| {
            let shown: Vec<String> = types.iter().map(show).collect();
            notation.type_arguments(&shown, omission.brackets)
        });
    }
    for instance in &checked.instances {
        if infers || matches!(instance.site, Anchor::PatHead(_)) {
            hint(instance.site, HintKind::Instantiation, &|| {
                let shown: Vec<String> = instance.bindings.iter().map(|(_, ty)| show(ty)).collect();
                notation.type_arguments(&shown, ArgumentBrackets::Shared)
            });
        }
    }
}

/// Whether the right-hand side is a form that has its own type written in it.
fn value_states_type(item: ItemView, id: BinderId) -> bool {
    let Some(Def::Val { init, .. }) = item.def_of(id) else {
        return false;
    };
    matches!(item.body.exprs[*init], Expr::Fix { .. } | Expr::Ascribe(..))
}

pub fn is_unannotated_value(item: ItemView, id: BinderId) -> bool {
    matches!(
        item.def_of(id),
        Some(Def::Val {
            annotation: None,
            ..
        })
    )
}
