//! Hands each message to the lane of its document. One that has none is handled at once.

use super::backend::{self, Handler};
use super::lane::Lane;
use super::session::Session;
use super::state::Phase;
use super::{uri, wire};
use futures::FutureExt;
use serde_json::Value;
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::Url;
use tower_service::Service;

/// How long the process waits, at its end, for cancelled runs to send their answers.
const FAREWELL: Duration = Duration::from_millis(300);
const EDITS: [&str; 3] = [
    "textDocument/didOpen",
    "textDocument/didChange",
    "textDocument/didClose",
];
/// The requests that need no check of the text as it is.
const UNCHECKED: [&str; 3] = [
    "textDocument/formatting",
    "textDocument/onTypeFormatting",
    "textDocument/completion",
];

type Work = Box<dyn FnOnce() + Send>;

pub struct Dispatcher {
    service: LspService<Session>,
    /// The lanes that have had a message since the input was last empty.
    stirred: Vec<Arc<Lane>>,
    /// The flags that cancel the requests in the lanes.
    waiting: HashMap<Id, Weak<AtomicBool>>,
    /// Each answer that is awaited holds a clone.
    unanswered: Arc<()>,
}

impl Dispatcher {
    pub fn new(service: LspService<Session>) -> Self {
        Self {
            service,
            stirred: Vec::new(),
            waiting: HashMap::new(),
            unanswered: Arc::default(),
        }
    }

    pub fn dispatch(&mut self, request: Request) {
        let session = self.service.inner().clone();
        let is_serving = session.state.lock().phase == Phase::Serving;
        let handler =
            backend::long_answer(request.method()).filter(|_| is_serving && request.id().is_some());
        let Some(document) = document_of(&request).filter(|_| is_serving) else {
            self.notice_cancellation(&request);
            return match handler {
                Some(handler) => answer_with(handler, session, request)(),
                None => self.route(request)(),
            };
        };
        let lane = session.lane(&document);
        if !self.stirred.iter().any(|other| Arc::ptr_eq(other, &lane)) {
            self.stirred.push(lane.clone());
        }
        let method = request.method();
        let Some(id) = request.id().cloned() else {
            return match EDITS.contains(&method) {
                true => lane.edit(self.route(request)),
                false => {
                    let work = self.route(request);
                    lane.run(|_| work())
                }
            };
        };

        let needs_check = !UNCHECKED.contains(&method);
        let work = match handler {
            Some(handler) => answer_with(handler, session, request),
            None => self.route(request),
        };
        let cancelled = self.flag_for(id.clone());
        lane.run(move |lane| {
            let stop = || cancelled.load(Relaxed);
            if let Some(file) = lane.file().as_mut().filter(|_| needs_check && !stop()) {
                file.check_until(stop);
            }
            if stop() {
                wire::respond_with(&id, Err(Error::request_cancelled()));
            } else {
                work();
            }
        });
    }

    /// Called when there is no more input to read, so in a burst only the last text is checked.
    pub fn push_diagnostics(&mut self) {
        self.stirred
            .drain(..)
            .for_each(|lane| lane.push_diagnostics());
    }

    /// Answers what can be answered. Returns whether the client had asked to shut down.
    pub fn finish(self) -> bool {
        let state = &self.service.inner().state;
        state.wind_down();
        let deadline = Instant::now() + FAREWELL;
        while Arc::strong_count(&self.unanswered) > 1 && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(2));
        }
        let was_shut_down = state.lock().phase == Phase::ShutDown;
        // Freeing the documents would only delay the exit.
        std::mem::forget(self);
        was_shut_down
    }

    /// Has tower-lsp choose the handler, which starts when the work is done. If it must wait, as an
    /// evaluation does, it moves to the tokio runtime.
    fn route(&mut self, request: Request) -> Work {
        // tower-lsp leaves an unknown `$/` method unanswered even when it is a request.
        let unknown = |id: &Id| Response::from_error(id.clone(), Error::method_not_found());
        let fallback = request.id().map(unknown);
        let pending = self.unanswered.clone();
        let mut answered = self.service.call(request).map(move |response| {
            response
                .ok()
                .flatten()
                .or(fallback)
                .into_iter()
                .for_each(wire::respond);
            drop(pending);
        });
        Box::new(move || {
            if (&mut answered).now_or_never().is_none() {
                tokio::spawn(answered);
            }
        })
    }

    fn flag_for(&mut self, id: Id) -> Arc<AtomicBool> {
        if self.waiting.len() == self.waiting.capacity() {
            self.waiting.retain(|_, flag| flag.strong_count() > 0);
            self.waiting.reserve(self.waiting.len());
        }
        let flag = Arc::default();
        self.waiting.insert(id, Arc::downgrade(&flag));
        flag
    }

    fn notice_cancellation(&self, request: &Request) -> Option<()> {
        let params = request
            .params()
            .filter(|_| request.method() == "$/cancelRequest")?;
        let id: Id = serde_json::from_value(params.get("id")?.clone()).ok()?;
        self.waiting.get(&id)?.upgrade()?.store(true, Relaxed);
        Some(())
    }
}

fn answer_with(handler: Handler, session: Session, request: Request) -> Work {
    let (_, id, params) = request.into_parts();
    Box::new(move || {
        let answer = handler(&session, params.unwrap_or(Value::Null));
        wire::respond_with(&id.unwrap_or(Id::Null), answer);
    })
}

fn document_of(request: &Request) -> Option<Url> {
    let params = request.params()?;
    match request.method() {
        "workspace/executeCommand" => {
            Some(uri::read(params.pointer("/arguments/0/uri")?.as_str()?))
        }
        // `interpret` has wrapped this one already.
        _ => Url::parse(params.pointer("/textDocument/uri")?.as_str()?).ok(),
    }
}
