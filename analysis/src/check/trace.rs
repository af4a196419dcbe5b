//! The derivation that the checker records when asked. Otherwise each hook is one test of an empty option.

use super::Checker;
use crate::diagnostics::Text;
use crate::hir::{DefId, ExprId};
use crate::types::Ty;

#[derive(Debug)]
pub enum Subject {
    Expr(ExprId),
    /// A run of definitions from this one on, with its expression.
    Rest(ExprId, DefId),
    Def(DefId),
    /// A premise that is not about an expression.
    Fact(Text),
    Failure(Text),
}

#[derive(Debug)]
pub struct Step {
    pub subject: Subject,
    pub rule: &'static str,
    pub ty: Ty,
    pub premises: Vec<usize>,
}

#[derive(Debug, Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    pub roots: Vec<usize>,
    open: Vec<usize>,
    /// What the context hoped for, for completion.
    pub hints: Vec<(ExprId, Ty)>,
}

impl Checker<'_> {
    pub(super) fn is_traced(&self) -> bool {
        self.out.trace.is_some()
    }

    #[inline]
    pub(super) fn open(&mut self, subject: Subject) {
        let Some(trace) = &mut self.out.trace else { return };
        let step = trace.steps.len();
        trace.steps.push(Step { subject, rule: "", ty: Ty::unknown(), premises: Vec::new() });
        trace.open.last().map_or(&mut trace.roots, |parent| &mut trace.steps[*parent].premises).push(step);
        trace.open.push(step);
    }

    /// Names the rule that concludes the open step.
    #[inline]
    pub(super) fn rule(&mut self, rule: &'static str) {
        if let Some(trace) = &mut self.out.trace
            && let Some(step) = trace.open.last()
        {
            trace.steps[*step].rule = rule;
        }
    }

    #[inline]
    pub(super) fn close(&mut self, ty: &Ty) {
        if let Some(trace) = &mut self.out.trace
            && let Some(step) = trace.open.pop()
        {
            trace.steps[step].ty = ty.clone();
        }
    }

    /// A premise that `derive` establishes.
    #[inline]
    pub(super) fn fact<T>(
        &mut self,
        rule: &'static str,
        statement: impl FnOnce() -> Text,
        derive: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if !self.is_traced() {
            return derive(self);
        }
        self.open(Subject::Fact(statement()));
        self.rule(rule);
        let result = derive(self);
        self.close(&Ty::unknown());
        result
    }

    pub(super) fn failed_premise(&mut self, message: &Text) {
        if self.is_traced() {
            self.open(Subject::Failure(message.clone()));
            self.close(&Ty::unknown());
        }
    }
}
