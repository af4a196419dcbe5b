//! Each limit from both sides, through every feature of the real binary.

use crate::support::client::{Client, position};
use crate::support::treadle;
use serde_json::{Value, json};
use treadle_syntax::Lang;

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

/// `pattern` for 1 to `count`, with `#` the number and `$` the one before.
fn chain(pattern: &str, count: usize) -> String {
    (1..=count)
        .map(|n| {
            pattern
                .replace('#', &n.to_string())
                .replace('$', &(n - 1).to_string())
        })
        .collect()
}

fn run(language: &str, text: &str) -> Value {
    treadle(
        &[
            "run",
            "-",
            "--language",
            language,
            "--format",
            "json",
            "--memory",
            "256",
        ],
        text,
    )
    .json()
}

fn errors(report: &Value) -> Vec<&str> {
    report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|found| found["severity"] == "error")
        .map(|error| error["code"].as_str().unwrap())
        .collect()
}

/// Asks everything of the server, each without an error, and returns the program's report.
fn through_every_feature(language: &str, text: &str) -> Value {
    let mut client = Client::start(
        json!({ "capabilities": { "textDocument": { "diagnostic": {} } }, "initializationOptions": { "evaluate": { "timeout": 150 } } }),
    );
    client.open(crate::support::client::URI, language, text);
    let line = text[..text.len() / 2].matches('\n').count() as u32;
    let column = text[..text.len() / 2].rsplit('\n').next().unwrap().len() as u32;
    let middle = position(line, column);
    let whole = json!({ "start": position(0, 0), "end": position(u32::MAX / 2, 0) });
    for method in [
        "hover",
        "definition",
        "typeDefinition",
        "references",
        "completion",
        "signatureHelp",
    ] {
        client.at(method, line, column);
    }
    let params = json!({ "range": whole, "positions": [middle], "context": { "diagnostics": [] }, "options": { "tabSize": 2, "insertSpaces": true } });
    for method in [
        "diagnostic",
        "documentSymbol",
        "foldingRange",
        "selectionRange",
        "semanticTokens/full",
        "inlayHint",
        "codeAction",
        "codeLens",
        "formatting",
    ] {
        client.about(method, params.clone());
    }
    for view in ["syntax", "desugared", "erased", "typed", "names"] {
        assert!(client.command("show", json!({ "view": view }))["text"].is_string());
    }
    let is_untyped = !Lang::from_id(language).unwrap().is_typed();
    for (view, is_refused) in [
        ("derivation", is_untyped),
        ("evaluation", language == "langf"),
    ] {
        let shown = treadle(
            &[
                "show",
                view,
                "-",
                "--language",
                language,
                "--format",
                "latex",
            ],
            text,
        );
        assert!(
            shown.status <= 1 + i32::from(is_refused),
            "{}",
            shown.stderr
        );
    }
    assert!(
        treadle(
            &["show", "derivation", "--short", "-", "--language", language],
            text
        )
        .status
            <= 1 + i32::from(is_untyped)
    );
    client.command("step", json!({ "limit": 3 }));
    client.edit(json!({ "start": middle, "end": middle }), "");
    client.command("evaluate", json!({}))
}

fn works(language: &str, text: &str) -> String {
    let report = through_every_feature(language, text);
    assert_eq!(
        errors(&report),
        [""; 0],
        "{language}: {}",
        &text[..text.len().min(90)]
    );
    report["value"].as_str().unwrap().into()
}

/// The language, and the text before, around and after the nesting.
const NESTINGS: [(&str, &str, [&str; 3], &str); 20] = [
    ("fabric", "", ["(", "1", ")"], ""),
    (
        "fabric",
        "",
        ["-{ val x = if (true) ", "1", " else 0; x }"],
        "",
    ),
    ("fabric", "", ["(x: Int) => ", "x", ""], ""),
    ("fabric", "{ Nil[", ["List[", "Int", "]"], "]; 1 }"),
    (
        "fabric",
        "",
        [
            "Some[Int](1) match { case None => 0 case Some(n) => ",
            "n",
            " }",
        ],
        "",
    ),
    ("fiber", "", ["(1, ", "Nil", ")"], ""),
    ("fiber", "", ["!", "true", ""], ""),
    ("stfae", "", ["{a = ", "1", "}"], ""),
    ("stfae", "(r: ", ["{a: ", "Top", "}"], ") => r"),
    ("pcf", "", ["s (", "z", ")"], ""),
    ("pcf", "", ["<z, ", "<>", ">"], ""),
    ("pcf", "match z { ", ["s (", "n", ")"], " => n | _ => z }"),
    ("pcf", "fn (f : ", ["(", "nat", " -> nat)"], ") z"),
    ("langf", "", ["let val x = 1 in ", "x", " end"], ""),
    ("langf", "fn (f : ", ["['a] -> ", "'a", ""], ") => 1"),
    ("langf", "", ["fn ['a] (x : 'a) => ", "x", ""], ""),
    ("tifae", "", ["x => ", "x", ""], ""),
    ("bfae", "", ["Box(", "1", ")"], ""),
    ("lfae", "val i = x => x; 1 + ", ["i(", "1", ")"], ""),
    ("f1vae", "def f(x) = x; ", ["f(", "1", ")"], ""),
];

