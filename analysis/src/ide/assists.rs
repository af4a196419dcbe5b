//! The changes on offer at a selection: fixes for its diagnostics, and refactorings.

use crate::dialects::LocalDefinitions;
use crate::file::CheckedFile;
use crate::file::ItemView;
use crate::hir::{Anchor, BinaryOp, Expr, ExprId};
use treadle_syntax::{Code, Diagnostic, Edit, Fix, TextRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Rewrite,
    Extract,
}

#[derive(Debug)]
pub struct Action {
    pub kind: ActionKind,
    pub fix: Fix,
    /// The diagnostic that it removes.
    pub diagnostic: Option<Diagnostic>,
    /// Whether it is the one certain fix for that diagnostic.
    pub preferred: bool,
}

/// The codes whose fixes can be applied to a whole file at once.
const FIX_ALL: [(Code, &str); 2] = [
    (Code::MissingTypeArguments, "Write all inferred type arguments in the file"),
    (Code::InvalidCharacter, "Replace all typeset characters in the file"),
];

impl CheckedFile {
    pub fn actions(&self, selection: TextRange) -> Vec<Action> {
        let (diagnostics, mut actions) = (self.diagnostics(), Vec::new());
        // A missing token is reported between two others, so a cursor anywhere on its line should find the fix.
        let is_near = |diagnostic: &&Diagnostic| match diagnostic.range.intersect(selection) {
            None if diagnostic.range.is_empty() => !self.text[diagnostic.range.cover(selection)].contains(['\n', '\r']),
            overlap => overlap.is_some(),
        };
        let near: Vec<&Diagnostic> =
            diagnostics.iter().filter(|diagnostic| !diagnostic.fixes.is_empty()).filter(is_near).take(100).collect();
        for diagnostic in &near {
            let (kind, preferred) = (ActionKind::QuickFix, diagnostic.fixes.len() == 1);
            actions.extend(diagnostic.fixes.iter().map(|fix| Action {
                kind,
                fix: fix.clone(),
                diagnostic: Some((*diagnostic).clone()),
                preferred,
            }));
        }
        for (code, label) in FIX_ALL {
            let Some(diagnostic) = near.iter().find(|diagnostic| diagnostic.code == code) else { continue };
            let fixes = diagnostics
                .iter()
                .filter(|diagnostic| diagnostic.code == code)
                .filter_map(|diagnostic| diagnostic.fixes.first());
            let fix = Fix { label: label.into(), edits: fixes.flat_map(|fix| fix.edits.clone()).collect() };
            actions.push(Action {
                kind: ActionKind::QuickFix,
                fix,
                diagnostic: Some((*diagnostic).clone()),
                preferred: false,
            });
        }
        let refactorings = [
            (ActionKind::Rewrite, self.add_annotation(selection)),
            (ActionKind::Extract, self.extract_variable(selection)),
        ];
        actions.extend(
            refactorings
                .into_iter()
                .filter_map(|(kind, fix)| Some(Action { kind, fix: fix?, diagnostic: None, preferred: false })),
        );
        actions
    }

    fn add_annotation(&self, selection: TextRange) -> Option<Fix> {
        let item = self.item_at(selection.start());
        let mut declared_here = item.body.binders.iter().filter(|(_, binder)| {
            binder.def.is_some_and(|def| item.def_source(def).header.contains_inclusive(selection.start()))
        });
        let edit = declared_here.find_map(|(id, _)| item.annotate(id))?;
        Some(Fix { label: format!("Add the type annotation `{}`", edit.text.trim_start()), edits: vec![edit] })
    }

    fn extract_variable(&self, selection: TextRange) -> Option<Fix> {
        let (item, expr) =
            self.selected_expr(selection).filter(|(item, _)| !selection.is_empty() && !item.is_broken())?;
        let range = item.range(Anchor::Expr(expr));
        if matches!(item.body.exprs[expr], Expr::Let { .. } | Expr::Sequence(_) | Expr::Hole)
            || item.checked().expr(expr).has(crate::types::has::UNKNOWN) && self.dialect().typed
        {
            return None;
        }
        let (anchor, follows_definitions) = item.statement_around(expr);
        let name = std::iter::once("extracted".into())
            .chain((2..).map(|n| format!("extracted{n}")))
            .find(|name: &String| !self.text.contains(name))?;
        let anchor = item.outer_range(anchor);
        let definition = format!("val {name} = {}", &self.text[range]);
        let (before, after) = match self.dialect().notation.local_definitions {
            LocalDefinitions::EndedBySemicolons if follows_definitions => {
                let line_break = item.line_break_before(anchor.start(), item.start()).unwrap_or(" ".into());
                (format!("{definition};{line_break}"), "")
            }
            LocalDefinitions::EndedBySemicolons => (format!("{{ {definition}; "), " }"),
            LocalDefinitions::LetInEnd => (format!("let {definition} in "), " end"),
        };
        let (start, end) = (
            &self.text[TextRange::new(anchor.start(), range.start())],
            &self.text[TextRange::new(range.end(), anchor.end())],
        );
        // `if(c)1else 2` has no space to keep a name apart from the words around it.
        let apart = |neighbour: Option<char>| if neighbour.is_some_and(|c| c.is_alphanumeric()) { " " } else { "" };
        let (left, right) = (
            apart(self.text[..range.start().into()].chars().next_back()),
            apart(self.text[range.end().into()..].chars().next()),
        );
        Some(Fix {
            label: "Extract into a variable".into(),
            edits: vec![Edit::replace(anchor, format!("{before}{start}{left}{name}{end}{after}{right}"))],
        })
    }
}

impl ItemView<'_> {
    /// The largest expression around `expr` that always evaluates it in the same scope, and whether definitions
    /// can stand directly before that one.
    fn statement_around(self, mut expr: ExprId) -> (ExprId, bool) {
        // A parent is lowered after its children.
        for (parent, form) in self.body.exprs.iter().skip(crate::hir::index(expr) + 1) {
            let children = self.body.children(parent);
            let Some(position) = children.iter().position(|child| *child == expr) else { continue };
            match form {
                Expr::Let { body, .. } => return (expr, *body == expr),
                Expr::Lambda { .. } | Expr::Fix { .. } | Expr::Sequence(_) => return (expr, false),
                Expr::If { .. } | Expr::Match { .. } | Expr::Binary(BinaryOp::And | BinaryOp::Or, ..)
                    if position > 0 =>
                {
                    return (expr, false);
                }
                _ => expr = parent,
            }
        }
        (expr, self.body.expr() == Some(expr))
    }

    /// The expression's range with the brackets around it.
    fn outer_range(self, expr: ExprId) -> TextRange {
        let brackets = self.item.map.brackets.iter().rfind(|(_, inner)| *inner == expr);
        brackets.map_or(self.range(Anchor::Expr(expr)), |(range, _)| *range + self.start())
    }
}
