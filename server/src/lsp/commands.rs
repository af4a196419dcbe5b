//! `workspace/executeCommand`. Each runs on a thread of its own, on a copy of the analysis, so
//! edits never wait.

use super::content::Embedded;
use super::guard::{guarded, in_background};
use super::open_file::{OpenFile, RunError};
use super::session::Session;
use super::uri;
use super::wire;
use serde_json::{Value, from_value, json};
use std::sync::Arc;
use std::time::Instant;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, MessageType, Range, Url};
use treadle_analysis::eval::{Outcome, Report};
use treadle_analysis::one_line;
use treadle_analysis::testing::Test;
use treadle_reports::defaults::DEFAULT_STEPS;
use treadle_reports::subject::{Showing, Subject};
use treadle_syntax::{Code, Diagnostic, TextRange};

pub const EVALUATE: &str = "treadle.evaluate";
const STEP: &str = "treadle.step";
const SHOW: &str = "treadle.show";
pub const NAMES: [&str; 3] = [EVALUATE, STEP, SHOW];
const MESSAGE_BYTES: usize = 500;

pub async fn execute(session: &Session, params: ExecuteCommandParams) -> Result<Value> {
    let command = params.command.as_str();
    if !NAMES.contains(&command) {
        return Err(Error::invalid_params(format!(
            "there is no command `{command}`"
        )));
    }
    let argument = params.arguments.first().unwrap_or(&Value::Null);
    let job = guarded(|| Job::read(session, argument))?;
    match command {
        STEP => step(job, argument).await,
        SHOW => show(job, argument).await,
        _ => evaluate(session, job, argument).await,
    }
}

/// A field of a command's argument, if it is there.
fn field<T>(argument: &Value, name: &str, read: impl Fn(&Value) -> Option<T>) -> Result<Option<T>> {
    let Some(value) = argument.get(name).filter(|value| !value.is_null()) else {
        return Ok(None);
    };
    let refusal = || {
        let given = one_line(&value.to_string(), 100);
        Error::invalid_params(format!("`{name}` cannot be {given}"))
    };
    read(value).map(Some).ok_or_else(refusal)
}

struct Job {
    uri: Url,
    subject: Subject,
    run_error: RunError,
}

/// The program that a command is about, and what is selected of it.
fn program_at(
    open: &mut OpenFile,
    range: Option<Range>,
) -> Result<(Embedded<'_>, Option<TextRange>)> {
    let outside =
        || Error::invalid_params("there is no test's program here: put the cursor in one");
    let Some(tests) = open.content.tests() else {
        let program = open.whole_program().ok_or_else(outside)?;
        return Ok((program, range.map(|range| program.at.text_range(range))));
    };
    let asked = open.positions().text_range(range.ok_or_else(outside)?);
    let literal = tests
        .test_at(asked)
        .and_then(Test::literal)
        .ok_or_else(outside)?;
    let inside = literal.inside();
    let is_part = !asked.is_empty() && inside.contains_range(asked) && asked != inside;
    let place = open.positions().range(inside);
    let program = open.programs(Some(place)).pop().ok_or_else(outside)?;
    Ok((
        program,
        range
            .filter(|_| is_part)
            .map(|range| program.at.text_range(range)),
    ))
}

