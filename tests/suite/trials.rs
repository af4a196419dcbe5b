//! The programs that are tried on a student's interpreter.

use crate::fixtures::cases;
use crate::support::{analyse, setting, treadle};
use serde_json::Value;
use std::collections::BTreeSet;
use treadle_analysis::eval::Outcome;
use treadle_analysis::ide::Derivation;
use treadle_analysis::testing::has_course_tests;
use treadle_analysis::trials::{Trial, agrees, candidate, deciding_rules, label, premises, shrink};
use treadle_syntax::{Code, Language};

fn generated(language: Language, seed: u64, count: usize) -> Vec<Value> {
    let run = treadle(
        &[
            "generate",
            "--language",
            language.id(),
            "--seed",
            &seed.to_string(),
            "--count",
            &count.to_string(),
        ],
        "",
    );
    run.stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn first_2000(language: Language) -> Vec<Trial> {
    (0..2000)
        .filter_map(|index| candidate(language, 0, index))
        .collect()
}

#[test]
fn any_500_programs_are_varied_and_the_small_ones_come_first() {
    for (language, seed) in Language::ALL.into_iter().zip(1..) {
        let programs = generated(language, seed, 4000);
        assert_eq!(programs.len(), 4000);
        for window in programs.windows(500).step_by(50) {
            let count = |outcome: &str| {
                window
                    .iter()
                    .filter(|one| one["outcome"] == outcome)
                    .count()
            };
            let counts = ["value", "static-error", "runtime-error"].map(count);
            let static_errors = if language == Language::Fiber { 0 } else { 75 };
            assert!(
                counts[0] >= 150 && counts[1] >= static_errors && counts[2] >= 10,
                "{language:?} {counts:?}"
            );
            assert_eq!(counts.iter().sum::<usize>(), 500);
            assert!(
                BTreeSet::from_iter(window.iter().map(|one| one["source"].as_str())).len() >= 450
            );
        }
        let length = |some: &[Value]| {
            some.iter()
                .map(|one| one["source"].as_str().unwrap().len())
                .sum::<usize>()
        };
        assert!(
            3 * length(&programs[..300]) < 2 * length(&programs[3700..]),
            "{language:?}"
        );
    }
}

#[test]
fn a_label_is_the_report_of_run_and_the_course_would_take_the_program() {
    for language in Language::ALL {
        for one in generated(language, 7, 2000).iter().step_by(3) {
            let source = one["source"].as_str().unwrap();
            let file = analyse(language, source);
            let report = file.evaluate(None, setting());
            assert_eq!(
                (
                    report.outcome.name(),
                    report.ty.as_deref(),
                    report.value.as_deref()
                ),
                (
                    one["outcome"].as_str().unwrap(),
                    one["type"].as_str(),
                    one["value"].as_str()
                ),
                "{source}"
            );
            assert!(
                !file.steps(None, 1000, &setting()).truncated && !source.contains('\n'),
                "{source}"
            );
            assert!(
                report
                    .diagnostics
                    .iter()
                    .all(|found| !matches!(found.code, Code::Comment | Code::CourseSyntax)),
                "{source}"
            );
        }
    }
}

#[test]
fn a_seed_gives_the_same_programs_everywhere() {
    // It changes with the templates, but must not change with the system.
    let source = |seed| generated(Language::Fiber, seed, 1502).pop().unwrap()["source"].take();
    assert_eq!(
        source(1),
        "def f(n) = if (n < 1) (a => () => a)(3)() else f(n - 1) * 2 + n; f(4)"
    );
    assert_ne!(source(2), source(1));
}

fn rules_in(tree: &Derivation, all: &mut BTreeSet<String>) {
    all.extend(tree.rule.split(", ").map(str::to_owned));
    tree.premises
        .iter()
        .for_each(|premise| rules_in(premise, all));
}

/// Every typing rule, with those that have a premise that can fail first, up to the `|`.
fn typing_rules(language: Language) -> &'static str {
    match language {
        Language::Fabric => {
            "Id Arith Compare Logic Not Neg If Val RecDefs Lazy Def Assign App Match String | WellFormed Type Fun Int Boolean Unit Seq"
        }
        Language::Fiber => "|",
        Language::Stfae => {
            "τ-Add τ-Mul τ-Id τ-Val_τ τ-App τ-Access S-Arrow | τ-Num τ-Val τ-Fun τ-Record τ-Exit S-Bot S-Top S-Refl S-Width S-Depth S-Perm"
        }
        Language::Pcf => {
            "var nat-I2 nat-E →-E fix ×-E1 ×-E2 void-E +-I1 +-I2 +-E match | nat-I1 let →-I unit-I ×-I"
        }
        Language::LangF => {
            "E_IF E_ORELSE E_ANDALSO E_CONSTRAINT E_BINOP(CMPOP) E_BINOP(CONCATOP) E_BINOP(ARITHOP) E_UNOP(ARITHOP) E_DACON \
            E_APPLY(A_EXP) E_APPLY(A_TYPE) E_VARNAME E_INTEGER E_LET E_CASE D_VAL D_FUN | TYPE E_FN E_STRING E_SEQ D_TYPE D_DATATYPE PROG"
        }
    }
}

