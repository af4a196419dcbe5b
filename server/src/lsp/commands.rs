//! `workspace/executeCommand`. Each runs on a thread of its own, on a copy of the analysis, so
//! edits never wait.

use super::content::Embedded;
use super::guard::{guarded, in_background};
use super::open_file::{OpenFile, RunError};
use super::session::Session;
use super::uri;
use super::wire;
use crate::defaults::DEFAULT_STEPS;
use crate::json;
use serde_json::{Value, from_value, json};
use std::sync::Arc;
use std::time::Instant;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, MessageType, Range, Url};
use treadle_analysis::eval::{Budget, Outcome, Report, Setting};
use treadle_analysis::ide::{Proof, View};
use treadle_analysis::testing::Test;
use treadle_analysis::{Analysis, one_line};
use treadle_syntax::host::Literal;
use treadle_syntax::{Code, Diagnostic, TextRange, TextSize};

pub const EVALUATE: &str = "treadle.evaluate";
const STEP: &str = "treadle.step";
const SHOW: &str = "treadle.show";
pub const NAMES: [&str; 3] = [EVALUATE, STEP, SHOW];
const MESSAGE_BYTES: usize = 500;
const SHOWN_REASONS: usize = 20;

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

/// What a command works on, copied from the document as it stood.
struct Job {
    uri: Url,
    file: Analysis,
    selection: Option<TextRange>,
    budget: Budget,
    /// The program's name, then its arguments.
    arguments: Vec<String>,
    run_error: RunError,
    /// If the program stands in a Scala file: its text, and the literal.
    host: Option<(String, Literal)>,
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
            file,
            selection,
            budget,
            arguments,
            // Whether a run-time error is a mistake is the test's to say.
            run_error: if host.is_some() {
                RunError::default()
            } else {
                open.run_error.clone()
            },
            host,
        })
    }

    /// The text that an answer's ranges are in.
    fn text(&self) -> &str {
        self.host
            .as_ref()
            .map_or(self.file.text(), |(text, _)| text)
    }

    fn place(&self, range: TextRange) -> TextRange {
        self.host
            .as_ref()
            .map_or(range, |(_, literal)| literal.host_range(range))
    }

    fn placed(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        diagnostics
            .into_iter()
            .map(|one| one.map_ranges(|range| self.place(range)))
            .collect()
    }

    /// What to run. A program that may not end in its last expression still shows that value.
    fn subject(&self) -> Option<TextRange> {
        self.selection.or_else(|| self.file.refused_result())
    }

    fn setting(&self) -> Setting<'static> {
        Setting {
            budget: self.budget.clone(),
            arguments: self.arguments.clone(),
            ..Setting::default()
        }
    }

    async fn run<T: Send + 'static>(
        self,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        in_background(self.budget.cancelled.clone(), move || work(&self)).await
    }
}

async fn evaluate(session: &Session, job: Job, argument: &Value) -> Result<Value> {
    let quiet = field(argument, "quiet", Value::as_bool)?.unwrap_or(false);
    let lane = session.lane(&job.uri);
    let run_error = job.run_error.clone();
    let is_worksheet = field(argument, "worksheet", Value::as_bool)?.unwrap_or(false);
    let work = move |job: &Job| {
        let (mut report, mut bindings) = if is_worksheet {
            job.file.worksheet(job.subject(), job.setting())
        } else {
            (job.file.evaluate(job.subject(), job.setting()), Vec::new())
        };
        report.diagnostics = job.placed(report.diagnostics);
        let mut answer = json::report(job.text(), &report);
        if job.host.is_some() {
            let whole = TextRange::up_to(TextSize::of(job.file.text().trim_end()));
            answer["range"] = json::place(job.text(), job.place(job.selection.unwrap_or(whole)));
        }
        if is_worksheet {
            bindings
                .iter_mut()
                .for_each(|binding| binding.range = job.place(binding.range));
            answer["bindings"] = json::bindings(job.text(), &bindings);
        }
        Ok((answer, report))
    };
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
    let work = move |job: &Job| {
        let mut steps = job.file.steps(job.subject(), limit, &job.setting());
        steps.diagnostics = job.placed(steps.diagnostics);
        let later = steps.steps.iter_mut().map(|step| &mut step.after);
        for state in later.chain([&mut steps.start]) {
            state.source = state.source.map(|source| job.place(source));
        }
        Ok(json::steps(job.text(), &steps))
    };
    job.run(work).await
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
    job.run(move |job| render(job, &request)).await
}

/// What `treadle.show` is asked for.
struct Showing {
    view: String,
    latex: bool,
    short: bool,
    step: Option<usize>,
}

fn render(job: &Job, request: &Showing) -> Result<Value> {
    let Job {
        file, selection, ..
    } = job;
    let text = |view| {
        file.view(view, *selection)
            .map(|text| json!({ "text": text }))
    };
    let tree = |mut proof: Proof| {
        proof.root.visit_mut(&mut |judgement| {
            judgement.range = judgement.range.map(|range| job.place(range))
        });
        let mut shown =
            json!({ "text": if request.latex { proof.to_latex() } else { proof.to_text() } });
        shown["tree"] = json::proof(job.text(), &proof);
        shown
    };
    let shown = match &*request.view {
        "syntax" => text(View::Syntax),
        "desugared" => text(View::Desugared),
        "erased" => text(View::Erased),
        "typed" => text(View::Typed),
        "ast" => text(View::Ast),
        "derivation" if request.short => file.derivation(*selection).map(Proof::from).map(tree),
        "derivation" => file.typing_proof(*selection, &job.budget).map(tree),
        "evaluation" => file
            .evaluation_proof(job.subject(), request.step, &job.budget)
            .map(tree),
        _ => {
            let message =
                "`view` is one of syntax, desugared, erased, typed, ast, derivation and evaluation";
            return Err(Error::invalid_params(message));
        }
    };
    // A view follows edits, so a moment's syntax error is something to show and not a failure.
    Ok(shown.unwrap_or_else(|reasons| {
        let line = |reason: &Diagnostic| format!("Nothing to show: {}\n", reason.message);
        let text: String = reasons.iter().take(SHOWN_REASONS).map(line).collect();
        json!({ "text": text, "diagnostics": json::diagnostics(job.text(), &job.placed(reasons)) })
    }))
}
