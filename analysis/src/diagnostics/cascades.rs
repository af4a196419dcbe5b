//! Hides the problems that a syntax error may have caused, so that one mistake gives one error.

use crate::base::Name;
use crate::check::problem::{Fault, Mismatch, NameFault, Problem, TypeFault, Why};
use crate::file::{CheckedFile, ItemView};
use crate::hir::{Anchor, Namespace};
use rustc_hash::FxHashSet;
use treadle_syntax::SyntaxKind::*;
use treadle_syntax::{NodeOrToken, SyntaxNode};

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
    // What a condition or an operand must be does not depend on the code after it.
    if let Fault::Type(TypeFault::Mismatch(Mismatch {
        why: Why::Condition | Why::Operand(_),
        ..
    })) = problem.fault
        && syntax
            .slips
            .iter()
            .all(|slip| place.end() < slip.damage.start() && !slip.damage.is_empty())
    {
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

/// The definitions that a file's syntax errors may have lost.
#[derive(Default)]
pub struct Lost {
    /// Whether a definition lacks its name, so that it may be that of any.
    has_nameless: bool,
    names: FxHashSet<Name>,
    /// The positions of the items that have a slip, in order.
    slipped_items: Vec<usize>,
}

impl Lost {
    pub fn new(file: &CheckedFile) -> Self {
        let mut lost = Self::default();
        for item in file.all_items() {
            let slips = &item.syntax().slips;
            if slips.is_empty() {
                continue;
            }
            lost.slipped_items.push(item.position);
            for binder in item.body.binders.values() {
                lost.has_nameless |= binder.name.is_empty();
                lost.names.insert(binder.name.clone());
            }
            let tokens = item
                .node()
                .descendants_with_tokens()
                .filter_map(NodeOrToken::into_token);
            for token in tokens.filter(|token| token.kind().is_name()) {
                if slips
                    .iter()
                    .any(|slip| slip.damage.contains_range(token.text_range()))
                {
                    lost.names.insert(Name::new(token.text()));
                }
            }
        }
        lost
    }

    /// Whether the problem is an unbound name whose definition may be among them, or a conflict
    /// between types that may have been inferred from broken code.
    pub fn may_cause(&self, item: ItemView, problem: &Problem) -> bool {
        if let Fault::Unification(_) = problem.fault {
            let first = self.slipped_items.first();
            return first.is_some_and(|slipped| *slipped < item.position);
        }
        let Fault::Name(NameFault::UnboundValue(unbound) | NameFault::UnboundType(unbound)) =
            problem.fault
        else {
            return false;
        };
        let (name, namespace) = (item.body.name_of(unbound), item.body.namespace_of(unbound));
        self.has_nameless || self.names.contains(name) || self.cuts_off(item, namespace, name)
    }

    /// Whether a broken item stands between this one and a later definition of its recursive group.
    fn cuts_off(&self, item: ItemView, namespace: Namespace, name: &Name) -> bool {
        let file = item.file;
        let before = self
            .slipped_items
            .partition_point(|position| *position < item.position);
        let Some(slipped) = self.slipped_items.get(before) else {
            return false;
        };
        let later = file.scope.last(namespace, name);
        file.language().semantics.neighbours_recurse
            && later.is_some_and(|later| *slipped < later.position)
    }
}
