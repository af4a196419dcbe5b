//! `treadle test`.

use crate::support::{root, treadle};
use serde_json::{Value, json};
use tempfile::TempDir;

fn project<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> TempDir {
    let folder = tempfile::Builder::new()
        .prefix("project")
        .tempdir()
        .unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    folder
}

#[test]
fn the_example_projects_expect_what_their_languages_give() {
    let run = treadle(
        &[
            "test",
            "--timeout",
            "100",
            root().join("examples/projects").to_str().unwrap(),
        ],
        "",
    );
    assert_eq!((run.status, &*run.stderr), (0, ""));
    assert!(
        run.stdout
            .ends_with("in all, 12 tests: 12 right, 0 wrong, 0 skipped\n"),
        "{run:?}"
    );
}

/// The plugins are held to the same cases.
#[test]
fn the_language_is_told_by_a_comment_then_the_build_then_the_sources() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../projects.json")).unwrap();
    for case in cases {
        let files = case["files"].as_object().unwrap().iter();
        let folder =
            project(files.map(|(name, text)| (&**name, text.as_str().unwrap().as_bytes())));
        let path = folder.path().to_str().unwrap();
        let run = treadle(&["test", "--format", "json", path], "");
        assert_eq!(
            run.json()["files"][0]["language"],
            case["language"],
            "{case}"
        );
        assert_eq!(run.status, if case["language"].is_null() { 2 } else { 0 });
        let forced = treadle(
            &["test", "--format", "json", "--language", "fiber", path],
            "",
        );
        assert_eq!(forced.json()["files"][0]["language"], "fiber");
    }
}

#[test]
fn the_json_has_each_program_at_the_range_of_its_literal() {
    let text = "/* é😀 */ test(run(\"2 * 3\"), \"7\")\r\ntest(run(built), \"1\")";
    let run = treadle(
        &["test", "-", "--language", "fiber", "--format", "json"],
        text,
    );
    let range = |line, start, end| json!({ "start": { "line": line, "column": start }, "end": { "line": line, "column": end } });
    let file = json!({
        "path": "<stdin>",
        "language": "fiber",
        "tests": [{ "range": range(1, 19, 26), "ok": false, "expected": "7", "actual": "6" }],
        "skipped": [{ "range": range(2, 10, 15), "reason": "the program is not a literal" }],
    });
    assert_eq!((run.status, run.json()), (1, json!({ "files": [file] })));

    let shown = treadle(&["test", "-", "--language", "fiber"], text);
    assert_eq!(
        shown.stdout,
        "<stdin>: 2 tests: 0 right, 1 wrong, 1 skipped\n"
    );
    assert!(
        shown.stderr.contains("this program gives `6`")
            && shown.stderr.contains("test(run(\"2 * 3\"), \"7\")")
    );
}

#[test]
fn one_bad_submission_does_not_stop_the_others() {
    let folder = project([
        ("a/build.sbt", &b"name := \"fiber\""[..]),
        ("a/Binary.scala", b"\x7FELF\0\0\0test("),
        (
            "a/Spec.scala",
            b"test(run(\"def f(n) = f(n); f(0)\"), \"0\"); test(run(\"1 +\"), \"1\")",
        ),
        ("b/build.sbt", b"name := \"x-fiber\""),
        ("b/Spec.scala", b"test(run(\"vcc k; 1\"), \"1\")"),
    ]);
    let run = treadle(
        &["test", "--timeout", "0.05", folder.path().to_str().unwrap()],
        "",
    );
    assert_eq!(run.status, 2);
    assert!(
        run.stdout
            .ends_with("2 tests: 0 right, 1 wrong, 1 skipped\n"),
        "{run:?}"
    );
    for cause in [
        "it is not text",
        "time limit of 0.05 s",
        "its project is `x-fiber`",
    ] {
        assert!(run.stderr.contains(cause), "{run:?}");
    }
}

#[test]
fn a_call_that_finds_no_test_is_at_fault() {
    for (language, text, cause) in [
        ("fiber", "object Main", "found no test"),
        ("pcf", "test(a, b)", "has no Scala tests"),
    ] {
        let run = treadle(&["test", "-", "--language", language], text);
        assert!(run.status == 2 && run.stderr.contains(cause), "{run:?}");
    }
}

#[test]
fn long_runs_of_any_one_piece_of_scala_are_read_to_the_end() {
    for piece in [
        "test(",
        "test(run(",
        "\"\"\"\ntest(a(\"",
        "s\"${",
        "{",
        "}",
        "/*",
        "'",
        "`",
        "val a = \"\"\"\n",
        "(a,",
        "a.",
    ] {
        let text = format!("test(run(\"1\"), \"1\")\n{}", piece.repeat(50_000));
        let run = treadle(
            &[
                "test",
                "-",
                "--language",
                "fiber",
                "--format",
                "json",
                "--timeout",
                "100",
            ],
            text,
        );
        assert_eq!(run.json()["files"][0]["tests"][0]["ok"], true, "{piece}");
    }
}
