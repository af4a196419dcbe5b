//! Small programs with their expectations written under them. `docs/testing.md` has the format.

use crate::support::{analyse, files_in, setting};
use treadle_analysis::eval::{Report, State};
use treadle_analysis::ide::View;
use treadle_analysis::{Document, Stdlib, one_line};
use treadle_syntax::{Code, Diagnostic, Lang, Severity, TextRange, TextSize, apply_edits, span};

pub struct Case {
    pub name: String,
    pub language: Lang,
    pub program: String,
    queries: Vec<String>,
}

fn parse(language: Lang, text: &str) -> Vec<Case> {
    let case = |section: &str| {
        let (name, rest) = section.split_once('\n').unwrap();
        let code = rest
            .lines()
            .take_while(|line| !line.starts_with("=> ") && !line.starts_with("? "))
            .filter(|line| !line.trim_start().starts_with('^'));
        let queries = rest
            .lines()
            .filter_map(|line| line.strip_prefix("? "))
            .map(str::to_owned)
            .collect();
        Case {
            name: name.into(),
            language,
            program: code.collect::<Vec<_>>().join("\n").trim_end().into(),
            queries,
        }
    };
    text.split("=== ").skip(1).map(case).collect()
}

fn files() -> impl Iterator<Item = (std::path::PathBuf, String, Vec<Case>)> {
    files_in("tests/fixtures").into_iter().map(|path| {
        // A file is named `ID.txt` or `ID-topic.txt`, and an id may hold a dash too.
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let language = Lang::from_id(stem).or_else(|| Lang::from_id(stem.rsplit_once('-')?.0));
        let language = language.unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        let cases = parse(language, &text);
        (path, text, cases)
    })
}

pub fn cases() -> Vec<Case> {
    files().flat_map(|(.., cases)| cases).collect()
}

fn summary(report: &Report) -> String {
    let output = if report.output.is_empty() {
        String::new()
    } else {
        format!(", printing {:?}", report.output)
    };
    report.result().unwrap_or(report.outcome.name().into()) + &output
}

fn render(case: &Case) -> String {
    let report = analyse(case.language, &case.program).evaluate(None, setting());
    let is_shown = |diagnostic: &&Diagnostic| {
        diagnostic.severity != Severity::Hint && diagnostic.code != Code::Comment
            || case.name.contains("hint")
    };
    let mut text = format!("=== {}\n", case.name);
    let mut start = 0;
    for line in case.program.split('\n') {
        text += &format!("{line}\n");
        for diagnostic in report.diagnostics.iter().filter(is_shown) {
            let Some(column) = usize::from(diagnostic.range.start())
                .checked_sub(start)
                .filter(|column| *column <= line.len())
            else {
                continue;
            };
            let marked =
                &line[column..line.len().min(column + usize::from(diagnostic.range.len()))];
            let indent = " ".repeat(line[..column].chars().count());
            let carets = "^".repeat(marked.chars().count().max(1));
            text += &format!(
                "{indent}{carets} {} {}: {}\n",
                diagnostic.severity.name(),
                diagnostic.code.name(),
                diagnostic.full_message().replace('\n', " / ")
            );
        }
        start += line.len() + 1;
    }
    text += &format!("=> {}\n", summary(&report));
    for query in &case.queries {
        text += &format!("? {query}\n");
        answer(case, query)
            .iter()
            .flat_map(|answer| answer.lines())
            .for_each(|line| text += &(format!("  {line}").trim_end().to_owned() + "\n"));
    }
    text
}

