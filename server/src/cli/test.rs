//! `test`.

use super::batch::{Handled, Wanted, for_each_file};
use super::console::{complain, complain_of, print};
use super::excerpt;
use super::input::{is_stdin, name_of, read_source};
use super::options::{Format, languages, seconds};
use super::status::{Outcome, Status};
use crate::project::{is_scala, language_of_project};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::time::Duration;
use treadle_analysis::eval::Budget;
use treadle_analysis::testing::{LanguageChoice, Test as CourseTest, TestFile, Verdict};
use treadle_reports::defaults::TEST_TIME;
use treadle_reports::json;
use treadle_syntax::{Diagnostic, Language, Severity};

const SCALA_FILES: Wanted = Wanted {
    name: "Scala file",
    accepts: |path| is_scala(&path.to_string_lossy()),
};

#[derive(Args)]
pub struct Test {
    /// Scala files, folders to search, or `-` for standard input
    #[arg(required = true, value_hint = clap::ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Text for people, or one JSON object
    #[arg(long, default_value = "human")]
    format: Format,
    /// The programs' language [default: by a comment, or by the project]
    #[arg(long, ignore_case = true, value_parser = languages())]
    language: Option<Language>,
    /// Skip a program that runs for longer than this [default: 1]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    right: usize,
    wrong: usize,
    skipped: usize,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.right += other.right;
        self.wrong += other.wrong;
        self.skipped += other.skipped;
    }

    fn total(self) -> usize {
        self.right + self.wrong + self.skipped
    }

    fn summary(self) -> String {
        let Self {
            right,
            wrong,
            skipped,
        } = self;
        let plural = if self.total() == 1 { "" } else { "s" };
        format!(
            "{} test{plural}: {right} right, {wrong} wrong, {skipped} skipped",
            self.total()
        )
    }
}

enum Found {
    Tests {
        tally: Tally,
        excerpts: String,
        entry: Value,
    },
    NoTests,
    /// A folder may hold other courses' projects too, so this is only worth a note.
    OtherLanguage(String),
}

impl Test {
    pub fn execute(self) -> Outcome {
        // It draws on standard error, and only on a terminal.
        let progress = ProgressBar::new(0);
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {pos}/{len} tests") {
            progress.set_style(style);
        }
        let files = for_each_file(&self.paths, SCALA_FILES, |path| self.judge(path, &progress));
        progress.finish_and_clear();
        self.report(files?)
    }

    fn judge(&self, path: &Path, progress: &ProgressBar) -> Result<Found, String> {
        let name = name_of(path);
        let text = read_source(path)?.text;
        if text.contains('\0') {
            return Err(format!("cannot read {name}: it is not text"));
        }
        let choice = match self.language {
            Some(language) => LanguageChoice::Given(language),
            None if is_stdin(path) => LanguageChoice::OfProject(Err("it is in no project".into())),
            None => LanguageChoice::OfProject(language_of_project(path)),
        };
        let file = TestFile::new(text, choice);
        let language = match file.language() {
            Ok(language) => language,
            Err(reason) => return self.unknown_language(path, &file, reason),
        };
        let tests: Vec<CourseTest> = file.tests().collect();
        if tests.is_empty() {
            return Ok(Found::NoTests);
        }
        progress.inc_length(tests.len() as u64);
        tests.par_iter().for_each(|test| {
            let budget = Budget {
                timeout: Some(self.timeout.unwrap_or(TEST_TIME)),
                ..Budget::default()
            };
            test.program.inspect(|program| program.run(&budget));
            progress.inc(1);
        });

        let (judged, skipped) = json::tests(&file);
        let right = tests
            .iter()
            .filter(|test| test.verdict() == Verdict::Passes)
            .count();
        let tally = Tally {
            right,
            wrong: judged.len() - right,
            skipped: skipped.len(),
        };
        let entry =
            json!({ "path": name, "language": language.id(), "tests": judged, "skipped": skipped });
        let excerpts = match self.format {
            Format::Human => excerpt::render(&name, file.text(), &worth_showing(&tests)),
            Format::Json => String::new(),
        };
        Ok(Found::Tests {
            tally,
            excerpts,
            entry,
        })
    }

    fn unknown_language(
        &self,
        path: &Path,
        file: &TestFile,
        reason: &str,
    ) -> Result<Found, String> {
        let message = format!("cannot judge {}: {reason}", name_of(path));
        if self.paths.iter().any(|given| given == path) {
            Err(format!(
                "{message}; if it is FABRIC, FIBER or STFAE, pass --language"
            ))
        } else if file.text().contains("test(") || file.text().contains("testExc(") {
            Ok(Found::OtherLanguage(message))
        } else {
            Ok(Found::NoTests)
        }
    }

    fn report(&self, files: Vec<Handled<Found>>) -> Outcome {
        let mut status = Status::Success;
        let mut all = Tally::default();
        let mut entries = Vec::new();
        let mut summaries = Vec::new();
        for Handled { path, result } in files {
            match result {
                Ok(Found::Tests {
                    tally,
                    excerpts,
                    entry,
                }) => {
                    complain(&excerpts);
                    all.add(tally);
                    summaries.push(format!("{}: {}\n", name_of(&path), tally.summary()));
                    entries.push(entry);
                }
                Ok(Found::NoTests) => {}
                Ok(Found::OtherLanguage(note)) => complain(&format!("note: {note}\n")),
                Err(error) => {
                    status = complain_of(&error);
                    entries.push(json!({ "path": name_of(&path), "language": null, "tests": [], "skipped": [], "error": error }));
                }
            }
        }
        if summaries.len() > 1 {
            summaries.push(format!("in all, {}\n", all.summary()));
        }
        match self.format {
            Format::Human => print(summaries.concat()),
            Format::Json => print(format!("{}\n", json!({ "files": entries }))),
        }
        if all.total() == 0 && status == Status::Success {
            return Err("found no test of a FABRIC, FIBER or STFAE program".into());
        }
        Ok(status.max(Status::of_program(all.wrong == 0)))
    }
}

/// Why each test is wrong or skipped. Here the first is an error, and the second worth a warning.
fn worth_showing(tests: &[CourseTest]) -> Vec<Diagnostic> {
    let mut shown = Vec::new();
    for test in tests {
        match test.verdict() {
            Verdict::Passes | Verdict::Pending => {}
            Verdict::Skipped(_) => shown.extend(
                test.finding()
                    .map(|why| why.with_severity(Severity::Warning)),
            ),
            Verdict::Fails => {
                let found = test
                    .diagnostics()
                    .into_iter()
                    .filter(|found| found.severity != Severity::Hint);
                shown.extend(found.map(|found| found.with_severity(Severity::Error)));
            }
        }
    }
    shown
}
