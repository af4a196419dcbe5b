//! A language client for the real binary.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use tower_lsp::lsp_types::Url;

/// Only turns a hang into a failure; no test measures time.
const PATIENCE: Duration = Duration::from_secs(180);

pub const URI: &str = "untitled:program";

pub struct Client {
    pub process: Child,
    incoming: Receiver<Value>,
    /// Messages that arrived while another was awaited.
    pub backlog: Vec<Value>,
    last_id: u64,
    version: u64,
    _cache: tempfile::TempDir,
}

pub fn position(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": position(line, start), "end": position(line, end) })
}

pub fn uri_of(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}

pub fn path_of(uri: &Value) -> PathBuf {
    Url::parse(uri.as_str().unwrap())
        .unwrap()
        .to_file_path()
        .unwrap()
}

pub fn pulling() -> Value {
    json!({ "capabilities": { "textDocument": { "diagnostic": {} } } })
}

impl Client {
    pub fn spawn() -> Self {
        let cache = tempfile::tempdir().unwrap();
        let (sender, incoming) = channel();
        let mut command = Command::new(super::BINARY);
        let mut process = command
            .arg("lsp")
            .env("XDG_CACHE_HOME", cache.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        std::thread::Builder::new()
            .stack_size(64 << 20)
            .spawn(move || {
                let mut header = String::new();
                while output.read_line(&mut header).is_ok_and(|count| count > 0) {
                    let mut body = vec![
                        0;
                        2 + header
                            .trim()
                            .strip_prefix("Content-Length: ")
                            .unwrap()
                            .parse::<usize>()
                            .unwrap()
                    ];
                    output.read_exact(&mut body).unwrap();
                    _ =
                        sender
                            .send(serde_json::from_slice(&body).unwrap_or_else(
                                |error| json!({ "unreadable": error.to_string() }),
                            ));
                    header.clear();
                }
            })
            .unwrap();
        Self {
            process,
            incoming,
            backlog: Vec::new(),
            last_id: 0,
            version: 1,
            _cache: cache,
        }
    }

    pub fn start(params: Value) -> Self {
        let mut client = Self::spawn();
        client.request("initialize", params);
        client.notify("initialized", json!({}));
        client
    }

    /// A client that pulls diagnostics, with one document open.
    pub fn with(language: &str, text: &str) -> Self {
        let mut client = Self::start(pulling());
        client.open(URI, language, text);
        client
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.process
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn send_raw(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_raw(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send_raw(
            &json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params })
                .to_string(),
        );
        self.last_id
    }

    pub fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.backlog.iter().position(&wanted) {
            return self.backlog.remove(at);
        }
        loop {
            let message = self
                .incoming
                .recv_timeout(PATIENCE)
                .expect("the server should answer");
            assert!(message.get("unreadable").is_none(), "{message}");
            if wanted(&message) {
                return message;
            }
            self.backlog.push(message);
        }
    }

    pub fn response(&mut self, id: u64) -> Value {
        self.wait(|message| message["id"] == id && message.get("method").is_none())
    }

    pub fn notification(&mut self, method: &str) -> Value {
        self.wait(|message| message["method"] == method)["params"].take()
    }

    pub fn attempt(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.response(id)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.attempt(method, params);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    /// A `textDocument/` request about the one document.
    pub fn about(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": URI });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn at(&mut self, method: &str, line: u32, character: u32) -> Value {
        self.about(method, json!({ "position": position(line, character), "context": { "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false } }))
    }

    pub fn hover(&mut self, line: u32, character: u32) -> String {
        self.at("hover", line, character)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .into()
    }

    pub fn open(&mut self, uri: &str, language: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": language, "version": 1, "text": text } }),
        );
    }

    pub fn change(&mut self, changes: Value) {
        self.version += 1;
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": URI, "version": self.version }, "contentChanges": changes }),
        );
    }

    pub fn edit(&mut self, range: Value, text: &str) {
        self.change(json!([{ "range": range, "text": text }]));
    }

    pub fn diagnostics(&mut self) -> Vec<Value> {
        serde_json::from_value(self.about("diagnostic", json!({}))["items"].take()).unwrap()
    }

    pub fn codes(&mut self) -> Vec<String> {
        self.diagnostics()
            .iter()
            .map(|diagnostic| diagnostic["code"].as_str().unwrap().into())
            .collect()
    }

    pub fn begin(&mut self, command: &str, mut argument: Value) -> u64 {
        argument["uri"] = json!(URI);
        self.ask(
            "workspace/executeCommand",
            json!({ "command": format!("treadle.{command}"), "arguments": [argument] }),
        )
    }

    pub fn command(&mut self, command: &str, argument: Value) -> Value {
        let id = self.begin(command, argument);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{command}: {response}");
        response["result"].take()
    }

    /// The exit status, once the server has closed its output. Its input stays open.
    pub fn status(&mut self) -> i32 {
        loop {
            match self.incoming.recv_timeout(PATIENCE) {
                Ok(message) => self.backlog.push(message),
                Err(error) => {
                    break assert_eq!(
                        error,
                        std::sync::mpsc::RecvTimeoutError::Disconnected,
                        "the server should end"
                    );
                }
            }
        }
        self.process.wait().unwrap().code().unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = (self.process.kill(), self.process.wait());
    }
}
