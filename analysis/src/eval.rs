//! Evaluation on demand. A program runs on the VM, unless it is ill-typed, is under another semantics,
//! or is a PCF script that asks for single steps.

use crate::derivation::{Notation, Proof};
use crate::file::CheckedFile;
pub use crate::repl::{Entries, Entry, Repl, Reply};
pub use crate::runtime::{Binding, Budget, Instant, Outcome, Report, RunOptions, Stream};
use crate::runtime::{Ending, Plan, Program};
pub use crate::stepper::{Marked, State};
pub use crate::stepping::{Goal, Step, Steps, Window};
use crate::vm;
use crate::{stepper, subjects};
use treadle_syntax::description::RunFault;
use treadle_syntax::{Diagnostic, TextRange};

/// The name of `RunOptions` in earlier releases.
pub type Setting<'a> = RunOptions<'a>;

pub(crate) fn evaluate(
    file: &CheckedFile,
    selection: Option<TextRange>,
    options: RunOptions,
) -> Report {
    report(file, selection, options, run)
}

pub(crate) fn run(code: &Program, options: RunOptions) -> Ending {
    match code {
        Program::ForVm(code) => vm::run(code, options),
        Program::ForStepper(code) => stepper::run(code, options),
    }
}

/// Runs the whole file, and also tells the kind of its run-time error.
pub(crate) fn evaluate_with_fault(
    file: &CheckedFile,
    options: RunOptions,
) -> (Report, Option<RunFault>) {
    let mut fault = None;
    let report = report(file, None, options, |code, options| {
        let ending = run(code, options);
        fault = ending.fault;
        ending
    });
    (report, fault)
}

pub(crate) fn worksheet(
    file: &CheckedFile,
    selection: Option<TextRange>,
    options: RunOptions,
) -> (Report, Vec<Binding>) {
    let mut bindings = Vec::new();
    let report = report(file, selection, options, |code, options| {
        let Program::ForVm(code) = code else {
            return run(code, options);
        };
        let (ending, found) = vm::run_worksheet(code, options);
        bindings = found;
        ending
    });
    (report, bindings)
}

/// The derivation of a value. If it fails, its note names the error as a run reports it.
pub(crate) fn derivation(
    file: &CheckedFile,
    mut selection: Option<TextRange>,
    step: Option<usize>,
    notation: Notation,
    budget: &Budget,
) -> Result<Proof, Vec<Diagnostic>> {
    // A numbered step is one of the stepper's, which takes a selected definition for its value.
    if let (Some(range), None) = (selection, step) {
        selection = Some(subjects::selected(file, range)?.extent());
    }
    let mut proof = crate::derivation::evaluation(file, selection, step, notation, budget)?;
    if proof.root.failed {
        let options = RunOptions {
            budget: budget.clone(),
            ..RunOptions::default()
        };
        let ending = run(&Plan::new(file, selection)?.code, options);
        proof.note = Some(match ending.result {
            Err(error) if !error.code.is_limit() => {
                format!("The run ends in an error at ✗: {}.", error.message)
            }
            _ => "The run ends in an error at ✗.".into(),
        });
    }
    Ok(proof)
}

fn report(
    file: &CheckedFile,
    selection: Option<TextRange>,
    options: RunOptions,
    run: impl FnOnce(&Program, RunOptions) -> Ending,
) -> Report {
    let plan = match Plan::new(file, selection) {
        Ok(plan) => plan,
        Err(diagnostics) => return Report::rejected(diagnostics),
    };
    let ending = match plan.steps {
        Some(count) => Ending {
            result: stepper::term_after(&plan.code, count, &options.budget),
            fault: None,
            output: String::new(),
        },
        None => run(&plan.code, options),
    };
    let report = Report::of_run(&plan.code, ending, plan.diagnostics);
    match plan.code {
        Program::ForVm(_) => report,
        Program::ForStepper(_) => Report { ty: None, ..report },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::{Surroundings, check};
    use crate::db::{LiveFile, library};
    use crate::file::{CheckedItem, Runnable, Stdlib};
    use crate::runtime::Outcome;
    use crate::types::Ty;
    use std::sync::Arc;
    use treadle_syntax::{Lang, span};

    /// A FIBER program under FABRIC's checker, which has no rule for a tuple.
    fn misread(text: &str) -> CheckedFile {
        let mut file = LiveFile::new(Lang::FIBER, text.into(), Stdlib::Never).into_checked();
        file.language = Lang::FABRIC;
        let recheck = |item: &Arc<CheckedItem>| {
            let checked = check(&Surroundings {
                language: Lang::FABRIC,
                key: item.key,
                body: &item.body,
                types: &item.types,
                values: &item.values,
                variants: &|_| None,
                library_bool: Ty::unknown,
            });
            assert!(checked.problems.is_empty());
            Arc::new(CheckedItem {
                checked: checked.into(),
                ..CheckedItem::clone(item)
            })
        };
        file.items = file.items.iter().map(recheck).collect();
        file
    }

    #[test]
    fn an_expression_with_no_typing_rule_is_never_run() {
        for (text, selection, place) in [
            ("(1, 2) + 3", None, span(0, 6)),
            ("val t = (1, 2); 3", None, span(8, 14)),
            ("4 * ((1, 2) + 3)", Some(span(5, 15)), span(5, 11)),
            (
                "val n = (1, 2) + 3; 4 * (n + 5)",
                Some(span(25, 30)),
                span(8, 14),
            ),
        ] {
            let report = evaluate(&misread(text), selection, RunOptions::default());
            assert_ne!(report.outcome, Outcome::Value, "{text}");
            assert_eq!(report.diagnostics, crate::runtime::untyped(place), "{text}");
        }
        let unaffected = Some(span(16, 21));
        let file = misread("val t = (1, 2); 3 * 4 + 5");
        let report = evaluate(&file, unaffected, RunOptions::default());
        assert_eq!(report.value.as_deref(), Some("12"));
    }

    /// `Runnable` takes the libraries on trust.
    #[test]
    fn every_expression_of_a_library_has_a_type() {
        for library in Lang::all().filter_map(library) {
            let definitions = library.definitions_before(library.items.len());
            assert!(Runnable::items(definitions, library.item(0)).is_ok());
        }
    }
}
