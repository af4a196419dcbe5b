//! Semantic tokens as changes to those last sent.

use crate::support::blocks::KITS;
use crate::support::client::{Client, position, range};
use fastrand::Rng;
use serde_json::{Value, json};

fn delta(client: &mut Client, last: &Value) -> Value {
    client.about(
        "semanticTokens/full/delta",
        json!({ "previousResultId": last["resultId"] }),
    )
}

fn apply(data: &mut Vec<Value>, delta: &Value) {
    for edit in delta["edits"].as_array().unwrap().iter().rev() {
        let [start, count] =
            ["start", "deleteCount"].map(|field| edit[field].as_u64().unwrap() as usize);
        data.splice(
            start..start + count,
            edit["data"].as_array().unwrap().clone(),
        );
    }
}

#[test]
fn after_any_edits_the_deltas_add_up_to_the_tokens_from_scratch() {
    let mut rng = Rng::with_seed(6);
    for kit in &KITS {
        let mut lines: Vec<String> = kit
            .program(&mut rng)
            .split_inclusive('\n')
            .map(Into::into)
            .collect();
        let mut client = Client::with(kit.language.id(), &lines.concat());
        let mut last = client.about("semanticTokens/full", json!({}));
        let mut data = last["data"].as_array().unwrap().clone();
        for _ in 0..60 {
            for _ in 0..rng.u8(..4) {
                let start = rng.usize(..lines.len());
                let end = start + usize::from(rng.bool());
                let inserted = if rng.u8(..5) == 0 {
                    "/* 한 */ (\n".into()
                } else {
                    kit.definition(&mut rng, 1)
                };
                let replaced =
                    json!({ "start": position(start as u32, 0), "end": position(end as u32, 0) });
                client.edit(replaced, &inserted);
                lines.splice(start..end, inserted.split_inclusive('\n').map(Into::into));
            }
            last = delta(&mut client, &last);
            apply(&mut data, &last);
            client.open("untitled:fresh", kit.language.id(), &lines.concat());
            let fresh = json!({ "textDocument": { "uri": "untitled:fresh" } });
            assert_eq!(
                client.request("textDocument/semanticTokens/full", fresh)["data"],
                json!(data)
            );
        }
    }
}

#[test]
fn the_size_of_a_delta_follows_the_edit() {
    let between: String = (0..2000)
        .map(|n| format!("def f{n}(x: Int): Int = x;\n"))
        .collect();
    let mut client = Client::with("fabric", &format!("val far = 1;\n{between}far"));
    let first = client.about("semanticTokens/full", json!({}));
    // The name at both ends of the file changes its modifiers.
    client.edit(range(0, 0, 3), "var");
    let second = delta(&mut client, &first);
    let sizes = second["edits"]
        .as_array()
        .unwrap()
        .iter()
        .map(|edit| edit["data"].as_array().unwrap().len());
    assert_eq!(sizes.collect::<Vec<_>>(), [5, 5]);
    assert_eq!(delta(&mut client, &second)["edits"], json!([]));
    // An id that is no longer the last gets all the tokens.
    assert_eq!(
        delta(&mut client, &first)["data"].as_array().unwrap().len(),
        first["data"].as_array().unwrap().len()
    );
}
