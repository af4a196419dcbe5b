//! What a derivation of a selection may say, tried on every stretch between two tokens.

use crate::fixtures::cases;
use crate::support::client::{Client, range};
use crate::support::{analyse, setting};
use serde_json::json;
use std::collections::BTreeSet;
use treadle_analysis::Analysis;
use treadle_analysis::ide::{Derivation, Proof, View};
use treadle_analysis::program_gen::candidate;
use treadle_syntax::description::Construct;
use treadle_syntax::{Code, Lang, SyntaxKind, TextRange, TextSize, span, tokens};

const LONGEST: usize = 70;

/// The fixtures and generated programs that parse, with and without errors.
fn programs(language: Lang) -> Vec<Analysis> {
    let written = cases().into_iter().filter(|case| case.language == language);
    let generated = (0..900)
        .step_by(6)
        .filter_map(|n| candidate(language, 5, n));
    (written.map(|case| case.program))
        .chain(generated.map(|trial| trial.source))
        .filter(|text| solid_tokens(language, text).len() <= LONGEST && !text.contains("???"))
        .map(|text| analyse(language, &text))
        .filter(|file| file.parse().errors().next().is_none())
        .collect()
}

fn solid_tokens(language: Lang, text: &str) -> Vec<TextRange> {
    let solid = tokens(language, text).filter(|(kind, _)| !kind.is_trivia());
    solid.map(|(_, range)| range).collect()
}

fn selections(file: &Analysis) -> Vec<TextRange> {
    let tokens = solid_tokens(file.lang(), file.text());
    let from = |n: usize| tokens[n..].iter().map(move |last| (n, *last));
    (0..tokens.len())
        .flat_map(from)
        .map(|(first, last)| tokens[first].cover(last))
        .filter(|selection| file.is_expression(*selection))
        .collect()
}

/// Where each definition starts, by the syntax tree, if the selection has all of it but a `;`.
fn definitions_in(file: &Analysis, selection: TextRange) -> Vec<TextSize> {
    use SyntaxKind::*;
    let nodes = file.parse().tree().descendants();
    let definitions = nodes.filter(|node| matches!(node.kind(), ValDef | FunDef | DataDef));
    let extents = definitions.filter_map(|node| {
        let tokens = node
            .descendants_with_tokens()
            .filter_map(|it| it.into_token());
        let solid = tokens.filter(|token| !token.kind().is_trivia() && token.kind() != Semi);
        solid
            .map(|token| token.text_range())
            .reduce(TextRange::cover)
    });
    extents
        .filter(|extent| selection.contains_range(*extent))
        .map(TextRange::start)
        .collect()
}

fn is_script(file: &Analysis) -> bool {
    file.lang() == Lang::PCF && ["eval", "step"].iter().any(|it| file.text().contains(it))
}

/// Whether the judgement's code breaks what a handout says in words.
fn breaks_a_restriction(file: &Analysis, judgement: &Derivation) -> bool {
    use Code::*;
    file.diagnostics().iter().any(|error| {
        error.is_error()
            && matches!(
                error.code,
                DuplicateName | NonExhaustive | Redundant | IntegerRange
            )
            && judgement.range.unwrap().contains_range(error.range)
    })
}

/// A judgement that the rules could not finish ends in `?`, and one that has its result holds.
fn is_rightly_marked(file: &Analysis, root: &Derivation) -> bool {
    if root.conclusion == "the program is well-typed" {
        return file.refused_result().is_some() && !root.premises[0].failed;
    }
    root.failed == root.conclusion.ends_with('?') || breaks_a_restriction(file, root)
}

/// The ranges of the expressions that the proof gives a type or a value.
fn proved(proof: &Proof) -> BTreeSet<(TextSize, TextSize)> {
    let ends = |it: &Derivation| it.range.map(|range| (range.start(), range.end()));
    let judgements = || proof.root.judgements();
    let failed: BTreeSet<_> = judgements()
        .filter(|it| it.failed)
        .filter_map(ends)
        .collect();
    (judgements().filter_map(ends))
        .filter(|range| !failed.contains(range))
        .collect()
}

/// The short form has some of the full one's judgements, all that fail, and no name undefined.
fn assert_is_part_of(short: &Proof, full: &Proof) {
    let line = |it: &Derivation| (it.rule.clone(), it.conclusion.clone(), it.failed, it.range);
    let about = format!("{}\n{}", short.to_text(), full.to_text());
    let mut all = full.root.judgements().map(line);
    for judgement in short.root.judgements().map(line) {
        assert!(all.any(|other| other == judgement), "{about}");
    }
    let failures = |proof: &Proof| proof.root.judgements().filter(|it| it.failed).count();
    assert_eq!(failures(short), failures(full), "{about}");
    let text = short.to_text();
    for (name, _) in &full.definitions {
        let mut uses = text.match_indices(name);
        let is_used = uses.any(|(at, _)| {
            !text[..at].ends_with(char::is_alphabetic)
                && !text[at + name.len()..].starts_with(char::is_numeric)
        });
        let is_defined = short.definitions.iter().any(|(own, _)| own == name);
        assert_eq!(is_used, is_defined, "{name}\n{about}");
    }
}

