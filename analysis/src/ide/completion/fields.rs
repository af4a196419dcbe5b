//! What may follow a `.`, and the fields that a record still lacks.

use super::{Completion, CompletionKind, detail, expected_type};
use crate::base::Name;
use crate::file::ItemView;
use crate::hir::{BinderKind, Expr, ExprId, UnaryOp, has_numbered_members, named_members};
use crate::types::{Head, Ty};
use treadle_syntax::Lang;
use treadle_syntax::description::Construct;

pub fn members(item: ItemView, expr: ExprId) -> Vec<Completion> {
    let Expr::Field(target, _) = item.body.exprs[expr] else {
        return Vec::new();
    };
    let ty = item.checked().expr(target);
    let language = item.file.language();
    let mut built_in = Vec::new();
    if has_numbered_members(language) && *ty.head() == Head::Tuple {
        built_in.extend((1..=ty.parts().len()).map(|position| format!("_{position}")));
    }
    let fitting = named_members(language)
        .iter()
        .filter(|(_, op)| applies(*op, ty));
    built_in.extend(fitting.map(|(name, _)| name.to_string()));
    if language.has(Construct::Boxes) {
        built_in.push("set".into());
    }
    let mut offered = of_record(item, ty);
    offered.extend(
        built_in
            .iter()
            .map(|name| Completion::new(name, CompletionKind::Field, "")),
    );
    offered
}

fn applies(member: UnaryOp, target: &Ty) -> bool {
    match (member, target.head()) {
        (UnaryOp::Is(_) | UnaryOp::GetBox, _) | (_, Head::Unknown) => true,
        (UnaryOp::Project(_), head) => *head == Head::Tuple,
        (_, head) => matches!(head, Head::Nil | Head::Cons | Head::List),
    }
}

/// What may stand between the brackets of `isInstanceOf`.
pub fn kinds_of_value(language: Lang) -> Vec<Completion> {
    let names = named_members(language)
        .iter()
        .filter_map(|(name, _)| name.strip_suffix(']')?.split_once('['));
    names
        .map(|(_, kind)| Completion::new(kind, CompletionKind::Name(BinderKind::Data), ""))
        .collect()
}

pub fn expected(item: ItemView, record: ExprId) -> Vec<Completion> {
    let Some(expected) = expected_type(item, record) else {
        return Vec::new();
    };
    let written = item.checked().expr(record);
    let mut fields = of_record(item, &expected);
    fields.retain(|field| written.field(&Name::new(&field.label)).is_none());
    fields
}

fn of_record(item: ItemView, record: &Ty) -> Vec<Completion> {
    let Head::Record(names) = record.head() else {
        return Vec::new();
    };
    let field = |(name, ty): (&Name, &Ty)| {
        Completion::new(&**name, CompletionKind::Field, detail(item, ty))
    };
    names.iter().zip(record.parts()).map(field).collect()
}