#[test]
fn within_2000_programs_every_rule_holds_every_premise_fails_and_every_error_occurs() {
    for language in Language::ALL {
        let trials = first_2000(language);
        let mut held = BTreeSet::new();
        let mut failed = BTreeSet::new();
        for trial in &trials {
            let is_ill_typed = trial.report.outcome == Outcome::StaticError;
            assert!(
                !is_ill_typed || trial.premise.is_some(),
                "{}\n{:?}",
                trial.source,
                trial.error()
            );
            if is_ill_typed {
                failed.extend(deciding_rules(trial, "1"));
            } else if let Ok(tree) = analyse(language, &trial.source).derivation(None) {
                rules_in(&tree, &mut held);
            }
        }
        let (can_fail, others) = typing_rules(language).split_once('|').unwrap();
        let missing = |rules: &'static str, seen: &BTreeSet<String>| {
            rules
                .split_whitespace()
                .filter(|rule| !seen.contains(*rule))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            [
                missing(can_fail, &held),
                missing(others, &held),
                missing(can_fail, &failed)
            ]
            .concat(),
            [""; 0],
            "{language:?} {held:?} {failed:?}"
        );

        for premise in premises(language) {
            let own: Vec<&Trial> = trials
                .iter()
                .filter(|trial| trial.premise == Some(premise))
                .collect();
            let legal = own
                .iter()
                .filter(|trial| trial.report.outcome != Outcome::StaticError);
            let errors = |trial: &Trial| {
                trial
                    .report
                    .diagnostics
                    .iter()
                    .filter(|found| found.is_error())
                    .count()
            };
            let is_broken_alone = own.iter().any(|trial| errors(trial) == 1)
                || premise.contains("two of another type");
            assert!(
                is_broken_alone && 2 * legal.count() < own.len(),
                "{language:?} {premise}: {:#?}",
                own.iter().map(|trial| &trial.source).collect::<Vec<_>>()
            );
        }

        // The fixtures show what can go wrong in each language.
        let reached: BTreeSet<Code> = trials
            .iter()
            .filter_map(|trial| Some(trial.error()?.code))
            .collect();
        let fixtures = cases().into_iter().filter(|case| case.language == language);
        let known = fixtures.filter_map(|case| Some(label(language, case.program)?.error()?.code));
        let missed: BTreeSet<Code> = known
            .filter(|code| !reached.contains(code) && *code != Code::NothingToStep)
            .collect();
        assert_eq!(missed, BTreeSet::new(), "{language:?}");
    }
}

#[test]
fn generated_scala_tests_are_all_right() {
    for language in Language::ALL {
        let run = treadle(
            &[
                "generate",
                "--language",
                language.id(),
                "--count",
                "600",
                "--format",
                "scala",
            ],
            "",
        );
        if !has_course_tests(language) {
            assert!(run.status == 2 && run.stderr.contains("has no Scala tests"));
            continue;
        }
        let count = run.stdout.lines().count();
        let judged = treadle(
            &["test", "-", "--language", language.id(), "--timeout", "100"],
            run.stdout,
        );
        assert!(
            count >= 600
                && judged
                    .stdout
                    .ends_with(&format!("{count} right, 0 wrong, 0 skipped\n")),
            "{judged:?}"
        );
    }
}

