//! The order of evaluation: which part of a term takes the next step.

use super::Stepper;
use crate::hir::BinaryOp;
use crate::term::{Definition, Kind, Term};
use std::ops::Range;
use treadle_syntax::description::Construct;

impl Stepper<'_> {
    /// Moves the focus to the next redex, left to right, without leaving the first `depth` terms of
    /// the context.
    pub(super) fn refocus(&mut self, depth: usize) {
        loop {
            if self.focus.is_value() {
                if self.context.len() <= depth || is_pending(&self.focus) {
                    return;
                }
                let (parent, position) = self.context.pop().expect("it is deeper than that");
                self.focus = parent.with_part(position, self.focus.clone());
                self.shallowest = self.shallowest.min(self.context.len());
                continue;
            }
            let parts = self.focus.parts();
            let Some(position) = self
                .strict_parts(&self.focus)
                .find(|it| is_pending(&parts[*it]))
            else {
                return;
            };
            let part = parts[position].clone();
            self.context
                .push((std::mem::replace(&mut self.focus, part), position));
        }
    }

    /// The positions of the parts that must have their values before the term's own rule applies.
    fn strict_parts(&self, term: &Term) -> Range<usize> {
        let (language, parts) = (self.file.language(), term.parts());
        let passes_by_name = language.semantics.passes_by_name;
        // An assignment and a first-order call look at their name last.
        let name_last = || match parts[0].kind() {
            Kind::Var(..) if parts[1].is_value() => 0..1,
            _ => 1..2,
        };
        match term.kind() {
            Kind::Let(definitions, _) => match definitions[0] {
                // The `val` stays around its body, for the functions that are called there to see.
                Definition::Val { .. } if language.has_dynamic_scope() => 0..2,
                Definition::Val { .. } if !passes_by_name => 0..1,
                _ => 0..0,
            },
            &Kind::Binary(op @ (BinaryOp::And | BinaryOp::Or))
                if self.tests_right_operand(op, &parts[0]) =>
            {
                1..2
            }
            Kind::If
            | Kind::Sequence
            | Kind::Match(..)
            | Kind::Binary(BinaryOp::And | BinaryOp::Or) => 0..1,
            Kind::Assign => name_last(),
            Kind::Call if language.has(Construct::FirstOrderFunctions) => name_last(),
            Kind::Call if passes_by_name || self.passes_variable(term) => 0..1,
            // The first premise asks for a function or a box, so it fails before any argument runs.
            Kind::Call if self.is_sure_to_fail(term) => 0..1,
            Kind::Binary(BinaryOp::SetBox) if !matches!(parts[0].kind(), Kind::Address(..)) => 0..1,
            Kind::Fix(_) => 0..0,
            _ => 0..parts.len(),
        }
    }

    /// Whether the right operand of `&&` or `||` decides, and must be seen to be a Boolean.
    pub(super) fn tests_right_operand(&self, op: BinaryOp, left: &Term) -> bool {
        self.file.language().derived_forms.logic_tests_both
            && matches!(left.kind(), Kind::Bool(truth) if *truth == (op == BinaryOp::And))
    }

    /// Whether the call gives its function a variable's place in the store.
    pub(super) fn passes_variable(&self, call: &Term) -> bool {
        self.file.language().passes_by_reference()
            && matches!(call.parts()[1].kind(), Kind::Global(..))
    }
}

/// Whether a term still has steps to take where its value is needed.
fn is_pending(term: &Term) -> bool {
    !term.is_value() || matches!(term.kind(), Kind::Delayed)
}
