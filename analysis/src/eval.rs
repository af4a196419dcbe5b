//! Evaluation on demand: the choice between the machine and the semantics, and the REPL.

mod repl;

use crate::file::CheckedFile;
use crate::machine::compile::{self, Layout};
use crate::machine::failure;
use crate::machine::vm::Machine;
pub use crate::run::{Budget, Outcome, Report, Setting, Stream};
use crate::run::{Plan, REPORT_BYTES};
use crate::semantics::stepper;
pub use crate::semantics::stepper::{State, Step, Steps};
use crate::types;
pub use repl::{Repl, Reply};
use treadle_syntax::TextRange;

impl CheckedFile {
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
        let dialect = plan.item.file.dialect();
        let (result, output) = match plan.steps {
            Some(count) => (stepper::term_after(plan, count, &setting.budget), String::new()),
            None => {
                let program = compile::compile(plan, &mut self.layout);
                let result = self.machine.run(program, &self.layout.shapes, &mut setting);
                let show =
                    |value, limit| self.machine.show(value, &self.layout.shapes, plan.item.file.language(), limit);
                let result = result
                    .map(|value| show(value, REPORT_BYTES))
                    .map_err(|failure| failure::explain(plan, &failure, &setting.budget, &show));
                (result, self.machine.take_output())
            }
        };
        let ty = plan
            .expr
            .filter(|_| dialect.typed)
            .map(|expr| types::show(&dialect.notation, plan.item.checked().expr(expr), REPORT_BYTES));
        let outcome = result.as_ref().map_or_else(Outcome::of_failure, |_| Outcome::Value);
        let diagnostics = plan.diagnostics.iter().cloned().chain(result.as_ref().err().cloned()).collect();
        Report { outcome, ty, value: result.ok().filter(|_| plan.expr.is_some()), output, diagnostics }
    }
}