/// `QUESTION [ARGUMENT] [@ TEXT]`, where `‸` in the text is the cursor, and otherwise the text is
/// selected.
fn answer(case: &Case, query: &str) -> Vec<String> {
    let (question, needle) = query
        .split_once(" @ ")
        .map_or((query, None), |(question, needle)| (question, Some(needle)));
    let (question, argument) = question.split_once(' ').unwrap_or((question, ""));
    let text = &case.program;
    let selection = needle.map(|needle| {
        let start = text
            .find(&needle.replace('‸', ""))
            .unwrap_or_else(|| panic!("{}: no {needle}", case.name));
        needle
            .find('‸')
            .map_or(span(start, start + needle.len()), |cursor| {
                span(start + cursor, start + cursor)
            })
    });
    let offset = selection.unwrap_or_default().start();
    let whole = TextRange::up_to(TextSize::of(text));
    let mut document = Document::new(case.language, text.clone(), Stdlib::Auto);
    let completions = document.completions(offset);
    let file = document.analysis();
    let marked = |ranges: Vec<TextRange>| {
        apply_edits(
            text,
            &ranges
                .iter()
                .map(|range| treadle_syntax::Edit::replace(*range, format!("«{}»", &text[*range])))
                .collect::<Vec<_>>(),
        )
    };
    let or_reason = |result: Result<String, Vec<Diagnostic>>| {
        vec![result.unwrap_or_else(|reasons| reasons[0].message.clone())]
    };
    match question {
        "hover" => file
            .hover(offset)
            .into_iter()
            .flat_map(|hover| {
                hover
                    .blocks
                    .into_iter()
                    .map(|(caption, code)| {
                        [caption, &code].join(if caption.is_empty() { "" } else { ": " })
                    })
                    .chain(hover.documentation)
            })
            .collect(),
        "complete" => vec![
            completions
                .items
                .iter()
                .take(argument.parse().unwrap_or(99))
                .map(|item| item.snippet.as_ref().unwrap_or(&item.label).clone())
                .collect::<Vec<_>>()
                .join(" · "),
        ],
        "signature" => file
            .signature_help(offset)
            .iter()
            .map(|help| {
                format!(
                    "{} at {:?}",
                    help.label,
                    help.parameters
                        .get(help.active)
                        .map(|bytes| &help.label[bytes.clone()])
                )
            })
            .collect(),
        "definition" => vec![marked(
            file.definition(offset)
                .iter()
                .map(|place| place.range)
                .collect(),
        )],
        "type-definition" => vec![marked(
            file.type_definitions(offset)
                .iter()
                .map(|place| place.range)
                .collect(),
        )],
        "references" => vec![marked(
            file.references(offset)
                .iter()
                .map(|reference| reference.range)
                .collect(),
        )],
        "rename" => vec![file.rename(offset, argument).map_or_else(
            |reason| format!("refused: {reason}"),
            |edits| apply_edits(text, &edits),
        )],
        "hints" => vec![apply_edits(
            text,
            &file
                .inlay_hints(whole)
                .iter()
                .map(|hint| treadle_syntax::Edit::insert(hint.offset, format!("«{}»", hint.label)))
                .collect::<Vec<_>>(),
        )],
        "actions" => file
            .actions(selection.unwrap_or(whole))
            .iter()
            .map(|action| {
                format!(
                    "{}:\n  {}",
                    action.fix.label,
                    apply_edits(text, &action.fix.edits).replace('\n', "\n  ")
                )
            })
            .collect(),
        "evaluate" => {
            let report = file.evaluate(selection, setting());
            [summary(&report)]
                .into_iter()
                .chain(
                    report
                        .diagnostics
                        .into_iter()
                        .filter(Diagnostic::is_error)
                        .map(|error| error.message),
                )
                .collect()
        }
        "steps" => {
            let steps = file.steps(selection, 30, &setting());
            let state = |rule: &str, state: &State| {
                let redex = state.redex.iter().map(|redex| {
                    treadle_syntax::Edit::replace(
                        span(redex.start, redex.end),
                        format!("«{}»", &state.text[redex.clone()]),
                    )
                });
                let store: String = state
                    .store
                    .iter()
                    .map(|(name, value)| format!("  [{name} = {value}]"))
                    .collect();
                format!(
                    "{rule}: {}{store}",
                    apply_edits(&state.text, &redex.collect::<Vec<_>>())
                )
            };
            let taken = steps.steps.iter().map(|step| {
                state(
                    &[&step.context[..], &[step.rule]].concat().join(" "),
                    &step.after,
                )
            });
            [state("start", &steps.start)]
                .into_iter()
                .chain(taken)
                .chain([steps.outcome.name().into()])
                .collect()
        }
        "listing" => {
            let steps = file.steps(selection, 30, &setting());
            let taken = steps.steps.iter().map(|step| (step.rule, &step.after));
            let states = [("start", &steps.start)].into_iter().chain(taken);
            (0..)
                .zip(states)
                .map(|(n, (rule, state))| listed(text, n, rule, state))
                .collect()
        }
        "summary" => or_reason(
            file.short_typing_proof(selection, &setting().budget)
                .map(|proof| proof.to_text()),
        ),
        "derivation" => or_reason(
            file.typing_proof(selection, &setting().budget)
                .map(|proof| proof.to_text()),
        ),
        "evaluation" => or_reason(
            file.evaluation_proof(selection, None, &setting().budget)
                .map(|proof| proof.to_text()),
        ),
        "names" => or_reason(
            file.names()
                .map(|names| treadle_reports::names::table(text, &names)),
        ),
        "desugared" => or_reason(file.view(View::Desugared, selection)),
        "erased" => or_reason(file.view(View::Erased, selection)),
        "ast" => or_reason(file.view(View::Ast, selection)),
        "typed" => or_reason(file.view(View::Typed, selection)),
        "format" => Vec::from_iter(treadle_syntax::format(case.language, text)),
        _ => panic!("unknown question {question}"),
    }
}

/// A state as a panel has it, with `‹›` around what its step made and `«»` around its redex.
fn listed(source: &str, number: usize, rule: &str, state: &State) -> String {
    let layout = &state.layout;
    let mut signs = Vec::new();
    for (mark, open, close) in [(&layout.produced, '‹', '›'), (&layout.redex, '«', '»')] {
        signs.extend(
            mark.iter()
                .flat_map(|mark| [(mark.start, open), (mark.end, close)]),
        );
    }
    signs.sort_by_key(|(at, _)| *at);
    let mut term = layout.text.clone();
    signs
        .iter()
        .rev()
        .for_each(|(at, sign)| term.insert(*at, *sign));
    let mut lines = vec![format!("{number}. {rule}")];
    if let (Some(next), Some(over)) = (state.source, state.over) {
        lines[0] += &format!(
            ", over to {over}, next at `{}`",
            one_line(&source[next], 30)
        );
    }
    lines.push(term);
    lines.extend(
        state
            .definitions
            .iter()
            .map(|(name, text)| format!("where {name} = {text}")),
    );
    lines.join("\n").replace('\n', "\n  ")
}

#[test]
fn fixtures_say_what_happens() {
    for (path, expected, cases) in files() {
        let actual = cases.iter().map(render).collect::<Vec<_>>().join("\n");
        if std::env::var_os("UPDATE_FIXTURES").is_some() {
            std::fs::write(&path, &actual).unwrap();
            continue;
        }
        for (actual, expected) in actual.split("=== ").zip(expected.split("=== ")) {
            assert!(
                actual == expected,
                "{}\n--- expected\n{expected}\n--- actual\n{actual}",
                path.display()
            );
        }
    }
}
