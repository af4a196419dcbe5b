//! `workspace/executeCommand`. Each runs on a thread of its own, on a copy of the analysis, so edits never wait.

use super::backend::Backend;
use super::state::{guarded, key};
use super::wire;
use crate::defaults::DEFAULT_STEPS;
use crate::json;
use serde_json::{Value, json};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, PoisonError};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{MessageType, Range, Url};
use treadle_analysis::eval::{Budget, Outcome, Report, Setting};
use treadle_analysis::ide::View;
use treadle_analysis::{Analysis, one_line};
use treadle_syntax::{Code, Diagnostic, TextRange};

pub const EVALUATE: &str = "treadle.evaluate";
const STEP: &str = "treadle.step";
const SHOW: &str = "treadle.show";
pub const NAMES: [&str; 3] = [EVALUATE, STEP, SHOW];

const MOST_THREADS: usize = 64;
const MESSAGE_BYTES: usize = 500;

/// Stops the work if its request is cancelled, which drops the future that holds this.
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// Runs `work` on a new thread. It should give up when `cancelled` is set.
pub async fn in_background<T: Send + 'static>(
    cancelled: Arc<AtomicBool>,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    static THREADS: AtomicUsize = AtomicUsize::new(0);
    let refusal = |message: String| Error { message: message.into(), ..Error::internal_error() };
    let (_guard, (sender, receiver)) = (CancelOnDrop(cancelled), tokio::sync::oneshot::channel());
    let thread = move || {
        // Busy runs must not slow the answers to keystrokes. Only on Linux does this concern just the one thread.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(10);
        _ = sender.send(guarded(work));
        THREADS.fetch_sub(1, Relaxed);
    };
    let started = match THREADS.fetch_add(1, Relaxed) {
        ..MOST_THREADS => std::thread::Builder::new()
            .stack_size(crate::defaults::STACK_BYTES)
            .spawn(thread)
            .map_err(|error| format!("cannot start a thread: {error}")),
        _ => Err(format!("{MOST_THREADS} commands are running already; cancel one or wait")),
    };
    started.inspect_err(|_| _ = THREADS.fetch_sub(1, Relaxed)).map_err(refusal)?;
    receiver.await.map_err(|_| Error::internal_error())?
}

fn field<T>(argument: &Value, name: &str, read: impl Fn(&Value) -> Option<T>) -> Result<Option<T>> {
    let given = argument.get(name).filter(|value| !value.is_null());
    given
        .map(|value| {
            read(value).ok_or_else(|| {
                Error::invalid_params(format!("`{name}` cannot be {}", one_line(&value.to_string(), 100)))
            })
        })
        .transpose()
}

