//! Evaluating, stepping and showing what an editor points at, with the answers as JSON.

use crate::json;
use serde_json::{Value, json};
use std::time::Duration;
use treadle_analysis::eval::{Budget, Goal, Instant, Outcome, Report, RunOptions, Steps};
use treadle_analysis::ide::{Form, Notation, Proof, View, lay_out_value};
use treadle_analysis::{Analysis, one_line};
use treadle_syntax::scala_tests::Literal;
use treadle_syntax::{Diagnostic, Lang, TextRange, TextSize};

const SHOWN_REASONS: usize = 20;
const LAYOUT_BYTES: usize = 20_000;
const SELECTION_BYTES: usize = 60;
/// A program may loop only under another semantics, and its own result must not wait long for that.
const SIDE_RUN: Duration = Duration::from_secs(1);

/// A program or a selection in it, copied from the document as it stood.
pub struct Subject {
    pub file: Analysis,
    pub selection: Option<TextRange>,
    pub budget: Budget,
    /// The program's name, then its arguments.
    pub arguments: Vec<String>,
    /// If the program stands in a Scala file: its text, and the literal.
    pub host: Option<(String, Literal)>,
}

/// Which view is asked for.
pub struct Showing {
    pub view: String,
    pub latex: bool,
    pub short: bool,
    pub step: Option<usize>,
    pub notation: Notation,
}

/// The notation that a request's `notation` names.
pub fn notation_named(name: Option<&str>) -> Result<Notation, &'static str> {
    match name {
        None | Some("concrete") => Ok(Notation::Concrete),
        Some("handout") => Ok(Notation::Handout),
        Some(_) => Err("`notation` is one of concrete and handout"),
    }
}

/// The state that a request's `from` and `until` name.
pub fn goal(from: usize, until: Option<&str>) -> Result<Goal, &'static str> {
    match until {
        None => Ok(Goal::Step(from)),
        Some("over") => Ok(Goal::Over(from)),
        Some("end") => Ok(Goal::End(from)),
        Some(_) => Err("`until` is one of over and end"),
    }
}

impl Subject {
    pub fn evaluate(&self, is_worksheet: bool) -> (Value, Report) {
        self.evaluate_with(self.setting(), is_worksheet)
    }

    pub fn evaluate_with(&self, setting: RunOptions, is_worksheet: bool) -> (Value, Report) {
        let (mut report, mut bindings) = if is_worksheet {
            self.file.worksheet(self.to_run(), setting)
        } else {
            (self.file.evaluate(self.to_run(), setting), Vec::new())
        };
        report.diagnostics = self.placed(report.diagnostics);
        let mut answer = json::report(self.text(), &report);
        self.note_selection(&mut answer, self.selection, true);
        // A syntax error is the same under each.
        if !self.file.lang().alternatives.is_empty() && report.outcome != Outcome::SyntaxError {
            answer["semantics"] = self.under_each_semantics(&report).into();
        }
        if self.host.is_some() {
            answer["range"] = json::place(
                self.text(),
                self.place(self.selection.unwrap_or(self.whole())),
            );
        }
        if is_worksheet {
            bindings
                .iter_mut()
                .for_each(|binding| binding.range = self.place(binding.range));
            answer["bindings"] = json::bindings(self.text(), &bindings);
            let readable = self.file.readable();
            let add_forms = |entry: &mut Value, value: Option<&str>| {
                entry["readable"] = json!(value.map(|value| readable.of(value)));
                entry["layout"] = json!(value.map(layout));
            };
            add_forms(&mut answer, report.value.as_deref());
            for (n, binding) in bindings.iter().enumerate() {
                add_forms(&mut answer["bindings"][n], Some(&binding.value));
            }
        }
        (answer, report)
    }

    /// The usual semantics comes first. `own` is the report under that of the file.
    fn under_each_semantics(&self, own: &Report) -> Vec<Value> {
        let usual = self.file.lang().usual();
        let alternatives = usual.alternatives.iter();
        let others = alternatives.filter_map(|it| Some((usual.under(*it)?, it.id(), it.name())));
        let all = [(usual, "usual", usual.alternatives[0].usual_name())]
            .into_iter()
            .chain(others);
        let entry = |(language, id, name): (Lang, &str, &str)| {
            let is_own = language == self.file.lang();
            let side_run = (!is_own).then(|| self.briefly_as(language));
            let report = side_run.as_ref().unwrap_or(own);
            let error = report.diagnostics.iter().find(|found| found.is_error());
            json!({
                "id": id,
                "name": name,
                "isOwn": is_own,
                "outcome": report.outcome.name(),
                "value": report.value,
                "error": error.map(|error| &error.message),
            })
        };
        all.map(entry).collect()
    }

    fn briefly_as(&self, language: Lang) -> Report {
        let timeout = self
            .budget
            .timeout
            .map_or(SIDE_RUN, |own| own.min(SIDE_RUN));
        let budget = Budget {
            started: Instant::now(),
            timeout: Some(timeout),
            ..self.budget.clone()
        };
        self.file.read_as(language).evaluate(
            self.to_run(),
            RunOptions {
                budget,
                ..self.setting()
            },
        )
    }

    pub fn step(&self, limit: usize) -> Value {
        self.listing(self.file.steps(self.to_run(), limit, &self.setting()))
    }

