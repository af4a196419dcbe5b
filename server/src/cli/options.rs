//! The arguments that several commands take.

use super::console::complain;
use super::excerpt;
use super::input::{name_of, read};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use std::path::{Path, PathBuf};
use std::time::Duration;
use treadle_analysis::eval::Budget;
use treadle_analysis::{Analysis, Document, Stdlib};
use treadle_reports::defaults::{MEMORY_MEGABYTES, stdlib_named};
use treadle_syntax::{Diagnostic, Language};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

#[derive(Args)]
pub struct Reading {
    /// The program's language [default: by the file's extension]
    #[arg(long, ignore_case = true, value_parser = languages())]
    pub language: Option<Language>,
    /// When FABRIC's library is in scope; `auto` loads it if the program uses one of its names
    #[arg(long, default_value = "auto", value_parser = stdlib_choices())]
    pub stdlib: Stdlib,
}

pub fn languages() -> impl TypedValueParser<Value = Language> {
    let ids = PossibleValuesParser::new(Language::ALL.map(Language::id));
    ids.try_map(|id| Language::from_id(&id).ok_or("no such language"))
}

fn stdlib_choices() -> impl TypedValueParser<Value = Stdlib> {
    let names = PossibleValuesParser::new(["auto", "always", "never"]);
    names.try_map(|name| stdlib_named(&name).ok_or("no such choice"))
}

impl Reading {
    pub fn analyse(&self, path: &Path) -> Result<Analysis, String> {
        let (language, source) = read(path, self.language)?;
        Ok(Document::new(language, source.text, self.stdlib).into_analysis())
    }
}

#[derive(Args)]
pub struct Limits {
    /// Stop the run after this long [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Stop the run if it needs more memory than this
    #[arg(long, value_name = "MB", default_value_t = MEMORY_MEGABYTES)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    memory: u32,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    positive
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds above 0")
}

impl Limits {
    pub fn budget(&self) -> Budget {
        Budget {
            timeout: self.timeout,
            memory_bytes: (self.memory as usize).saturating_mul(1 << 20),
            ..Budget::default()
        }
    }
}

#[derive(Args)]
pub struct Program {
    /// The program, or `-` for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Program {
    /// Never freed: the process ends soon, and freeing a large file's analysis takes a while.
    pub fn analyse(&self) -> Result<&'static Analysis, String> {
        Ok(Box::leak(Box::new(self.reading.analyse(&self.file)?)))
    }

    pub fn complain(&self, file: &Analysis, diagnostics: &[Diagnostic]) {
        complain(&excerpt::render(
            &name_of(&self.file),
            file.text(),
            diagnostics,
        ));
    }
}
