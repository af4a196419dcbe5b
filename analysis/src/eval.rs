//! Evaluation on demand: the choice between the machine and the semantics, and the REPL.

mod entries;
mod input;
mod repl;

use crate::file::{CheckedFile, Runnable};
use crate::machine;
pub use crate::run::{Binding, Budget, Instant, Outcome, Report, Setting, Stream};
use crate::run::{Ending, Plan};
use crate::semantics;
pub use crate::semantics::{Marked, State, Step, Steps};
pub use entries::{Entries, Entry};
pub use repl::{Repl, Reply};
use treadle_syntax::TextRange;

pub(crate) fn evaluate(
    file: &CheckedFile,
    selection: Option<TextRange>,
    setting: Setting,
) -> Report {
    report(file, selection, setting, machine::run)
}

pub(crate) fn worksheet(
    file: &CheckedFile,
    selection: Option<TextRange>,
    setting: Setting,
) -> (Report, Vec<Binding>) {
    let mut bindings = Vec::new();
    let report = report(file, selection, setting, |code, setting| {
        let (ending, found) = machine::run_worksheet(code, setting);
        bindings = found;
        ending
    });
    (report, bindings)
}

fn report(
    file: &CheckedFile,
    selection: Option<TextRange>,
    setting: Setting,
    run: impl FnOnce(&Runnable, Setting) -> Ending,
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
        None => run(&plan.code, setting),
    };
    Report::of_run(&plan.code, ending, plan.diagnostics)
}
