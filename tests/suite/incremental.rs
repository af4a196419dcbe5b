//! How much salsa executes after an edit.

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
