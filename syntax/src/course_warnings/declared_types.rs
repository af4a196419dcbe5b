//! What the given parsers of the languages with `enum` or `forall` read differently from their handouts.

use crate::SyntaxKind::*;
use crate::ast::Ast;
use crate::{Code, Diagnostic, Edit, Lang, SyntaxNode, TextRange};

pub fn warning(language: Lang, node: &SyntaxNode) -> Option<Diagnostic> {
    let project = language
        .project
        .filter(|_| language.has_plain_type_names())?;
    match node.kind() {
        BinaryExpr => equality_chain(language, node),
        DataDef if project.refuses_last_separator => last_separator(node),
        TypeParams if node.child(TypeParam).is_none() => {
            let message = "the course's parser takes no empty list of type parameters";
            Some(removal(
                node.trimmed_range(),
                message,
                "Remove the brackets",
            ))
        }
        NameType => name_after_builtin(language, node),
        _ => None,
    }
}

fn removal(range: TextRange, message: &str, label: &str) -> Diagnostic {
    Diagnostic::error(Code::CourseSyntax, range, message)
        .with_fix(label, vec![Edit::replace(range, "")])
}

/// The course's parser accepts it, so a test with one has another meaning there.
pub fn equality_chain(language: Lang, node: &SyntaxNode) -> Option<Diagnostic> {
    let is_chain = language.project?.equality_groups_right
        && node.kind() == BinaryExpr
        && matches!(node.lead(), EqEq | BangEq);
    let second = is_chain.then(|| node.tokens().nth(1))??;
    let message =
        "the course's parser groups `==` and `!=` to the right, and the handout to the left";
    let warning = Diagnostic::error(Code::CourseSyntax, second.text_range(), message);
    Some(warning.with_help("add parentheses, so that both read it alike"))
}

fn last_separator(definition: &SyntaxNode) -> Option<Diagnostic> {
    let last = definition
        .nodes(|kind| kind == Variant)
        .last()?
        .text_range()
        .end();
    let next = definition
        .tokens()
        .find(|token| token.text_range().start() >= last)?;
    let message = "the course's parser takes no `;` after the last variant";
    (next.kind() == Semi).then(|| removal(next.text_range(), message, "Remove `;`"))
}

fn name_after_builtin(language: Lang, node: &SyntaxNode) -> Option<Diagnostic> {
    let name = node.name()?;
    let mut builtins = language.notation.builtin_types.iter();
    let (builtin, _) = builtins.find(|(builtin, _)| name.text().starts_with(builtin))?;
    let rest = &name.text()[builtin.len()..];
    let message = format!("the course's parser reads this type as `{builtin}` and then `{rest}`");
    let warning = Diagnostic::error(Code::CourseSyntax, name.text_range(), message);
    Some(warning.with_help(format!(
        "rename it, so that it does not start with `{builtin}`"
    )))
}
