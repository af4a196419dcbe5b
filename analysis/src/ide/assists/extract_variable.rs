//! Gives the selected expression a name.

use super::effects::Effect;
use crate::file::{CheckedFile, ItemView};
use crate::hir::{Anchor, BinaryOp, Expr, ExprId, Root, index};
use crate::ide::declaration::comments_above;
use crate::types::{Head, has};
use treadle_syntax::description::{Brackets, Construct, LocalDefinitions};
use treadle_syntax::{Edit, Fix, TextRange};

pub fn extract_variable(file: &CheckedFile, selection: TextRange) -> Option<Fix> {
    let language = file.language();
    if selection.is_empty() || !language.has(Construct::Names) {
        return None;
    }
    let (item, expr) = file.selected_expr(selection)?;
    if !can_extract(item, expr) {
        return None;
    }
    let text = &file.text;
    let range = item.range(Anchor::Expr(expr));
    let name = fresh_name(text)?;
    let refused = language.project.and_then(|it| it.refused_in_val);
    let is_refused = matches!(item.body.exprs[expr], Expr::Binary(..))
        && refused.is_some_and(|it| it.spelling() == item.source(Anchor::Head(expr)));
    let keyword = language.value_keyword();
    let runs_on = language.phrasing.sequences_are_bare && text[range].contains(keyword);
    let Brackets { open, close } = Brackets::ROUND.only_if(is_refused || runs_on);
    let definition = format!("{keyword} {name} = {open}{}{close}", &text[range]);

    let (statement, follows_definitions) = statement_around(item, expr);
    let whole = outer_range(item, statement);
    let apart = |opening: &str, place: TextRange, closing: &str| {
        let before = space_beside(text[..place.start().into()].chars().next_back());
        let after = space_beside(text[place.end().into()..].chars().next());
        (format!("{before}{opening}"), format!("{closing}{after}"))
    };
    let mut start = whole.start();
    let (open, close) = match language.notation.local_definitions {
        LocalDefinitions::EndedBySemicolons if follows_definitions => {
            // The comments above the statement stay above it.
            if let Some(first) = comments_above(item, start).first() {
                start = first.text_range().start() + item.start();
            }
            let line_break = item.line_break_before(whole.start(), item.start());
            (
                format!("{definition};{}", line_break.as_deref().unwrap_or(" ")),
                String::new(),
            )
        }
        LocalDefinitions::EndedBySemicolons => (format!("{{ {definition}; "), " }".into()),
        LocalDefinitions::LetInEnd => {
            // The type of a `let` must have a name outside it.
            item.write_type(item.checked().expr(statement), start)?;
            apart(&format!("let {definition} in "), whole, " end")
        }
    };
    let before = &text[TextRange::new(start, range.start())];
    let after = &text[TextRange::new(range.end(), whole.end())];
    let (named, space) = apart(&name, range, "");
    let rewritten = format!("{open}{before}{named}{space}{after}{close}");
    Some(Fix {
        label: "Extract into a variable".into(),
        edits: vec![Edit::replace(whole.cover_offset(start), rewritten)],
    })
}

fn can_extract(item: ItemView, expr: ExprId) -> bool {
    let is_plain = !matches!(
        item.body.exprs[expr],
        Expr::Let { .. } | Expr::Sequence(_) | Expr::Hole
    );
    let has_error = item.file.language().is_typed() && item.checked().expr(expr).has(has::UNKNOWN);
    // The result of `step` is the term after one step, which a `let` would be spent on.
    let is_stepped = matches!(item.body.root, Root::Command { steps: true, .. });
    // A name would stand for a delayed value, and by reference for a copy of the variable.
    let language = item.file.language();
    let changes_meaning = language.alternative().is_some() || language.semantics.passes_by_name;
    let is_assigned = item.body.exprs.values().any(|it| matches!((it, &item.body.exprs[expr]), (Expr::Assign(target, _), Expr::Name { name, .. }) if target == name));
    is_plain && !has_error && !is_stepped && !changes_meaning && !is_assigned && !item.is_broken()
}

fn fresh_name(text: &str) -> Option<String> {
    let numbered = (2..).map(|n| format!("extracted{n}"));
    let mut candidates = std::iter::once("extracted".to_owned()).chain(numbered);
    candidates.find(|name| !text.contains(name))
}

/// `if(c)1else 2` has no space to keep a name apart from the words around it.
fn space_beside(neighbour: Option<char>) -> &'static str {
    if neighbour.is_some_and(|c| c.is_alphanumeric() || "_'@".contains(c)) {
        " "
    } else {
        ""
    }
}

/// The largest expression around `expr` that always evaluates it, in the same scope and after
/// nothing that it could disturb. Also whether definitions can stand directly before that one.
fn statement_around(item: ItemView, mut expr: ExprId) -> (ExprId, bool) {
    let body = item.body;
    let effect = Effect::of(item, expr);
    let may_pass = |earlier: &ExprId| {
        effect == Effect::None || effect.commutes_with(Effect::of(item, *earlier))
    };
    // A parent is lowered after its children.
    for (parent, form) in body.exprs.iter().skip(index(expr) + 1) {
        let children = body.children(parent);
        let Some(position) = children.iter().position(|child| *child == expr) else {
            continue;
        };
        match form {
            Expr::Let {
                body: result,
                groups,
            } => {
                // A `val` there would take in the sequence that follows the group.
                let reaches_one = item.file.language().phrasing.sequences_are_bare
                    && groups.iter().any(|it| body.is_recursive(it));
                return (expr, *result == expr && !reaches_one);
            }
            Expr::Lambda { .. }
            | Expr::Fix { .. }
            | Expr::Sequence(_)
            | Expr::Fold { .. }
            | Expr::Capture(..)
            | Expr::Try { .. }
            | Expr::Return(_) => {
                return (expr, false);
            }
            Expr::If { .. }
            | Expr::Match { .. }
            | Expr::Binary(BinaryOp::And | BinaryOp::Or, ..)
                if position > 0 =>
            {
                return (expr, false);
            }
            // A target that is no box fails before the new content runs.
            Expr::Binary(BinaryOp::SetBox, ..) if position > 0 && effect != Effect::None => {
                return (expr, false);
            }
            // A callee that is no function fails before the arguments run.
            Expr::Call { callee, .. }
                if position > 0 && effect != Effect::None && !is_function(item, *callee) =>
            {
                return (expr, false);
            }
            _ if children[..position].iter().all(may_pass) => expr = parent,
            _ => return (expr, false),
        }
    }
    (expr, body.expr() == Some(expr))
}

fn is_function(item: ItemView, callee: ExprId) -> bool {
    let is_closure = matches!(item.checked().expr(callee).head(), Head::Closure(_));
    is_closure || item.file.language().is_typed()
}

/// The expression's range with the brackets around it.
fn outer_range(item: ItemView, expr: ExprId) -> TextRange {
    let mut brackets = item.item.map.brackets.iter();
    match brackets.rfind(|(_, inner)| *inner == expr) {
        Some((range, _)) => *range + item.start(),
        None => item.range(Anchor::Expr(expr)),
    }
}
