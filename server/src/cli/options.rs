//! The arguments that several commands take.

use super::console::complain;
use super::excerpt;
use super::input::{name_of, read};
use crate::system::memory_for_runs;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};
use clap::{Arg, Args, Command, ValueEnum};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;
use treadle_analysis::eval::Budget;
use treadle_analysis::ide::Notation;
use treadle_analysis::{Analysis, Document, Stdlib};
use treadle_reports::defaults::{MEMORY_MEGABYTES, stdlib_named};
use treadle_syntax::description::Alternative;
use treadle_syntax::{Diagnostic, Lang};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum NotationName {
    Concrete,
    Handout,
}

impl From<NotationName> for Notation {
    fn from(name: NotationName) -> Self {
        match name {
            NotationName::Concrete => Self::Concrete,
            NotationName::Handout => Self::Handout,
        }
    }
}

#[derive(Args)]
pub struct Reading {
    /// The program's language [default: by the file's extension]
    #[arg(long, ignore_case = true, value_parser = languages())]
    pub language: Option<Lang>,
    /// When FABRIC's library is in scope; `auto` loads it if the program uses one of its names
    #[arg(long, default_value = "auto", value_parser = stdlib_choices())]
    pub stdlib: Stdlib,
}

pub fn languages() -> impl TypedValueParser<Value = Lang> {
    LanguageIds(PossibleValuesParser::new(Lang::all().map(Lang::id)))
        .try_map(|id| Lang::from_id(&id).ok_or("no such language"))
}

/// A shell completes every id, but they are too many to list in an error.
#[derive(Clone)]
struct LanguageIds(PossibleValuesParser);

impl TypedValueParser for LanguageIds {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        self.0.parse_ref(command, arg, value).map_err(|mut error| {
            error.remove(ContextKind::ValidValue);
            let tip = "`treadle languages` lists the languages".into();
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip]));
            error
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        self.0.possible_values()
    }
}

/// Makes the help of a `--language` say where the ids are, in place of listing them.
pub fn without_list_of_languages(arg: Arg) -> Arg {
    if arg.get_id() != "language" {
        return arg;
    }
    let own = arg.get_help().cloned().unwrap_or_default();
    arg.help(format!("{own} [possible values: see `treadle languages`]"))
        .hide_possible_values(true)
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
    #[command(flatten)]
    memory: Memory,
}

#[derive(Args)]
pub struct Memory {
    /// Stop a run if it needs more memory than this
    #[arg(long, value_name = "MB", default_value_t = MEMORY_MEGABYTES)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    memory: u32,
}

impl Memory {
    /// Clones of the budget share its memory.
    pub fn budget(&self, timeout: Option<Duration>) -> Budget {
        Budget {
            timeout,
            memory_bytes: memory_for_runs(self.memory.into()),
            ..Budget::default()
        }
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    positive
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds above 0, and up to 1.8e19")
}

impl Limits {
    pub fn budget(&self) -> Budget {
        self.memory.budget(self.timeout)
    }
}

#[derive(Args)]
pub struct Program {
    /// The program, or `-` for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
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

/// By which rules a program is evaluated.
#[derive(Args)]
pub struct Rules {
    /// Go on past type errors, and evaluate by the rules alone
    #[arg(long)]
    pub unchecked: bool,
    /// Another rule for calls, in a language whose course gives it one
    #[arg(long, value_parser = alternatives())]
    semantics: Option<Alternative>,
}

fn alternatives() -> impl TypedValueParser<Value = Alternative> {
    let ids = PossibleValuesParser::new(Alternative::ALL.map(Alternative::id));
    ids.try_map(|id| Alternative::from_id(&id).ok_or("no such semantics"))
}

impl Rules {
    pub fn are_usual(&self) -> bool {
        !self.unchecked && self.semantics.is_none()
    }

    pub fn analyse(&self, program: &Program) -> Result<&'static Analysis, String> {
        let mut file = program.analyse()?;
        if let Some(alternative) = self.semantics {
            let language = file
                .lang()
                .under(alternative)
                .ok_or_else(|| lack(file.lang(), alternative))?;
            file = Box::leak(Box::new(file.read_as(language)));
        }
        Ok(if self.unchecked {
            Box::leak(Box::new(file.unchecked()))
        } else {
            file
        })
    }
}

fn lack(language: Lang, alternative: Alternative) -> String {
    let others = Lang::all().filter(|it| it.under(alternative).is_some());
    let names: Vec<&str> = others.map(Lang::name).collect();
    format!(
        "{} has no {}: `--semantics {}` is for {}",
        language.name(),
        alternative.name(),
        alternative.id(),
        names.join(", ")
    )
}
