//! The steps of a run, each with the whole term and the store after it.

use super::folding::Folding;
use super::rule_names::{self, Reduction};
use super::{Cell, Stepper};
use crate::file::CheckedFile;
use crate::hir::BinderKind;
use crate::names::Name;
use crate::run::{Outcome, Plan, Setting};
use crate::semantics::term::{Kind, Term};
use std::ops::Range;
use treadle_syntax::{Diagnostic, Language, TextRange, TextSize};

/// Where a step's term is cut, and a value in its store.
const TERM_BYTES: usize = 20_000;
const STORED_BYTES: usize = 400;
/// The columns of half a laptop's screen.
const WIDTH: usize = 56;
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
    /// The bytes of `text` that the last step made.
    pub produced: Option<Range<usize>>,
    /// The same term over several lines.
    pub layout: Marked,
    /// Each closed `fix` that the term shows by its name.
    pub definitions: Vec<(String, String)>,
    /// Where the next redex was written.
    pub source: Option<TextRange>,
    /// How many steps in all have been taken once the next is, with the whole call if it starts
    /// one. None if the listing ends first.
    pub over: Option<usize>,
}

/// A term with the bytes of its two marks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marked {
    pub text: String,
    pub redex: Option<Range<usize>>,
    pub produced: Option<Range<usize>>,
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
    let mut folding = Folding::default();
    let mut work = 0;
    // The states that start a call which has not returned, each with the depth of that call.
    let mut calls: Vec<(usize, usize)> = Vec::new();
    listing.start = state(&stepper, None, &mut folding);
    while !stepper.is_done() {
        if listing.steps.len() == limit || work > LISTING_WORK {
            listing.truncated = true;
            listing.outcome = Outcome::Limit;
            break;
        }
        let depth = depth_of_call(&stepper);
        match take_step(&mut stepper, &mut folding) {
            Ok((reduction, step)) => {
                work += step.after.size() + 16 * stepper.context.len();
                let before = listing.steps.len();
                listing.steps.push(step);
                if reduction.starts_call() {
                    calls.push((before, depth));
                } else {
                    listing.state_mut(before).over = Some(before + 1);
                }
                let has_returned = |(_, depth): &mut (usize, usize)| {
                    stepper.is_done() || stepper.shallowest < *depth
                };
                while let Some((start, _)) = calls.pop_if(has_returned) {
                    listing.state_mut(start).over = Some(before + 1);
                }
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

impl Steps {
    fn state_mut(&mut self, steps_taken: usize) -> &mut State {
        match steps_taken.checked_sub(1) {
            Some(last) => &mut self.steps[last].after,
            None => &mut self.start,
        }
    }
}

impl State {
    fn size(&self) -> usize {
        let listed = self.store.iter().chain(&self.definitions);
        let listed: usize = listed.map(|(_, text)| text.len()).sum();
        self.text.len() + self.layout.text.len() + listed
    }
}

/// The depth of the redex, or of the whole application if it is the head of a curried one.
fn depth_of_call(stepper: &Stepper) -> usize {
    let is_head = |(parent, position): &&(Term, usize)| {
        *position == 0 && matches!(parent.kind(), Kind::Call | Kind::TypeApply(_))
    };
    stepper.context.len() - stepper.context.iter().rev().take_while(is_head).count()
}

fn path(stepper: &Stepper) -> Vec<usize> {
    stepper.context.iter().map(|(_, part)| *part).collect()
}

fn take_step(
    stepper: &mut Stepper,
    folding: &mut Folding,
) -> Result<(Reduction, Step), Diagnostic> {
    let language = stepper.file.language();
    let around = stepper.context.iter().take(SHOWN_CONTEXT);
    let context = around
        .filter_map(|(term, part)| rule_names::congruence(language, term, *part))
        .collect();
    let reduced = path(stepper);
    stepper.shallowest = reduced.len();
    let reduction = stepper.step()?;
    let step = Step {
        rule: rule_names::reduction(language, reduction),
        context,
        after: state(stepper, Some(&reduced), folding),
    };
    Ok((reduction, step))
}

/// `term` with nodes of its own along `path`, so that none of them stands anywhere else in it.
fn unshared(term: &Term, path: &[usize]) -> Term {
    let mut around = Vec::new();
    let mut inner = term;
    for part in path {
        around.push((inner, *part));
        inner = &inner.parts()[*part];
    }
    let copy = inner.written_at(inner.range());
    around
        .into_iter()
        .rfold(copy, |inner, (parent, part)| parent.with_part(part, inner))
}

/// A definition is given without its body, which may be all the rest of the program.
fn source(stepper: &Stepper) -> Option<TextRange> {
    let redex = &stepper.focus;
    let whole = redex.range().filter(|_| !stepper.is_done())?;
    let body = redex.parts().last().and_then(Term::range);
    match (redex.kind(), body) {
        (Kind::Let(..), Some(body)) if whole.contains_range(body) => {
            let definitions = &stepper.file.text[TextRange::new(whole.start(), body.start())];
            Some(TextRange::at(
                whole.start(),
                TextSize::of(definitions.trim_end()),
            ))
        }
        _ => Some(whole),
    }
}

/// `reduced` leads to the place of the last step, if there was one.
fn state(stepper: &Stepper, reduced: Option<&[usize]>, folding: &mut Folding) -> State {
    let mut term = stepper.term();
    let mut definitions = Vec::new();
    if stepper.file.language() == Language::Pcf && reduced.is_some() {
        let print = |term: &Term, is_folded: &dyn Fn(&Name) -> bool| {
            stepper.with_printer(TERM_BYTES, is_folded, |printer| printer.print(term))
        };
        let (folded, mentioned) = folding.fold(&term, &print);
        term = folded;
        definitions.extend(
            mentioned
                .iter()
                .map(|fix| (fix.name.to_string(), fix.text.clone())),
        );
    }

    let next = path(stepper);
    let paths = [&next[..], reduced.unwrap_or_default()];
    term = paths.iter().fold(term, |term, path| unshared(&term, path));
    let marks = paths.map(|path| {
        path.iter()
            .fold(&term, |term, part| &term.parts()[*part])
            .clone()
    });
    let (text, places, layout) =
        stepper.with_printer(TERM_BYTES, &|name| folding.has(name), |printer| {
            printer.lay_out(&term, &marks, WIDTH)
        });
    let redex = places[0].clone().filter(|_| !stepper.is_done());
    let produced = places[1].clone().filter(|_| reduced.is_some());
    let layout = Marked {
        redex: redex.clone().map(|redex| layout.place(redex)),
        produced: produced.clone().map(|produced| layout.place(produced)),
        text: layout.text,
    };

    let hidden = stepper.variables.len().saturating_sub(SHOWN_CELLS);
    let shown = stepper.variables[hidden..]
        .iter()
        .map(|position| &stepper.store[*position]);
    let store = shown
        .map(|cell| (cell.name.to_string(), content(stepper, cell)))
        .collect();
    State {
        text,
        redex,
        store,
        produced,
        layout,
        definitions,
        source: source(stepper),
        over: None,
    }
}

fn content(stepper: &Stepper, cell: &Cell) -> String {
    let content = stepper.print(&cell.content, STORED_BYTES);
    if cell.kind == BinderKind::Lazy && !cell.computed {
        format!("⟨⟨{content}⟩⟩")
    } else {
        content
    }
}
