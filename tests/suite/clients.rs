//! Clients differ in how they spell URIs, send settings and take answers.

use crate::support::client::{Client, URI, position, pulling};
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

#[test]
fn settings_that_a_change_leaves_out_stay_as_they_were() {
    let mut offer = pulling();
    offer["initializationOptions"] = json!({ "warnings": { "comments": false } });
    offer["capabilities"]["workspace"] = json!({ "semanticTokens": { "refreshSupport": true } });
    let mut client = Client::start(offer);
    client.open(URI, "fabric", "// note\nval spare = 1;\nintMax(1, 2)");
    for (settings, codes) in [
        (json!({ "pyright": { "strict": true } }), &["unused"][..]),
        (
            json!({ "treadle": { "warnings": { "unused": false } } }),
            &[],
        ),
        (json!({ "pyright": {} }), &[]),
        (
            json!({ "treadle.warnings.comments": true }),
            &["course-comment"],
        ),
        (json!({ "treadle": { "warnings.comments": null } }), &[]),
        (
            json!({ "treadle": { "stdlib": "never" } }),
            &["unbound-name"],
        ),
    ] {
        client.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": settings }),
        );
        assert_eq!(client.codes(), codes, "{settings}");
    }
    client.notification("workspace/semanticTokens/refresh");
}
