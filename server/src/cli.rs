//! The command line's grammar and exit statuses.

mod batch;
mod evaluate;
mod excerpt;
mod repl;
mod show;

use crate::source::{Source, language_of};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;
use treadle_analysis::eval::Budget;
use treadle_analysis::{Analysis, Document, Stdlib};
use treadle_syntax::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    ProgramAtFault,
    CallAtFault,
}

impl Status {
    fn of_program(is_fine: bool) -> Self {
        if is_fine { Self::Success } else { Self::ProgramAtFault }
    }
}

/// A command's status, or what is wrong with the call.
type Outcome = Result<Status, String>;

/// A language server, checker and evaluator for FABRIC, FIBER, STFAE, PCF and LangF.
#[derive(Parser)]
#[command(
    name = "treadle",
    version,
    after_help = "Exit status: 0 success, 1 the program is at fault, 2 the call is at fault or a file cannot be read."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check and evaluate a program, and print its value and type
    Run(evaluate::Run),
    /// Report the mistakes in files and folders
    Check(batch::Check),
    /// Format files and folders in place
    Fmt(batch::Fmt),
    /// Evaluate a program one reduction at a time
    Step(evaluate::Step),
    /// Print a program's syntax tree, desugared, erased or typed form, or typing derivation
    Show(show::Show),
    /// Evaluate definitions and expressions as they are typed
    Repl(repl::Options),
    /// Serve an editor over standard input and output
    Lsp {
        /// Accepted for clients that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    Json,
}

#[derive(Args)]
struct Reading {
    /// The program's language [default: by the file's extension]
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(Language::ALL.map(Language::id)).try_map(|id| Language::from_id(&id).ok_or("no such language")))]
    language: Option<Language>,
    /// When FABRIC's library is in scope; `auto` loads it if the program uses one of its names
    #[arg(long, default_value = "auto", value_parser = PossibleValuesParser::new(["auto", "always", "never"]).try_map(|name| crate::lsp::stdlib_named(&name).ok_or("no such choice")))]
    stdlib: Stdlib,
}

#[derive(Args)]
struct Limits {
    /// Stop the run after this long [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Stop the run if it needs more memory than this
    #[arg(long, value_name = "MB", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..))]
    memory: u32,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    positive.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("expected a number of seconds above 0")
}

impl Limits {
    fn budget(&self) -> Budget {
        Budget {
            timeout: self.timeout,
            memory_bytes: (self.memory as usize).saturating_mul(1 << 20),
            ..Budget::default()
        }
    }
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn name_of(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

fn read(path: &Path, language: Option<Language>) -> Result<(Language, Source), String> {
    let unknown = || {
        let extensions: Vec<String> =
            Language::ALL.iter().map(|language| format!(".{}", language.extension())).collect();
        format!(
            "cannot tell the language of {}: pass --language, or use one of the extensions {}",
            name_of(path),
            extensions.join(", ")
        )
    };
    let language = language.or_else(|| language_of(path)).ok_or_else(unknown);
    if is_stdin(path) || path.is_file() {
        language.clone()?;
    }
    let source = if is_stdin(path) {
        Source::read(std::io::stdin().lock())
    } else {
        std::fs::File::open(path).and_then(Source::read)
    };
    let source = source.map_err(|error| format!("cannot read {}: {error}", name_of(path)))?;
    Ok((language?, source))
}

impl Reading {
    fn analyse(&self, path: &Path) -> Result<Analysis, String> {
        let (language, source) = read(path, self.language)?;
        Ok(Document::new(language, source.text, self.stdlib).into_analysis())
    }
}

/// Writes to standard output. A reader that has gone, such as `head`, ends the process quietly.
fn print(bytes: impl AsRef<[u8]>) {
    match std::io::stdout().write_all(bytes.as_ref()) {
        Ok(()) => {}
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => std::process::exit(Status::Success as i32),
        Err(error) => {
            complain(&format!("error: cannot write the output: {error}\n"));
            std::process::exit(Status::CallAtFault as i32)
        }
    }
}

fn complain(text: &str) {
    // There is nowhere left to report a failure to write here.
    _ = std::io::stdout().flush();
    _ = std::io::stderr().write_all(text.as_bytes());
}

pub fn main() -> Status {
    let outcome = match Cli::parse().command {
        Command::Run(run) => run.execute(),
        Command::Check(check) => check.execute(),
        Command::Fmt(fmt) => fmt.execute(),
        Command::Step(step) => step.execute(),
        Command::Show(show) => show.execute(),
        Command::Repl(repl) => repl.execute(),
        Command::Lsp { .. } => {
            crate::lsp::serve().map(Status::of_program).map_err(|error| format!("cannot start the server: {error}"))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "treadle", &mut script);
            print(script);
            Ok(Status::Success)
        }
    };
    outcome.unwrap_or_else(|message| {
        complain(&format!("error: {message}\n"));
        Status::CallAtFault
    })
}

#[derive(Args)]
struct Program {
    /// The program, or `-` for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Program {
    /// Never freed: the process ends soon, and freeing a large file's analysis takes a while.
    fn analyse(&self) -> Result<&'static Analysis, String> {
        Ok(Box::leak(Box::new(self.reading.analyse(&self.file)?)))
    }

    fn complain(&self, file: &Analysis, diagnostics: &[treadle_syntax::Diagnostic]) {
        complain(&excerpt::render(&name_of(&self.file), file.text(), diagnostics));
    }
}
