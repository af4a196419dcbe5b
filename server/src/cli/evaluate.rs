//! `treadle run` and `treadle step`.

use super::console::{Echo, print};
use super::input::name_of;
use super::options::{Format, Limits, Program, Rules};
use super::status::{Outcome, Status};
use clap::Args;
use std::collections::HashSet;
use treadle_analysis::eval::{self, Marked, RunOptions, State, Steps};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    program: Program,
    /// Text for people, or one JSON object
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    limits: Limits,
    /// Arguments for a LangF program
    #[arg(last = true)]
    args: Vec<String>,
}

impl Run {
    fn setting<'a>(&self) -> RunOptions<'a> {
        let mut arguments = vec![name_of(&self.program.file)];
        arguments.extend_from_slice(&self.args);
        RunOptions {
            budget: self.limits.budget(),
            arguments,
            ..RunOptions::default()
        }
    }

    pub fn execute(self) -> Outcome {
        let file = self.rules.analyse(&self.program)?;
        let report = if self.format == Format::Json {
            let report = file.evaluate(None, self.setting());
            print(format!(
                "{}\n",
                treadle_reports::json::report(file.text(), &report)
            ));
            report
        } else {
            let mut echo = Echo::default();
            let mut write = |bytes: &[u8]| echo.write(bytes);
            let report = file.evaluate(
                None,
                RunOptions {
                    stream: Some(&mut write),
                    ..self.setting()
                },
            );
            echo.end_line();
            self.program.complain(file, &report.diagnostics);
            print(
                report
                    .result()
                    .map_or_else(String::new, |result| result + "\n"),
            );
            report
        };
        Ok(Status::of_program(report.outcome == eval::Outcome::Value))
    }
}

#[derive(Args)]
pub struct Step {
    #[command(flatten)]
    run: Run,
    /// The most steps to take
    #[arg(long, value_name = "N", default_value_t = treadle_reports::defaults::DEFAULT_STEPS)]
    limit: usize,
}

/// The term, with `^` under its redex and `~` under what the last step made. A mark of several
/// lines stands in the margin of those that it fills.
fn underlined(term: &Marked) -> String {
    let marks = [('~', &term.produced), ('^', &term.redex)];
    let mut text = String::new();
    let mut line_start = 0;
    for line in term.text.split('\n') {
        let code = line_start + line.len() - line.trim_start().len()..line_start + line.len();
        let mut margin = [' '; 2];
        let mut below = vec![' '; line.chars().count()];
        for ((sign, bytes), in_margin) in marks.iter().zip(&mut margin) {
            let Some(bytes) = bytes else { continue };
            if bytes.start <= code.start && code.end <= bytes.end && *bytes != code {
                *in_margin = *sign;
                continue;
            }
            for ((at, _), under) in line.char_indices().zip(&mut below) {
                if code.contains(&(line_start + at)) && bytes.contains(&(line_start + at)) {
                    *under = *sign;
                }
            }
        }
        text += &format!(" {} {line}\n", String::from_iter(margin));
        let below = String::from_iter(below);
        if !below.trim().is_empty() {
            text += &format!("    {}\n", below.trim_end());
        }
        line_start = code.end + 1;
    }
    text
}

/// The term with its store below, and those of its definitions that are not yet `defined`.
fn show<'a>(state: &'a State, defined: &mut HashSet<&'a str>) -> String {
    let mut text = underlined(&state.layout);
    for (name, meaning) in &state.definitions {
        if defined.insert(name) {
            text += &format!("    where {name} = {meaning}\n");
        }
    }
    let cells: Vec<String> = state
        .store
        .iter()
        .map(|(name, value)| format!("{name} = {value}"))
        .collect();
    if cells.is_empty() {
        text
    } else {
        format!("{text}    store: {}\n", cells.join(", "))
    }
}

fn print_steps(steps: &Steps, limit: usize) {
    let mut defined = HashSet::new();
    if !steps.start.text.is_empty() {
        print(show(&steps.start, &mut defined));
    }
    for (number, step) in (1..).zip(&steps.steps) {
        let mut heading = format!("{number}. {}", step.rule);
        if !step.context.is_empty() {
            heading += &format!(" (inside {})", step.context.join(", "));
        }
        print(format!("{heading}\n{}", show(&step.after, &mut defined)));
    }
    if !steps.output.is_empty() {
        print(format!("output: {}\n", steps.output.trim_end_matches('\n')));
    }
    if steps.truncated {
        let taken = steps.steps.len();
        let is_too_long = taken < limit && steps.diagnostics.is_empty();
        let limit = if is_too_long {
            "the limit of a listing's size"
        } else {
            "the limit"
        };
        print(format!(
            "stopped at {limit}, after {taken} steps: the program has not ended\n"
        ));
    }
}

impl Step {
    pub fn execute(self) -> Outcome {
        let file = self.run.rules.analyse(&self.run.program)?;
        let steps = file.steps(None, self.limit, &self.run.setting());
        if self.run.format == Format::Json {
            print(format!(
                "{}\n",
                treadle_reports::json::steps(file.text(), &steps)
            ));
        } else {
            print_steps(&steps, self.limit);
            self.run.program.complain(file, &steps.diagnostics);
        }
        Ok(Status::of_program(steps.outcome == eval::Outcome::Value))
    }
}
