//! The language server's message loop.
//!
//! One thread reads a message, lets tower-lsp route it, and finishes it before reading the next. So
//! every answer is for the text as it stood when the request arrived. Only a handler that must
//! wait, such as an evaluation, moves to the tokio runtime.

mod actions;
mod backend;
mod capabilities;
mod commands;
mod content;
mod convert;
mod course;
mod edits;
mod guard;
mod highlighting;
mod hover;
mod library;
mod lifecycle;
mod navigation;
mod peer;
mod session;
mod settings;
mod state;
mod symbols;
mod typing;
mod uri;
mod wire;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::{Value, json};
use session::Session;
use state::Shared;
use std::io::BufReader;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_service::Service;

/// How long the process waits, at its end, for cancelled runs to send their answers.
const FAREWELL: Duration = Duration::from_millis(300);

/// Serves until `exit` or the end of the input. Returns whether `shutdown` came first.
pub fn serve() -> std::io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .thread_stack_size(crate::defaults::STACK_BYTES)
        .build()?;
    let inside_runtime = runtime.enter();
    let state = Shared::default();
    let (mut service, socket) = LspService::new(|client| Session {
        client,
        state: state.clone(),
    });
    let (to_client, mut from_client) = socket.split();
    runtime.spawn(to_client.for_each(|request| async move { wire::send(&json!(request)) }));

    let mut input = BufReader::with_capacity(1 << 16, std::io::stdin().lock());
    let unanswered = Arc::new(());
    while let Some(message) = wire::receive(&mut input) {
        match message.map_or_else(
            |error| Incoming::Invalid(Id::Null, error),
            |message| interpret(message, &state),
        ) {
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                // tower-lsp leaves an unknown `$/` method unanswered even when it is a request.
                let id = request.id().cloned();
                let respond = move |response: Result<Option<Response>, _>| {
                    let response = response
                        .ok()
                        .flatten()
                        .or(id.map(|id| Response::from_error(id, Error::method_not_found())));
                    response.into_iter().for_each(wire::respond);
                };
                let mut response = service.call(request);
                match (&mut response).now_or_never() {
                    Some(response) => respond(response),
                    None => {
                        let pending = unanswered.clone();
                        runtime.spawn(
                            response.map(move |response| (respond(response), drop(pending))),
                        );
                    }
                }
            }
            Incoming::Response(response) => _ = from_client.send(response).now_or_never(),
            Incoming::Invalid(id, error) => wire::respond(Response::from_error(id, error)),
        }
        // In a burst of edits, only the last text is checked.
        if input.buffer().is_empty() {
            state.lock().push_diagnostics();
        }
    }
    state.lock().cancel_runs();
    let deadline = Instant::now() + FAREWELL;
    while Arc::strong_count(&unanswered) > 1 && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(2));
    }
    let was_shut_down = state.lock().was_shut_down;
    // Freeing the documents would only delay the exit.
    std::mem::forget(state);
    drop(inside_runtime);
    runtime.shutdown_background();
    Ok(was_shut_down)
}

enum Incoming {
    Request(Request),
    Response(Response),
    Invalid(Id, Error),
}

/// Reads a message as leniently as real clients need.
fn interpret(mut message: Value, state: &Shared) -> Incoming {
    let invalid = |id| Incoming::Invalid(id, Error::invalid_request());
    let Ok(id) = message
        .get("id")
        .map(|id| serde_json::from_value::<Id>(id.clone()))
        .transpose()
    else {
        return invalid(Id::Null);
    };
    let Some(method) = message
        .get("method")
        .and_then(Value::as_str)
        .map(str::to_owned)
    else {
        let is_response = message.get("result").is_some() || message.get("error").is_some();
        let failed = |id| Response::from_error(id, Error::internal_error());
        return match id {
            Some(id) if is_response => {
                Incoming::Response(serde_json::from_value(message).unwrap_or_else(|_| failed(id)))
            }
            id => invalid(id.unwrap_or(Id::Null)),
        };
    };
    let params = match (
        &*method,
        message
            .get_mut("params")
            .map(Value::take)
            .filter(|params| !params.is_null()),
    ) {
        ("shutdown" | "exit", _) => None,
        ("initialized", _) => Some(json!({})),
        // lsp-types refuses the whole request over one field it does not know, so the server reads
        // this one itself.
        ("initialize", Some(params)) if params.is_object() => {
            state.lock().offer = params;
            Some(json!({ "capabilities": {} }))
        }
        (_, mut params) => {
            params.iter_mut().for_each(uri::wrap_in);
            params
        }
    };
    let request = params
        .into_iter()
        .fold(Request::build(method), |request, params| {
            request.params(params)
        });
    Incoming::Request(
        id.into_iter()
            .fold(request, |request, id| request.id(id))
            .finish(),
    )
}
