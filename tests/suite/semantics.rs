//! Running a program by other rules than the usual ones: another semantics, or none of the typing rules.

use crate::support::client::Client;
use crate::support::{Finished, analyse, setting, treadle};
use serde_json::json;
use treadle_analysis::eval::Outcome;
use treadle_analysis::program_gen::candidate;
use treadle_syntax::{Code, Lang};

const CAPTURING: &str = "val x = 1; val f = y => x + y; val x = 10; f(2)";

fn command(words: &str, program: &str) -> Finished {
    treadle(&Vec::from_iter(words.split(' ').chain(["-"])), program)
}

#[test]
fn each_command_evaluates_by_the_chosen_semantics() {
    let cases = [
        ("fvae", "dynamic-scope", CAPTURING, "3", "12"),
        ("fae", "dynamic-scope", CAPTURING, "3", "12"),
        ("face", "dynamic-scope", CAPTURING, "3", "12"),
        // The `x` of the first call is gone when the second is made.
        (
            "fvae",
            "dynamic-scope",
            "val x = 5; (x => y => x)(1)(2)",
            "1",
            "5",
        ),
        (
            "mfae",
            "by-reference",
            "var a = 1; (x => x = 2)(a); a",
            "1",
            "2",
        ),
        (
            "mfae",
            "by-reference",
            "var a = 1; (x => x = 2)({ 0; a }); a",
            "1",
            "1",
        ),
    ];
    for (language, semantics, program, usual, other) in cases {
        let run = command(&format!("run --language {language}"), program);
        assert_eq!(run.stdout.trim_end(), usual, "{program}");
        let flags = format!("--language {language} --semantics {semantics} --format json");
        let answer = |name: &str| command(&format!("{name} {flags}"), program).json();
        assert_eq!(answer("run")["value"], other, "{program}");
        let steps = answer("step");
        assert_eq!(
            steps["steps"].as_array().unwrap().last().unwrap()["text"],
            other
        );
        let tree = answer("show evaluation");
        let (_, result) = tree["conclusion"]
            .as_str()
            .unwrap()
            .split_once(" ⇒ ")
            .unwrap();
        assert_eq!(result.split(',').next(), Some(other), "{program}");
    }
}

#[test]
fn a_semantics_is_refused_where_it_does_not_apply() {
    for (words, reason) in [
        (
            "run --language rfae --semantics dynamic-scope",
            "RFAE has no dynamic scope",
        ),
        (
            "step --language bfae --semantics by-reference",
            "is for MFAE",
        ),
        (
            "show derivation --language tfae --unchecked",
            "only an evaluation",
        ),
        ("run --language fae --semantics lazy", "dynamic-scope"),
    ] {
        let refused = command(words, "1");
        assert!(
            refused.status == 2 && refused.stderr.contains(reason),
            "{refused:?}"
        );
    }
}

/// The stepper substitutes and the derivations keep environments, so each tests the other.
#[test]
fn steps_and_derivations_agree_under_each_semantics() {
    for usual in Lang::all() {
        for language in usual
            .alternatives
            .iter()
            .map(|it| usual.under(*it).unwrap())
        {
            let mut differing = 0;
            for trial in (0..600).filter_map(|index| candidate(usual, 3, index)) {
                let file = analyse(usual, &trial.source).read_as(language);
                let report = file.report_by_steps(2_000, &setting());
                let proof = file.evaluation_proof(None, None, &setting().budget);
                let Some(proof) = proof.ok().filter(|proof| !proof.truncated) else {
                    continue;
                };
                assert_eq!(
                    proof.root.failed,
                    report.value.is_none(),
                    "{}",
                    trial.source
                );
                if let Some(value) = report.value.as_deref().filter(|it| *it != "<function>") {
                    let (_, result) = proof.root.conclusion.rsplit_once(" ⇒ ").unwrap();
                    assert!(
                        value.len() >= 40 || result.split(',').next() == Some(value),
                        "{}",
                        trial.source
                    );
                }
                differing += usize::from(report.value != trial.report.value);
            }
            assert!(differing >= 10, "{language:?}: {differing}");
        }
    }
}

