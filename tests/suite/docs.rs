//! The examples in the documentation are run.

use crate::support::{analyse, evaluate, files_in, root, setting};
use treadle_analysis::course_tests::{LanguageChoice, TestFile};
use treadle_analysis::eval::Outcome;
use treadle_analysis::ide::{Form, Notation};
use treadle_analysis::proofs::ProofFile;
use treadle_syntax::{Code, Diagnostic, Lang, span};

/// The fenced blocks in one of the five languages, each with the rest of its opening line.
fn programs(markdown: &str) -> Vec<(Lang, &str, &str)> {
    let blocks = markdown
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'));
    blocks
        .filter_map(|(info, text)| {
            info.split_once(' ')
                .or(Some((info, "")))
                .and_then(|(id, note)| Some((Lang::from_id(id)?, note, text)))
        })
        .collect()
}

fn blocks<'a>(markdown: &'a str, kind: &'a str) -> impl Iterator<Item = &'a str> {
    let all = markdown.split("```").skip(1).step_by(2);
    all.filter_map(move |block| block.strip_prefix(kind)?.strip_prefix('\n'))
}

fn proof_errors(text: &str) -> Vec<Diagnostic> {
    ProofFile::new(text.into(), None)
        .verdict()
        .diagnostics
        .clone()
}

#[test]
fn each_diagnostic_code_has_a_wrong_and_a_right_example() {
    let page = std::fs::read_to_string(root().join("docs/diagnostics.md")).unwrap();
    let sections: Vec<&str> = page.split("\n### ").skip(1).collect();
    assert_eq!(
        sections
            .iter()
            .map(|section| section.lines().next().unwrap())
            .collect::<Vec<_>>(),
        Code::ALL.iter().map(|code| code.name()).collect::<Vec<_>>()
    );
    for (section, code) in sections.into_iter().zip(Code::ALL) {
        let in_tests = blocks(section, "scala").map(|tests| {
            TestFile::new(tests.into(), LanguageChoice::Given(Lang::FABRIC)).diagnostics()
        });
        let in_proofs = blocks(section, "proof").map(proof_errors);
        let found: Vec<Vec<Code>> = (in_tests.chain(in_proofs))
            .map(|all| all.iter().map(|found| found.code).collect())
            .collect();
        if !found.is_empty() {
            assert_eq!(found, [vec![*code], vec![]]);
            continue;
        }
        let found = programs(section)
            .into_iter()
            .map(|(language, selected, text)| {
                let selection = text
                    .find(selected)
                    .filter(|_| !selected.is_empty())
                    .map(|start| span(start, start + selected.len()));
                let mut setting = setting();
                setting.budget.timeout = setting.budget.timeout.map(|patience| {
                    if *code == Code::TimeLimit {
                        std::time::Duration::ZERO
                    } else {
                        patience
                    }
                });
                setting.budget.cancelled.store(
                    *code == Code::Cancelled,
                    std::sync::atomic::Ordering::Relaxed,
                );
                // The two that stop any run at once are applied to the wrong example only.
                let setting = if text.contains("spin") {
                    setting
                } else {
                    crate::support::setting()
                };
                analyse(language, text)
                    .evaluate(selection, setting)
                    .diagnostics
                    .iter()
                    .map(|diagnostic| diagnostic.code)
                    .collect::<Vec<_>>()
            });
        let found: Vec<_> = found.collect();
        assert!(
            matches!(&found[..], [wrong, right] if wrong.last() == Some(code) && right.is_empty()),
            "{section}{found:?}"
        );
    }
}

#[test]
fn the_programs_on_the_language_pages_give_the_results_shown() {
    for path in files_in("docs/languages") {
        let page = std::fs::read_to_string(&path).unwrap();
        assert!(!programs(&page).is_empty());
        for (language, _, text) in programs(&page) {
            let report = evaluate(language, text);
            assert_eq!(
                report.outcome,
                Outcome::Value,
                "{text}{:?}",
                report.diagnostics
            );
            assert!(
                page.contains(&format!(
                    "{text}```\n\ngives `{}`",
                    report.result().unwrap()
                )),
                "{text} gives {:?}",
                report.result()
            );
        }
    }
}

#[test]
fn each_language_has_a_new_file_that_runs_and_has_nothing_to_fix() {
    let folders = ["editors/vscode/templates", "examples"];
    let programs = folders.map(crate::support::programs_in).concat();
    for language in Lang::all() {
        let first = programs.iter().find(|(own, _)| *own == language).cloned();
        let (_, text) = first.unwrap_or_else(|| panic!("{language:?} needs an example"));
        let report = crate::support::evaluate(language, &text);
        assert!(
            report.value.is_some() && report.diagnostics.is_empty(),
            "{text}"
        );
        assert_eq!(treadle_syntax::format(language, &text), Some(text));
    }
}

#[test]
fn the_page_on_derivations_shows_real_ones() {
    let page = std::fs::read_to_string(root().join("docs/derivations.md")).unwrap();
    let (language, _, text) = programs(&page)[0];
    let proof = analyse(language, text).evaluation_proof(None, None, &setting().budget);
    assert!(page.contains(&proof.unwrap().to_text()));
    let (language, _, text) = programs(&page)[1];
    let file = analyse(language, text);
    let proof = file.typing_proof_in(Notation::Handout, Form::Short, None, &setting().budget);
    assert!(page.contains(&proof.unwrap().to_text()));
}

#[test]
fn the_page_on_semantics_shows_real_results() {
    let page = std::fs::read_to_string(root().join("docs/semantics.md")).unwrap();
    let [(_, _, capturing), (_, _, shadowing)] = programs(&page)[..] else {
        panic!("it has two programs")
    };
    let output =
        |words: &str, text| crate::support::treadle(&Vec::from_iter(words.split(' ')), text).stdout;
    let value = output("run - --language fvae --semantics dynamic-scope", capturing);
    assert!(page.contains(&format!("dynamic-scope                # prints {value}")));
    assert!(page.contains(&output("show names - --language vae", shadowing)));
}

#[test]
fn the_readme_shows_a_real_error() {
    let page = std::fs::read_to_string(root().join("README.md")).unwrap();
    let (language, _, text) = programs(&page)[0];
    let checked = crate::support::treadle(&["check", "-", "--language", language.id()], text);
    let error = checked.stderr.replace("<stdin>", "identity.fabric");
    assert!(
        page.contains(&format!("```\n{}\n```", error.trim_end())),
        "{error}"
    );
}

#[test]
fn the_page_on_proof_files_shows_right_ones_and_a_real_error() {
    let page = std::fs::read_to_string(root().join("docs/proofs.md")).unwrap();
    let errors: Vec<_> = blocks(&page, "proof").map(proof_errors).collect();
    assert_eq!(errors, [[], [], [], [], [], []]);
    let errors = proof_errors(blocks(&page, "proof wrong").next().unwrap());
    assert!(page.contains(&format!("```\n{}\n```", errors[0].full_message())));
}
