//! The examples in the documentation are run.

use crate::support::{analyse, evaluate, files_in, root, setting};
use treadle_analysis::eval::Outcome;
use treadle_analysis::testing::{LanguageChoice, TestFile};
use treadle_syntax::{Code, Language, span};

/// The fenced blocks in one of the five languages, each with the rest of its opening line.
fn programs(markdown: &str) -> Vec<(Language, &str, &str)> {
    let blocks = markdown
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'));
    blocks
        .filter_map(|(info, text)| {
            info.split_once(' ')
                .or(Some((info, "")))
                .and_then(|(id, note)| Some((Language::from_id(id)?, note, text)))
        })
        .collect()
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
        if section.contains("```scala") {
            let found = section.split("```scala\n").skip(1).map(|block| {
                let tests = block.split("```").next().unwrap();
                let file = TestFile::new(tests.into(), LanguageChoice::Given(Language::Fabric));
                file.diagnostics()
                    .iter()
                    .map(|found| found.code)
                    .collect::<Vec<_>>()
            });
            assert_eq!(found.collect::<Vec<_>>(), [vec![*code], vec![]]);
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
fn the_extensions_new_files_run_and_have_nothing_to_fix() {
    let templates = crate::support::programs_in("editors/vscode/templates");
    assert_eq!(templates.len(), treadle_syntax::Language::ALL.len());
    for (language, text) in templates {
        let report = crate::support::evaluate(language, &text);
        assert!(
            report.value.is_some() && report.diagnostics.is_empty(),
            "{text}"
        );
        assert_eq!(treadle_syntax::format(language, &text), Some(text));
    }
}

#[test]
fn the_page_on_derivations_shows_a_real_one() {
    let page = std::fs::read_to_string(root().join("docs/derivations.md")).unwrap();
    let (language, _, text) = programs(&page)[0];
    let proof = analyse(language, text).evaluation_proof(None, None, &setting().budget);
    assert!(page.contains(&proof.unwrap().to_text()));
}
