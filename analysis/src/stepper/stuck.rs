//! Why a term takes no step, in the words that the VM has for the same error.

use super::Stepper;
use crate::hir::{BinaryOp, UnaryOp};
use crate::rule_names::Rule;
use crate::runtime::{Limit, RuntimeError, Want};
use crate::term::{Definition, Home, Kind, Param, Pattern, Term};
use treadle_syntax::description::{Construct, Syntax};
use treadle_syntax::{Code, Diagnostic, TextRange};

const SHOWN_REDEX: usize = 120;

pub(super) enum Stuck {
    Error(RuntimeError<Term>),
    /// Only an ill-typed program that is run by the rules alone gets here. The VM never runs one.
    IllTyped,
    /// With the message.
    TooLarge(&'static str),
    Limit(Limit),
}

impl From<RuntimeError<Term>> for Stuck {
    fn from(error: RuntimeError<Term>) -> Self {
        Self::Error(error)
    }
}

impl Stepper<'_> {
    /// The rule that is to blame if the next step fails.
    pub fn rule_at_stake(&self) -> Rule {
        let has_function_names = self.file.language().has(Construct::FirstOrderFunctions);
        match (self.focus.kind(), self.context.last()) {
            // These two look their name up themselves.
            (Kind::Var(..), Some((parent, 0))) if matches!(parent.kind(), Kind::Assign) => {
                Rule::Assign
            }
            (Kind::Var(..), Some((parent, 0)))
                if has_function_names && matches!(parent.kind(), Kind::Call) =>
            {
                Rule::Apply
            }
            _ => Rule::failing_on(&self.focus),
        }
    }

    /// What is wrong with a redex whose operands fit no rule.
    pub(super) fn no_rule(&self, redex: &Term) -> Stuck {
        let parts = redex.parts();
        let is_integer = |part: &Term| matches!(part.kind(), Kind::Int(_));
        let (want, operand) = match redex.kind() {
            Kind::If | Kind::Unary(UnaryOp::Not) | Kind::Binary(BinaryOp::And | BinaryOp::Or) => {
                (Want::Boolean, 0)
            }
            Kind::Unary(UnaryOp::GetBox) | Kind::Binary(BinaryOp::SetBox) => (Want::Box, 0),
            Kind::Binary(BinaryOp::Cons) => (Want::List, 1),
            Kind::Binary(BinaryOp::Concat) => (
                Want::String,
                usize::from(matches!(parts[0].kind(), Kind::Str(_))),
            ),
            Kind::Binary(_) if is_integer(&parts[0]) => (Want::Integer, 1),
            Kind::Binary(_) | Kind::Unary(UnaryOp::Negate) => (Want::Integer, 0),
            Kind::Unary(UnaryOp::IsEmpty | UnaryOp::NonEmpty) => (Want::List, 0),
            Kind::Unary(UnaryOp::Head | UnaryOp::Tail) => (Want::NonEmptyList, 0),
            Kind::Unary(UnaryOp::Project(position)) => (Want::Tuple(position + 1), 0),
            Kind::Let(definitions, _)
                if let Definition::Val { pattern, .. } = &definitions[0]
                    && let Pattern::Tuple(names) = &**pattern =>
            {
                (Want::Tuple(names.len() as u32), 0)
            }
            Kind::Call => {
                let given = parts.len() as u32 - 1;
                match self.parameter_count(&parts[0]) {
                    Some(takes) => return RuntimeError::Arity { takes, given }.into(),
                    None => (Want::Function(given), 0),
                }
            }
            _ => return Stuck::IllTyped,
        };
        RuntimeError::Wrong(want, parts[operand].instantiated().0.clone()).into()
    }

    /// Whether a call's callee is a value that cannot take its arguments. A sound checker rules that out.
    pub(super) fn is_sure_to_fail(&self, call: &Term) -> bool {
        let (callee, given) = (&call.parts()[0], call.parts().len() as u32 - 1);
        let language = self.file.language();
        let may_take_any = match callee.instantiated().0.kind() {
            Kind::Construct(constructor) => constructor.is_called,
            Kind::Global(global, _) => matches!(global.home, Home::Library(_)),
            _ => false,
        };
        (language.needs_guards() || self.file.is_unchecked && language.syntax == Syntax::ScalaLike)
            && callee.is_value()
            && !may_take_any
            && self.parameter_count(callee) != Some(given)
    }

    /// Nothing if the value is not a function.
    fn parameter_count(&self, value: &Term) -> Option<u32> {
        match value.instantiated().0.kind() {
            Kind::Lambda(params)
                if self.file.language().has(Construct::TypeAbstractions)
                    && params[0].value().is_none() =>
            {
                None
            }
            Kind::Global(global, _) if let Home::Library(symbol) = global.home => {
                self.parameter_count(self.library.get(&symbol)?)
            }
            Kind::Lambda(params) => Some(params.iter().filter_map(Param::value).count() as u32),
            Kind::Global(global, _) if let Home::Store(cell) = global.home => {
                self.parameter_count(&self.store[cell].content)
            }
            _ => None,
        }
    }

    pub(super) fn explain(&self, stuck: Stuck, redex: &Term, range: TextRange) -> Diagnostic {
        match stuck {
            Stuck::Error(error) => {
                let operation = self.operation(redex).unwrap_or_default();
                error.diagnostic(range, operation, |value, bytes| self.print(value, bytes))
            }
            Stuck::IllTyped => {
                let message = format!("no rule applies to `{}`", self.print(redex, SHOWN_REDEX));
                Diagnostic::error(Code::WrongValue, range, message)
            }
            Stuck::TooLarge(message) => Diagnostic::error(Code::SizeLimit, range, message),
            Stuck::Limit(limit) => self.budget.exceeded(limit, range),
        }
    }

    /// The redex's name, operator or pattern, as the program writes it.
    fn operation<'t>(&'t self, redex: &'t Term) -> Option<&'t str> {
        if let Kind::Var(var, _) = redex.kind() {
            return Some(&var.name);
        }
        let range = redex.range()?;
        match redex.kind() {
            Kind::Let(..) => Some(self.file.first_tuple_pattern(range)?.0),
            _ => self.file.operation_at(range),
        }
    }
}
