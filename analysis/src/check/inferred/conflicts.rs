//! Turns a failed unification into a problem, with the types as they stand at that moment.

use super::{Inferrer, UNKNOWN};
use crate::check::problem::{Conflict, Demand, UnificationFault, Witness};
use crate::check::unification::{Failure, Id};
use crate::hir::{Anchor, ExprId};
use crate::types::Ty;

impl Inferrer<'_> {
    /// `types` are the one that `expr` has and the one that it must have.
    pub(super) fn conflict(
        &mut self,
        expr: ExprId,
        types: [Id; 2],
        failure: Failure,
        demand: Demand,
    ) -> Id {
        let (parts, is_infinite) = match failure {
            Failure::Clash(left, right) => ([left, right], false),
            Failure::Infinite { variable, ty } => ([variable, ty], true),
        };
        let shown = if is_infinite { parts } else { types };
        let all = shown.map(|ty| self.graph.parts(ty)).concat();
        let variables = self.graph.variables(&all).into_iter();
        let mut known = variables.zip((1..).map(Ty::numbered)).collect();
        let witnesses = parts.map(|part| Witness {
            ty: self.graph.export(part, &mut known),
            origin: self.graph.origin(part),
        });
        let fault = if is_infinite {
            UnificationFault::Infinite(witnesses)
        } else {
            let [found, expected] = types.map(|ty| self.graph.export(ty, &mut known));
            UnificationFault::Conflict(Conflict {
                found,
                expected,
                demand,
                witnesses,
            })
        };
        self.error(Anchor::Expr(self.item.body.tail(expr)), fault);
        UNKNOWN
    }
}
