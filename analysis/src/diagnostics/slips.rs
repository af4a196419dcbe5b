//! Which problems a syntax error may have caused. Those would be guesses, so they wait.

use crate::check::problem::{Fault, NameFault, Problem};
use crate::file::ItemView;
use crate::hir::Anchor;
use crate::names::Name;
use treadle_syntax::SyntaxKind::*;
use treadle_syntax::{NodeOrToken, SyntaxNode, SyntaxToken};

/// Whether the rule that found the problem has read damaged code.
pub fn may_cause(item: ItemView, problem: &Problem) -> bool {
    let syntax = item.syntax();
    let place = item.item.map.range(problem.at);
    if syntax.is_damaged(place) || place.is_empty() {
        return true;
    }
    if matches!(
        problem.fault,
        Fault::Name(NameFault::UnboundValue(_) | NameFault::UnboundType(_))
    ) {
        return false;
    }
    // A rule blames its operands, and reaches them through whatever only holds them.
    let is_operand = !matches!(problem.at, Anchor::Head(_));
    let applies_rule = |node: &SyntaxNode| match node.kind() {
        ParenExpr | BlockExpr | LetExpr => false,
        kind => kind.is_expr() || kind.is_definition() || kind == Item,
    };
    let holders = item.node().covering_element(place).ancestors();
    let mut outer = holders.skip_while(|node| is_operand && node.text_range() == place);
    outer
        .find(applies_rule)
        .is_none_or(|node| syntax.is_damaged(node.text_range()))
}

/// Whether the parser skipped, or misread, what may have been the definition of `name`.
pub fn may_have_lost(item: ItemView, name: &Name) -> bool {
    let syntax = item.syntax();
    if syntax.slips.is_empty() {
        return false;
    }
    if item
        .body
        .binders
        .values()
        .any(|binder| binder.name == *name || binder.name.is_empty())
    {
        return true;
    }
    let is_misread = |token: &SyntaxToken| {
        syntax
            .slips
            .iter()
            .any(|slip| slip.damage.contains_range(token.text_range()))
    };
    let mut tokens = item
        .node()
        .descendants_with_tokens()
        .filter_map(NodeOrToken::into_token);
    tokens.any(|token| token.text() == &**name && is_misread(&token))
}
