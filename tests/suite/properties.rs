//! What must hold for every program. Random choices are seeded.

use crate::fixtures::cases;
use crate::support::{analyse, evaluate, examples, exercise};
use fastrand::Rng;
use treadle_analysis::eval::{Outcome, Report};
use treadle_analysis::ide::View;
use treadle_analysis::{Document, Stdlib};
use treadle_syntax::{
    Code, Indent, Lang, Parse, SyntaxKind, TextRange, TextSize, apply_edits, format, format_with,
    span, tokens, whitespace_edits,
};

fn programs() -> Vec<(Lang, String)> {
    cases()
        .into_iter()
        .map(|case| (case.language, case.program))
        .chain(examples())
        .collect()
}

fn behaviour(report: Report) -> (Outcome, Option<String>, Option<String>, String) {
    (report.outcome, report.ty, report.value, report.output)
}

fn runs(report: &Report) -> bool {
    matches!(report.outcome, Outcome::Value | Outcome::RuntimeError)
}

/// The tokens and comments. The lines of a comment move with its first.
fn pieces(language: Lang, text: &str) -> Vec<(SyntaxKind, Vec<&str>)> {
    let solid = tokens(language, text).filter(|(kind, _)| *kind != SyntaxKind::Whitespace);
    solid
        .map(|(kind, range)| (kind, text[range].lines().map(str::trim).collect()))
        .collect()
}

#[test]
fn formatting_keeps_tokens_comments_and_outcome_and_is_idempotent() {
    let mut rng = Rng::with_seed(1);
    for (language, text) in programs() {
        let Some(formatted) = format(language, &text) else {
            assert!(Parse::new(language, &text).errors().next().is_some());
            continue;
        };
        assert_eq!(
            behaviour(evaluate(language, &formatted)),
            behaviour(evaluate(language, &text)),
            "{text}"
        );
        let comments: &[&str] = if !matches!(language, Lang::PCF | Lang::LANGF) {
            &[" // c\n", " /* c */ ", "\n// c\n", "\n\n"]
        } else {
            &[" (* c *) ", "\n(* c\n d *)\n", "\n\n"]
        };
        let sprinkle = |(_, range): (SyntaxKind, TextRange)| {
            format!(
                "{}{}",
                if rng.u8(..6) == 0 {
                    rng.choice(comments).unwrap()
                } else {
                    ""
                },
                &text[range]
            )
        };
        for text in [
            tokens(language, &text).map(sprinkle).collect(),
            text.clone(),
        ] {
            let formatted = format(language, &text).unwrap_or_else(|| panic!("{text}"));
            assert_eq!(pieces(language, &formatted), pieces(language, &text));
            assert_eq!(format(language, &formatted).unwrap(), formatted, "{text}");
            let indent = Indent {
                columns: rng.u8(1..9),
                is_tab: rng.bool(),
            };
            let wide = format_with(language, &text, indent).unwrap();
            assert_eq!(apply_edits(&text, &whitespace_edits(&text, &wide)), wide);
            assert_eq!(
                format_with(language, &wide, indent).unwrap(),
                wide,
                "{text}"
            );
        }
    }
}

#[test]
fn each_quick_fix_removes_its_diagnostic() {
    let mut fixed = std::collections::BTreeSet::new();
    for (language, text) in programs() {
        let before = analyse(language, &text).diagnostics();
        for (diagnostic, fix) in before
            .iter()
            .flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (diagnostic, fix)))
        {
            let after = analyse(language, &apply_edits(&text, &fix.edits)).diagnostics();
            let alike = |all: &[treadle_syntax::Diagnostic]| {
                all.iter()
                    .filter(|other| other.message == diagnostic.message)
                    .count()
            };
            assert!(alike(&after) < alike(&before), "{} on {text}", fix.label);
            let slips = |all: &[treadle_syntax::Diagnostic]| {
                all.iter().filter(|found| found.code.is_syntax()).count()
            };
            assert!(
                diagnostic.code.is_syntax() || slips(&after) <= slips(&before),
                "{} on {text}",
                fix.label
            );
            fixed.insert(diagnostic.code);
        }
    }
    for code in [
        Code::MissingToken,
        Code::UnboundName,
        Code::MissingTypeArguments,
        Code::NonExhaustive,
        Code::ImmutableAssignment,
        Code::TypeMismatch,
        Code::Hole,
    ] {
        assert!(fixed.contains(&code), "{code:?}");
    }
}

#[test]
fn the_desugared_program_has_the_same_outcome() {
    for (language, text) in programs() {
        let before = evaluate(language, &text);
        if runs(&before) {
            let desugared = analyse(language, &text)
                .view(View::Desugared, None)
                .unwrap();
            let refused = |text: &str| {
                let warnings = analyse(language, text).diagnostics().into_iter();
                warnings
                    .filter(|found| found.code == Code::CourseSyntax)
                    .map(|found| found.message)
            };
            // Desugaring keeps a name that the course's parser would refuse.
            let is_kept = |message: String| {
                message.contains("takes no name") && refused(&text).any(|it| it == message)
            };
            assert!(refused(&desugared).all(is_kept), "{desugared}");
            assert_eq!(
                behaviour(evaluate(language, &desugared)),
                behaviour(before),
                "{text}\n{desugared}"
            );
        }
    }
}

#[test]
fn every_request_answers_at_every_offset_of_every_prefix() {
    let exhaustive = std::env::var_os("EXHAUSTIVE").is_some();
    let ask_all = move |(language, text): (Lang, String)| {
        let mut document = Document::new(language, String::new(), Stdlib::Auto);
        for (end, character) in text.char_indices() {
            document.edit(span(end, end), character.encode_utf8(&mut [0; 4]));
            exercise::whole_file(document.analysis());
            for offset in (0..=end + 1).filter(|offset| text.is_char_boundary(*offset)) {
                // The requests that analyse the text afresh are slow, so by default they get a
                // sample of the offsets.
                exercise::at_offset(
                    &mut document,
                    TextSize::new(offset as u32),
                    exhaustive || offset + 4 >= end || (offset + end) % 61 == 0,
                );
            }
        }
    };
    std::thread::scope(|threads| {
        examples()
            .into_iter()
            .for_each(|example| drop(threads.spawn(move || ask_all(example))))
    });
}