fn check_derivations(language: Lang) {
    let [mut sound_in_faulty, mut failing, mut with_definitions] = [0; 3];
    for file in programs(language) {
        let text = file.text();
        let has_errors = file.diagnostics().iter().any(|it| it.is_error());
        let whole = file.typing_proof(None, &setting().budget).ok();
        let true_in_whole = whole.as_ref().map(proved).unwrap_or_default();
        for selection in selections(&file) {
            // A budget's time runs from when it is made, so the selections must not share one.
            let budget = &setting().budget;
            let about = format!("{text}\nselected: {}", &text[selection]);
            let typing = file.typing_proof(Some(selection), budget).ok();
            let short = file.short_typing_proof(Some(selection), budget).ok();
            let evaluation = file.evaluation_proof(Some(selection), None, budget).ok();
            let roots = [&typing, &evaluation].map(|proof| proof.as_ref().map(|it| &it.root));
            for root in roots.into_iter().flatten() {
                let derived = root.range.unwrap_or(selection);
                let starts = definitions_in(&file, selection);
                let is_left_out = |start: &TextSize| !derived.contains(*start);
                // F1VAE's functions are in `Λ`, and no part of the expression.
                assert!(
                    is_script(&file) || language == Lang::F1VAE || !starts.iter().any(is_left_out),
                    "{about}\n{}",
                    root.to_text()
                );
                with_definitions += starts.len();
            }
            if let Some(proof) = &evaluation {
                assert!(is_rightly_marked(&file, &proof.root), "{about}");
            }
            let Some(proof) = typing else { continue };
            let about = format!("{about}\n{}", proof.to_text());
            assert!(is_rightly_marked(&file, &proof.root), "{about}");
            let derived = proof.root.range.unwrap();
            let is_true = !has_errors || true_in_whole.contains(&(derived.start(), derived.end()));
            if is_true && !breaks_a_restriction(&file, &proof.root) {
                assert!(!proof.root.failed, "{about}");
                sound_in_faulty += usize::from(has_errors);
            }
            assert_is_part_of(&short.unwrap(), &proof);
            failing += usize::from(proof.root.failed);
        }
    }
    assert!(
        with_definitions > 50 || !language.has(Construct::Names),
        "{language:?}: {with_definitions}"
    );
    assert!(
        !language.is_typed() || sound_in_faulty > 50 && failing > 50,
        "{language:?}: {sound_in_faulty} {failing}"
    );
}

#[test]
fn no_derivation_marks_a_true_judgement_or_leaves_out_a_selected_definition() {
    std::thread::scope(|scope| {
        for language in Lang::all() {
            scope.spawn(move || check_derivations(language));
        }
    });
}

#[test]
fn selecting_everything_is_the_same_as_selecting_nothing() {
    for file in Lang::all().flat_map(programs) {
        let budget = &setting().budget;
        let text = file.text();
        let all = Some(span(0, text.len()));
        assert_eq!(
            file.typing_proof(all, budget),
            file.typing_proof(None, budget),
            "{text}"
        );
        assert_eq!(file.derivation(all), file.derivation(None), "{text}");
        assert_eq!(
            file.view(View::Desugared, all),
            file.view(View::Desugared, None),
            "{text}"
        );
        // A program that may not end in its value shows it only as a selection.
        if file.refused_result().is_none() {
            let [selected, plain] = [all, None].map(|selection| {
                let proof = file.evaluation_proof(selection, None, budget);
                (proof, file.steps(selection, 5, &setting()))
            });
            assert_eq!(selected, plain, "{text}");
        }
    }
}

#[test]
fn a_name_keeps_its_type_when_its_definition_is_too_large_to_draw() {
    let text = format!("val n = {}1; n + 1", "1 + ".repeat(25_000));
    let selection = span(text.len() - 5, text.len());
    let proof = analyse(Lang::FABRIC, &text).typing_proof(Some(selection), &setting().budget);
    assert_eq!(proof.unwrap().root.conclusion, "Γ₀ ⊢ n + 1 : Int");
}

#[test]
fn an_answer_says_when_it_is_for_a_part_of_the_program() {
    let mut client = Client::with("fabric", "val n = 6; val m = n; m *  7");
    let mut about = |command, from, to| {
        let argument = json!({ "range": range(0, from, to), "view": "derivation", "quiet": true });
        client.command(command, argument)["selection"]["text"].clone()
    };
    for command in ["evaluate", "step", "show"] {
        assert_eq!(about(command, 22, 28), "m * 7");
        assert_eq!(about(command, 0, 28), json!(null));
    }
    assert_eq!(about("show", 11, 21), "val m = n; m * 7");
}

#[test]
fn a_run_of_a_selection_says_when_it_leaves_out_an_assignment() {
    for (text, skips) in [
        ("var c = 1; { c = 5; c + 1 }", true),
        ("var c = 1; def set(): Unit = c = 5; { set(); c + 1 }", true),
        ("var c = 1; val u = c = 5; c + 1", false),
        ("var c = 1; { c + 1; c = 5 }", false),
        ("val c = 1; { intMax(1, 2); c + 1 }", false),
    ] {
        let start = text.find("c + 1").unwrap() as u32;
        let argument = json!({ "range": range(0, start, start + 5), "quiet": true });
        let report = Client::with("fabric", text).command("evaluate", argument);
        assert_eq!(report["selection"]["skipsAssignments"], skips, "{text}");
    }
}

#[test]
fn a_judgement_about_a_definition_points_at_that_definition() {
    let text = "type T { case A } def f(): Int = 1; f()";
    let (file, budget) = (analyse(Lang::FABRIC, text), &setting().budget);
    for (proof, rules) in [
        (file.typing_proof(None, budget), ["Type", "Def"]),
        (
            file.evaluation_proof(None, None, budget),
            ["Env-Type", "Store-Def"],
        ),
    ] {
        let root = proof.unwrap().root;
        let code = rules.map(|rule| {
            &text[root
                .judgements()
                .find(|it| it.rule == rule)
                .unwrap()
                .range
                .unwrap()]
        });
        assert_eq!(code, ["type T { case A }", "def f(): Int = 1;"]);
    }
}
