//! `generate`.

use super::console::print;
use super::options::languages;
use super::sequence::programs;
use super::status::{Outcome, Status};
use clap::{Args, ValueEnum};
use serde_json::json;
use treadle_analysis::testing::has_course_tests;
use treadle_analysis::trials::{Trial, scala_tests};
use treadle_syntax::Language;

const BUFFER_BYTES: usize = 32 << 10;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Jsonl,
    Scala,
}

#[derive(Args)]
pub struct Generate {
    /// The programs' language
    #[arg(long, ignore_case = true, value_parser = languages())]
    language: Language,
    /// How many programs
    #[arg(long, default_value_t = 100)]
    count: usize,
    /// The same seed gives the same programs
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// One JSON object a line, or tests for the course's Spec.scala
    #[arg(long, default_value = "jsonl")]
    format: Format,
}

impl Generate {
    pub fn execute(self) -> Outcome {
        if self.format == Format::Scala && !has_course_tests(self.language) {
            return Err(format!(
                "the {} course has no Scala tests",
                self.language.name()
            ));
        }
        let mut text = String::new();
        for trial in programs(self.language, self.seed).take(self.count) {
            text += &self.render(&trial);
            text.push('\n');
            if text.len() > BUFFER_BYTES {
                print(std::mem::take(&mut text));
            }
        }
        print(text);
        Ok(Status::Success)
    }

    fn render(&self, trial: &Trial) -> String {
        let report = &trial.report;
        match self.format {
            Format::Jsonl => json!({ "source": trial.source, "outcome": report.outcome.name(), "type": report.ty, "value": report.value }).to_string(),
            Format::Scala => scala_tests(trial).join("\n"),
        }
    }
}
