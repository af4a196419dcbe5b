//! Evaluation on demand: the compiler and its machine, and the stepper, which shares no code with them.

mod budget;
mod compile;
mod failure;
mod plan;
mod repl;
mod stepper;
pub(crate) mod term;
mod vm;

use crate::Analysis;
pub use budget::Budget;
use compile::Layout;
use plan::Plan;
pub use repl::{Repl, Reply};
pub use stepper::{State, Step, Steps};
use treadle_syntax::{Diagnostic, TextRange};
use vm::Machine;

/// Where a printed value or type is cut.
const REPORT_BYTES: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Value,
    SyntaxError,
    StaticError,
    RuntimeError,
    Limit,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::SyntaxError => "syntax-error",
            Self::StaticError => "static-error",
            Self::RuntimeError => "runtime-error",
            Self::Limit => "limit",
        }
    }

    /// The outcome of a program that these diagnostics stop from running, if they do.
    pub fn of_rejection(diagnostics: &[Diagnostic]) -> Option<Self> {
        let outcomes = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).map(|error| match error.code {
            code if code.is_syntax() => Self::SyntaxError,
            code if code.is_limit() => Self::Limit,
            _ => Self::StaticError,
        });
        outcomes.min_by_key(|outcome| *outcome as u8)
    }

    fn of_failure(error: &Diagnostic) -> Self {
        if error.code.is_limit() { Self::Limit } else { Self::RuntimeError }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub outcome: Outcome,
    pub ty: Option<String>,
    pub value: Option<String>,
    pub output: String,
    /// A run-time error or a limit comes last.
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub fn rejected(diagnostics: Vec<Diagnostic>) -> Self {
        let outcome = Outcome::of_rejection(&diagnostics).unwrap_or(Outcome::StaticError);
        Self { outcome, ty: None, value: None, output: String::new(), diagnostics }
    }

    /// `VALUE : TYPE`, if there is a value.
    pub fn result(&self) -> Option<String> {
        let value = self.value.as_ref()?;
        Some(self.ty.as_ref().map_or_else(|| value.clone(), |ty| format!("{value} : {ty}")))
    }
}

pub type Stream<'a> = &'a mut dyn FnMut(&[u8]);

/// What a run is given besides its program.
#[derive(Default)]
pub struct Setting<'a> {
    pub budget: Budget,
    /// The program's name, then its arguments.
    pub arguments: Vec<String>,
    /// Takes the program's output as it is made, in place of the report.
    pub stream: Option<Stream<'a>>,
    /// Collects garbage at nearly every allocation, to test the collector.
    pub stress_collector: bool,
}

impl Analysis {
    /// Runs the program, or the selected expression in the scope of the definitions before it.
    pub fn evaluate(&self, selection: Option<TextRange>, setting: Setting) -> Report {
        match Plan::new(self, selection) {
            Ok(plan) => Session { machine: Machine::single_use(), ..Session::default() }.run(&plan, setting),
            Err(diagnostics) => Report::rejected(diagnostics),
        }
    }
}

/// A machine and what has been compiled for it. A REPL keeps one for all its inputs.
#[derive(Default)]
struct Session {
    layout: Layout,
    machine: Machine,
}

impl Session {
    fn run(&mut self, plan: &Plan, mut setting: Setting) -> Report {
        let rules = plan.item.file.rules();
        let (result, output) = match plan.steps {
            Some(count) => (stepper::term_after(plan, count, &setting.budget), String::new()),
            None => {
                let program = compile::compile(plan, &mut self.layout);
                let result = self.machine.run(program, &self.layout.shapes, &mut setting);
                let show = |value, limit| self.machine.show(value, &self.layout.shapes, &rules.notation, limit);
                let result = result
                    .map(|value| show(value, REPORT_BYTES))
                    .map_err(|failure| failure::explain(plan, &failure, &setting.budget, &show));
                (result, self.machine.take_output())
            }
        };
        let ty = plan
            .expr
            .filter(|_| rules.typed)
            .map(|expr| rules.notation.show(plan.item.checked().expr(expr), REPORT_BYTES));
        let outcome = result.as_ref().map_or_else(Outcome::of_failure, |_| Outcome::Value);
        let diagnostics = plan.diagnostics.iter().cloned().chain(result.as_ref().err().cloned()).collect();
        Report { outcome, ty, value: result.ok().filter(|_| plan.expr.is_some()), output, diagnostics }
    }
}
