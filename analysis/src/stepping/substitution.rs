//! A run by the stepper, which rewrites a term.

use super::run::{Run, Stop, Taken};
use crate::hir::BinaryOp;
use crate::runtime::REPORT_BYTES;
use crate::stepper::{State, Stepper, Viewer};
use crate::term::{Kind, Term, Var};
use treadle_syntax::description::Construct;
use treadle_syntax::{Lang, ensure_stack};

/// The work of going through one term around the redex, as if it were bytes of text.
const WORK_PER_TERM: usize = 16;

pub struct BySubstitution<'a> {
    pub language: Lang,
    pub stepper: Stepper<'a>,
    pub viewer: Viewer,
}

impl Run for BySubstitution<'_> {
    fn is_done(&self) -> bool {
        self.stepper.is_done()
    }

    fn step(&mut self) -> Result<Taken, Box<Stop>> {
        let failing = self.stepper.rule_at_stake();
        let rule = self.stepper.step().map_err(|error| Stop {
            rule: failing.name(self.language),
            error,
        })?;
        Ok(Taken {
            rule: rule.name(self.language),
            starts_call: rule.starts_call(),
        })
    }

    fn value(&self) -> String {
        self.stepper.show_value(self.stepper.focus(), REPORT_BYTES)
    }

    fn last_term(&self) -> String {
        self.stepper.print(self.stepper.focus(), REPORT_BYTES)
    }

    fn output(&self) -> String {
        self.stepper.output()
    }

    fn depth_of_call(&self) -> usize {
        self.stepper.depth_of_call()
    }

    fn has_returned(&self, depth: usize) -> bool {
        self.stepper.has_returned(depth)
    }

    fn rules_to_redex(&self) -> Vec<&'static str> {
        self.stepper.rules_to_redex()
    }

    fn state(&mut self) -> (State, usize) {
        let state = self.viewer.state(&mut self.stepper);
        (state, WORK_PER_TERM * self.stepper.depth())
    }

    fn holds_big_integer(&self) -> bool {
        holds_big_integer(&self.stepper.term())
    }

    fn may_fail_in_two_ways(&self) -> bool {
        may_fail_in_two_ways(self.language, &self.stepper.term())
    }
}

fn holds_big_integer(term: &Term) -> bool {
    term.is_big_integer() || term.parts().iter().any(holds_big_integer)
}

fn may_fail_in_two_ways(language: Lang, term: &Term) -> bool {
    let is_unbound =
        |part: &Term| matches!(part.kind(), Kind::Var(var, _) if var.id == Var::UNBOUND);
    let is_settled = |part: &Term| part.is_value() && !matches!(part.kind(), Kind::Delayed);
    let is_function =
        |part: &Term| part.is_value() && matches!(part.kind(), Kind::Lambda(_) | Kind::Global(..));
    let is_open = match (term.kind(), term.parts()) {
        (_, [_, right]) if is_settled(right) => false,
        (Kind::Assign, [name, _]) => is_unbound(name),
        (Kind::Call, [name, _]) if language.has(Construct::FirstOrderFunctions) => is_unbound(name),
        (Kind::Call, [callee, _]) => matches!(
            callee.kind(),
            Kind::Int(_) | Kind::Bool(_) | Kind::Address(..)
        ),
        (Kind::Binary(BinaryOp::And | BinaryOp::Or), _) => false,
        (Kind::Binary(BinaryOp::SetBox), [target, _]) => {
            is_function(target) || matches!(target.kind(), Kind::Int(_))
        }
        (Kind::Binary(_), [left, right]) if matches!(left.kind(), Kind::Delayed) => {
            !right.is_value() && !matches!(left.parts()[0].kind(), Kind::Int(_))
        }
        (Kind::Binary(_), [left, _]) => {
            is_function(left) || matches!(left.kind(), Kind::Bool(_) | Kind::Address(..))
        }
        _ => false,
    };
    is_open
        || term
            .parts()
            .iter()
            .any(|part| ensure_stack(|| may_fail_in_two_ways(language, part)))
}
