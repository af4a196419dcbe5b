//! The stepper and the VM share no code, so each tests the other.

use crate::fixtures::cases;
use crate::generator::program;
use crate::support::{analyse, setting};
use std::collections::BTreeSet;
use treadle_analysis::Analysis;
use treadle_analysis::eval::{Outcome, Report, State};
use treadle_analysis::ide::View;
use treadle_analysis::program_gen::candidate;
use treadle_syntax::description::Evaluation;
use treadle_syntax::{Code, Lang, Parse, SyntaxKind};

/// Every kind of token and node in the text's tree.
fn kinds(language: Lang, text: &str) -> BTreeSet<SyntaxKind> {
    Parse::new(language, text)
        .tree()
        .descendants_with_tokens()
        .map(|element| element.kind())
        .filter(|kind| !kind.is_trivia())
        .collect()
}

fn is_big_step(language: Lang) -> bool {
    use Evaluation::*;
    match language.evaluation {
        WithoutEnvironment | WithEnvironment | WithStore => true,
        SmallStep | Machine | Unspecified => false,
    }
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
    let Some(proof) = file
        .evaluation_proof(None, None, budget)
        .ok()
        .filter(|proof| is_big_step(file.lang()) && !proof.truncated)
    else {
        return;
    };
    assert_eq!(proof.root.failed, report.value.is_none(), "{text}");
    let (_, result) = proof.root.conclusion.rsplit_once(" ⇒ ").unwrap();
    if let Some(value) = &report.value
        && value.len() < 40
        && !["<function>", "<box>", "<expr>"]
            .iter()
            .any(|word| value.contains(word))
    {
        assert!(
            result == value || result.starts_with(&format!("{value}, ")),
            "{text}\n{result}"
        );
    }
}

fn error(report: &Report) -> Option<(Code, &str)> {
    let last = report.diagnostics.last().filter(|last| last.is_error())?;
    Some((last.code, &last.message))
}

/// Of two wrong operands, X-FIBER's machine and the VM may quote different ones, as in `true - Nil`.
fn cause(language: Lang, report: &Report) -> Option<(Code, &str)> {
    let (code, message) = error(report)?;
    match message.find("needs integers") {
        Some(end) if language == Lang::X_FIBER => Some((code, &message[..end])),
        _ => Some((code, message)),
    }
}

fn how_many(usual: u64) -> u64 {
    std::env::var("GENERATED_PROGRAMS").map_or(usual, |count| count.parse().unwrap())
}

