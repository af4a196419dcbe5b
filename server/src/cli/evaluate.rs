//! `run` and `step`.

use super::*;
use treadle_analysis::eval::{self, Setting, State};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    program: Program,
    /// Text for people, or one JSON object
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    limits: Limits,
    /// Arguments for a LangF program
    #[arg(last = true)]
    args: Vec<String>,
}

/// Passes a program's output on as it is made.
#[derive(Default)]
pub(super) struct Echo {
    mid_line: bool,
}

impl Echo {
    pub fn write(&mut self, bytes: &[u8]) {
        print(bytes);
        self.mid_line = bytes.last().map_or(self.mid_line, |last| *last != b'\n');
    }

    pub fn end_line(self) {
        print(if self.mid_line { "\n" } else { "" });
    }
}

impl Run {
    fn setting(&self) -> Setting<'static> {
        let arguments = [name_of(&self.program.file)].into_iter().chain(self.args.iter().cloned()).collect();
        Setting { budget: self.limits.budget(), arguments, ..Setting::default() }
    }

    pub fn execute(self) -> Outcome {
        let file = self.program.analyse()?;
        let report = if self.format == Format::Json {
            let report = file.evaluate(None, self.setting());
            print(format!("{}\n", crate::json::report(file.text(), &report)));
            report
        } else {
            let (mut echo, Setting { budget, arguments, .. }) = (Echo::default(), self.setting());
            let report = file.evaluate(
                None,
                Setting { budget, arguments, stream: Some(&mut |bytes| echo.write(bytes)), stress_collector: false },
            );
            echo.end_line();
            self.program.complain(file, &report.diagnostics);
            print(report.result().map_or_else(String::new, |result| result + "\n"));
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
    #[arg(long, value_name = "N", default_value_t = crate::lsp::DEFAULT_STEPS)]
    limit: usize,
}

/// The term, with its redex underlined and its store below.
fn show(state: &State) -> String {
    let mut text = format!("    {}\n", state.text);
    if let Some(redex) = &state.redex {
        text += &format!(
            "    {}{}\n",
            " ".repeat(state.text[..redex.start].chars().count()),
            "^".repeat(state.text[redex.clone()].chars().count())
        );
    }
    let cells: Vec<String> = state.store.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if cells.is_empty() { text } else { format!("{text}    store: {}\n", cells.join(", ")) }
}

impl Step {
    pub fn execute(self) -> Outcome {
        let file = self.run.program.analyse()?;
        let steps = file.steps(None, self.limit, &self.run.setting());
        if self.run.format == Format::Json {
            print(format!("{}\n", crate::json::steps(file.text(), &steps)));
        } else {
            print(if steps.start.text.is_empty() { String::new() } else { show(&steps.start) });
            for (n, step) in steps.steps.iter().enumerate() {
                let context = if step.context.is_empty() {
                    String::new()
                } else {
                    format!(" (inside {})", step.context.join(", "))
                };
                print(format!("{}. {}{context}\n{}", n + 1, step.rule, show(&step.after)));
            }
            if !steps.output.is_empty() {
                print(format!("output: {}\n", steps.output.trim_end_matches('\n')));
            }
            if steps.truncated {
                print(format!("stopped at the limit, after {} steps: the program has not ended\n", steps.steps.len()));
            }
            self.run.program.complain(file, &steps.diagnostics);
        }
        Ok(Status::of_program(steps.outcome == eval::Outcome::Value))
    }
}
