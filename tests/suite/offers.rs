//! An edit that the server offers keeps a valid program valid, with its result and its comments.

use crate::fixtures::cases;
use crate::generator::program;
use crate::support::{analyse, evaluate, examples};
use fastrand::Rng;
use treadle_analysis::eval::Outcome;
use treadle_syntax::description::Construct;
use treadle_syntax::{
    Code, Diagnostic, Lang, SyntaxKind, TextRange, TextSize, apply_edits, format, tokens,
};

/// The outcome, the result, the output, and the error that ended the run.
type Behaviour = (Outcome, Option<String>, String, Option<Code>);

fn behaviour(language: Lang, text: &str) -> Behaviour {
    let report = evaluate(language, text);
    let error = report
        .diagnostics
        .iter()
        .find(|found| found.is_error())
        .map(|error| error.code);
    (
        report.outcome,
        report.result().map(renumbered),
        report.output,
        error,
    )
}

/// TIFAE numbers a type's variables as they were made, which a new `val` changes. This numbers them as they appear.
fn renumbered(result: String) -> String {
    let Some((binders, ty)) = result.split_once("] { ") else {
        return result;
    };
    let mut seen = Vec::new();
    let words = ty.split_inclusive(['T', ' ', ')']).map(|piece| {
        let digits = piece.trim_end_matches([' ', ')']);
        if digits.parse::<u32>().is_err() {
            return piece.to_owned();
        }
        if !seen.contains(&digits) {
            seen.push(digits);
        }
        let position = seen.iter().position(|it| *it == digits).unwrap();
        piece.replace(digits, &position.to_string())
    });
    format!("{binders}] {{ {}", String::from_iter(words))
}

fn valid_programs(language: Lang) -> impl Iterator<Item = (String, Behaviour)> {
    let written = cases()
        .into_iter()
        .map(|case| (case.language, case.program))
        .chain(examples());
    let written = written
        .filter(move |(own, _)| *own == language)
        .map(|(_, text)| text);
    let generated = (0..60).map(move |seed| program(language, seed));
    let all = written.chain(generated).map(move |text| {
        let before = behaviour(language, &text);
        (text, before)
    });
    all.filter(|(_, (outcome, ..))| matches!(outcome, Outcome::Value | Outcome::RuntimeError))
}

fn comments(language: Lang, text: &str) -> usize {
    tokens(language, text)
        .filter(|(kind, _)| *kind == SyntaxKind::Comment)
        .count()
}

#[test]
fn no_action_changes_what_a_program_does() {
    let mut rng = Rng::with_seed(6);
    for language in Lang::all() {
        let mut tried = 0;
        for (text, before) in valid_programs(language) {
            let file = analyse(language, &text);
            let nodes = file
                .parse()
                .tree()
                .descendants()
                .map(|node| node.text_range());
            let places = rng.choose_multiple(nodes, 40);
            for action in places.into_iter().flat_map(|place| file.actions(place)) {
                // These are for a program that fails, is unfinished, or means something else to its course.
                let mends = action
                    .diagnostic
                    .is_some_and(|found| found.code != Code::CourseSyntax);
                if mends || action.fix.label.contains("as the course") {
                    continue;
                }
                let changed = apply_edits(&text, &action.fix.edits);
                assert_eq!(behaviour(language, &changed), before, "{text}\n{changed}");
                assert_eq!(comments(language, &changed), comments(language, &text));
                tried += 1;
            }
        }
        // In a lazy language a new name would stand for an expression, so none is offered.
        let can_extract = language.has(Construct::Names) && !language.semantics.passes_by_name;
        assert!(tried > 500 || !can_extract, "{language:?}: {tried}");
    }
}

#[test]
fn neither_formatting_nor_renaming_changes_what_a_program_does() {
    let mut rng = Rng::with_seed(7);
    for language in Lang::all() {
        let mut renamed = 0;
        for (text, before) in valid_programs(language) {
            assert_eq!(
                behaviour(language, &format(language, &text).unwrap()),
                before,
                "{text}"
            );
            let file = analyse(language, &text);
            let names = tokens(language, &text).filter(|(kind, _)| kind.is_name());
            let names: Vec<TextRange> = names.map(|(_, range)| range).collect();
            for name in rng.choose_multiple(names.iter().copied(), 5) {
                let neighbour = &text[*rng.choice(&names).unwrap()];
                for new_name in [
                    neighbour, "fresh", "size", "listMap", "List", "True", "Integer",
                ] {
                    let Ok(edits) = file.rename(name.start(), new_name) else {
                        continue;
                    };
                    let changed = apply_edits(&text, &edits);
                    let mut after = behaviour(language, &changed);
                    // A renamed constructor, type or field shows in the printed result.
                    if before
                        .1
                        .as_ref()
                        .is_some_and(|result| result.contains(&text[name]))
                    {
                        after.1.clone_from(&before.1);
                    }
                    assert_eq!(after, before, "{text}\n{changed}");
                    renamed += 1;
                }
            }
        }
        let has_names = language.has(Construct::Names);
        assert!(renamed > 200 || !has_names, "{language:?}: {renamed}");
    }
}

/// A fix may uncover a type error elsewhere, and may leave a hole to fill. But it writes nothing that
/// Treadle or the course's parser refuses, and no name that is not defined.
#[test]
fn no_fix_brings_a_new_diagnostic() {
    let mut tried = 0;
    for case in cases() {
        let (language, text) = (case.language, &case.program);
        let file = analyse(language, text);
        let before = file.diagnostics();
        let had_syntax_error = before.iter().any(|found| found.code.is_syntax());
        for found in &before {
            for action in file.actions(found.range) {
                if action
                    .diagnostic
                    .as_ref()
                    .is_none_or(|it| it.range != found.range)
                {
                    continue;
                }
                let mut edits = action.fix.edits.clone();
                edits.sort_by_key(|edit| edit.range.start());
                let changed = apply_edits(text, &edits);
                let end =
                    edits.last().unwrap().range.end() + TextSize::of(&changed) - TextSize::of(text);
                let written = TextRange::new(edits[0].range.start(), end);
                let is_new = |after: &&Diagnostic| {
                    let is_about_fix = !had_syntax_error || written.contains_range(after.range);
                    let is_old = before
                        .iter()
                        .any(|old| old.message == after.message && old != found);
                    let is_refusal = after.code.is_syntax()
                        || matches!(
                            after.code,
                            Code::CourseSyntax | Code::UnboundName | Code::UnboundType
                        );
                    is_about_fix && is_refusal && !is_old
                };
                let fixed = analyse(language, &changed);
                let mut after = fixed.diagnostics();
                after.retain(|it| Some(it) != fixed.parse().lack_of_result().as_ref());
                let new: Vec<_> = after.iter().filter(is_new).map(|it| &it.message).collect();
                assert!(new.is_empty(), "{text}\n{changed}\n{new:?}");
                tried += 1;
            }
        }
    }
    assert!(tried > 100, "{tried}");
}
