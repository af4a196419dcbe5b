//! The steps of a run, each with the whole term and the store after it.

use super::{Cell, Stepper, rule_names};
use crate::file::CheckedFile;
use crate::hir::BinderKind;
use crate::run::{Outcome, Plan, Setting};
use crate::semantics::term::{Kind, Term};
use std::ops::Range;
use treadle_syntax::{Diagnostic, TextRange};

/// Where a step's term is cut, and a value in its store.
const TERM_BYTES: usize = 20_000;
const STORED_BYTES: usize = 400;
const SHOWN_CELLS: usize = 40;
const SHOWN_CONTEXT: usize = 50;
/// The bytes and nodes that one listing may print, however many steps are asked for.
const LISTING_WORK: usize = 32 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    pub text: String,
    /// The bytes of `text` that the next step rewrites.
    pub redex: Option<Range<usize>>,
    /// Each `var` and `lazy val`, with what it holds.
    pub store: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub rule: &'static str,
    /// The rules that lead from the whole term to the redex, where the handout names them.
    pub context: Vec<&'static str>,
    pub after: State,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Steps {
    pub start: State,
    pub steps: Vec<Step>,
    /// Whether the program could go on.
    pub truncated: bool,
    pub outcome: Outcome,
    pub output: String,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn steps(
    file: &CheckedFile,
    selection: Option<TextRange>,
    limit: usize,
    setting: &Setting,
) -> Steps {
    let mut listing = Steps {
        start: State::default(),
        steps: Vec::new(),
        truncated: false,
        outcome: Outcome::Value,
        output: String::new(),
        diagnostics: Vec::new(),
    };
    let plan = match Plan::new(file, selection) {
        Ok(plan) => plan,
        Err(diagnostics) => {
            let outcome = Outcome::of_rejection(&diagnostics).unwrap_or(Outcome::StaticError);
            return Steps {
                outcome,
                diagnostics,
                ..listing
            };
        }
    };
    let mut stepper = Stepper::new(&plan.code, &setting.budget, &setting.arguments);
    let mut work = 0;
    listing.start = state(&stepper);
    while !stepper.is_done() {
        if listing.steps.len() == limit || work > LISTING_WORK {
            listing.truncated = true;
            listing.outcome = Outcome::Limit;
            break;
        }
        match take_step(&mut stepper) {
            Ok(step) => {
                let stored: usize = step.after.store.iter().map(|(_, value)| value.len()).sum();
                work += step.after.text.len() + stored + 16 * stepper.context.len();
                listing.steps.push(step);
            }
            Err(error) => {
                listing.truncated = error.code.is_limit();
                listing.outcome = Outcome::of_failure(&error);
                listing.diagnostics.push(error);
                break;
            }
        }
    }
    Steps {
        output: stepper.output(),
        ..listing
    }
}

fn take_step(stepper: &mut Stepper) -> Result<Step, Diagnostic> {
    let language = stepper.file.language();
    let around = stepper.context.iter().take(SHOWN_CONTEXT);
    let context = around
        .filter_map(|(term, part)| rule_names::congruence(language, term, *part))
        .collect();
    let rule = rule_names::reduction(language, stepper.step()?);
    Ok(Step {
        rule,
        context,
        after: state(stepper),
    })
}

fn state(stepper: &Stepper) -> State {
    let mut focus = stepper.focus.clone();
    if !stepper.is_done() {
        focus = Term::new(Kind::Marked, vec![focus], None);
    }
    let (text, redex) = stepper.print(&stepper.whole(focus), TERM_BYTES);
    let hidden = stepper.variables.len().saturating_sub(SHOWN_CELLS);
    let shown = stepper.variables[hidden..]
        .iter()
        .map(|position| &stepper.store[*position]);
    let store = shown
        .map(|cell| (cell.name.to_string(), content(stepper, cell)))
        .collect();
    State { text, redex, store }
}

fn content(stepper: &Stepper, cell: &Cell) -> String {
    let (content, _) = stepper.print(&cell.content, STORED_BYTES);
    if cell.kind == BinderKind::Lazy && !cell.computed {
        format!("⟨⟨{content}⟩⟩")
    } else {
        content
    }
}
