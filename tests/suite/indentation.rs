//! A line that is being typed gets the indentation that the formatter would give it.

use crate::support::client::{Client, position, range};
use crate::support::{examples, programs_in, treadle};
use serde_json::{Value, json};
use treadle_syntax::{Indent, Language, Parse, format_with, indentation, span};

fn of_last_line(language: Language, text: &str, level: u8) -> Option<usize> {
    let line = span(text.rfind('\n').map_or(0, |end| end + 1), text.len());
    indentation(&Parse::new(language, text), text, line, level)
}

#[test]
fn each_line_of_a_formatted_program_is_indented_as_it_is_typed() {
    for (language, text) in programs_in("tests/programs").into_iter().chain(examples()) {
        for columns in [2, 4] {
            let text = format_with(
                language,
                &text,
                Indent {
                    columns,
                    is_tab: false,
                },
            )
            .unwrap();
            let mut typed = String::new();
            for line in text.lines() {
                let words = line.trim_start();
                for start in ["", "           "]
                    .into_iter()
                    .filter(|_| !words.is_empty())
                {
                    let so_far = format!("{typed}{start}{words}");
                    assert_eq!(
                        of_last_line(language, &so_far, columns),
                        Some(line.len() - words.len()),
                        "\n{so_far}"
                    );
                }
                typed += &format!("{line}\n");
            }
        }
    }
}

#[test]
fn an_empty_line_is_indented_for_what_is_likely_to_come() {
    use Language::*;
    for (language, text, column) in [
        (Fabric, "", Some(0)),
        (Fabric, "def f(): Int =\n", Some(2)),
        (Fabric, "def f(): Int =\n  1;\n", Some(0)),
        (Fabric, "def f(): Int = {\n  if (true)\n    1\n", Some(2)),
        (Fabric, "x match {\n  case A =>\n", Some(4)),
        (Fabric, "x match {\n  case A =>\n    1\n", Some(2)),
        (Fabric, "val a = (;\nval b = {\n", Some(2)),
        (Fabric, "/* open\n", None),
        (Fabric, "{\n  1 +\ncase", None),
        (Fabric, "1 +\n  2\n", Some(0)),
        (LangF, "f x\n", Some(0)),
        (Fiber, "val f =\nx => x", Some(2)),
        (Stfae, "val r = {\n  a = 1,\n", Some(2)),
        (Pcf, "let\n", Some(2)),
        (Pcf, "let\n  val a =\n    z\n", Some(2)),
        (Pcf, "let\n  val a = z\nin\n  a\n", Some(0)),
        (LangF, "val a =\n  case b of\n    A =>\n      1\n", Some(2)),
        (LangF, "val a =\n  let\n    val b = 1\n  in\n", Some(4)),
    ] {
        assert_eq!(of_last_line(language, text, 2), column, "{text}");
    }
}

#[test]
fn the_server_indents_a_new_line_and_one_whose_first_token_is_typed() {
    let typed = |text, line, column, key| -> Value {
        let options = json!({ "tabSize": 4, "insertSpaces": false });
        let params = json!({ "position": position(line, column), "ch": key, "options": options });
        Client::with("langf", text).about("onTypeFormatting", params)
    };
    assert_eq!(
        typed("let\n", 1, 0, "\n"),
        json!([{ "range": range(1, 0, 0), "newText": "\t" }])
    );
    assert_eq!(
        typed("let\n\tval a = 1\n\tin", 2, 3, "n"),
        json!([{ "range": range(2, 0, 1), "newText": "" }])
    );
    assert_eq!(
        typed("let\n\t\n\t", 2, 1, "\n"),
        json!([{ "range": range(1, 0, 1), "newText": "" }])
    );
    assert_eq!(typed("let\nval a ", 1, 6, " "), json!([]));
}

#[test]
fn the_command_prints_the_column_of_the_last_line() {
    let column = |text| {
        let finished = treadle(
            &["indent", "--language", "fiber", "--level", "3", "-"],
            text,
        );
        (finished.stdout, finished.status)
    };
    assert_eq!(column("def f() = {\r\n\r\n"), ("3\n".into(), 0));
    assert_eq!(column("def f() = {\n  1\n  }\n"), ("0\n".into(), 0));
    assert_eq!(column("/*\n\n"), (String::new(), 1));
}
