//! The type of a name or an expression, with the instantiation behind a polymorphic use.

use super::declaration::{declaration, documentation};
use super::jumps::{jump_at, of_continuation};
use super::occurrence::{Occurrence, occurrence_at};
use crate::base::{CUT_MARK, Name};
use crate::file::{CheckedFile, ItemView};
use crate::hir::{Anchor, BinderId, BinderKind, Body, Expr, ExprId, Namespace, UnaryOp};
use crate::types::{Head, Symbol};
use treadle_syntax::description::TypeSystem;
use treadle_syntax::{TextRange, TextSize};

const NAMES_AT_HOLE: usize = 30;

#[derive(Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    /// Each block is code in the file's language, under a caption that may be empty.
    pub blocks: Vec<(&'static str, String)>,
    pub documentation: Option<String>,
}

impl Hover {
    fn new(range: TextRange, code: String) -> Self {
        Self {
            range,
            blocks: vec![("", code)],
            documentation: None,
        }
    }
}

pub fn hover(file: &CheckedFile, offset: TextSize) -> Option<Hover> {
    if let Some(name) = occurrence_at(file, offset)
        && (name.range.end() > offset || !starts_token(file, offset))
    {
        return of_name(name, offset);
    }
    if let Some(jump) = jump_at(file, offset) {
        return Some(Hover {
            documentation: Some(jump.explanation),
            ..Hover::new(jump.keyword, file.text[jump.keyword].into())
        });
    }
    let item = file.item_at(offset);
    item.tokens_at(offset)
        .find(|token| !token.kind().is_trivia())?;
    if let Some(label) = item.labels().find(|label| label.contains(offset)) {
        return of_label(item, label);
    }
    of_pattern(item, offset).or_else(|| Some(of_expr(item, item.expr_at(offset)?)))
}

/// Whether an operator or a bracket starts at `offset`, which the pointer is then over.
fn starts_token(file: &CheckedFile, offset: TextSize) -> bool {
    let rest = &file.text[offset.into()..];
    rest.starts_with(|c: char| !c.is_whitespace() && !matches!(c, ')' | ']' | ',' | ';' | ':'))
}

fn of_name(name: Occurrence, offset: TextSize) -> Option<Hover> {
    let Occurrence {
        item,
        anchor,
        range,
        symbol,
    } = name;
    let mut hover = match symbol {
        Some(symbol) => {
            let owner = item.file.item_of(symbol.item)?;

            Hover {
                documentation: documentation(owner, symbol.binder)
                    .or_else(|| of_continuation(owner, symbol.binder))
                    .or_else(|| of_inferred(owner, symbol.binder)),
                ..Hover::new(
                    range,
                    declaration(owner, symbol.binder, item, range.start()),
                )
            }
        }
        None => {
            let spelled = &item.file.text[range];
            item.file.language().builtin_type(spelled)?;
            Hover {
                documentation: Some("A built-in type.".into()),
                ..Hover::new(range, spelled.into())
            }
        }
    };
    add_instantiation(item, anchor, &mut hover);
    if let Some(expr) = item.expr_at(offset)
        && item.range(Anchor::Expr(expr)) == range
    {
        add_supertype(item, expr, &mut hover);
    }
    Some(hover)
}

/// Why a name is not as polymorphic as its code looks.
fn of_inferred(owner: ItemView, binder: BinderId) -> Option<String> {
    if owner.file.language().type_system != TypeSystem::Inferred {
        return None;
    }
    let why = match owner.body.binders[binder].kind {
        BinderKind::Function => {
            "A `def` is not polymorphic: all its uses together settle this one type."
        }
        BinderKind::Val if owner.checked().binder(binder).has_free_names() => {
            "A variable that is not in the brackets belongs to the code around this `val`, so all its uses share it."
        }
        _ => return None,
    };
    Some(why.into())
}

fn of_expr(item: ItemView, expr: ExprId) -> Hover {
    let range = item.range(Anchor::Expr(expr));
    let ty = item.checked().expr(expr);
    let mut hover = Hover::new(range, item.show_type(ty, range.start()));
    if item.file.language().notation.unary_numbers && *ty.head() == Head::Int {
        let number = numeral(item.body, expr);
        hover.documentation = number.map(|number| format!("The number {number}."));
    }
    if item.body.exprs[expr] == Expr::Hole {
        add_names_in_scope(item, &mut hover);
    }
    add_instantiation(item, Anchor::Expr(expr), &mut hover);
    add_supertype(item, expr, &mut hover);
    hover
}

