//! Where a course's parser refuses a text that Treadle accepts, or reads it differently.

mod declared_types;
mod pcf;

pub(crate) use declared_types::equality_chain;

use crate::SyntaxKind::{self, *};
use crate::ast::Ast;
use crate::description::{Construct, Syntax, TypeSystem};
use crate::{Code, Diagnostic, Edit, Lang, Severity, SyntaxNode, SyntaxToken, TextRange, TextSize};

/// The warnings for one item that has no syntax error. Most need no look at the tree.
pub(crate) fn warnings(
    language: Lang,
    text: &str,
    item: impl FnOnce() -> SyntaxNode,
) -> Vec<Diagnostic> {
    let warning: &dyn Fn(&SyntaxNode) -> Option<Diagnostic> = match language.syntax {
        Syntax::Pfpl => &pcf::warning,
        Syntax::MlLike => return Vec::new(),
        Syntax::ScalaLike => {
            let refused = language.project.and_then(|it| it.refused_in_val);
            let refuses_open_operands = language.project.is_some_and(|it| it.refuses_open_operands);
            let reserved = language.project.map_or(&[][..], |it| it.reserved);
            let may_warn = language.has_plain_type_names()
                || refuses_open_operands
                || reserved.iter().any(|word| text.contains(word))
                || refused.is_some_and(|operator| text.contains(operator.spelling()))
                || language.has(Construct::Strings) && text.contains("\" ")
                || language.has(Construct::Tuples) && text.contains('_')
                || greedy_keywords(language).any(|keyword| text.contains(keyword));
            if !may_warn {
                return Vec::new();
            }
            &move |node| match node.kind() {
                ValDef => bare_operator(node, refused?),
                FoldExpr => leading_spaces(node),
                Member if language.has(Construct::Tuples) => unreadable_position(node),
                LetExpr | IfExpr | LambdaExpr | AssignExpr if refuses_open_operands => {
                    open_operand(node)
                }
                ParamList if language.type_system == TypeSystem::Inferred => {
                    parenthesized_parameter(node)
                }
                _ => name_after_keyword(language, node)
                    .or_else(|| reserved_name(reserved, node))
                    .or_else(|| declared_types::warning(language, node)),
            }
        }
    };
    let warning = |node| warning(&node).map(|found| found.with_severity(Severity::Warning));
    item().descendants().filter_map(warning).collect()
}

/// The keywords that the course's parser takes from the start of a longer name.
pub(crate) fn greedy_keywords(language: Lang) -> impl Iterator<Item = &'static str> {
    let of_course = language
        .course
        .scala
        .iter()
        .flat_map(|it| it.greedy_keywords);
    let own = of_course.filter(move |keyword| language.keywords().contains(keyword));
    own.map(|keyword| keyword.spelling())
}

/// The name in `node`, and the keyword that the course's parser takes from its start.
pub(crate) fn misread_name(
    language: Lang,
    node: &SyntaxNode,
) -> Option<(SyntaxToken, &'static str)> {
    // A lambda such as `x => e` starts where a name could be used, so it is read as one first.
    let starts_lambda = || {
        node.parent()
            .is_some_and(|list| list.token(LParen).is_none())
    };
    let is_read_as_use = node.kind() == NameExpr || node.kind() == Param && starts_lambda();
    let name = is_read_as_use.then(|| node.name())??;
    let keyword = greedy_keywords(language).find(|keyword| name.text().starts_with(keyword))?;
    Some((name, keyword))
}

fn leading_spaces(node: &SyntaxNode) -> Option<Diagnostic> {
    let string = node.token(Str)?;
    let inside = &string.text()[1..];
    let spaces = &inside[..inside.find(|c| c != ' ')?];
    let start = string.text_range().start() + TextSize::of('"');
    (!spaces.is_empty()).then(|| dropped_spaces(TextRange::at(start, TextSize::of(spaces))))
}

pub(crate) fn dropped_spaces(spaces: TextRange) -> Diagnostic {
    let message = "the course's parser drops the spaces at the start of a string";
    Diagnostic::error(Code::CourseSyntax, spaces, message)
        .with_severity(Severity::Warning)
        .with_help("to keep a space there, add its code yourself, as in `STRP(32, …)`")
        .with_fix(
            "Remove the spaces, to read it as the course does",
            vec![Edit::replace(spaces, "")],
        )
}

fn unreadable_position(node: &SyntaxNode) -> Option<Diagnostic> {
    let name = node.name()?;
    let digits = name.text().strip_prefix('_')?;
    let refusal = |message| Diagnostic::error(Code::CourseSyntax, node.trimmed_range(), message);
    if let Some(number) = node.token(Int) {
        let gap = TextRange::new(name.text_range().end(), number.text_range().start());
        let refusal = refusal("the course's parser takes no space between `_` and the position");
        return Some(refusal.with_fix("Remove the space", vec![Edit::replace(gap, "")]));
    }
    let is_too_large = digits.parse::<i32>().is_err();
    is_too_large.then(|| refusal("the course's parser takes no position above 2,147,483,647"))
}

fn bare_operator(definition: &SyntaxNode, operator: SyntaxKind) -> Option<Diagnostic> {
    let value = definition.child(BinaryExpr)?;
    let (sign, range) = (value.token(operator)?, value.trimmed_range());
    let message = format!(
        "the course's parser takes `{}` in a `val`'s value only inside brackets",
        sign.text()
    );
    let edits = vec![
        Edit::insert(range.start(), "("),
        Edit::insert(range.end(), ")"),
    ];
    let warning = Diagnostic::error(Code::CourseSyntax, sign.text_range(), message);
    Some(warning.with_fix("Add parentheses", edits))
}

fn name_after_keyword(language: Lang, node: &SyntaxNode) -> Option<Diagnostic> {
    let (name, keyword) = misread_name(language, node)?;
    let rest = &name.text()[keyword.len()..];
    let message = format!("the course's parser reads this name as `{keyword}` and then `{rest}`");
    let warning = Diagnostic::error(Code::CourseSyntax, name.text_range(), message);
    Some(warning.with_help(format!(
        "rename it, so that it does not start with `{keyword}`"
    )))
}

fn open_operand(node: &SyntaxNode) -> Option<Diagnostic> {
    node.parent()
        .filter(|it| matches!(it.kind(), BinaryExpr | PrefixExpr))?;
    let (first, whole) = (node.first_token()?, node.trimmed_range());
    let message = "the course's parser takes this as an operand only inside brackets";
    let edits = vec![
        Edit::insert(whole.start(), "("),
        Edit::insert(whole.end(), ")"),
    ];
    let warning = Diagnostic::error(Code::CourseSyntax, first.text_range(), message);
    Some(warning.with_fix("Add parentheses", edits))
}

fn parenthesized_parameter(list: &SyntaxNode) -> Option<Diagnostic> {
    list.parent().filter(|it| it.kind() == LambdaExpr)?;
    let parentheses = [list.token(LParen)?, list.token(RParen)?];
    let edits = parentheses.map(|it| Edit::replace(it.text_range(), ""));
    let message = "the course's parser takes this parameter only with no parentheses";
    let warning = Diagnostic::error(Code::CourseSyntax, list.trimmed_range(), message);
    Some(warning.with_fix("Remove the parentheses", edits.into()))
}

fn reserved_name(reserved: &[&str], node: &SyntaxNode) -> Option<Diagnostic> {
    let name = node.name().filter(|name| reserved.contains(&name.text()))?;
    let message = format!("the course's parser takes no name `{}`", name.text());
    Some(Diagnostic::error(Code::CourseSyntax, name.text_range(), message).with_help("rename it"))
}