impl Backend {
    pub(super) async fn execute(&self, command: &str, argument: &Value) -> Result<Value> {
        if !NAMES.contains(&command) {
            return Err(Error::invalid_params(format!("there is no command `{command}`")));
        }
        let uri = field(argument, "uri", |uri| Url::parse(uri.as_str()?).ok())?
            .ok_or_else(|| Error::invalid_params("the command takes an object with a `uri`"))?;
        let range = field(argument, "range", |range| serde_json::from_value::<Range>(range.clone()).ok())?;
        let (file, selection, budget, run_error) = guarded(|| {
            let state = &mut *self.state.lock();
            let file =
                state.files.get_mut(&key(&uri)).ok_or_else(|| Error::invalid_params(format!("{uri} is not open")))?;
            let budget = Budget {
                timeout: Some(state.settings.timeout),
                memory_bytes: state.settings.memory_bytes,
                pool: state.memory_pool.clone(),
                ..Budget::default()
            };
            file.runs.retain(|run| run.strong_count() > 0);
            file.runs.push(Arc::downgrade(&budget.cancelled));
            let selection = range.map(|range| file.positions().text_range(range));
            Ok((
                file.document.analysis().clone(),
                selection,
                Budget { started: std::time::Instant::now(), ..budget },
                file.run_error.clone(),
            ))
        })?;
        let given = field(argument, "args", |args| serde_json::from_value::<Vec<String>>(args.clone()).ok())?;
        let name = uri.path().rsplit('/').next().unwrap_or_default().to_owned();
        let (cancelled, arguments) =
            (budget.cancelled.clone(), [name].into_iter().chain(given.into_iter().flatten()).collect());
        let setting = move || Setting { budget, arguments, ..Setting::default() };
        match command {
            STEP => {
                let limit = field(argument, "limit", Value::as_u64)?.map_or(DEFAULT_STEPS, |limit| limit as usize);
                in_background(cancelled, move || {
                    Ok(json::steps(file.text(), &file.steps(selection, limit, &setting())))
                })
                .await
            }
            SHOW => {
                let view = field(argument, "view", |view| view.as_str().map(str::to_owned))?.unwrap_or_default();
                let latex = field(argument, "format", |format| format.as_str().map(|format| format == "latex"))?
                    .unwrap_or(false);
                in_background(cancelled, move || show(&file, &view, latex, selection)).await
            }
            _ => {
                let quiet = field(argument, "quiet", Value::as_bool)?.unwrap_or(false);
                let evaluate = move || {
                    let report = file.evaluate(selection, setting());
                    Ok((json::report(file.text(), &report), report))
                };
                let (answer, report) = in_background(cancelled, evaluate).await?;
                let ran = report.ty.is_some()
                    || report.outcome == Outcome::RuntimeError
                    || report
                        .diagnostics
                        .last()
                        .is_some_and(|last| matches!(last.code, Code::TimeLimit | Code::MemoryLimit));
                let failure = report
                    .diagnostics
                    .last()
                    .filter(|last| ran && last.is_error() && last.code != Code::Cancelled)
                    .cloned();
                let changed =
                    std::mem::replace(&mut *run_error.lock().unwrap_or_else(PoisonError::into_inner), failure.clone())
                        != failure;
                if changed {
                    self.state
                        .lock()
                        .files
                        .entry(key(&uri))
                        .and_modify(|file| file.needs_push |= Arc::ptr_eq(&file.run_error, &run_error));
                    self.diagnostics_changed();
                }
                if !quiet {
                    announce(&report);
                }
                Ok(answer)
            }
        }
    }
}

/// Shows the result in a client that has no plugin.
fn announce(report: &Report) {
    let error = report.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    let (kind, summary) = match (report.result(), error) {
        (Some(result), _) => (MessageType::INFO, result),
        (_, error) => (MessageType::ERROR, error.map_or(report.outcome.name().into(), |error| error.message.clone())),
    };
    let output = if report.output.is_empty() {
        String::new()
    } else {
        format!("\nOutput: {}", one_line(&report.output, MESSAGE_BYTES))
    };
    wire::notify("window/showMessage", json!({ "type": kind, "message": one_line(&summary, MESSAGE_BYTES) + &output }));
}

fn show(file: &Analysis, view: &str, latex: bool, selection: Option<TextRange>) -> Result<Value> {
    let text = |view| file.view(view, selection).map(|text| json!({ "text": text }));
    let shown = match view {
        "syntax" => text(View::Syntax),
        "desugared" => text(View::Desugared),
        "erased" => text(View::Erased),
        "typed" => text(View::Typed),
        "derivation" => file.derivation(selection).map(|tree| json!({ "text": if latex { tree.to_latex() } else { tree.to_text() }, "tree": json::derivation(&tree) })),
        _ => return Err(Error::invalid_params("`view` is one of syntax, desugared, erased, typed and derivation")),
    };
    // A view follows edits, so a moment's syntax error is something to show and not a failure.
    let explain = |reasons: Vec<Diagnostic>| {
        let text: String =
            reasons.iter().take(20).map(|reason| format!("Nothing to show: {}\n", reason.message)).collect();
        json!({ "text": text, "diagnostics": json::diagnostics(file.text(), &reasons) })
    };
    Ok(shown.unwrap_or_else(explain))
}
