//! Exercises: each can be finished, is of an exam's size, and is the same for the same seed.

use crate::proof_editing::finish_by_revealing;
use crate::proof_files::errors;
use crate::proof_properties::languages;
use crate::support::{analyse, programs_in, setting, treadle};
use std::collections::BTreeSet;
use treadle_analysis::exercises::{Exercise, Topic, USUAL_SIZE, generate};
use treadle_analysis::ide::Notation;
use treadle_analysis::proofs::ProofFile;
use treadle_syntax::description::{Construct, Evaluation};
use treadle_syntax::{Code, Lang};

fn topics(language: Lang) -> impl Iterator<Item = Topic> {
    let both = [Topic::Typing, Topic::Evaluation].into_iter();
    both.filter(move |topic| Topic::choose(language, Some(*topic)).is_ok())
}

fn size(text: &str) -> u32 {
    let lines = text.lines().take_while(|line| *line != "where");
    lines.filter(|line| !line.starts_with("//")).count() as u32
}

fn assert_fair(
    language: Lang,
    Exercise {
        question, answer, ..
    }: &Exercise,
) {
    assert!(
        ProofFile::new(answer.clone(), None).verdict().is_finished,
        "{answer}"
    );
    let found = errors(language, question);
    assert!(
        !found.is_empty() && found.iter().all(|it| it.code == Code::Blank),
        "{question}{found:?}"
    );
    assert_eq!(size(question), size(answer));
}

#[test]
fn each_generated_exercise_has_a_point_and_can_be_finished() {
    for language in languages() {
        let mut points = BTreeSet::new();
        for topic in topics(language) {
            let mut different = BTreeSet::new();
            for seed in 0..60 {
                let notation = [Notation::Concrete, Notation::Handout][seed as usize % 2];
                let exercise = generate(language, topic, notation, seed, None).unwrap();
                assert_fair(language, &exercise);
                assert!(
                    USUAL_SIZE.contains(&size(&exercise.answer)),
                    "{}",
                    exercise.answer
                );
                finish_by_revealing(language, &exercise.question, false);
                let (heading, proof) = exercise.answer.split_once(": one right answer.").unwrap();
                points.insert(heading.rsplit(' ').next().unwrap().to_owned());
                different.insert(proof.to_owned());
            }
            assert!(
                different.len() >= 40,
                "{language:?} {topic:?} {}",
                different.len()
            );
        }
        for (point, is_due) in [
            ("shadowing", language != Lang::AE),
            ("closures", language.has(Construct::Functions)),
            (
                "recursion",
                // On a machine, two calls take more steps than an exam has room for.
                language.has(Construct::Recursion) && language.evaluation != Evaluation::Machine,
            ),
            ("continuations", language.has(Construct::Continuations)),
            ("exceptions", language.has(Construct::Exceptions)),
            ("enums", language.has(Construct::Enums)),
            (
                "polymorphism",
                language.has(Construct::TypeAbstractions)
                    || language.has(Construct::PolymorphicValues)
                    || language == Lang::TIFAE,
            ),
            ("joins", language == Lang::MINI_SCALA),
            ("subtyping", language == Lang::STFAE),
        ] {
            assert_eq!(points.contains(point), is_due, "{language:?} {point}");
        }
    }
}

#[test]
fn a_size_that_is_asked_for_is_nearly_met() {
    for language in languages() {
        for (topic, wanted) in
            topics(language).flat_map(|topic| [10, 13, 20, 50].map(|it| (topic, it)))
        {
            let exercise = generate(language, topic, Notation::Concrete, 5, Some(wanted)).unwrap();
            let found = size(&exercise.answer);
            assert!(
                found.abs_diff(wanted) <= 2 + wanted / 10,
                "{language:?} {topic:?} {wanted} {found}"
            );
        }
    }
}

#[test]
fn each_example_makes_an_exercise_or_says_why_not() {
    let mut made = 0;
    for (language, text) in ["examples", "editors/vscode/templates"]
        .map(programs_in)
        .concat()
    {
        for topic in topics(language) {
            match analyse(language, &text).exercise(topic, Notation::Concrete, &setting().budget) {
                Ok(exercise) => {
                    assert_fair(language, &exercise);
                    made += 1;
                }
                Err(why) => assert!(
                    why.contains("too large") || why.contains("200 steps"),
                    "{text}{why}"
                ),
            }
        }
    }
    assert!(made >= 20, "{made}");
}

/// An instructor keeps only the seed, so these must stay as they are.
#[test]
fn a_seed_keeps_its_exercise() {
    let expected =
        std::fs::read_to_string(crate::support::root().join("tests/exercises.txt")).unwrap();
    assert!(expected.starts_with("=== "));
    for case in expected.split("=== ").skip(1) {
        let (arguments, text) = case.split_once('\n').unwrap();
        let arguments = Vec::from_iter(["exercise"].into_iter().chain(arguments.split(' ')));
        assert_eq!(treadle(&arguments, "").stdout, text);
    }
}

#[test]
fn the_command_tells_a_wrong_program_from_a_wrong_call() {
    let run = |arguments: &str, input: &str| {
        treadle(
            &Vec::from_iter(["exercise"].into_iter().chain(arguments.split_whitespace())),
            input,
        )
    };
    let question = run("- --language vae", "val x = 1; x");
    let expected = "// treadle: vae\n// An exercise: fill in each blank.\n∅ ⊢ val x = 1; x ⇒ ???   [Val]\n  \
        ∅ ⊢ 1 ⇒ 1   [Num]\n  σ₁ ⊢ x ⇒ ???   [Id]\nwhere\n  σ₁ = ???\n";
    assert_eq!((question.status, &*question.stdout), (0, expected));
    let answer = run("- --language vae --answer", "val x = 1; x").stdout;
    assert_eq!(treadle(&["check", "-"], &answer).status, 0);
    let page = run("--language trfae --format latex", "").stdout;
    assert!(page.starts_with("\\documentclass") && !page.contains("???"));
    for (arguments, input, status, words) in [
        ("- --language tfae", "1(2)", 1, "function"),
        ("- --language tfae", "1 + ???", 1, "???"),
        ("- --language rfae", "1 / 0", 1, "a rule fails"),
        ("- --language rfae", "def f(x) = f(x); f(1)", 1, "too large"),
        (
            "- --language pcf --view evaluation",
            "s z",
            1,
            "a value already",
        ),
        (
            "- --language pcf --view evaluation",
            "fix x : nat is x",
            1,
            "200 steps",
        ),
        ("", "", 2, "FILE"),
        ("--language langf", "", 2, "no exercises"),
        ("--language fae --view derivation", "", 2, "no types"),
        ("--language fae --size 0", "", 2, "--size"),
        ("- --language fae --seed 1", "1", 2, "--seed"),
        ("a.proof", "", 2, "is a proof file"),
    ] {
        let refused = run(arguments, input);
        assert!(
            refused.status == status && refused.stderr.contains(words),
            "{arguments}: {}",
            refused.stderr
        );
        assert_eq!(refused.stdout, "");
    }
}
