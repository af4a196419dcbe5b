//! Quick fixes for problems. A fix is offered only where it is sure to remove its diagnostic.

use super::draft::{Repair, Text};
use super::unbound;
use crate::check::problem::Omission;
use crate::file::ItemView;
use crate::hir::{Anchor, Expr, ExprId, Namespace, SymbolId, TypeId};
use crate::names::listed;
use crate::types::Ty;
use std::iter::successors;
use treadle_syntax::{Diagnostic, Edit, Fix, SyntaxToken, TextSize};

const HOLE_FITS: usize = 8;

/// Nothing if the diagnostic turns out to follow from a syntax error.
pub fn repair(item: ItemView, mut diagnostic: Diagnostic, repair: &Repair) -> Option<Diagnostic> {
    let fix = match repair {
        Repair::Unbound(name, namespace) => {
            return unbound::explain(item, diagnostic, *name, *namespace);
        }
        Repair::Respell(names) => {
            let written = &item.file.text[diagnostic.range];
            return Some(unbound::respell(
                diagnostic,
                written,
                names.iter().map(String::as_str),
            ));
        }
        Repair::FillHole(expected) => return Some(fill_hole(item, diagnostic, expected)),
        Repair::TypeArguments(omission, types) => write_type_arguments(item, *omission, types),
        Repair::AddCases(expr, patterns) => add_cases(item, *expr, patterns),
        Repair::MakeMutable(symbol) => make_mutable(item, *symbol),
        Repair::Annotation(annotation, found) => change_annotation(item, *annotation, found),
    };
    diagnostic.fixes.extend(fix);
    Some(diagnostic)
}

fn write_type_arguments(item: ItemView, omission: Omission, types: &[Ty]) -> Option<Fix> {
    let after = item.range(omission.after);
    let written = item.type_arguments(types, omission.brackets, after.end())?;
    let label = format!("Write the type arguments `{}`", written.trim_start());
    let edits = if omission.parenthesize {
        vec![
            Edit::insert(after.end(), written + ")"),
            Edit::insert(after.start(), "("),
        ]
    } else {
        vec![Edit::insert(after.end(), written)]
    };
    Some(Fix { label, edits })
}

fn add_cases(item: ItemView, expr: ExprId, patterns: &[Text]) -> Option<Fix> {
    let Expr::Match { arms, .. } = &item.body.exprs[expr] else {
        return None;
    };
    let last = item.range(Anchor::Pat(arms.last()?.pat)).start();
    let whole = item.range(Anchor::Expr(expr));
    let closer = item.token_holding(whole.end() - TextSize::new(1))?;
    let mut earlier = successors(closer.prev_token(), SyntaxToken::prev_token);
    let end = earlier
        .find(|token| !token.kind().is_trivia())?
        .text_range()
        .end()
        + item.start();

    let prefix = item.file.dialect().notation.later_case_prefix;
    let separator = item
        .line_break_before(last, whole.start())
        .unwrap_or(" ".into());
    let mut added = String::new();
    for pattern in patterns {
        if pattern
            .types()
            .any(|ty| item.write_type(ty, last).is_none())
        {
            return None;
        }
        let pattern = pattern.render(item, &|ty| item.file.show_type(ty));
        added += &format!("{separator}{prefix}{pattern} => ???");
    }
    Some(Fix {
        label: "Add the missing cases".into(),
        edits: vec![Edit::insert(end, added)],
    })
}

fn make_mutable(item: ItemView, symbol: SymbolId) -> Option<Fix> {
    let owner = item
        .file
        .item_of(symbol.item)
        .filter(|_| !symbol.item.in_library)?;
    let keyword = owner
        .def_source(owner.body.binders[symbol.binder].def?)
        .keyword;
    Some(Fix {
        label: "Change `val` to `var`".into(),
        edits: vec![Edit::replace(keyword, "var")],
    })
}

fn change_annotation(item: ItemView, annotation: TypeId, found: &Ty) -> Option<Fix> {
    let range = item.range(Anchor::Type(annotation));
    let written = item.write_type(found, range.start())?;
    Some(Fix {
        label: format!("Change the annotation to `{written}`"),
        edits: vec![Edit::replace(range, written)],
    })
}

fn fill_hole(item: ItemView, mut diagnostic: Diagnostic, expected: &Ty) -> Diagnostic {
    let hole = diagnostic.range;
    let mut fitting = item.visible(Namespace::Value, hole.start());
    fitting.retain(|symbol| !symbol.ty.is_unknown() && item.fits(&symbol.ty, expected));
    fitting.sort_by_key(|symbol| item.distance(symbol));
    let names = fitting.iter().map(|symbol| &*symbol.name);
    if !fitting.is_empty() {
        diagnostic.message += &format!("; names in scope that fit: {}", listed(names.clone()));
    }
    for name in names.take(HOLE_FITS) {
        let label = format!("Fill the hole with `{name}`");
        diagnostic = diagnostic.with_fix(label, vec![Edit::replace(hole, name)]);
    }
    diagnostic
}
