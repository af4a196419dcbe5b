//! `treadle show`: prints a program in another form, or a derivation.

use super::console::print;
use super::input::{name_of, read_source};
use super::options::{NotationName, Program, Rules};
use super::status::{Outcome, Status};
use crate::source::is_proof;
use crate::system::memory_for_runs;
use clap::{Args, ValueEnum};
use std::num::NonZeroUsize;
use treadle_analysis::eval::Budget;
use treadle_analysis::ide::{Form, Proof, View};
use treadle_analysis::proofs::ProofFile;
use treadle_reports::defaults::MEMORY_MEGABYTES;
use treadle_syntax::Code;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Subject {
    Syntax,
    Desugared,
    Erased,
    Typed,
    Ast,
    Names,
    Derivation,
    Evaluation,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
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
    format: Format,
    /// For derivations: write terms and types as a program does, or as the handout's rules do
    #[arg(long, default_value = "concrete")]
    notation: NotationName,
    /// For `derivation`: leave out the side conditions and the routine premises
    #[arg(long)]
    short: bool,
    /// For PCF's `evaluation`: the step to derive, as `treadle step` numbers them [default: 1]
    #[arg(long, value_name = "N")]
    step: Option<NonZeroUsize>,
    #[command(flatten)]
    rules: Rules,
}

impl Show {
    pub fn execute(self) -> Outcome {
        let is_tree = matches!(self.view, Subject::Derivation | Subject::Evaluation);
        if self.format == Format::Latex && !is_tree {
            return Err("only a derivation or an evaluation can be shown as LaTeX".into());
        } else if self.notation == NotationName::Handout && !is_tree {
            return Err("only a derivation or an evaluation has the handout's notation".into());
        } else if self.short && self.view != Subject::Derivation {
            return Err("only `show derivation` has a short form".into());
        } else if self.step.is_some() && self.view != Subject::Evaluation {
            return Err("only an evaluation has a step to choose".into());
        } else if !self.rules.are_usual() && self.view != Subject::Evaluation {
            return Err("only an evaluation takes --unchecked or --semantics".into());
        }
        if is_proof(&self.program.file) {
            return self.draw_proof_file(is_tree);
        }
        let file = self.rules.analyse(&self.program)?;
        let view = |view| {
            file.view(view, None).map(|text| {
                if self.format == Format::Json {
                    format!("{}\n", serde_json::json!({ "text": text }))
                } else {
                    text
                }
            })
        };
        let tree = |proof: &Proof| match self.format {
            Format::Human => proof.to_text(),
            Format::Json => format!("{}\n", treadle_reports::json::proof(file.text(), proof)),
            Format::Latex => proof.to_latex(),
        };
        let budget = &Budget {
            memory_bytes: memory_for_runs(MEMORY_MEGABYTES.into()),
            ..Budget::default()
        };
        let notation = self.notation.into();
        let mut has_value = true;
        let shown = match self.view {
            Subject::Syntax => view(View::Syntax),
            Subject::Desugared => view(View::Desugared),
            Subject::Erased => view(View::Erased),
            Subject::Typed => view(View::Typed),
            Subject::Ast => view(View::Ast),
            Subject::Names => file.names().map(|names| match self.format {
                Format::Json => format!("{}\n", treadle_reports::names::json(file.text(), &names)),
                _ => treadle_reports::names::table(file.text(), &names),
            }),
            Subject::Derivation => {
                let form = if self.short { Form::Short } else { Form::Full };
                let proof = file.typing_proof_in(notation, form, None, budget);
                proof.map(|proof| tree(&proof))
            }
            Subject::Evaluation => {
                let step = self.step.map(NonZeroUsize::get);
                let proof = file.evaluation_proof_in(notation, None, step, budget);
                has_value = proof
                    .as_ref()
                    .is_ok_and(|proof| !proof.root.failed && !proof.truncated);
                proof.map(|proof| tree(&proof))
            }
        };
        // These two are asked of programs that are wrong on purpose.
        let is_excused = shown.is_ok() && (self.rules.unchecked || self.view == Subject::Names);
        match shown {
            Ok(text) => print(text),
            Err(mut refusal) if refusal[0].code == Code::InvalidSelection => {
                return Err(refusal.remove(0).message);
            }
            Err(_) => {}
        }
        let mut errors = file.diagnostics();
        errors.retain(|found| found.is_error() && !is_excused);
        self.program.complain(file, &errors);
        Ok(Status::of_program(errors.is_empty() && has_value))
    }

    /// As it stands, right or wrong.
    fn draw_proof_file(&self, is_tree: bool) -> Outcome {
        let path = &self.program.file;
        if !is_tree
            || !self.rules.are_usual()
            || self.short
            || self.step.is_some()
            || self.notation == NotationName::Handout
        {
            return Err("a proof file is shown as it is written, by `show derivation` with at most --format".into());
        }
        let file = ProofFile::new(read_source(path)?.text, self.program.reading.language);
        let shown = match self.format {
            Format::Human => file.preview().map(|proof| proof.to_text()),
            Format::Json => (file.preview())
                .map(|proof| format!("{}\n", treadle_reports::json::proof(file.text(), &proof))),
            Format::Latex => file.to_latex(),
        };
        print(shown.map_err(|error| format!("cannot show {}: {}", name_of(path), error.message))?);
        let mut errors = file.verdict().diagnostics.iter();
        Ok(Status::of_program(errors.all(|it| it.code == Code::Blank)))
    }
}
