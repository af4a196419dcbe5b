//! The user's interpreter as a process that answers one question at a time. It is started again
//! when it fails to answer.

use super::abort::Abort;
use super::process::{Event, Process};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use treadle_analysis::program_gen::Stage;

pub const ANSWER_MARK: &str = "=> ";
/// A build tool or a JVM is slow to start, so the first answer may take this many timeouts.
const START_TIMEOUTS: u32 = 10;

/// How a program reaches the interpreter.
pub enum Protocol {
    /// As a line of its input.
    Lines,
    /// As such a line, after `static`, `dynamic` or a function's name. `Runner.java` reads these.
    Stages,
    /// In this file, whose path is the last argument of a new process each time.
    Files(PathBuf),
}

#[derive(Clone, Debug)]
pub enum Reply {
    Answer(String),
    /// Under `--files`, a run that printed no answer and whose exit status says it all.
    Exit {
        accepts: bool,
        last_words: String,
    },
    Crash {
        status: ExitStatus,
        last_words: String,
    },
    Timeout {
        after: Duration,
        last_words: String,
    },
}

pub struct Interpreter {
    command: Command,
    protocol: Protocol,
    timeout: Duration,
    process: Option<Process>,
    /// How much longer than `timeout` the first answer of a new process may take.
    start_allowance: Duration,
    has_ever_answered: bool,
}

impl Interpreter {
    pub fn new(mut command: Command, protocol: Protocol, timeout: Duration) -> Self {
        match &protocol {
            Protocol::Files(file) => command.arg(file),
            Protocol::Lines | Protocol::Stages => command.stdin(Stdio::piped()),
        };
        Self {
            command,
            protocol,
            timeout,
            process: None,
            start_allowance: timeout.saturating_mul(START_TIMEOUTS - 1),
            has_ever_answered: false,
        }
    }

    /// Lets the first answer take at least this long.
    pub fn allow_start_of(&mut self, time: Duration) {
        self.start_allowance = self.start_allowance.max(time);
    }

    pub fn has_ever_answered(&self) -> bool {
        self.has_ever_answered
    }

    /// Whether its checker and its evaluator can be asked apart.
    pub fn has_stages(&self) -> bool {
        matches!(self.protocol, Protocol::Stages)
    }

    /// The next question goes to a new process.
    pub fn restart(&mut self) {
        self.process = None;
    }

    pub fn ask(&mut self, program: &str, stage: Stage) -> Result<Reply, Abort> {
        match (&self.protocol, stage) {
            (Protocol::Lines, _) => self.exchange(program),
            (Protocol::Stages, Stage::Static) => self.exchange(&format!("static {program}")),
            (Protocol::Stages, Stage::Function(name)) => {
                self.exchange(&format!("{name} {program}"))
            }
            (Protocol::Stages, _) => self.exchange(&format!("dynamic {program}")),
            (Protocol::Files(file), _) => {
                std::fs::write(file, format!("{program}\n"))
                    .map_err(|error| format!("cannot write {}: {error}", file.display()))?;
                self.exchange("")
            }
        }
    }

    pub fn exchange(&mut self, line: &str) -> Result<Reply, Abort> {
        let started = Instant::now();
        let (mut process, timeout) = match self.process.take() {
            Some(process) => (process, self.timeout),
            None => (
                self.start()?,
                self.timeout.saturating_add(self.start_allowance),
            ),
        };
        process.send(line);
        let event = process.next_event(started, timeout)?;
        let last_words = process.take_last_words();
        let runs_once = matches!(self.protocol, Protocol::Files(_));
        let reply = match event {
            Event::Line(answer) => {
                self.process = (!runs_once).then_some(process);
                Reply::Answer(answer.trim().into())
            }
            Event::Ended(status) if runs_once && status.code().is_some() => Reply::Exit {
                accepts: status.success(),
                last_words,
            },
            Event::Ended(status) => Reply::Crash { status, last_words },
            Event::Timeout => Reply::Timeout {
                after: self.timeout,
                last_words,
            },
        };
        if !self.has_ever_answered {
            self.learn_from_start(&reply, started.elapsed());
        }
        Ok(reply)
    }

    /// The long wait is for a start of unknown length, so it is needed only once.
    fn learn_from_start(&mut self, reply: &Reply, taken: Duration) {
        match reply {
            Reply::Answer(_) | Reply::Exit { .. } => {
                self.has_ever_answered = true;
                self.start_allowance = 2 * taken;
            }
            Reply::Timeout { .. } => self.start_allowance = self.timeout,
            Reply::Crash { .. } => {}
        }
    }

    fn start(&mut self) -> Result<Process, String> {
        Process::start(&mut self.command, ANSWER_MARK).map_err(|error| {
            let program = Path::new(self.command.get_program());
            let name = program.display();
            let is_here = program.components().count() == 1 && program.is_file();
            match error.kind() {
                ErrorKind::NotFound if is_here => {
                    format!("`{name}` is not on PATH; write `./{name}`")
                }
                _ => format!("cannot start `{name}`: {error}"),
            }
        })
    }
}
