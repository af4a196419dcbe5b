//! Builds the derivation of an evaluation: chooses the code, and the environment that it starts in.

mod big_step;
mod calls;
mod enums;
mod pcf;
mod store;

use super::driver::System;
use super::objects::Env;
use super::printer::Printer;
use super::recorder::Recorder;
use super::{Notation, core, library, machine};
use crate::derivation::Proof;
use crate::diagnostics::refusal;
use crate::file::{CheckedFile, Fragment};
use crate::runtime::{Budget, Plan};
use crate::stepper::Start;
use crate::subjects::selected;
use crate::term::{Kind, Param, Purpose, Style, Term};
pub use pcf::names_bound_in;
use treadle_syntax::description::Evaluation;
use treadle_syntax::{Diagnostic, Lang, TextRange};

pub fn rules(language: Lang) -> &'static System {
    match language.evaluation {
        Evaluation::SmallStep => &pcf::SYSTEM,
        Evaluation::Machine => &machine::SYSTEM,
        _ => &big_step::SYSTEM,
    }
}

/// The big-step derivation of the program or of the selection, which must not end in a definition.
/// For PCF it is that of one small step: the first, or the one with this number in the stepper.
pub fn evaluation(
    file: &CheckedFile,
    selection: Option<TextRange>,
    step: Option<usize>,
    notation: Notation,
    budget: &Budget,
) -> Result<Proof, Vec<Diagnostic>> {
    let refuse = |message: String| refusal(selection.unwrap_or_default(), message);
    let language = file.language();
    match language.evaluation {
        Evaluation::Unspecified => Err(refuse(format!(
            "{}'s handout has no rules of evaluation to derive by; the stepper shows a run",
            language.name()
        ))),
        Evaluation::SmallStep if step.is_some() || selection.is_none() => {
            let start = Start::Step(step.unwrap_or(1));
            pcf::derive(&Plan::new(file, selection)?.code, start, notation, budget).map_err(refuse)
        }
        Evaluation::Machine if step.is_some() => Err(refuse(format!(
            "a step of {}'s machine has no premises, so there is none to derive",
            language.name()
        ))),
        Evaluation::Machine => {
            let plan = Plan::new(file, selection)?;
            let selected = selection.map(|it| selected(file, it)).transpose()?;
            let extent = selected.map(|it| it.extent());
            Ok(machine::derive(&plan.code, extent, notation, budget))
        }
        _ if step.is_some() => Err(refuse(format!(
            "{} evaluates in one big step, so there is none to choose",
            language.name()
        ))),
        Evaluation::WithoutEnvironment
        | Evaluation::WithEnvironment
        | Evaluation::WithStore
        | Evaluation::SmallStep => {
            let code = &Plan::new(file, selection)?.code;
            let Some(selection) = selection else {
                return Ok(whole(code, notation, budget));
            };
            let selected = selected(file, selection)?;
            let earlier = code.definitions_before(&selected);
            if language.evaluation == Evaluation::SmallStep {
                let start = Start::AfterDefinitions(earlier.definition_count());
                return pcf::derive(code, start, notation, budget).map_err(refuse);
            }
            let alone = after_definitions(&earlier, &selected, notation, budget);
            Ok(alone.unwrap_or_else(|| whole(code, notation, budget)))
        }
    }
}

/// A big-step derivation, while the definitions before its code are being run.
struct Run<'a> {
    recorder: Recorder<'a>,
    printer: Printer<'a>,
}

impl<'a> Run<'a> {
    fn new(language: Lang, notation: Notation, budget: &'a Budget) -> Self {
        // FABRIC's appendix B is about erased programs.
        let style = Style {
            erased: language.evaluates_erased(),
            ..notation.style(language)
        };
        let system = &big_step::SYSTEM;
        Self {
            recorder: Recorder::new(language, system, budget),
            printer: Printer::new(language, style, system.environments, budget),
        }
    }

    /// Runs the definitions around a hole, leaving them out of the tree.
    fn define(&mut self, mut env: Env, mut rest: &Term) -> Option<Env> {
        loop {
            let p = &mut self.recorder;
            rest = calls::after_functions(p, rest);
            let (inside, scope) = match (rest.kind(), rest.parts()) {
                (Kind::Let(definitions, _), parts) => {
                    (big_step::define(p, env, definitions, parts), rest.body())
                }
                (Kind::Call, [function, argument])
                    if let Kind::Lambda(params) = function.kind()
                        && let [Param::Value(var, _)] = &params[..] =>
                {
                    (
                        calls::pass(
                            p,
                            env,
                            env,
                            std::slice::from_ref(&var.name),
                            std::slice::from_ref(argument),
                        ),
                        function.body(),
                    )
                }
                _ => return Some(env),
            };
            let premises = self.recorder.take();
            (self.printer.pass_over(&self.recorder.objects, &premises)).ok()?;
            env = inside.ok()?;
            rest = scope;
        }
    }

    fn define_library(&mut self, file: &CheckedFile) -> Option<Env> {
        match library(file, Purpose::Source) {
            Some(library) => self.define(Env::default(), &library),
            None => Some(Env::default()),
        }
    }

    fn conclude(mut self, env: Env, code: &Fragment) -> Proof {
        let store = self.recorder.objects.store;
        self.printer.speller.start_from(env, store);
        let term = core(code, Purpose::Source);
        let term = calls::after_functions(&mut self.recorder, &term);
        let root = big_step::judgement(&mut self.recorder, env, term);
        let root = self.recorder.record(root);
        self.printer.print(&self.recorder.objects, &root)
    }
}

fn whole(code: &Fragment, notation: Notation, budget: &Budget) -> Proof {
    let mut run = Run::new(code.item.file.language(), notation, budget);
    let env = run.define_library(code.item.file).unwrap_or_default();
    run.conclude(env, code)
}

/// None if one of the definitions fails or is too long, which only the whole tree would explain.
fn after_definitions(
    earlier: &Fragment,
    selected: &Fragment,
    notation: Notation,
    budget: &Budget,
) -> Option<Proof> {
    let mut run = Run::new(selected.item.file.language(), notation, budget);
    let env = run.define_library(selected.item.file)?;
    let env = run.define(env, &core(earlier, Purpose::Source))?;
    Some(run.conclude(env, selected))
}
