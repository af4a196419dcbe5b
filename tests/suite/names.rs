//! The free, binding, bound and shadowed names of a program.

use crate::support::client::Client;
use crate::support::treadle;
use serde_json::{Value, json};

fn names(language: &str, program: &str) -> Value {
    let shown = treadle(
        &[
            "show",
            "names",
            "-",
            "--language",
            language,
            "--format",
            "json",
        ],
        program,
    );
    assert_eq!(shown.status, 0, "{shown:?}");
    shown.json()
}

#[test]
fn each_name_is_in_the_sets_of_its_occurrences() {
    for (language, program, expected) in [
        (
            "vae",
            "val x = x; val y = 1; val y = y; z",
            ["x z", "x y", "y", "y"],
        ),
        (
            "vae",
            "{ val x = 1; x } + { val x = 2; x }",
            ["", "x", "x", ""],
        ),
        (
            "face",
            "f => x => if (x < y) f(x => x) else 0",
            ["y", "f x", "f x", "x"],
        ),
        ("rfae", "def f(n) = f(m); f(n)", ["m n", "f n", "f", ""]),
        // A function and a variable of one name do not meet.
        ("f1vae", "def f(f) = f; g(f)", ["f g", "f", "f", ""]),
        ("mfae", "var a = 1; b = a", ["b", "a", "a", ""]),
        ("tifae", "x => x(x) + w", ["w", "x", "x", ""]),
        (
            "pcf",
            "fn (n : nat) ifz n { z => m | s(n) => n }",
            ["m", "n", "n", "n"],
        ),
    ] {
        let found = names(language, program);
        let sets = ["free", "binding", "bound", "shadowed"].map(|set| found[set].clone());
        assert_eq!(
            sets,
            expected.map(|set| json!(Vec::from_iter(set.split_whitespace()))),
            "{program}"
        );
    }
}

#[test]
fn an_occurrence_points_to_its_binder_or_to_what_it_shadows() {
    let found = names("vae", "val x = 1;\nval x = x;\nx");
    let line = |place: &Value| place["start"]["line"].clone();
    let row = |it: &Value| {
        json!([
            it["role"],
            line(&it["range"]),
            line(&it["boundBy"]),
            line(&it["shadows"])
        ])
    };
    assert_eq!(
        Value::from_iter(found["occurrences"].as_array().unwrap().iter().map(row)),
        json!([
            ["binding", 1, null, null],
            ["binding", 2, null, 1],
            ["bound", 2, 1, null],
            ["bound", 3, 2, null]
        ])
    );
}

#[test]
fn of_two_functions_of_one_name_only_the_later_shadows() {
    let found = names("f1vae", "def f(x) = x; def f(y) = y; 1");
    let shadowing = found["occurrences"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| !it["shadows"].is_null());
    assert_eq!(
        Vec::from_iter(shadowing.map(|it| &it["range"]["start"]["column"])),
        [19]
    );
}

#[test]
fn a_syntax_error_leaves_no_names_to_show() {
    let refused = treadle(&["show", "names", "-", "--language", "vae"], "val x = ");
    assert_eq!((refused.status, &*refused.stdout), (1, ""));
    let shown = Client::with("vae", "val x = ").command("show", json!({ "view": "names" }));
    assert!(
        shown["text"]
            .as_str()
            .unwrap()
            .starts_with("Nothing to show")
    );
}
