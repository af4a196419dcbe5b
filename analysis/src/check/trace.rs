//! The derivation that the checker records when asked. Otherwise each hook is one test of an empty
//! option.

use super::Checker;
use super::problem::Problem;
use crate::hir::{Anchor, DefId, ExprId};
use crate::types::Ty;

#[derive(Debug)]
pub enum Subject {
    Expr(ExprId),
    /// A run of definitions from this one on, with its expression.
    Rest(ExprId, DefId),
    Def(DefId),
    /// A premise that is not about an expression.
    Fact(Fact),
    Failure(Box<Problem>),
    /// A polymorphic use without its type arguments.
    Omission(Anchor),
}

#[derive(Debug)]
pub enum Fact {
    WellFormed(Ty),
    Subtype { sub: Ty, sup: Ty },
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

impl Trace {
    pub(super) fn visit_types(&mut self, visit: &mut dyn FnMut(&mut Ty)) {
        for step in &mut self.steps {
            visit(&mut step.ty);
            match &mut step.subject {
                Subject::Fact(Fact::WellFormed(ty)) => visit(ty),
                Subject::Fact(Fact::Subtype { sub, sup }) => {
                    [sub, sup].into_iter().for_each(&mut *visit)
                }
                Subject::Failure(problem) => problem.visit_types(visit),
                Subject::Expr(_) | Subject::Rest(..) | Subject::Def(_) | Subject::Omission(_) => {}
            }
        }
        self.hints.iter_mut().for_each(|(_, ty)| visit(ty));
    }
}

impl Checker<'_> {
    pub(super) fn is_traced(&self) -> bool {
        self.out.trace.is_some()
    }

    #[inline]
    pub(super) fn open(&mut self, subject: Subject) {
        let Some(trace) = &mut self.out.trace else {
            return;
        };
        let step = trace.steps.len();
        trace.steps.push(Step {
            subject,
            rule: "",
            ty: Ty::unknown(),
            premises: Vec::new(),
        });
        trace
            .open
            .last()
            .map_or(&mut trace.roots, |parent| {
                &mut trace.steps[*parent].premises
            })
            .push(step);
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
        statement: impl FnOnce() -> Fact,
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

    pub(super) fn failed_premise(&mut self, subject: impl FnOnce() -> Subject) {
        if self.is_traced() {
            self.open(subject());
            self.close(&Ty::unknown());
        }
    }
}
