//! `show`.

use super::console::print;
use super::options::Program;
use super::status::{Outcome, Status};
use clap::{Args, ValueEnum};
use treadle_analysis::ide::View;
use treadle_syntax::{Code, Diagnostic};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Subject {
    Syntax,
    Desugared,
    Erased,
    Typed,
    Ast,
    Derivation,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Notation {
    Human,
    Json,
    Latex,
}

#[derive(Args)]
pub struct Show {
    /// What to show
    view: Subject,
    #[command(flatten)]
    program: Program,
    /// `latex` is for derivations only
    #[arg(long, default_value = "human")]
    format: Notation,
}

impl Show {
    pub fn execute(self) -> Outcome {
        if self.format == Notation::Latex && self.view != Subject::Derivation {
            return Err("only a derivation can be shown as LaTeX".into());
        }
        let file = self.program.analyse()?;
        let view = |view| {
            file.view(view, None).map(|text| {
                if self.format == Notation::Json {
                    format!("{}\n", serde_json::json!({ "text": text }))
                } else {
                    text
                }
            })
        };
        let shown = match self.view {
            Subject::Syntax => view(View::Syntax),
            Subject::Desugared => view(View::Desugared),
            Subject::Erased => view(View::Erased),
            Subject::Typed => view(View::Typed),
            Subject::Ast => view(View::Ast),
            Subject::Derivation => file.derivation(None).map(|tree| match self.format {
                Notation::Human => tree.to_text(),
                Notation::Json => format!("{}\n", crate::json::derivation(&tree)),
                Notation::Latex => tree.to_latex(),
            }),
        };
        match shown {
            Ok(text) => print(text),
            Err(mut refusal) if refusal[0].code == Code::InvalidSelection => {
                return Err(refusal.remove(0).message);
            }
            Err(_) => {}
        }
        let mut errors = file.diagnostics();
        errors.retain(Diagnostic::is_error);
        self.program.complain(file, &errors);
        Ok(Status::of_program(errors.is_empty()))
    }
}