#[test]
fn answers_are_compared_by_meaning() {
    use Language::*;
    for (language, program, right, wrong) in [
        (
            Fabric,
            "(a: Int) => (b: Int) => a",
            &[
                "<function>:(Int => (Int=>Int))",
                "Type: (Int => (Int => Int)), Value: <function>",
            ][..],
            &[
                "<function> : (Int => Int) => Int",
                "<function> : (Int, Int) => Int",
                "<function>",
                "error",
            ][..],
        ),
        (
            Fabric,
            "() => ()",
            &["<function> : (() => Unit)"],
            &["<function> : Unit => Unit"],
        ),
        (
            Fabric,
            "1 / 0",
            &["runtime-error", "error", "Type: Int, Value: Runtime error"],
            &[
                "static-error",
                "Type error",
                "Type: Unit, Value: Runtime error",
                "",
            ],
        ),
        (
            Fabric,
            "y",
            &["static-error", "Type error"],
            &[
                "syntax-error",
                "Runtime error",
                "Type: Int, Value: Runtime error",
            ],
        ),
        (
            Fiber,
            "(-1 :: Nil) :: Nil",
            &["(-1 :: Nil) :: Nil", "(((-1) :: Nil)::Nil)"],
            &[
                "-1 :: Nil :: Nil",
                "(1 :: Nil) :: Nil",
                "(((",
                "(-1 :: Nil) :: Nil)",
            ],
        ),
        (
            Fiber,
            "((1, 2), 3)",
            &["((1,2),3)"],
            &["(1, 2, 3)", "(3, (1, 2))"],
        ),
        (
            Stfae,
            "{a = 1, b = {}}",
            &["{b={}, a=1}: {b: {}, a: Number}"],
            &[
                "{a=1}: {a: Number, b: {}}",
                "{a={}, b=1}: {a: Number, b: {}}",
            ],
        ),
        (
            Stfae,
            "1 + exit",
            &["ERROR: Number", "runtime-error"],
            &["ERROR: Bot"],
        ),
        (
            Pcf,
            "<inl[nat, unit] (s z), <>>",
            &["<inl[nat,unit] (s z), < >> : ((nat + unit) * unit)"],
            &["<inl[nat, unit](s(z)), <>> : nat + unit * unit"],
        ),
        (
            LangF,
            "datatype P = P {Integer, String} ; P {~1, \"a, \\\" b\"}",
            &["P{-1,\"a, \\\" b\"}:P"],
            &["P {\"a, \\\" b\", ~1} : P", "P {~1, \"a,\\\" b\"} : P"],
        ),
    ] {
        let trial = label(language, program.into()).unwrap();
        assert!(agrees(&trial, &trial.expected()));
        right
            .iter()
            .for_each(|answer| assert!(agrees(&trial, answer), "{answer}"));
        wrong
            .iter()
            .for_each(|answer| assert!(!agrees(&trial, answer), "{answer}"));
        assert!(!agrees(&trial, &"(".repeat(15_000)));
    }
}

#[test]
fn the_deciding_rules_are_those_in_dispute() {
    let rules = |language, program: &str, answer| {
        deciding_rules(&label(language, program.into()).unwrap(), answer)
    };
    assert_eq!(
        rules(Language::Stfae, "1 + exit(1)", "runtime-error"),
        ["τ-App"]
    );
    assert_eq!(
        rules(Language::Fabric, "(1 + 1) % 0", "0 : Int"),
        ["Mod", "Add"]
    );
    assert_eq!(
        rules(Language::Fabric, "1 < 2", "false : Boolean"),
        ["Compare"]
    );
    assert_eq!(
        rules(Language::Stfae, "val x = 1; x", "1: Top"),
        ["τ-Val", "τ-Num", "τ-Id"]
    );
}

#[test]
fn shrinking_keeps_to_programs_that_the_course_reads() {
    for language in Language::ALL {
        let is_wanted = |trial: &Trial| trial.report.outcome == Outcome::RuntimeError;
        let large = (1500..)
            .filter_map(|index| candidate(language, 0, index))
            .filter(|trial| is_wanted(trial) && trial.source.len() > 150);
        for trial in large.take(4) {
            let small = shrink(trial, |smaller| Some(is_wanted(smaller)));
            let warnings = analyse(language, &small.source).diagnostics();
            assert!(
                is_wanted(&small)
                    && small.source.len() < 60
                    && warnings
                        .iter()
                        .all(|found| found.code != Code::CourseSyntax),
                "{}",
                small.source
            );
        }
    }
}