fn agree(language: Lang, usual_count: u64) {
    let count = how_many(usual_count);
    let mut reached = BTreeSet::new();
    let mut values = 0;
    let mut unfinished = 0;
    for seed in 0..count {
        let text = program(language, seed);
        let file = analyse(language, &text);
        let report = file.evaluate(None, setting());
        let stepped = file.report_by_steps(100_000, &setting());
        // Rarely a name that should be free is bound around it, and the program never ends.
        if stepped.outcome == Outcome::Limit {
            unfinished += 1;
            continue;
        }
        assert!(
            matches!(report.outcome, Outcome::Value | Outcome::RuntimeError),
            "{text}\n{:?}",
            report.diagnostics.iter().find(|found| found.is_error())
        );
        assert_eq!(
            (stepped.outcome, &stepped.value, &stepped.output),
            (report.outcome, &report.value, &report.output),
            "{text}"
        );
        // The stepper quotes a function by its code, and a box by its address.
        let is_opaque = |message: &str| message.contains("<function>") || message.contains("<box>");
        if !error(&report).is_some_and(|(_, message)| is_opaque(message)) {
            assert_eq!(
                cause(language, &stepped),
                cause(language, &report),
                "{text}"
            );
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
    ($($test:ident $language:ident)*) => {
        $(#[test]
        fn $test() {
            agree(Lang::$language, 400);
        })*

        /// They are small, and made of the same constructs.
        #[test]
        fn the_other_languages() {
            let others = Lang::all().filter(|language| ![$(Lang::$language),*].contains(language));
            others.for_each(|language| agree(language, 400));
        }
    };
}

for_each_language!(fabric FABRIC fiber FIBER stfae STFAE pcf PCF langf LANGF);

/// The larger programs seldom fail. These are the small ones that aim at each run-time error.
#[test]
fn a_generated_failure_is_the_same_in_the_stepper() {
    for language in Lang::all().filter(|language| !language.is_typed()) {
        let trials = (0..how_many(300)).filter_map(|index| candidate(language, 1, index));
        for trial in trials {
            let stepped = analyse(language, &trial.source).evaluate_by_steps(1_000, &setting());
            let ending = |report: &Report| (report.outcome, error(report).map(|(code, _)| code));
            assert_eq!(ending(&stepped), ending(&trial.report), "{}", trial.source);
        }
    }
}

/// The state's term, after a `val` for each name that it has folded.
fn with_definitions(language: Lang, state: &State) -> String {
    let define = |body: String, (name, text): &(String, String)| match language {
        Lang::PCF => format!("let val {name} = {text} in {body} end"),
        Lang::LANGF => {
            let declares = ["val ", "fun ", "datatype "]
                .iter()
                .any(|it| body.starts_with(it));
            format!(
                "val {name} = {text} {} {body}",
                if declares { "" } else { ";" }
            )
        }
        _ => format!("val {name} = ({text}); {body}"),
    };
    state.definitions.iter().rfold(state.text.clone(), define)
}

/// Such a term has no recursive function and no store, so it is a program by itself.
#[test]
fn each_step_is_a_program_with_the_same_value() {
    for language in [Lang::FIBER, Lang::STFAE, Lang::PCF, Lang::LANGF] {
        let mut checked = 0;
        for seed in (0..400).step_by(2) {
            let text = program(language, seed);
            let file = analyse(language, &text);
            let value = file.evaluate(None, setting()).value;
            let steps = file.steps(None, 12, &setting()).steps;
            for step in steps
                .iter()
                .take_while(|step| !step.rule.starts_with("Rec"))
            {
                let state = &step.after;
                let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
                assert_eq!(words(&state.layout.text), words(&state.text));
                let program = with_definitions(language, state);
                // A `val` would run a folded `fix` before its time.
                let has_fix = state
                    .definitions
                    .iter()
                    .any(|(_, it)| it.starts_with("fix "));
                if has_fix || program.contains('…') {
                    continue;
                }
                let report = analyse(language, &program).evaluate(None, setting());
                // Subtyping lets a step put `exit` where the rules ask for a function or a record.
                if language == Lang::STFAE && program.contains("exit") {
                    continue;
                }
                assert_eq!(report.value, value, "{text}\n{program}");
                checked += 1;
            }
        }
        assert!(checked > 200, "{language:?}: {checked}");
    }
}

#[test]
fn the_stepper_and_the_vm_word_each_error_alike() {
    let fiber = [
        "1 + true",
        "Nil * 2",
        "1 + 2 - Nil",
        "true < 1",
        "1 != false",
        "-Nil",
        "!3",
        "1 && true",
        "2 || false",
        "if (0) 1 else 2",
        "1 :: 2",
        "3.isEmpty",
        "3.nonEmpty",
        "Nil.head",
        "(1, 2).tail",
        "(1, 2)._3",
        "7._1",
        "val (a, b) = 1; a",
        "val (a, b, c) = (1, 2); a",
        "1(2)",
        "(x => x)(1, 2)",
        "def f(a, b) = a; f(1)",
        "nothing",
        "1 / 0",
        "1 % 0",
        "3(1 / 0)",
        "(x => x)(1, 1 / 0)",
        "def f(a) = a; f(1 / 0, 2)",
        "def loop() = loop(); 3(loop())",
        "true + 1 / 0",
        "true * Nil",
        "true > Nil",
        "true >= 1 / 0",
        "true - Nil",
        "1 / 0 :: 2",
        "def f(x) = x + 1; f(true)",
    ];
    let others = [
        (Lang::STFAE, "1 + exit"),
        (Lang::PCF, "match s z { z => z }"),
        (Lang::LANGF, "arg 7"),
        (Lang::LANGF, "arg (~1)"),
        (Lang::LANGF, "sub \"a\" 1"),
        (Lang::LANGF, "fail [Integer] \"why\""),
    ];
    // X-FIBER runs a call's arguments before it looks at the callee.
    let ending = fiber.into_iter().filter(|text| !text.contains("loop"));
    let extended = ending.map(|text| (Lang::X_FIBER, text));
    let fiber = fiber.map(|text| (Lang::FIBER, text));
    for (language, text) in fiber.into_iter().chain(extended).chain(others) {
        let file = analyse(language, text);
        let report = file.evaluate(None, setting());
        assert_eq!(report.outcome, Outcome::RuntimeError, "{text}");
        let stepped = file.evaluate_by_steps(100, &setting());
        assert_eq!(
            cause(language, &stepped),
            cause(language, &report),
            "{text}"
        );
    }
}

/// The steps of a program with no derived form use only rules of its derivation.
#[test]
fn a_step_has_the_name_that_a_derivation_gives_its_rule() {
    for language in Lang::all().filter(|language| is_big_step(*language)) {
        let constructs = language.constructs.iter().count();
        let mut seen = BTreeSet::new();
        for seed in 0..(20 * constructs as u64).min(150) {
            let desugared = analyse(language, &program(language, seed)).view(View::Desugared, None);
            let file = analyse(language, &desugared.unwrap());
            let proof = file
                .evaluation_proof(None, None, &setting().budget)
                .unwrap();
            if proof.truncated || proof.root.failed {
                continue;
            }
            let derived: BTreeSet<_> = proof.root.judgements().map(|it| &*it.rule).collect();
            for step in file.steps(None, 60, &setting()).steps {
                // A derivation starts with the library and with F1VAE's functions at hand.
                let is_named =
                    derived.contains(step.rule) || ["Library", "Program"].contains(&step.rule);
                assert!(is_named, "{} in {}", step.rule, file.text());
                seen.insert(step.rule);
            }
        }
        assert!(
            seen.len() >= constructs.div_ceil(2).min(6),
            "{language:?}: {seen:?}"
        );
    }
}

#[test]
fn a_call_of_what_is_no_function_fails_before_its_arguments_in_a_derivation_too() {
    let proof = analyse(Lang::FIBER, "3(1 / 0)").evaluation_proof(None, None, &setting().budget);
    let root = proof.unwrap().root;
    let last = root.judgements().last().unwrap();
    assert_eq!(last.conclusion, "3 is a closure of 1 parameter");
}
