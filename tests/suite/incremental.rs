//! How much salsa executes after an edit.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use treadle_analysis::Document;
use treadle_syntax::{Language, span};

/// How many items are checked again after `old` becomes `new`, and how many errors there are then.
fn rechecks(language: Language, text: &str, old: &str, new: &str) -> (usize, usize) {
    let executed = Arc::new(Mutex::new(Vec::new()));
    let log = executed.clone();
    let mut document = Document::observed(language, text.into(), move |query| {
        log.lock().unwrap().push(query.to_owned())
    });
    let checks = || {
        std::mem::take(&mut *executed.lock().unwrap())
            .iter()
            .filter(|query| query.starts_with("check"))
            .count()
    };
    assert!(
        !document
            .analysis()
            .diagnostics()
            .iter()
            .any(|diagnostic| diagnostic.is_error())
    );
    assert!(checks() >= 1000);
    let start = text.find(old).unwrap();
    document.edit(span(start, start + old.len()), new);
    let errors = document
        .analysis()
        .diagnostics()
        .iter()
        .filter(|diagnostic| diagnostic.is_error())
        .count();
    (checks(), errors)
}

fn thousand(head: &str, definition: &str, tail: &str) -> String {
    let definitions = (1..=1000).map(|n| {
        definition
            .replace('#', &n.to_string())
            .replace('$', &(n - 1).to_string())
    });
    format!(
        "{head}\n{}\n{tail}",
        definitions.collect::<Vec<_>>().join("\n")
    )
}

fn fabric() -> String {
    thousand(
        "def f0(x: Int): Int = x;",
        "def f#(x: Int): Int = f$(x) + #;",
        "f1000(0)",
    )
}

#[test]
fn an_edit_in_one_body_of_a_thousand_checks_one_body() {
    assert_eq!(
        rechecks(Language::Fabric, &fabric(), "+ 500;", "+ true;"),
        (1, 1)
    );
    assert_eq!(
        rechecks(
            Language::Fiber,
            &thousand("def f0(x) = x;", "def f#(x) = f$(x) + #;", "f1000(0)"),
            "+ 500;",
            "+ 1;"
        ),
        (1, 0)
    );
    assert_eq!(
        rechecks(
            Language::Stfae,
            &thousand("val f0 = 0;", "val f# = f$ + #;", "f1000"),
            "+ 500;",
            "+ {};"
        ),
        (1, 1)
    );
    assert_eq!(
        rechecks(
            Language::Pcf,
            &thousand("let val f0 = z", "val f# = s f$", "in f1000 end"),
            "s f500\n",
            "s <>\n"
        ),
        (1, 1)
    );
    assert_eq!(
        rechecks(
            Language::LangF,
            &thousand("val f0 = 0", "val f# = f$ + #", "; f1000"),
            "+ 500\n",
            "+ True\n"
        ),
        (1, 1)
    );
}

#[test]
fn other_edits_check_only_what_they_concern() {
    assert_eq!(
        rechecks(
            Language::Fabric,
            &fabric(),
            "f500(x: Int): Int",
            "f500(x: Int): Unit"
        ),
        (2, 2)
    );
    assert_eq!(
        rechecks(
            Language::Fabric,
            &fabric(),
            "def f0",
            "def top(): Int = 1;\ndef f0"
        ),
        (1, 0)
    );
    assert_eq!(
        rechecks(Language::Fabric, &fabric(), "+ 500;", "+ { 1 + 500;"),
        (1, 1)
    );
    assert_eq!(
        rechecks(Language::Fabric, &fabric(), "+ 500;", "+   500;"),
        (0, 0)
    );
}

/// The same program in shapes that nest its definitions.
fn nested() -> Vec<(Language, String)> {
    let fabric = fabric();
    let indented = fabric.replace('\n', "\n  ");
    let langf = thousand("val f0 = 0", "val f# = f$ + #", "in f1000 end");
    let pcf = thousand(
        "val f0 = z",
        "val f# = (fn (x : nat) x) f$ (* + # *)",
        "in f1000 end",
    );
    let in_fabric = [
        format!("{{\n{fabric}\n}}"),
        format!("{{ {{\n  {indented}\n}} }}"),
        format!("def main(y: Int): Int =\n  {indented};\nmain(1)"),
        format!("{{ val a = 1;\nval main = (y: Int) => {{\n{fabric}\n}};\nmain(a) }}"),
    ];
    let others = [
        (Language::LangF, format!("let {langf}")),
        (
            Language::LangF,
            format!("let fun main (y : Integer) : Integer = let {langf} in main 1 end"),
        ),
        (Language::Pcf, format!("let val r = let {pcf} in r end")),
    ];
    in_fabric
        .map(|text| (Language::Fabric, text))
        .into_iter()
        .chain(others)
        .collect()
}

#[test]
fn the_definitions_of_a_long_block_are_checked_one_by_one() {
    for (language, text) in nested() {
        let (old, new) = match language {
            Language::Pcf => ("f499 (*", "<> (*"),
            _ => ("+ 500", "+ nothing"),
        };
        assert_eq!(
            rechecks(language, &text, old, new),
            (1, 1),
            "{}",
            &text[..60]
        );
        if language == Language::Fabric {
            assert_eq!(
                rechecks(language, &text, "f500(x: Int): Int", "f500(x: Int): Unit"),
                (2, 2)
            );
            assert_eq!(
                rechecks(language, &text, "def f0", "def top(): Int = 1; def f0"),
                (1, 0)
            );
            assert_eq!(rechecks(language, &text, "+ 500;", "+ (500;"), (0, 1));
            let (checks, errors) = rechecks(language, &text, "f1000(0)", "f1000((0)");
            assert!(checks <= 2 && errors == 1, "{checks} {errors}");
        }
    }
}

/// The linker asks whether to stop once for each item that it visits.
fn visits(document: &mut Document) -> usize {
    let asked = AtomicUsize::new(0);
    assert!(document.check_until(|| asked.fetch_add(1, Relaxed) == usize::MAX));
    asked.into_inner()
}

#[test]
fn a_changed_signature_or_a_new_definition_visits_only_its_users() {
    let programs = nested().into_iter().map(|(_, text)| text);
    for text in programs
        .filter(|text| text.contains("def f0"))
        .chain([fabric()])
    {
        let mut document = Document::new(Language::Fabric, text, Default::default());
        assert!(visits(&mut document) > 1000);
        for (old, new) in [
            ("f500(x: Int): Int", "f500(x: Int): Unit"),
            ("def f0", "def top(): Int = 1; def f0"),
            ("def f700", "val between = top(); def f700"),
            ("def f300(", "def renamed("),
        ] {
            let start = document.text().find(old).unwrap();
            document.edit(span(start, start + old.len()), new);
            assert!(visits(&mut document) < 20, "{new}");
        }
    }
}

#[test]
fn a_check_that_is_stopped_keeps_what_it_has_done() {
    let checks = Arc::new(AtomicUsize::new(0));
    let counted = checks.clone();
    let mut document = Document::observed(Language::Fabric, fabric(), move |query| {
        counted.fetch_add(query.starts_with("check").into(), Relaxed);
    });
    assert!(!document.check_until(|| checks.load(Relaxed) >= 300));
    assert!(checks.load(Relaxed) < 600);
    assert_eq!(document.analysis().diagnostics(), []);
    // The thousand and one functions, the result, and the end of the file.
    assert_eq!(checks.load(Relaxed), 1003);
}
