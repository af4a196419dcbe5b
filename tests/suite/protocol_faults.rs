//! What clients do wrong, and the faults that other servers have shipped.

use crate::protocol::ENDLESS;
use crate::support::client::{Client, URI, position, pulling, range};
use serde_json::{Value, json};

#[test]
fn a_burst_of_edits_answers_each_request_once_and_for_its_own_text() {
    let mut client = Client::with("fabric", "val v0 = 0; 0");
    let mut asked = Vec::new();
    for n in 1..=1000 {
        client.edit(
            range(0, 5, 5 + (n - 1i32).to_string().len() as u32),
            &n.to_string(),
        );
        asked.push((
            n,
            client.ask(
                "textDocument/hover",
                json!({ "textDocument": { "uri": URI }, "position": position(0, 4) }),
            ),
        ));
    }
    for (n, id) in asked {
        assert!(
            client.response(id)["result"]["contents"]["value"]
                .as_str()
                .unwrap()
                .contains(&format!("val v{n}: Int"))
        );
    }
    assert_eq!(client.diagnostics()[0]["message"], "`v1000` is never used");
    assert_eq!(client.backlog, [Value::Null; 0]);
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let mut early = Client::spawn();
    assert_eq!(
        early.attempt("textDocument/hover", json!({}))["error"]["code"],
        -32002
    );
    let mut client = Client::with("fabric", "val x = 1; x");
    for (body, code) in [
        ("{not json", -32700),
        ("", -32700),
        ("[1]", -32600),
        ("{\"id\": {}, \"method\": \"x\"}", -32600),
        (&"[".repeat(100_000), -32700),
    ] {
        client.send_raw(body);
        assert_eq!(
            client.wait(|message| message["id"].is_null())["error"]["code"],
            code
        );
    }
    client.write(b"Content-Length: many\r\n\r\n");
    assert_eq!(
        client.wait(|message| message["id"].is_null())["error"]["code"],
        -32700
    );
    client.send_raw(r#"{"jsonrpc": "2.0", "id": 77777, "result": null}"#);
    client.notify("textDocument/didChange", json!({ "nonsense": true }));
    let elsewhere =
        json!({ "textDocument": { "uri": "file:///nowhere.fabric" }, "position": position(0, 0) });
    assert_eq!(client.request("textDocument/hover", elsewhere), Value::Null);
    assert_eq!(client.at("hover", 99, 0), Value::Null);
    for (method, params, code) in [
        ("no/such", json!({}), -32601),
        ("$/no/such", json!({}), -32601),
        ("textDocument/hover", json!({ "position": -1 }), -32602),
        ("initialize", json!({ "capabilities": {} }), -32600),
        (
            "workspace/executeCommand",
            json!({ "command": "treadle.evaluate" }),
            -32602,
        ),
        (
            "workspace/executeCommand",
            json!({ "command": "treadle.show", "arguments": [{ "uri": URI, "view": 3 }] }),
            -32602,
        ),
    ] {
        assert_eq!(
            client.attempt(method, params)["error"]["code"],
            code,
            "{method}"
        );
    }
    assert!(client.hover(0, 4).contains("Int"));
}

#[test]
fn positions_count_the_agreed_unit_and_every_kind_of_line_end() {
    for (encodings, column) in [(json!(["utf-16"]), 14), (json!(["utf-8", "utf-16"]), 18)] {
        let mut offer = pulling();
        offer["capabilities"]["general"] = json!({ "positionEncodings": encodings });
        let mut client = Client::start(offer);
        client.open(
            URI,
            "langf",
            "val a = 1\r\nval b = 2\r;\n(* 한😀 *) 1 + True",
        );
        let error = |client: &mut Client| client.diagnostics().pop().unwrap()["range"].take();
        assert_eq!(error(&mut client), range(3, column, column + 4));
        // The second change is measured after the first, and starts inside the emoji.
        let inside = if column == 14 { 5 } else { 8 };
        client.change(
            json!([{ "range": range(1, 0, 99), "text": "\n" }, { "range": range(4, inside, inside), "text": "x" }]),
        );
        assert_eq!(error(&mut client), range(4, column + 1, column + 5));
    }
}

#[test]
fn half_a_surrogate_pair_keeps_its_column() {
    let mut client = Client::start(pulling());
    client.send_raw(r#"{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:program","languageId":"langf","version":1,"text":"(*\ud83d \\ud83d \ud83d\ude00*) x"}}}"#);
    assert_eq!(client.diagnostics()[0]["range"], range(0, 16, 17));
}

#[test]
fn a_file_is_found_under_any_spelling_of_its_uri() {
    let mut client = Client::start(
        json!({ "rootUri": null, "processId": null, "trace": "loud", "capabilities": { "textDocument": { "diagnostic": {} } } }),
    );
    for (opened, asked) in [
        ("file:///c%3A/a%20b.FABRIC", "file:///C:/a b.FABRIC"),
        ("file:///%FF.fabric", "file:///%ff.fabric"),
        ("git:/x.fabric?ref", "git:/x.fabric?ref"),
    ] {
        client.open(opened, "plaintext", "nothing");
        assert_eq!(
            client.request(
                "textDocument/diagnostic",
                json!({ "textDocument": { "uri": asked } })
            )["items"][0]["code"],
            "unbound-name"
        );
    }
}

#[test]
fn twenty_endless_runs_leave_hover_working_and_end_when_the_file_closes() {
    let mut client = Client::start(
        json!({ "capabilities": {}, "initializationOptions": { "evaluate": { "timeout": 1000 } } }),
    );
    client.open(URI, "fabric", ENDLESS);
    let runs: Vec<u64> = (0..20)
        .map(|_| client.begin("evaluate", json!({})))
        .collect();
    assert!(client.hover(1, 1).contains("def spin"));
    assert_eq!(
        client.command("evaluate", json!({ "range": range(1, 5, 6) }))["value"],
        "0"
    );
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": URI } }),
    );
    for run in runs {
        assert_eq!(
            client.response(run)["result"]["diagnostics"][0]["code"],
            "cancelled"
        );
    }
}

#[test]
fn twenty_greedy_runs_each_end_at_the_memory_limit() {
    let mut client = Client::start(
        json!({ "capabilities": {}, "initializationOptions": { "evaluate": { "timeout": 1000, "memory": 64 } } }),
    );
    client.open(URI, "fiber", "def grow(xs) = grow(0 :: xs); grow(Nil)");
    for run in (0..20)
        .map(|_| client.begin("evaluate", json!({})))
        .collect::<Vec<_>>()
    {
        assert_eq!(
            client.response(run)["result"]["diagnostics"][0]["code"],
            "memory-limit"
        );
    }
}

#[test]
fn the_process_ends_with_its_client() {
    let mut impatient = Client::with("fabric", ENDLESS);
    impatient.begin("evaluate", json!({}));
    impatient.notify("exit", json!({}));
    assert_eq!(
        impatient.wait(|message| message["result"]["outcome"] == "limit")["id"],
        2
    );
    assert_eq!(impatient.status(), 1);

    let mut polite = Client::start(pulling());
    assert_eq!(polite.request("shutdown", json!({})), Value::Null);
    assert_eq!(
        polite.attempt("textDocument/hover", json!({}))["error"]["code"],
        -32600
    );
    polite.notify("exit", Value::Null);
    assert_eq!(polite.status(), 0);

    let mut gone = Client::start(pulling());
    gone.process.stdin.take();
    assert_eq!(gone.status(), 1);
}

#[cfg(unix)]
#[test]
fn the_process_ends_when_the_editor_dies_with_the_pipe_still_open() {
    let mut editor = std::process::Command::new("sleep")
        .arg("600")
        .spawn()
        .unwrap();
    let mut client = Client::start(json!({ "processId": editor.id(), "capabilities": {} }));
    editor.kill().and_then(|()| editor.wait()).unwrap();
    assert_eq!(client.status(), 1);
}
