//! `repl`: line editing around `eval::Repl`.

use super::console::{Echo, complain, print};
use super::excerpt;
use super::options::{Limits, Reading};
use super::status::{Outcome, Status};
use clap::Args;
use rustyline::error::ReadlineError;
use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use treadle_analysis::eval::Budget;
use treadle_analysis::eval::{Repl, Setting};
use treadle_syntax::Language;
use treadle_syntax::{TextRange, TextSize};

#[derive(Args)]
#[command(mut_arg("language", |arg| arg.help("The language to talk in [default: fabric]")))]
pub struct Options {
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    limits: Limits,
}

impl Options {
    pub fn execute(self) -> Outcome {
        let language = self.reading.language.unwrap_or(Language::Fabric);
        let interactive = std::io::stdin().is_terminal();
        let mut editor = rustyline::DefaultEditor::new()
            .map_err(|error| format!("cannot use the terminal: {error}"))?;
        let interrupted = Arc::new(AtomicBool::new(false));
        let flag = interrupted.clone();
        ctrlc::set_handler(move || flag.store(true, Relaxed))
            .map_err(|error| format!("cannot catch Ctrl-C: {error}"))?;
        if interactive {
            print(format!(
                "Treadle for {}. Ctrl-C stops an evaluation, \
                 an empty line ends an unfinished input, Ctrl-D leaves.\n",
                language.name()
            ));
        }
        let mut repl = Repl::new(language, self.reading.stdlib);
        let mut input = String::new();
        let mut at_end = false;
        while !at_end {
            let prompt = if !interactive {
                ""
            } else if input.is_empty() {
                "-> "
            } else {
                " . "
            };
            match editor.readline(prompt) {
                Ok(line) => {
                    input += &line;
                    input.push('\n');
                    if Repl::is_unfinished(language, &input)
                        && !(interactive && line.trim().is_empty())
                    {
                        continue;
                    }
                }
                Err(ReadlineError::Interrupted) => input.clear(),
                Err(ReadlineError::Eof) => at_end = true,
                Err(error) => return Err(format!("cannot read the input: {error}")),
            }
            let entry = std::mem::take(&mut input);
            if treadle_syntax::tokens(language, &entry).any(|(kind, _)| !kind.is_trivia()) {
                editor
                    .add_history_entry(entry.trim_end())
                    .map_err(|error| error.to_string())?;
                interrupted.store(false, Relaxed);
                answer(
                    &mut repl,
                    &entry,
                    Budget {
                        cancelled: interrupted.clone(),
                        ..self.limits.budget()
                    },
                );
            }
        }
        Ok(Status::Success)
    }
}

fn answer(repl: &mut Repl, input: &str, budget: Budget) {
    let mut echo = Echo::default();
    let reply = repl.enter(
        input,
        Setting {
            budget,
            arguments: vec!["repl".into()],
            stream: Some(&mut |bytes| echo.write(bytes)),
            stress_collector: false,
        },
    );
    echo.end_line();
    reply
        .lines
        .iter()
        .for_each(|line| print(format!("{line}\n")));
    // Code from an earlier input can fail after its text is gone.
    let clamp =
        |offset: TextSize| TextSize::new(reply.source.floor_char_boundary(offset.into()) as u32);
    let diagnostics: Vec<_> = reply
        .diagnostics
        .iter()
        .map(|diagnostic| {
            diagnostic
                .clone()
                .map_ranges(|range| TextRange::new(clamp(range.start()), clamp(range.end())))
        })
        .collect();
    complain(&excerpt::render("<repl>", &reply.source, &diagnostics));
}