#[test]
fn an_editor_gets_the_result_under_each_semantics() {
    let results = |language, program| {
        let report = Client::with(language, program).command("evaluate", json!({ "quiet": true }));
        let entries = report["semantics"].as_array().cloned().unwrap_or_default();
        Vec::from_iter(
            entries
                .iter()
                .map(|it| json!([it["id"], it["isOwn"], it["outcome"], it["value"]])),
        )
    };
    assert_eq!(
        results("f1vae", "def f(x) = y; val y = 4; f(0)"),
        [
            json!(["usual", true, "runtime-error", null]),
            json!(["dynamic-scope", false, "value", "4"])
        ]
    );
    // Under dynamic scope `f` calls itself for ever.
    assert_eq!(
        results("fae", "val f = x => 1; val f = x => f(x); f(0)"),
        [
            json!(["usual", true, "value", "1"]),
            json!(["dynamic-scope", false, "limit", null])
        ]
    );
    assert!(results("fae", "1 +").is_empty() && results("rfae", "1").is_empty());
}

#[test]
fn a_proof_file_may_name_its_semantics() {
    let derived = command(
        "show evaluation --language fvae --semantics dynamic-scope",
        CAPTURING,
    );
    let check = |header: &str| {
        command(
            "check",
            &format!("// treadle: {header}\n{}", derived.stdout),
        )
    };
    assert_eq!(check("fvae dynamic-scope").status, 0);
    assert!(check("fvae").stderr.contains("which is dynamic scope"));
}

#[test]
fn an_ill_typed_program_runs_unchecked_until_no_rule_applies() {
    for (language, program, value) in [
        ("tfae", "((x: Number) => x)((y: Number) => y)(4)", Some("4")),
        ("trfae", "if (true) 1 else false", Some("1")),
        ("tifae", "(x => x(x))(y => y)(7)", Some("7")),
        ("stfae", "((r: Top) => r.a)({a = 2})", Some("2")),
        ("fabric", "if (false) true + 1 else 3", Some("3")),
        ("pcf", "(fn (n : unit) s n) z", Some("s(z)")),
        ("trfae", "1 + true", None),
        ("tfae", "1(2)", None),
        ("fabric", "missing + 1", None),
        ("mini-scala", "1 match { case A() => 2 }", None),
    ] {
        let flags = format!("--language {language} --format json");
        assert_eq!(
            command(&format!("run {flags}"), program).json()["outcome"],
            "static-error"
        );
        let report = command(&format!("run {flags} --unchecked"), program).json();
        let outcome = if value.is_some() {
            "value"
        } else {
            "runtime-error"
        };
        assert_eq!(
            (&report["outcome"], &report["value"]),
            (&json!(outcome), &json!(value)),
            "{program}"
        );
        for name in ["step", "show evaluation"] {
            let shown = command(&format!("{name} {flags} --unchecked"), program);
            assert_eq!(
                shown.status,
                i32::from(value.is_none()),
                "{name} {program}: {shown:?}"
            );
        }
    }
}

#[test]
fn no_generated_program_breaks_an_unchecked_run() {
    for language in Lang::all().filter(|language| language.is_typed()) {
        let mut ill_typed = 0;
        for trial in (0..500).filter_map(|index| candidate(language, 2, index)) {
            let file = analyse(language, &trial.source).unchecked();
            let stepped = file.evaluate_by_steps(2_000, &setting());
            if trial.report.outcome == Outcome::StaticError {
                ill_typed += 1;
                // A name that is bound twice in one place has no meaning to run, nor has a literal that is too large.
                let has_meaning = trial
                    .report
                    .diagnostics
                    .iter()
                    .all(|it| ![Code::DuplicateName, Code::IntegerRange].contains(&it.code));
                assert_eq!(
                    stepped.outcome != Outcome::StaticError,
                    has_meaning,
                    "{}",
                    trial.source
                );
                _ = file.evaluation_proof(None, None, &setting().budget);
            } else {
                assert_eq!(
                    file.evaluate(None, setting()).value,
                    trial.report.value,
                    "{}",
                    trial.source
                );
            }
        }
        assert!(ill_typed > 50, "{language:?}: {ill_typed}");
    }
}
