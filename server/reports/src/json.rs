//! The JSON that the command line prints and the protocol's commands return. `docs/cli.md`
//! describes it.

use crate::lines::{Lines, Unit};
use serde_json::{Value, json};
use std::ops::Range;
use treadle_analysis::course_tests::{TestFile, Verdict};
use treadle_analysis::eval::{Binding, Report, State, Step, Steps};
use treadle_analysis::ide::{Derivation, Proof};
use treadle_syntax::{Diagnostic, TextRange};

pub(crate) fn range(text: &str, lines: &Lines, range: TextRange) -> Value {
    let position = |offset| {
        let (line, column) = lines.position(text, offset);
        json!({ "line": line + 1, "column": column + 1 })
    };
    json!({ "start": position(range.start()), "end": position(range.end()) })
}

pub fn place(text: &str, place: TextRange) -> Value {
    range(text, &Lines::new(text, Unit::Characters), place)
}

/// The `tests` and `skipped` of a file whose programs have run.
pub fn tests(file: &TestFile) -> (Vec<Value>, Vec<Value>) {
    let lines = Lines::new(file.text(), Unit::Characters);
    let mut judged = Vec::new();
    let mut skipped = Vec::new();
    for test in file.tests() {
        let range = range(file.text(), &lines, test.range());
        match test.verdict() {
            Verdict::Skipped(reason) => skipped.push(json!({ "range": range, "reason": reason })),
            verdict => judged.push(json!({
                "range": range,
                "ok": verdict == Verdict::Passes,
                "expected": test.expected(),
                "actual": test.actual(),
            })),
        }
    }
    (judged, skipped)
}

pub fn bindings(text: &str, bindings: &[Binding]) -> Value {
    let lines = Lines::new(text, Unit::Characters);
    let binding = |binding: &Binding| {
        json!({
            "name": binding.name,
            "range": range(text, &lines, binding.range),
            "value": binding.value,
            "type": binding.ty,
        })
    };
    bindings.iter().map(binding).collect()
}

pub fn diagnostics(text: &str, diagnostics: &[Diagnostic]) -> Value {
    let lines = Lines::new(
        if diagnostics.is_empty() { "" } else { text },
        Unit::Characters,
    );
    let range = |place| range(text, &lines, place);
    let diagnostic = |diagnostic: &Diagnostic| {
        let related = diagnostic
            .related
            .iter()
            .map(|(place, message)| json!({ "message": message, "range": range(*place) }));
        json!({
            "severity": diagnostic.severity.name(),
            "code": diagnostic.code.name(),
            "message": diagnostic.full_message(),
            "range": range(diagnostic.range),
            "related": Value::from_iter(related),
        })
    };
    diagnostics.iter().map(diagnostic).collect()
}

pub fn report(text: &str, report: &Report) -> Value {
    json!({
        "outcome": report.outcome.name(),
        "type": report.ty,
        "value": report.value,
        "output": report.output,
        "diagnostics": diagnostics(text, &report.diagnostics),
    })
}

/// A term with its two marks, counted in characters.
fn marked(text: &str, redex: &Option<Range<usize>>, produced: &Option<Range<usize>>) -> Value {
    let characters = |bytes: usize| text[..bytes].chars().count();
    let mark = |bytes: &Range<usize>| json!({ "start": characters(bytes.start), "end": characters(bytes.end) });
    json!({
        "text": text,
        "redex": redex.as_ref().map(mark),
        "produced": produced.as_ref().map(mark),
    })
}

fn definitions(definitions: &[(String, String)]) -> Value {
    let definition = |(name, text): &(String, String)| json!({ "name": name, "text": text });
    definitions.iter().map(definition).collect()
}

fn state(state: &State, place: &dyn Fn(TextRange) -> Value) -> Value {
    let layout = &state.layout;
    let mut fields = marked(&state.text, &state.redex, &state.produced);
    fields["layout"] = marked(&layout.text, &layout.redex, &layout.produced);
    fields["store"] = state
        .store
        .iter()
        .map(|(name, value)| json!({ "name": name, "value": value }))
        .collect();
    fields["definitions"] = definitions(&state.definitions);
    fields["source"] = json!(state.source.map(place));
    fields["over"] = json!(state.over);
    fields
}

pub fn steps(text: &str, steps: &Steps) -> Value {
    let lines = Lines::new(text, Unit::Characters);
    let place = |place| range(text, &lines, place);
    let step = |step: &Step| {
        let mut fields = state(&step.after, &place);
        fields["rule"] = json!(step.rule);
        fields["context"] = json!(step.context);
        fields
    };
    json!({
        "start": state(&steps.start, &place),
        "steps": Value::from_iter(steps.steps.iter().map(step)),
        "truncated": steps.truncated,
        "outcome": steps.outcome.name(),
        "output": steps.output,
        "diagnostics": diagnostics(text, &steps.diagnostics),
    })
}

fn judgement(tree: &Derivation, place: &dyn Fn(TextRange) -> Value) -> Value {
    let mut fields =
        json!({ "rule": tree.rule, "conclusion": tree.conclusion, "failed": tree.failed });
    fields["range"] = tree.range.map_or(Value::Null, place);
    fields["premises"] = tree
        .premises
        .iter()
        .map(|premise| judgement(premise, place))
        .collect();
    fields
}

pub fn proof(text: &str, proof: &Proof) -> Value {
    let lines = Lines::new(text, Unit::Characters);
    let mut fields = judgement(&proof.root, &|place| range(text, &lines, place));
    fields["definitions"] = definitions(&proof.definitions);
    fields["truncated"] = json!(proof.truncated);
    fields["note"] = json!(proof.note);
    fields
}
