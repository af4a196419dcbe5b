//! The stepper and the machine share no code, so each tests the other.

use crate::fixtures::cases;
use crate::generator::program;
use crate::support::{analyse, setting};
use std::collections::BTreeSet;
use treadle_analysis::Analysis;
use treadle_analysis::eval::{Outcome, Report};
use treadle_analysis::ide::View;
use treadle_syntax::{Code, Language, Parse, SyntaxKind};

/// Every kind of token and node in the text's tree.
fn kinds(language: Language, text: &str) -> BTreeSet<SyntaxKind> {
    Parse::new(language, text)
        .tree()
        .descendants_with_tokens()
        .map(|element| element.kind())
        .filter(|kind| !kind.is_trivia())
        .collect()
}

/// `tests/proofs` checks each node, but on smaller programs.
fn agree_with_proofs(file: &Analysis, report: &Report) {
    let budget = &setting().budget;
    let text = file.text();
    assert!(
        !file
            .typing_proof(None, budget)
            .is_ok_and(|proof| proof.root.failed),
        "{text}"
    );
    for offset in (0..text.len()).step_by(text.len() / 6 + 1) {
        let cursor = treadle_syntax::span(offset, offset);
        let proof = file.typing_proof(Some(cursor), budget);
        assert!(
            !proof.is_ok_and(|proof| proof.root.failed),
            "{text}\nat {offset}"
        );
    }
    let is_big_step = matches!(
        file.language(),
        Language::Fabric | Language::Fiber | Language::Stfae
    );
    let Some(proof) = file
        .evaluation_proof(None, None, budget)
        .ok()
        .filter(|proof| is_big_step && !proof.truncated)
    else {
        return;
    };
    assert_eq!(proof.root.failed, report.value.is_none(), "{text}");
    let (_, result) = proof.root.conclusion.rsplit_once(" ⇒ ").unwrap();
    if let Some(value) = &report.value
        && value.len() < 40
        && !value.contains("<function>")
    {
        assert!(
            result == value || result.starts_with(&format!("{value}, ")),
            "{text}\n{result}"
        );
    }
}

fn agree(language: Language) {
    let count: u64 =
        std::env::var("GENERATED_PROGRAMS").map_or(400, |count| count.parse().unwrap());
    let mut reached = BTreeSet::new();
    let mut values = 0;
    let mut unfinished = 0;
    for seed in 0..count {
        let text = program(language, seed);
        let file = analyse(language, &text);
        let report = file.evaluate(None, setting());
        let stepped = file.evaluate_by_steps(100_000, &setting());
        assert!(
            matches!(report.outcome, Outcome::Value | Outcome::RuntimeError),
            "{text}\n{:?}",
            report.diagnostics.iter().find(|found| found.is_error())
        );
        if stepped.outcome == Outcome::Limit {
            unfinished += 1;
            continue;
        }
        let error = |report: &Report| {
            report
                .diagnostics
                .last()
                .filter(|last| last.is_error())
                .map(|error| error.code)
        };
        assert_eq!(
            (stepped.outcome, &stepped.value, &stepped.output),
            (report.outcome, &report.value, &report.output),
            "{text}"
        );
        if language != Language::Fiber {
            assert_eq!(error(&stepped), error(&report), "{text}");
            assert_ne!(error(&stepped), Some(Code::WrongValue), "stuck: {text}");
        }
        agree_with_proofs(&file, &report);
        if seed < 400 {
            let desugared = analyse(language, &file.view(View::Desugared, None).unwrap());
            assert_eq!(
                desugared.evaluate(None, setting()).value,
                report.value,
                "{text}\n{}",
                desugared.text()
            );
            reached.extend(kinds(language, &text));
        }
        values += u64::from(report.outcome == Outcome::Value);
    }
    let valid = cases().into_iter().filter(|case| {
        case.language == language
            && Parse::new(language, &case.program)
                .errors()
                .next()
                .is_none()
    });
    let grammar: BTreeSet<SyntaxKind> = valid
        .flat_map(|case| kinds(language, &case.program))
        .chain(language.keywords().iter().copied())
        .chain(reached.clone())
        .collect();
    let missed: Vec<_> = grammar.difference(&reached).collect();
    println!(
        "{language:?}: {count} programs, {values} values, {unfinished} too long to step; {} of {} kinds, all but {missed:?}",
        reached.len(),
        grammar.len()
    );
    assert!(
        missed.iter().all(|kind| **kind == SyntaxKind::Hole),
        "{missed:?}"
    );
    assert!(2 * values > count && 100 * unfinished < count);
}

macro_rules! for_each_language {
    ($($test:ident $language:ident)*) => {$(
        #[test]
        fn $test() {
            agree(Language::$language);
        }
    )*};
}

for_each_language!(fabric Fabric fiber Fiber stfae Stfae pcf Pcf langf LangF);

/// Such a term has no named function and no store, so it is a program by itself.
#[test]
fn each_step_is_a_program_with_the_same_value() {
    for language in [
        Language::Fiber,
        Language::Stfae,
        Language::Pcf,
        Language::LangF,
    ] {
        let mut checked = 0;
        for seed in (0..400).step_by(2) {
            let text = program(language, seed);
            let file = analyse(language, &text);
            let value = file.evaluate(None, setting()).value;
            let steps = file.steps(None, 12, &setting()).steps;
            for step in steps.iter().take_while(|step| step.rule != "RecDefs") {
                let state = &step.after;
                let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
                assert_eq!(words(&state.layout.text), words(&state.text));
                if !state.definitions.is_empty() || state.text.ends_with('…') {
                    continue;
                }
                let report = analyse(language, &state.text).evaluate(None, setting());
                // Subtyping lets a step put `exit` where the rules ask for a function or a record.
                if language == Language::Stfae && state.text.contains("exit") {
                    continue;
                }
                assert_eq!(report.value, value, "{text}\n{}", state.layout.text);
                checked += 1;
            }
        }
        assert!(checked > 200, "{language:?}: {checked}");
    }
}