    /// The steps around a later state of the run.
    pub fn step_around(&self, goal: Goal, limit: usize) -> Value {
        let window = self
            .file
            .steps_around(self.to_run(), goal, limit, &self.setting());
        let mut answer = self.listing(window.steps);
        answer["skipped"] = window.skipped.into();
        answer["at"] = window.at.into();
        answer["gaveUp"] = window.gave_up.into();
        answer
    }

    fn listing(&self, mut steps: Steps) -> Value {
        steps.diagnostics = self.placed(steps.diagnostics);
        let later = steps.steps.iter_mut().map(|step| &mut step.after);
        for state in later.chain([&mut steps.start]) {
            state.source = state.source.map(|source| self.place(source));
        }
        let mut answer = json::steps(self.text(), &steps);
        self.note_selection(&mut answer, self.selection, true);
        answer
    }

    /// It fails only if there is no such view.
    pub fn show(&self, request: &Showing) -> Result<Value, &'static str> {
        let Self {
            file, selection, ..
        } = self;
        let text = |view| {
            file.view(view, *selection)
                .map(|text| json!({ "text": text }))
        };
        let tree = |mut proof: Proof| {
            // A step of PCF is of the term that the run has reached, which is written nowhere.
            let derived = proof.root.range.filter(|_| request.step.is_none());
            proof.root.visit_mut(&mut |judgement| {
                judgement.range = judgement.range.map(|range| self.place(range))
            });
            let mut shown =
                json!({ "text": if request.latex { proof.to_latex() } else { proof.to_text() } });
            shown["tree"] = json::proof(self.text(), &proof);
            self.note_selection(
                &mut shown,
                derived.or(*selection),
                request.view == "evaluation",
            );
            shown
        };
        let shown = match &*request.view {
            "syntax" => text(View::Syntax),
            "desugared" => text(View::Desugared),
            "erased" => text(View::Erased),
            "typed" => text(View::Typed),
            "ast" => text(View::Ast),
            "names" => return Ok(self.names()),
            "derivation" => {
                let form = if request.short {
                    Form::Short
                } else {
                    Form::Full
                };
                file.typing_proof_in(request.notation, form, *selection, &self.budget)
                    .map(tree)
            }
            "evaluation" => file
                .evaluation_proof_in(request.notation, self.to_run(), request.step, &self.budget)
                .map(tree),
            _ => {
                return Err(
                    "`view` is one of syntax, desugared, erased, typed, ast, names, derivation and evaluation",
                );
            }
        };
        Ok(shown.unwrap_or_else(|reasons| self.nothing_to_show(reasons)))
    }

    pub fn names(&self) -> Value {
        let mut names = match self.file.names() {
            Ok(names) => names,
            Err(reasons) => return self.nothing_to_show(reasons),
        };
        for occurrence in &mut names.occurrences {
            occurrence.range = self.place(occurrence.range);
            occurrence.other = occurrence.other.map(|other| self.place(other));
        }
        crate::names::json(self.text(), &names)
    }

    /// A view follows edits, so a moment's syntax error is something to show and not a failure.
    fn nothing_to_show(&self, reasons: Vec<Diagnostic>) -> Value {
        let line = |reason: &Diagnostic| format!("Nothing to show: {}\n", reason.message);
        let text: String = reasons.iter().take(SHOWN_REASONS).map(line).collect();
        json!({ "text": text, "diagnostics": json::diagnostics(self.text(), &self.placed(reasons)) })
    }

    pub fn setting(&self) -> RunOptions<'static> {
        RunOptions {
            budget: self.budget.clone(),
            arguments: self.arguments.clone(),
            ..RunOptions::default()
        }
    }

    /// The text that an answer's ranges are in.
    fn text(&self) -> &str {
        self.host
            .as_ref()
            .map_or(self.file.text(), |(text, _)| text)
    }

    fn place(&self, range: TextRange) -> TextRange {
        self.host
            .as_ref()
            .map_or(range, |(_, literal)| literal.host_range(range))
    }

    fn placed(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        diagnostics
            .into_iter()
            .map(|one| one.map_ranges(|range| self.place(range)))
            .collect()
    }

    /// Tells the editor what an answer is about, if that is only a part of the program.
    fn note_selection(&self, answer: &mut Value, about: Option<TextRange>, is_run: bool) {
        if let Some(range) = self.file.part(self.selection).and(self.file.part(about)) {
            answer["selection"] = json!({
                "range": json::place(self.text(), self.place(range)),
                "text": one_line(&self.file.text()[range], SELECTION_BYTES),
                "skipsAssignments": is_run && self.file.skips_assignments(range),
            });
        }
    }

    fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::of(self.file.text().trim_end()))
    }

    /// A program that may not end in its last expression still shows that value, as a selection.
    fn to_run(&self) -> Option<TextRange> {
        let as_selection = || self.file.refused_result().map(|_| self.whole());
        self.selection.or_else(as_selection)
    }
}

/// A value over several lines, for its hover.
fn layout(value: &str) -> String {
    let kept = &value[..value.floor_char_boundary(LAYOUT_BYTES)];
    lay_out_value(kept) + if kept.len() < value.len() { "…" } else { "" }
}
