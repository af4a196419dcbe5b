//! After any edits, the results equal those from scratch. Random choices are seeded.

use crate::fixtures::cases;
use crate::support::blocks::{KITS, Kit, commented, enclosed, has_runs, padding};
use crate::support::{analyse, examples, exercise};
use fastrand::Rng;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use treadle_analysis::{Document, Stdlib};
use treadle_syntax::{Language, Parse, TextRange, TextSize, span, tokens};

type Change = (TextRange, String);

fn any_edit(rng: &mut Rng, language: Language, text: &str, donor: &str) -> Change {
    let stretch = |rng: &mut Rng, text: &str| {
        // From a token, so that a long comment does not get most of the edits.
        let starts: Vec<usize> = tokens(language, text)
            .map(|(_, range)| range.start().into())
            .collect();
        let start = rng.choice(starts).unwrap_or(0) + rng.usize(..3);
        let start = text.floor_char_boundary(start);
        let longest = *rng.choice(&[1, 2, 6, 60]).unwrap();
        span(
            start,
            text.floor_char_boundary(start + rng.usize(..longest)),
        )
    };
    let range = stretch(rng, text);
    let donor = if rng.bool() { text } else { donor };
    let scraps = [
        "", "", "(", "{", "}", ";", "\n", "\"", "/*", "(*", "\nval ", "end", "한", "\r",
        "\u{FEFF}", "−",
    ];
    let inserted = match rng.bool() {
        true => &donor[stretch(rng, donor)],
        false => rng.choice(scraps).unwrap(),
    };
    (range, inserted.into())
}

/// Changes a name, or puts definitions in the place of some lines.
fn edit_of_meaning(rng: &mut Rng, kit: &Kit, text: &str) -> Change {
    let digits: Vec<usize> = text
        .match_indices(['0', '1', '2'])
        .map(|(at, _)| at)
        .collect();
    if let Some(at) = rng.choice(digits).filter(|_| rng.bool()) {
        return (span(at, at + 1), rng.digit(3).into());
    }
    let lines: Vec<usize> = [0]
        .into_iter()
        .chain(text.match_indices('\n').map(|(end, _)| end + 1))
        .collect();
    let first = rng.usize(..lines.len());
    let last = (first + rng.choice([0, 0, 1, 1, 2]).unwrap()).min(lines.len() - 1);
    let depth = text[lines[first]..]
        .bytes()
        .take_while(|byte| *byte == b' ')
        .count()
        / 2;
    let inserted = (0..rng.u8(..3))
        .map(|_| kit.definition(rng, depth))
        .collect();
    (span(lines[first], lines[last]), inserted)
}

fn assert_as_from_scratch(document: &mut Document, parses: &[Parse; 2]) {
    let (language, text) = (document.language(), document.text().to_owned());
    let shown = text.replace(&padding(language), "PADDING");
    assert!(parses[0] == Parse::new(language, &text), "{shown}");
    assert!(parses[1] == Parse::split(language, &text), "{shown}");
    assert!(
        parses
            .iter()
            .all(|parse| parse.tree().text() == text.as_str()),
        "{shown}"
    );
    let (fresh, edited) = (analyse(language, &text), document.analysis());
    let whole = TextRange::up_to(TextSize::of(&text));
    assert_eq!(edited.diagnostics(), fresh.diagnostics(), "{shown}");
    assert_eq!(
        edited.inlay_hints(whole),
        fresh.inlay_hints(whole),
        "{shown}"
    );
    assert_eq!(
        edited.semantic_tokens(whole),
        fresh.semantic_tokens(whole),
        "{shown}"
    );
    assert_eq!(edited.outline(), fresh.outline(), "{shown}");
    assert_eq!(
        (edited.folds(), edited.results()),
        (fresh.folds(), fresh.results()),
        "{shown}"
    );
    for token in fresh.semantic_tokens(whole).iter().step_by(7) {
        let start = token.range.start();
        assert_eq!(edited.references(start), fresh.references(start), "{shown}");
    }
}

/// Some edits are taken back, some follow each other with no check, and some checks are stopped.
fn edit_many_times(
    rng: &mut Rng,
    language: Language,
    text: String,
    choose: impl Fn(&mut Rng, &str) -> Change,
) {
    let mut parses = [Parse::new(language, &text), Parse::split(language, &text)];
    let mut document = Document::new(language, text, Stdlib::Auto);
    for _ in 0..12 {
        let (range, inserted) = choose(rng, document.text());
        let undo = (
            TextRange::at(range.start(), TextSize::of(&inserted)),
            document.text()[range].to_owned(),
        );
        for (range, inserted) in [(range, inserted)]
            .into_iter()
            .chain((rng.u8(..3) > 0).then_some(undo))
        {
            document.edit(range, &inserted);
            for parse in &mut parses {
                let before = parse.item_count();
                let (replaced, count) = parse.update(document.text(), range, inserted.len());
                assert_eq!(before - replaced.len() + count, parse.item_count());
            }
            if rng.u8(..12) == 0 {
                let (asked, patience) = (AtomicUsize::new(0), rng.usize(..6));
                document.check_until(|| asked.fetch_add(1, Relaxed) >= patience);
            }
            if rng.u8(..4) > 0 {
                assert_as_from_scratch(&mut document, &parses);
            }
        }
    }
    exercise::whole_file(document.analysis());
}

fn rounds() -> usize {
    if std::env::var_os("EXHAUSTIVE").is_some() {
        3_000
    } else {
        150
    }
}

#[test]
fn in_the_written_programs() {
    let mut rng = Rng::with_seed(3);
    let written = cases()
        .into_iter()
        .map(|case| (case.language, case.program));
    let programs: Vec<_> = written
        .chain(std::iter::repeat_n(examples(), 12).flatten())
        .collect();
    for (language, text) in programs.iter().cloned() {
        let long = commented(language, &enclosed(language, &text), &padding(language));
        for text in [text]
            .into_iter()
            .chain(has_runs(language, &long).then_some(long))
        {
            edit_many_times(&mut rng, language, text, |rng, text| {
                let (_, donor) = rng.choice(&programs).unwrap();
                any_edit(rng, language, text, donor)
            });
        }
    }
}

#[test]
fn among_nested_definitions_whose_names_clash() {
    let mut rng = Rng::with_seed(4);
    for kit in KITS.iter().cycle().take(KITS.len() * rounds()) {
        let text = kit.program(&mut rng);
        edit_many_times(&mut rng, kit.language, text, |rng, text| {
            match rng.u8(..4) {
                0 => any_edit(rng, kit.language, text, text),
                _ => edit_of_meaning(rng, kit, text),
            }
        });
    }
}

/// Such a text is first read in stretches, from guesses at where its items start.
#[test]
fn a_long_text_parses_as_it_does_when_it_is_typed_at_once() {
    let mut rng = Rng::with_seed(5);
    for kit in KITS.iter().cycle().take(KITS.len() * 4) {
        let mut text: String = (0..400).map(|_| kit.definition(&mut rng, 0)).collect();
        for _ in 0..rng.usize(..12) {
            let (range, inserted) = any_edit(&mut rng, kit.language, &text, "");
            text.replace_range(std::ops::Range::<usize>::from(range), &inserted);
        }
        assert!(text.len() > 100_000);
        for read in [Parse::new, Parse::split] {
            let mut typed = read(kit.language, "");
            typed.update(&text, TextRange::default(), text.len());
            assert!(typed == read(kit.language, &text), "{:?}", kit.language);
        }
    }
}