#[test]
fn a_thousand_levels_work_and_far_more_get_one_refusal() {
    for (language, before, [open, core, close], after) in NESTINGS {
        works(
            language,
            &format!("{before}{}{after}", nested(open, core, close, 1000)),
        );
        let refused = through_every_feature(
            language,
            &format!("{before}{}{after}", nested(open, core, close, 20_000)),
        );
        assert_eq!(
            (&refused["outcome"], errors(&refused)),
            (&json!("limit"), vec!["size-limit"]),
            "{open}"
        );
    }
}

const LONG: usize = 50_000;

#[test]
fn fifty_thousand_definitions_are_not_nesting() {
    let values = format!("val v0 = 0;\n{}v{LONG}", chain("val v# = v$ + 1;\n", LONG));
    assert_eq!(works("fabric", &values), "50000");
    assert_eq!(works("tifae", &values), "50000");
    assert_eq!(works("lfae", &format!("{values} + 0")), "50000");
    assert_eq!(works("mfae", &values.replace("val", "var")), "50000");
    assert_eq!(works("stfae", &format!("({values})")), "50000");
    assert_eq!(
        works(
            "fiber",
            &format!(
                "(def f0() = 0;\n{}f{LONG}())",
                chain("def f#() = f$() + 1;\n", LONG)
            )
        ),
        "50000"
    );
    assert_eq!(
        works(
            "pcf",
            &format!(
                "let val v0 = z\n{}in v{LONG} end",
                chain("val v# = v$\n", LONG)
            )
        ),
        "z"
    );
    assert_eq!(
        works(
            "langf",
            &format!(
                "type T0 = Integer\n{}; (1 : T{LONG})",
                chain("type T# = T$\n", LONG)
            )
        ),
        "1"
    );
}

#[test]
fn fifty_thousand_operands_or_arms_are_not_nesting() {
    assert_eq!(
        works("stfae", &format!("0{}", " + 1".repeat(LONG))),
        "50000"
    );
    assert_eq!(
        works(
            "fiber",
            &format!("({}Nil){}", "1 :: ".repeat(LONG), ".tail".repeat(LONG))
        ),
        "Nil"
    );
    assert_eq!(
        works(
            "fabric",
            &format!("val n = {LONG};\n{}0", chain("if (n == #) # else\n", LONG))
        ),
        "50000"
    );
    assert_eq!(
        works("langf", &format!("True{}", " andalso True".repeat(LONG))),
        "True"
    );
    assert_eq!(
        works("pcf", &format!("fn (p : {}nat) z", "nat * ".repeat(LONG))),
        "<function>"
    );
    assert_eq!(
        errors(&run("fabric", &"1+".repeat(300_000))),
        ["size-limit"]
    );
}

#[test]
fn large_numbers_work_or_are_refused() {
    let literal = "7".repeat(100_000);
    assert_eq!(works("fabric", &format!("{literal} + 0")), literal);
    assert_eq!(errors(&run("langf", &literal)), ["integer-range"]);
    assert_eq!(
        errors(&run("stfae", &"7".repeat(2_000_000))),
        ["size-limit"]
    );
    assert_eq!(
        errors(&through_every_feature(
            "fiber",
            "def square(n) = square(n * n); square(3)"
        )),
        ["size-limit"]
    );
    assert_eq!(
        errors(&run(
            "langf",
            "fun double (s : String) : String = double (s ^ s) ; double \"x\""
        )),
        ["memory-limit"]
    );
}

#[test]
fn types_and_values_that_double_at_each_line_are_cut() {
    for (language, text) in [
        (
            "stfae",
            format!(
                "val a0 = 1; val b0: Top = 1;\n{}((x: {{l: Top}}) => a90)(b90)",
                chain(
                    "val a# = {l = a$, r = a$}; val b# = {l = b$, r = b$};\n",
                    90
                )
            ),
        ),
        (
            "fiber",
            format!(
                "val a0 = 1;\n{}a90",
                chain("val a# = if (true) (a$, a$) else (a$, 1);\n", 90)
            ),
        ),
        (
            "pcf",
            format!(
                "let val a0 = z\n{}in match a90 {{ <<x, _>, _> => a90 }} end",
                chain("val a# = <a$, a$>\n", 90)
            ),
        ),
        (
            "langf",
            format!(
                "datatype P ['a] = P {{'a, 'a}} type T0 = Unit val a0 = Unit\n{}; a90",
                chain("type T# = P [T$] val a# = P [T$] {a$, a$}\n", 90)
            ),
        ),
    ] {
        assert!(works(language, &text).ends_with('…'), "{language}");
    }
    let branching = format!(
        "type T0 ['a] = 'a\n{}; 1",
        chain("type T# ['a] = T$ ['a -> Unit] -> T$ [Unit -> 'a]\n", 90)
    );
    assert_eq!(errors(&run("langf", &branching))[0], "size-limit");
    let abbreviations = format!(
        "type T0 ['a] = 'a -> 'a\n{}; fn (x : T90 [Bool]) => 1",
        chain("type T# ['a] = T$ [T$ ['a]]\n", 90)
    );
    assert_eq!(
        errors(&through_every_feature("langf", &abbreviations))[0],
        "size-limit"
    );
}

