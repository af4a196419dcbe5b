//! Evaluation on demand: the choice between the machine and the semantics, and the REPL.

mod input;
mod repl;

use crate::file::CheckedFile;
use crate::machine;
pub use crate::run::{Budget, Outcome, Report, Setting, Stream};
use crate::run::{Ending, Plan};
use crate::semantics;
pub use crate::semantics::{State, Step, Steps};
pub use repl::{Repl, Reply};
use treadle_syntax::TextRange;

pub(crate) fn evaluate(
    file: &CheckedFile,
    selection: Option<TextRange>,
    setting: Setting,
) -> Report {
    let plan = match Plan::new(file, selection) {
        Ok(plan) => plan,
        Err(diagnostics) => return Report::rejected(diagnostics),
    };
    let ending = match plan.steps {
        Some(count) => Ending {
            result: semantics::term_after(&plan.code, count, &setting.budget),
            output: String::new(),
        },
        None => machine::run(&plan.code, setting),
    };
    Report::of_run(&plan.code, ending, plan.diagnostics)
}
