//! Clients differ in how they spell URIs, send settings and take answers.

use crate::support::client::{Client, position};
use serde_json::json;

#[test]
fn every_uri_goes_back_as_it_came() {
    let mut client = Client::start(json!({ "capabilities": {} }));
    for uri in [
        "file://",
        "",
        "no scheme",
        "file:///a b/../한.fabric",
        "FILE://localhost/C|/x",
        "treadle-verbatim:%41",
    ] {
        client.open(uri, "fabric", "val x = 1; x");
        assert_eq!(
            client.notification("textDocument/publishDiagnostics")["uri"],
            uri
        );
        let place =
            json!({ "textDocument": { "uri": uri }, "position": position(0, 11), "newName": "y" });
        assert_eq!(
            client.request("textDocument/definition", place.clone())["uri"],
            uri
        );
        assert!(client.request("textDocument/rename", place.clone())["changes"][uri].is_array());
        let lens = client.request("textDocument/codeLens", place)[0]["command"].take();
        assert_eq!(lens["arguments"][0]["uri"], uri);
        assert_eq!(
            client.request("workspace/executeCommand", lens)["value"],
            "1"
        );
    }
}