#[test]
fn inferred_types_that_grow_exponentially_meet_a_limit() {
    for text in [
        // Each line doubles the text of the type, the number of its variables, or its depth.
        format!(
            "val a0 = 1;\n{}1",
            chain("val a# = f => f(a$)(a$) + 1;\n", 90)
        ),
        format!(
            "val a0 = x => x;\n{}1",
            chain("val a# = f => f(a$)(a$);\n", 90)
        ),
        format!(
            "val a0 = x => y => x;\n{}1",
            chain("val a# = x => a$(a$(x));\n", 90)
        ),
    ] {
        assert_eq!(
            errors(&through_every_feature("tifae", &text))[0],
            "size-limit"
        );
    }
    // Here only the instances are large, and they share their parts.
    assert_eq!(
        works(
            "tifae",
            &format!("val i = x => x; i{}(1)", "(i)".repeat(200))
        ),
        "1"
    );
}

#[test]
fn wide_matches_work_or_are_given_up() {
    let variants = format!(
        "type T {{\n{}}}\nC7(1) match {{\n{}}}",
        chain("case C#(Int)\n", 10_000),
        chain("case C#(n) => n + #\n", 10_000)
    );
    assert_eq!(works("fabric", &variants), "8");
    let tuple = |side: &dyn Fn(usize) -> &'static str| {
        (0..60).rfold("z".to_owned(), |rest, n| format!("<{}, {rest}>", side(n)))
    };
    let rules: Vec<String> = (0..30)
        .map(|rule| {
            format!(
                "{} => z",
                tuple(&|n| if n % 30 == rule { "z" } else { "_" })
            )
        })
        .collect();
    let report = through_every_feature(
        "pcf",
        &format!("match {} {{ {} }}", tuple(&|_| "z"), rules.join(" | ")),
    );
    assert_eq!(
        (&report["value"], &report["diagnostics"][0]["code"]),
        (&json!("z"), &json!("size-limit"))
    );
}

#[test]
fn a_file_of_sixteen_megabytes_works_and_a_larger_one_is_refused() {
    let padded = |size: usize| format!("1 +{}1", " ".repeat(size - 4));
    assert_eq!(works("fabric", &padded(16 << 20)), "2");
    assert_eq!(
        errors(&through_every_feature("fabric", &padded((16 << 20) + 1))),
        ["size-limit"]
    );
}

#[test]
fn a_file_of_nothing_but_mistakes_is_reported_whole() {
    assert_eq!(
        errors(&run(
            "fabric",
            &(chain("def f#(): Int = { 1;\n", 5_000) + "0")
        ))
        .len(),
        5_000
    );
    assert_eq!(
        errors(&run("fabric", &(chain("val a# = b#;\n", 20_000) + "0"))).len(),
        20_000
    );
}

#[test]
fn deep_recursion_returns_and_garbage_is_freed() {
    assert_eq!(
        run(
            "fabric",
            "def sum(n: Int): Int = if (n == 0) 0 else n + sum(n - 1); sum(1000000)"
        )["value"],
        "500000500000"
    );
    assert_eq!(
        run(
            "fiber",
            "def nest(n) = if (n == 0) Nil else (nest(n - 1), 0); nest(1000000)"
        )["outcome"],
        "value"
    );
    // Each round leaves a cycle behind, far more of them than the budget could hold.
    let cycles = "def loop(n: Int): Int = def a(): Int = b(); def b(): Int = a() + n; if (n == 0) 0 else loop(n - 1); loop(3000000)";
    assert_eq!(
        treadle(
            &["run", "-", "--language", "fabric", "--memory", "4"],
            cycles
        )
        .stdout,
        "0 : Int\n"
    );
}

/// FAE's `val`s become nested calls, and each `>` of TRFAE holds its operands twice.
#[test]
fn a_derived_form_may_expand_far_beyond_the_limits() {
    let values = format!("val v0 = 0;\n{}v{LONG}", chain("val v# = v$ + 1;\n", LONG));
    assert_eq!(works("fae", &values), "50000");
    let comparisons = nested("if (1 > ", "1", ") 1 else 0", 100);
    assert_eq!(works("trfae", &comparisons), "1");
}
