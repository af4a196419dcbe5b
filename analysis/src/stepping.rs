//! Runs that are taken one step at a time: on the machine of the language's handout if it has one, and
//! otherwise by the stepper.

mod listing;
mod machine;
mod run;
mod seeking;
mod substitution;

use crate::file::{CheckedFile, Fragment};
use crate::runtime::{Budget, Outcome, Plan, Report, RunOptions};
use crate::stepper::{Stepper, Viewer};
pub use listing::{Step, Steps};
use machine::OnMachine;
pub use run::Run;
use seeking::seek;
pub use seeking::{Goal, Window};
use substitution::BySubstitution;
use treadle_syntax::description::Evaluation;
use treadle_syntax::{Diagnostic, Lang, TextRange};

/// How many steps before a wanted one are listed, so that going back needs no new request.
const STEPS_BEFORE: usize = 20;

fn start<'a>(
    code: &Fragment<'a>,
    budget: &'a Budget,
    arguments: &'a [String],
) -> Box<dyn Run + 'a> {
    let language = code.item.file.language();
    if language.evaluation == Evaluation::Machine {
        return Box::new(OnMachine::new(code, budget));
    }
    Box::new(BySubstitution {
        language,
        stepper: Stepper::new(code, budget, arguments),
        viewer: Viewer::default(),
    })
}

/// About how many steps the language takes for one of the stepper's.
pub fn steps_per_reduction(language: Lang) -> usize {
    match language.evaluation {
        Evaluation::Machine => 4,
        _ => 1,
    }
}

fn advance(run: &mut dyn Run, count: usize) -> Result<(), Diagnostic> {
    for _ in 0..count {
        if run.is_done() {
            break;
        }
        run.step().map_err(|stop| stop.error)?;
    }
    Ok(())
}

pub fn steps(
    file: &CheckedFile,
    selection: Option<TextRange>,
    limit: usize,
    options: &RunOptions,
) -> Steps {
    match Plan::new(file, selection) {
        Ok(plan) => {
            let mut run = start(&plan.code, &options.budget, &options.arguments);
            listing::list(&mut *run, 0..limit, &options.budget)
        }
        Err(diagnostics) => Steps::refused(diagnostics),
    }
}

/// The steps around `goal`, with up to `limit` of them after it.
///
/// Nothing is kept between requests. The run is taken twice without printing: once to find the number
/// of the wanted step, and once more to get to a little before it.
pub fn steps_around(
    file: &CheckedFile,
    selection: Option<TextRange>,
    goal: Goal,
    limit: usize,
    options: &RunOptions,
) -> Window {
    let budget = &options.budget;
    let listed = Plan::new(file, selection).and_then(|plan| {
        let start = || start(&plan.code, budget, &options.arguments);
        let (at, gave_up) = seek(&mut *start(), goal, budget).map_err(|stop| vec![stop])?;
        let skipped = at.saturating_sub(STEPS_BEFORE);
        let mut run = start();
        advance(&mut *run, skipped).map_err(|stop| vec![stop])?;
        let before = at - skipped;
        let counts = before + 1..before.saturating_add(limit.max(1));
        let mut steps = listing::list(&mut *run, counts, budget);
        for state in steps.states_mut() {
            state.over = state.over.map(|over| skipped + over);
        }
        Ok(Window {
            steps,
            skipped,
            at,
            gave_up,
        })
    });
    listed.unwrap_or_else(|reasons| Window {
        steps: Steps::refused(reasons),
        skipped: 0,
        at: 0,
        gave_up: true,
    })
}

/// The program's report by the rules, with no state printed but the last.
pub fn evaluate_by_steps(file: &CheckedFile, limit: usize, options: &RunOptions) -> Report {
    report(file, limit, options, |run| run.last_term())
}

/// The same with the value as a run on the VM prints it.
pub fn report_by_steps(file: &CheckedFile, limit: usize, options: &RunOptions) -> Report {
    report(file, limit, options, |run| run.value())
}

fn report(
    file: &CheckedFile,
    limit: usize,
    options: &RunOptions,
    print: fn(&dyn Run) -> String,
) -> Report {
    let plan = match Plan::new(file, None) {
        Ok(plan) => plan,
        Err(diagnostics) => return Report::rejected(diagnostics),
    };
    let mut run = start(&plan.code, &options.budget, &options.arguments);
    let failure = advance(&mut *run, limit).err();
    let value = run.is_done().then(|| print(&*run));
    let outcome = match &failure {
        Some(failure) => Outcome::of_failure(failure),
        None if value.is_some() => Outcome::Value,
        None => Outcome::Limit,
    };
    Report {
        outcome,
        ty: None,
        value,
        output: run.output(),
        diagnostics: Vec::from_iter(failure),
    }
}

/// Whether it reaches a value or an error in `limit` steps.
pub fn ends_within(code: &Fragment, limit: usize, budget: &Budget) -> bool {
    let mut run = start(code, budget, &[]);
    match advance(&mut *run, limit) {
        Ok(()) => run.is_done(),
        Err(error) => !error.code.is_limit(),
    }
}

/// Whether `holds` is true at the start, or after any of the first `limit` steps.
pub fn some_state(
    code: &Fragment,
    limit: usize,
    budget: &Budget,
    holds: fn(&dyn Run) -> bool,
) -> bool {
    let mut run = start(code, budget, &[]);
    for _ in 0..=limit {
        if holds(&*run) {
            return true;
        }
        if run.is_done() || run.step().is_err() {
            break;
        }
    }
    false
}

/// Whether a run that fails has another error waiting, which an interpreter could find first. A run
/// that meets a limit may have.
pub fn has_second_error(code: &Fragment, budget: &Budget) -> bool {
    let mut run = start(code, budget, &[]);
    advance(&mut *run, usize::MAX)
        .is_err_and(|error| error.code.is_limit() || run.may_fail_in_two_ways())
}

/// The rules of the first `limit` steps, and whether the last is one whose premises fail.
pub fn rules_used(code: &Fragment, limit: usize, budget: &Budget) -> (Vec<&'static str>, bool) {
    let mut run = start(code, budget, &[]);
    let mut rules = Vec::new();
    while !run.is_done() && rules.len() < limit {
        match run.step() {
            Ok(taken) => rules.push(taken.rule),
            Err(stop) => {
                rules.push(stop.rule);
                return (rules, true);
            }
        }
    }
    (rules, false)
}
