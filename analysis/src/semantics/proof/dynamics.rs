//! Derivations of evaluation: what is derived, and from where.

mod big_step;
mod pcf;
mod store;
mod value;

use super::prover::Prover;
use super::scope::Env;
use super::{core, library};
use crate::diagnostics::refusal;
use crate::file::{CheckedFile, Fragment};
use crate::run::{Budget, Plan};
use crate::semantics::Proof;
use crate::semantics::term::{Kind, Purpose, Style, Term};
use treadle_syntax::{Diagnostic, Language, TextRange};
use value::P;

/// The big-step derivation of the program or of the selected expression. For PCF it is that of one
/// small step: the first, or the one with this number in the stepper.
pub fn evaluation(
    file: &CheckedFile,
    selection: Option<TextRange>,
    step: Option<usize>,
    budget: &Budget,
) -> Result<Proof, Vec<Diagnostic>> {
    let refuse = |message: String| refusal(selection.unwrap_or_default(), message);
    let language = file.language();
    let mut proof = match language {
        Language::LangF => {
            let message =
                "LangF's handout has no rules of evaluation to derive by; the stepper shows a run";
            return Err(refuse(message.into()));
        }
        Language::Pcf => {
            let step = step.or(selection.is_none().then_some(1));
            pcf::derive(&Plan::new(file, selection)?.code, step, budget).map_err(refuse)?
        }
        _ if step.is_some() => {
            return Err(refuse(format!(
                "{} evaluates in one big step, so there is none to choose",
                language.name()
            )));
        }
        Language::Fabric | Language::Fiber | Language::Stfae => {
            let code = &Plan::new(file, selection)?.code;
            let alone = selection.and_then(|_| after_definitions(code, budget));
            alone.unwrap_or_else(|| whole(code, budget))
        }
    };
    if proof.root.failed {
        proof.note = Some(
            "The run ends in an error: no rule gives the last premise that is marked ✗.".into(),
        );
    }
    Ok(proof)
}

fn prover<'a>(file: &CheckedFile, budget: &'a Budget) -> P<'a> {
    // FABRIC's appendix B is about erased programs.
    let style = Style {
        erased: file.language() == Language::Fabric,
        ..Style::default()
    };
    Prover::new(file.language(), style, budget)
}

/// Runs the definitions around a hole, leaving them out of the tree.
fn define(p: &mut P, mut env: Env, mut rest: &Term) -> Option<Env> {
    while let Kind::Let(definitions, _) = rest.kind() {
        env = p.aside(|p| big_step::define(p, env, definitions, rest.parts()))?;
        rest = rest.body();
    }
    Some(env)
}

fn conclude(p: &mut P, env: Env, code: &Fragment) -> Proof {
    let initial: Vec<_> = env.label.into_iter().chain(p.state.store.label).collect();
    p.legend.start_from(&initial);
    // A failure or a cut is in the tree.
    _ = big_step::evaluate(p, env, &core(code, Purpose::Source));
    p.finish()
}

fn with_library(p: &mut P, file: &CheckedFile) -> Option<Env> {
    match library(file, Purpose::Source) {
        Some(library) => define(p, Env::default(), &library),
        None => Some(Env::default()),
    }
}

fn whole(code: &Fragment, budget: &Budget) -> Proof {
    let p = &mut prover(code.item.file, budget);
    let env = with_library(p, code.item.file).unwrap_or_default();
    conclude(p, env, code)
}

/// None if one of the definitions fails or is too long, which only the whole tree would explain.
fn after_definitions(code: &Fragment, budget: &Budget) -> Option<Proof> {
    let p = &mut prover(code.item.file, budget);
    let definitions = Fragment {
        definitions: code.definitions.clone(),
        locals: code.locals.clone(),
        ..Fragment::alone(code.item, None)
    };
    let env = with_library(p, code.item.file)?;
    let env = define(p, env, &core(&definitions, Purpose::Source))?;
    Some(conclude(p, env, &Fragment::alone(code.item, code.expr)))
}
