//! `indent`, for editors that must know at once and so cannot wait for the server.

use super::console::print;
use super::input::read;
use super::options::Reading;
use super::status::{Outcome, Status};
use clap::Args;
use std::path::PathBuf;
use treadle_syntax::{Parse, indentation, span};

#[derive(Args)]
pub struct Indent {
    /// The program up to that line, or `-` for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// The columns of one level
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..))]
    level: u8,
    #[command(flatten)]
    reading: Reading,
}

impl Indent {
    pub fn execute(self) -> Outcome {
        let (language, source) = read(&self.file, self.reading.language)?;
        let text = source.text.strip_suffix('\n').unwrap_or(&source.text);
        let text = text.strip_suffix('\r').unwrap_or(text);
        let line = span(
            text.rfind(['\n', '\r']).map_or(0, |end| end + 1),
            text.len(),
        );
        let column = indentation(&Parse::new(language, text), text, line, self.level);
        if let Some(column) = column {
            print(format!("{column}\n"));
        }
        Ok(Status::of_program(column.is_some()))
    }
}