impl Job {
    fn read(session: &Session, argument: &Value) -> Result<Self> {
        let uri = field(argument, "uri", |uri| uri.as_str().map(uri::read))?;
        let uri =
            uri.ok_or_else(|| Error::invalid_params("the command takes an object with a `uri`"))?;
        let range = field(argument, "range", |range| {
            from_value::<Range>(range.clone()).ok()
        })?;

        let lane = session.lane(&uri);
        let Some(open) = &mut *lane.file() else {
            let uri = uri::spelling(uri.as_str());
            return Err(Error::invalid_params(format!("{uri} is not open")));
        };
        let mut budget = session.state.lock().budget(open.settings.timeout);
        let given = field(argument, "args", |args| {
            from_value::<Vec<String>>(args.clone()).ok()
        })?;
        let mut arguments = vec![uri::file_name(&uri)];
        arguments.extend(given.unwrap_or_default());

        let (program, selection) = program_at(open, range)?;
        let file = program.file.clone();
        let host = program
            .at
            .literal
            .map(|literal| (program.at.text.to_owned(), literal.clone()));
        // The budget's clock starts here, after the check.
        budget.started = Instant::now();
        open.runs.retain(|run| run.strong_count() > 0);
        open.runs.push(Arc::downgrade(&budget.cancelled));
        Ok(Self {
            uri,
            // Whether a run-time error is a mistake is the test's to say.
            run_error: if host.is_some() {
                RunError::default()
            } else {
                open.run_error.clone()
            },
            subject: Subject {
                file,
                selection,
                budget,
                arguments,
                host,
            },
        })
    }

    async fn run<T: Send + 'static>(
        self,
        work: impl FnOnce(&Subject) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let subject = self.subject;
        in_background(subject.budget.cancelled.clone(), move || work(&subject)).await
    }
}

async fn evaluate(session: &Session, job: Job, argument: &Value) -> Result<Value> {
    let quiet = field(argument, "quiet", Value::as_bool)?.unwrap_or(false);
    let lane = session.lane(&job.uri);
    let run_error = job.run_error.clone();
    let is_worksheet = field(argument, "worksheet", Value::as_bool)?.unwrap_or(false);
    let work = move |subject: &Subject| Ok(subject.evaluate(is_worksheet));
    let (answer, report) = job.run(work).await?;
    if run_error.set(failure_of(&report)) {
        let push = move |file: &mut OpenFile| {
            if file.run_error.is(&run_error) {
                file.needs_push = true;
                file.push_diagnostics(|| false);
            }
        };
        _ = lane.ask(push).await;
        session.refresh_diagnostics();
    }
    if !quiet {
        announce(&report);
    }
    Ok(answer)
}

/// The error that a run ended in, as opposed to one that kept it from starting.
fn failure_of(report: &Report) -> Option<Diagnostic> {
    let last = report.diagnostics.last()?;
    let has_run = report.ty.is_some()
        || report.outcome == Outcome::RuntimeError
        || matches!(last.code, Code::TimeLimit | Code::MemoryLimit);
    (has_run && last.is_error() && last.code != Code::Cancelled).then(|| last.clone())
}

/// Shows the result in a client that has no plugin.
fn announce(report: &Report) {
    let error = report
        .diagnostics
        .iter()
        .find(|diagnostic| diagnostic.is_error());
    let (kind, summary) = match (report.result(), error) {
        (Some(result), _) => (MessageType::INFO, result),
        (None, Some(error)) => (MessageType::ERROR, error.message.clone()),
        (None, None) => (MessageType::ERROR, report.outcome.name().into()),
    };
    let mut message = one_line(&summary, MESSAGE_BYTES);
    if !report.output.is_empty() {
        message += &format!("\nOutput: {}", one_line(&report.output, MESSAGE_BYTES));
    }
    wire::notify(
        "window/showMessage",
        json!({ "type": kind, "message": message }),
    );
}

async fn step(job: Job, argument: &Value) -> Result<Value> {
    let limit = field(argument, "limit", Value::as_u64)?;
    let limit = limit.map_or(DEFAULT_STEPS, |limit| limit as usize);
    job.run(move |subject| Ok(subject.step(limit))).await
}

async fn show(job: Job, argument: &Value) -> Result<Value> {
    let text = |name| field(argument, name, |value| value.as_str().map(str::to_owned));
    let step = |step: &Value| {
        step.as_u64()
            .filter(|step| *step > 0)
            .map(|step| step as usize)
    };
    let request = Showing {
        view: text("view")?.unwrap_or_default(),
        latex: text("format")?.is_some_and(|format| format == "latex"),
        short: field(argument, "short", Value::as_bool)?.unwrap_or(false),
        step: field(argument, "step", step)?,
    };
    job.run(move |subject| subject.show(&request).map_err(Error::invalid_params))
        .await
}
