//! What Evaluate shows in an editor.

use crate::generator::program;
use crate::support::client::Client;
use crate::support::{analyse, setting, treadle};
use serde_json::{Value, json};
use treadle_syntax::Language;

fn bindings(language: &str, text: &str) -> Vec<String> {
    let report = Client::with(language, text).command("evaluate", json!({ "worksheet": true }));
    let line = |binding: &Value| {
        let [name, value, ty] = ["name", "value", "type"].map(|field| binding[field].as_str());
        let line = &binding["range"]["start"]["line"];
        format!(
            "{line} {} = {} : {}",
            name.unwrap(),
            value.unwrap(),
            ty.unwrap_or("-")
        )
    };
    report["bindings"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect()
}

#[test]
fn each_top_level_value_is_listed_as_it_was_given() {
    let fabric = "var n = 1;\nlazy val l: Int = 1 / 0;\nval u = n = 5;\nval xs = List1[Int](n);\nn";
    assert_eq!(
        bindings("fabric", fabric),
        [
            "1 n = 1 : Int",
            "3 u = () : Unit",
            "4 xs = Cons(5, Nil) : List[Int]"
        ]
    );
    assert_eq!(
        bindings("fiber", "val (a, b) = (0, Nil);\nval a = x => x; 1"),
        ["1 a = 0 : -", "1 b = Nil : -", "2 a = <function> : -"]
    );
    assert_eq!(
        bindings("stfae", "val r: Top = {a = 1}; r"),
        ["1 r = {a=1} : Top"]
    );
    assert_eq!(
        bindings("pcf", "let val p = <z, s z> in p end"),
        ["1 p = <z, s(z)> : nat * nat"]
    );
    assert_eq!(
        bindings("langf", "val _ = 1 val t = \"a\" ; t"),
        ["1 t = \"a\" : String"]
    );
}

#[test]
fn a_run_that_fails_lists_the_values_that_it_got_past() {
    assert_eq!(
        bindings("fabric", "val a = 0; val b = 1 / a; val c = 2; c"),
        ["1 a = 0 : Int"]
    );
    assert_eq!(bindings("fabric", "val a = 0; a + true"), [""; 0]);
}

#[test]
fn a_worksheet_changes_no_report() {
    for language in Language::ALL {
        for seed in 0..100 {
            let file = analyse(language, &program(language, seed));
            assert_eq!(
                file.worksheet(None, setting()).0,
                file.evaluate(None, setting())
            );
        }
    }
}

#[test]
fn a_program_that_ends_in_a_list_is_an_error_that_can_be_evaluated_and_stepped() {
    let text = "val n = 1;\nList1[Int](n)";
    let mut client = Client::with("fabric", text);
    let lens = client.about("codeLens", json!({}))[0]["command"].take();
    assert_eq!(
        client.request("workspace/executeCommand", lens)["value"],
        "Cons(1, Nil)"
    );
    assert_eq!(client.command("step", json!({}))["outcome"], "value");
    assert_eq!(client.codes(), ["type-escapes"]);
    let run = treadle(
        &["run", "-", "--language", "fabric", "--format", "json"],
        text,
    );
    assert_eq!(run.json()["outcome"], "static-error");

    client.change(json!([{ "text": format!("val bad = 1 + true; {text}") }]));
    assert_eq!(
        client.command("evaluate", json!({}))["outcome"],
        "static-error"
    );
}
