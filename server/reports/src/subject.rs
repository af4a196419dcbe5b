//! Evaluating, stepping and showing what an editor points at, with the answers as JSON.

use crate::json;
use serde_json::{Value, json};
use treadle_analysis::Analysis;
use treadle_analysis::eval::{Budget, Report, Setting};
use treadle_analysis::ide::{Proof, View};
use treadle_syntax::host::Literal;
use treadle_syntax::{Diagnostic, TextRange, TextSize};

const SHOWN_REASONS: usize = 20;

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
}

impl Subject {
    pub fn evaluate(&self, is_worksheet: bool) -> (Value, Report) {
        let (mut report, mut bindings) = if is_worksheet {
            self.file.worksheet(self.to_run(), self.setting())
        } else {
            (
                self.file.evaluate(self.to_run(), self.setting()),
                Vec::new(),
            )
        };
        report.diagnostics = self.placed(report.diagnostics);
        let mut answer = json::report(self.text(), &report);
        if self.host.is_some() {
            let whole = TextRange::up_to(TextSize::of(self.file.text().trim_end()));
            answer["range"] = json::place(self.text(), self.place(self.selection.unwrap_or(whole)));
        }
        if is_worksheet {
            bindings
                .iter_mut()
                .for_each(|binding| binding.range = self.place(binding.range));
            answer["bindings"] = json::bindings(self.text(), &bindings);
        }
        (answer, report)
    }

    pub fn step(&self, limit: usize) -> Value {
        let mut steps = self.file.steps(self.to_run(), limit, &self.setting());
        steps.diagnostics = self.placed(steps.diagnostics);
        let later = steps.steps.iter_mut().map(|step| &mut step.after);
        for state in later.chain([&mut steps.start]) {
            state.source = state.source.map(|source| self.place(source));
        }
        json::steps(self.text(), &steps)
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
            proof.root.visit_mut(&mut |judgement| {
                judgement.range = judgement.range.map(|range| self.place(range))
            });
            let mut shown =
                json!({ "text": if request.latex { proof.to_latex() } else { proof.to_text() } });
            shown["tree"] = json::proof(self.text(), &proof);
            shown
        };
        let shown = match &*request.view {
            "syntax" => text(View::Syntax),
            "desugared" => text(View::Desugared),
            "erased" => text(View::Erased),
            "typed" => text(View::Typed),
            "ast" => text(View::Ast),
            "derivation" if request.short => file.derivation(*selection).map(Proof::from).map(tree),
            "derivation" => file.typing_proof(*selection, &self.budget).map(tree),
            "evaluation" => file
                .evaluation_proof(self.to_run(), request.step, &self.budget)
                .map(tree),
            _ => {
                return Err(
                    "`view` is one of syntax, desugared, erased, typed, ast, derivation and evaluation",
                );
            }
        };
        // A view follows edits, so a moment's syntax error is something to show and not a failure.
        Ok(shown.unwrap_or_else(|reasons| {
            let line = |reason: &Diagnostic| format!("Nothing to show: {}\n", reason.message);
            let text: String = reasons.iter().take(SHOWN_REASONS).map(line).collect();
            json!({ "text": text, "diagnostics": json::diagnostics(self.text(), &self.placed(reasons)) })
        }))
    }

    pub fn setting(&self) -> Setting<'static> {
        Setting {
            budget: self.budget.clone(),
            arguments: self.arguments.clone(),
            ..Setting::default()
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

    /// A program that may not end in its last expression still shows that value.
    fn to_run(&self) -> Option<TextRange> {
        self.selection.or_else(|| self.file.refused_result())
    }
}
