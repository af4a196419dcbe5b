//! Whether two expressions may be evaluated in the other order.

use crate::file::ItemView;
use crate::hir::{BinaryOp, BinderKind, Expr, ExprId, UseId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    None,
    /// It reads a `var`.
    Reads,
    /// It may assign, print, fail or never end.
    Any,
}

impl Effect {
    pub fn of(item: ItemView, expr: ExprId) -> Self {
        let mut effect = Self::None;
        let mut pending = vec![expr];
        while let Some(part) = pending.pop().filter(|_| effect != Self::Any) {
            effect = effect.max(Self::of_form(item, part));
            if !matches!(item.body.exprs[part], Expr::Lambda { .. }) {
                pending.extend(item.body.children(part));
            }
        }
        effect
    }

    pub fn commutes_with(self, other: Self) -> bool {
        self.min(other) == Self::None || self.max(other) == Self::Reads
    }

    /// Of the expression itself, apart from those inside it.
    fn of_form(item: ItemView, expr: ExprId) -> Self {
        use Expr::*;
        let exprs = &item.body.exprs;
        match &exprs[expr] {
            Int(_)
            | Bool(_)
            | Unit
            | Str(_)
            | Nil
            | Lambda { .. }
            | Tuple(_)
            | Record(_)
            | Field(..)
            | Construct(_)
            | Inject { .. }
            | Ascribe(..)
            | Sequence(_) => Self::None,
            Name { name, .. } => match kind_of(item, *name) {
                Some(BinderKind::Var) => Self::Reads,
                Some(_) if item.file.language().semantics.every_name_is_variable => Self::Reads,
                Some(BinderKind::Lazy | BinderKind::Fix) | None => Self::Any,
                Some(_) => Self::None,
            },
            Binary(BinaryOp::Divide | BinaryOp::Remainder, ..) => Self::Any,
            // With no types, any operand may be the wrong one.
            Unary(..) | Binary(..) | If { .. } if item.file.language().is_typed() => Self::None,
            Call { callee, .. }
                if let Name { name, .. } = exprs[*callee]
                    && kind_of(item, name) == Some(BinderKind::Variant) =>
            {
                Self::None
            }
            _ => Self::Any,
        }
    }
}

fn kind_of(item: ItemView, name: UseId) -> Option<BinderKind> {
    let symbol = item.resolve(name)?;
    Some(item.file.item_of(symbol.item)?.body.binders[symbol.binder].kind)
}