/// What a hole can be filled from: the names of its definition, then the file's nearest.
fn add_names_in_scope(item: ItemView, hover: &mut Hover) {
    let place = hover.range.start();
    let mut symbols = item.visible(Namespace::Value, place);
    symbols.retain(|symbol| !symbol.id.item.in_library && symbol.kind != BinderKind::Variant);
    symbols.sort_by_cached_key(|symbol| item.distance(symbol));
    let colon = item.file.language().notation.colon;
    let line = |symbol: &Symbol| {
        format!(
            "{}{colon}{}",
            symbol.name,
            item.show_type(&symbol.ty, place)
        )
    };
    let mut lines: Vec<String> = symbols.iter().take(NAMES_AT_HOLE).map(line).collect();
    if symbols.len() > NAMES_AT_HOLE {
        lines.push(CUT_MARK.into());
    }
    if !lines.is_empty() {
        hover.blocks.push(("In scope", lines.join("\n")));
    }
}

fn numeral(body: &Body, mut expr: ExprId) -> Option<usize> {
    let mut count = 0;
    while let Expr::Unary(UnaryOp::Successor, inner) = body.exprs[expr] {
        expr = inner;
        count += 1;
    }
    matches!(body.exprs[expr], Expr::Int(_)).then_some(count)
}

/// A pattern of a match has the type of the matched value.
fn of_pattern(item: ItemView, offset: TextSize) -> Option<Hover> {
    item.body.exprs.values().find_map(|expr| {
        let Expr::Match {
            scrutinee, arms, ..
        } = expr
        else {
            return None;
        };
        let mut patterns = arms.iter().map(|arm| item.range(Anchor::Pat(arm.pat)));
        let range = patterns.find(|range| range.contains(offset))?;
        let ty = item.checked().expr(*scrutinee);
        Some(Hover::new(range, item.show_type(ty, range.start())))
    })
}

/// A field's name in a record has the type of its value.
fn of_label(item: ItemView, range: TextRange) -> Option<Hover> {
    let offset = range.start();
    let is_record = |expr: &ExprId| matches!(item.body.exprs[*expr], Expr::Record(_));
    let record = item.checked().expr(item.expr_at(offset).filter(is_record)?);
    let name = &item.file.text[range];
    let ty = item.show_type(record.field(&Name::new(name))?, offset);
    Some(Hover::new(range, format!("{name}: {ty}")))
}

fn add_instantiation(item: ItemView, site: Anchor, hover: &mut Hover) {
    let all = item.checked().instances.iter();
    let instances: Vec<_> = all.filter(|instance| instance.site == site).collect();
    let Some(last) = instances.last() else { return };
    let show = |ty| item.show_type(ty, hover.range.start());
    let bindings = instances.iter().flat_map(|instance| &instance.bindings);
    // An inferred scheme's `T1` may become the `T1` of the code around, which is no equation.
    let infers = item.file.language().type_system == TypeSystem::Inferred;
    let sign = if infers { "↦" } else { "=" };
    let lines: Vec<String> = bindings
        .map(|(name, ty)| format!("{name} {sign} {}", show(ty)))
        .collect();
    let caption = if instances.iter().any(|instance| instance.inferred) {
        "Inferred instantiation"
    } else {
        "Instantiation"
    };
    hover.blocks.push((caption, lines.join("\n")));
    hover.blocks.push(("Type here", show(&last.ty)));
    if infers && last.ty.has_free_names() {
        let note = "A variable on the right of `↦` is not the scheme's own. It belongs to the code around this use, which leaves it open.";
        hover.documentation.get_or_insert(note.into());
    }
}

fn add_supertype(item: ItemView, expr: ExprId, hover: &mut Hover) {
    for (widened, ty) in &item.checked().widened {
        if *widened == expr {
            let ty = item.show_type(ty, hover.range.start());
            hover.blocks.push(("Used here at the supertype", ty));
        }
    }
}
