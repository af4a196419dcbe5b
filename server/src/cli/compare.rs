//! `compare`.

use super::console::{complain, print};
use super::excerpt;
use super::implementation::{Abort, Implementation, Reply};
use super::options::{Format, languages, seconds};
use super::sequence::programs;
use super::status::{Outcome, Status};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
use std::ffi::OsString;
use std::time::{Duration, Instant};
use treadle_analysis::one_line;
use treadle_analysis::trials::{Trial, agrees, deciding_rules, scala_tests, shrink};
use treadle_syntax::Language;

/// Shrinking stops after this many of the command's timeouts, or after this long.
const SHRINKING_TIMEOUTS: usize = 6;
const SHRINKING_TIME: Duration = Duration::from_secs(60);
const ANSWER_BYTES: usize = 2_000;

#[derive(Args)]
pub struct Compare {
    /// The programs' language
    #[arg(long, ignore_case = true, value_parser = languages())]
    language: Language,
    /// How many programs to try
    #[arg(long, default_value_t = 2_000)]
    count: usize,
    /// The same seed gives the same programs
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How long one answer may take; the first may take ten times that
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Text for people, or one JSON object
    #[arg(long, default_value = "human")]
    format: Format,
    /// Reads one program a line, and answers each with a line that starts with `=> `
    #[arg(last = true, required = true, value_hint = clap::ValueHint::CommandWithArguments)]
    command: Vec<OsString>,
}

struct Disagreement {
    original: String,
    trial: Trial,
    reply: Reply,
    has_ever_answered: bool,
}

fn is_right(trial: &Trial, reply: &Reply) -> bool {
    matches!(reply, Reply::Answer(answer) if agrees(trial, answer))
}

impl Compare {
    pub fn execute(self) -> Outcome {
        // It draws on standard error, and only on a terminal.
        let progress = ProgressBar::new(self.count as u64);
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {pos}/{len} programs{msg}") {
            progress.set_style(style);
        }
        progress.tick();
        let found = self.search(&progress);
        let tried = progress.position();
        progress.finish_and_clear();
        let disagreement = match found {
            Ok(disagreement) => disagreement,
            Err(Abort::CannotStart(message)) => return Err(message),
            // As a shell reports a process that the signal ended.
            Err(Abort::Signal(number)) => std::process::exit(128 + number),
        };
        match (self.format, &disagreement) {
            (Format::Json, _) => {
                let described = disagreement.as_ref().map(Disagreement::json);
                print(format!(
                    "{}\n",
                    json!({ "tried": tried, "seed": self.seed, "disagreement": described })
                ));
                disagreement
                    .iter()
                    .for_each(|found| complain(&found.misbehaviour()));
            }
            (Format::Human, Some(found)) => print(found.text(tried, self.seed)),
            (Format::Human, None) => print(format!(
                "No disagreement in {tried} programs (seed {}).\n",
                self.seed
            )),
        }
        Ok(Status::of_program(disagreement.is_none()))
    }

    fn search(&self, progress: &ProgressBar) -> Result<Option<Disagreement>, Abort> {
        let mut implementation = Implementation::new(self.command.clone(), self.timeout);
        for trial in programs(self.language, self.seed).take(self.count) {
            let reply = implementation.ask(&trial.source)?;
            progress.inc(1);
            if !is_right(&trial, &reply) {
                return shrunk(&mut implementation, trial, reply, progress).map(Some);
            }
        }
        Ok(None)
    }
}

fn shrunk(
    implementation: &mut Implementation,
    trial: Trial,
    mut reply: Reply,
    progress: &ProgressBar,
) -> Result<Disagreement, Abort> {
    let original = trial.source.clone();
    let started = Instant::now();
    // Each further try of a silent command would take as long as its start may.
    let is_silent = matches!(reply, Reply::Timeout { .. }) && !implementation.has_ever_answered();
    let mut timeouts = if is_silent { SHRINKING_TIMEOUTS } else { 0 };
    let mut abort = None;
    let trial = shrink(trial, |smaller| {
        if timeouts >= SHRINKING_TIMEOUTS || started.elapsed() > SHRINKING_TIME {
            return None;
        }
        progress.set_message(format!(
            ", shrinking to {} characters",
            smaller.source.len()
        ));
        let newer = implementation
            .ask(&smaller.source)
            .map_err(|why| abort = Some(why))
            .ok()?;
        timeouts += usize::from(matches!(newer, Reply::Timeout { .. }));
        let fails = !is_right(smaller, &newer);
        if fails {
            reply = newer;
        }
        Some(fails)
    });
    let has_ever_answered = implementation.has_ever_answered();
    abort.map_or(
        Ok(Disagreement {
            original,
            trial,
            reply,
            has_ever_answered,
        }),
        Err,
    )
}

/// The command's own text must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() && !matches!(c, '\n' | '\t'),
        "\u{FFFD}",
    )
}

impl Disagreement {
    fn actual(&self) -> String {
        match &self.reply {
            Reply::Answer(answer) => one_line(answer, ANSWER_BYTES),
            Reply::Crash { how, .. } => format!("crash: the command {how} with no answer"),
            Reply::Timeout { after, .. } => {
                format!("timeout: no answer in {} s", after.as_secs_f64())
            }
        }
    }

    fn json(&self) -> serde_json::Value {
        json!({
            "source": self.trial.source,
            "expected": self.trial.expected(),
            "actual": self.actual(),
            "rules": deciding_rules(&self.trial, &self.actual()),
            "original": self.original,
        })
    }

    /// What may help with a command that gave no answer.
    fn misbehaviour(&self) -> String {
        let (Reply::Crash { last_words, .. } | Reply::Timeout { last_words, .. }) = &self.reply
        else {
            return String::new();
        };
        let mut text = String::new();
        if !self.has_ever_answered {
            text += "\nThe command has answered no program. It must read one program a line, \
                print a line that starts with `=> ` for each, and flush it.\n";
        }
        if !last_words.trim().is_empty() {
            let lines = printable(&last_words.trim_end().replace('\r', "")).replace('\n', "\n    ");
            text += &format!("\nThe last that it printed:\n\n    {lines}\n");
        }
        text
    }

    fn text(&self, tried: u64, seed: u64) -> String {
        let Self {
            trial, original, ..
        } = self;
        let shrunk = match trial.source.len() < original.len() {
            true => format!(", shrunk from {} characters", original.len()),
            false => String::new(),
        };
        let mut text = format!(
            "Disagreement on program {tried} (seed {seed}){shrunk}:\n\n    {}\n\n",
            trial.source
        );
        text += &format!(
            "expected: {}\nactual:   {}\n",
            trial.expected(),
            printable(&self.actual())
        );
        let rules = deciding_rules(trial, &self.actual());
        if !rules.is_empty() {
            text += &format!("rules:    {}\n", rules.join(", "));
        }
        if let Some(error) = trial.error() {
            let shown =
                excerpt::render_plain("program", &trial.source, std::slice::from_ref(error));
            text += &format!("\n{}\n", shown.trim_end());
        }
        text += &self.misbehaviour();
        let tests = scala_tests(trial);
        if !tests.is_empty() {
            text += &format!("\nFor your Spec.scala:\n\n    {}\n", tests.join("\n    "));
        }
        text
    }
}
