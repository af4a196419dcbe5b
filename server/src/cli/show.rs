//! `show`.

use super::console::print;
use super::options::Program;
use super::status::{Outcome, Status};
use clap::{Args, ValueEnum};
use std::num::NonZeroUsize;
use treadle_analysis::eval::Budget;
use treadle_analysis::ide::{Proof, View};
use treadle_syntax::{Code, Diagnostic};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Subject {
    Syntax,
    Desugared,
    Erased,
    Typed,
    Ast,
    Derivation,
    Evaluation,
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
    /// For `derivation`: a summary, with the derived forms and only the names that are used
    #[arg(long)]
    short: bool,
    /// For PCF's `evaluation`: the step to derive, as `treadle step` numbers them [default: 1]
    #[arg(long, value_name = "N")]
    step: Option<NonZeroUsize>,
}

impl Show {
    pub fn execute(self) -> Outcome {
        let is_tree = matches!(self.view, Subject::Derivation | Subject::Evaluation);
        if self.format == Notation::Latex && !is_tree {
            return Err("only a derivation or an evaluation can be shown as LaTeX".into());
        } else if self.short && self.view != Subject::Derivation {
            return Err("only a derivation has a short form".into());
        } else if self.step.is_some() && self.view != Subject::Evaluation {
            return Err("only an evaluation has a step to choose".into());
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
        let tree = |proof: &Proof| match self.format {
            Notation::Human => proof.to_text(),
            Notation::Json => format!("{}\n", treadle_reports::json::proof(file.text(), proof)),
            Notation::Latex => proof.to_latex(),
        };
        let budget = &Budget::default();
        let mut has_value = true;
        let shown = match self.view {
            Subject::Syntax => view(View::Syntax),
            Subject::Desugared => view(View::Desugared),
            Subject::Erased => view(View::Erased),
            Subject::Typed => view(View::Typed),
            Subject::Ast => view(View::Ast),
            Subject::Derivation if self.short => {
                file.derivation(None).map(|root| tree(&root.into()))
            }
            Subject::Derivation => file.typing_proof(None, budget).map(|proof| tree(&proof)),
            Subject::Evaluation => {
                let proof = file.evaluation_proof(None, self.step.map(NonZeroUsize::get), budget);
                has_value = proof
                    .as_ref()
                    .is_ok_and(|proof| !proof.root.failed && !proof.truncated);
                proof.map(|proof| tree(&proof))
            }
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
        Ok(Status::of_program(errors.is_empty() && has_value))
    }
}
