//! Typing derivations: what is derived, and in which environment.

mod fabric;
mod langf;
mod pcf;
mod stfae;

use super::prover::{Derived, Prover};
use super::scope::{Binding, Env};
use super::{core, library};
use crate::diagnostics::{self, Role};
use crate::file::{CheckedFile, Fragment};
use crate::hir::Root;
use crate::names::Name;
use crate::run::Budget;
use crate::semantics::subjects::typing_subject;
use crate::semantics::term::{Kind, Purpose, Style, Term};
use crate::semantics::{Derivation, Proof};
use treadle_syntax::{Diagnostic, Language, TextRange, deep};

/// A language's typing rules, by what its environments hold.
trait Rules: Binding {
    /// How the types in its terms are to be read.
    const PURPOSE: Purpose;

    /// The names that not even a library defines.
    fn built_in(_: &mut Prover<Self>) -> Vec<(Name, Self)> {
        Vec::new()
    }

    /// The environment in which the rule for `term` types one of its parts. What has no type, after
    /// a mistake, is bound to `?`.
    fn enter(p: &mut Prover<Self>, env: Env, term: &Term, part: usize) -> Env;

    fn conclude(p: &mut Prover<Self>, env: Env, term: &Term) -> Derived;
}

/// The derivation of the selected expression's type, or of the whole program's.
pub fn typing(
    file: &CheckedFile,
    selection: Option<TextRange>,
    budget: &Budget,
) -> Result<Proof, Vec<Diagnostic>> {
    let mut code = typing_subject(file, selection)?;
    let item = code.item;
    let target = selection.map(|_| code.range());
    let mut errors = match (target, &item.body.root) {
        (None, Root::Result(_)) => diagnostics::of_file(file),
        (None, _) => diagnostics::of_item(item, Role::Program),
        (Some(_), _) => diagnostics::of_item(item, Role::Selection),
    };
    errors.retain(|error| {
        error.is_error() && target.is_none_or(|target| target.contains_range(error.range))
    });
    if target.is_some() {
        let from_here = file.all_items().skip(item.position);
        let own_group = from_here.take_while(|member| member.is_recursive()).count();
        code.definitions = file.definitions_before(item.position + own_group.max(1));
        code.expr = item.body.expr();
    }
    let mut proof = match file.language() {
        Language::Fabric => derive::<fabric::Meaning>(&code, target, budget),
        Language::Stfae => derive::<stfae::Typed>(&code, target, budget),
        Language::Pcf => derive::<pcf::Typed>(&code, target, budget),
        Language::LangF => derive::<langf::Meaning>(&code, target, budget),
        Language::Fiber => unreachable!("it has no typing subject"),
    };
    explain(&mut proof, &errors);
    Ok(proof)
}

fn derive<R: Rules>(code: &Fragment, target: Option<TextRange>, budget: &Budget) -> Proof {
    let file = code.item.file;
    let p = &mut Prover::<R>::new(file.language(), Style::default(), budget);
    // All that is in scope at the start is gathered in one environment.
    let label = p.legend.reserve(R::LETTER);
    let built_in = R::built_in(p);
    let start = p.scopes.push(Env::default(), label, built_in);
    let enter = |p: &mut Prover<R>, term: &Term, part: usize| {
        let inside = R::enter(p, start, term, part);
        let added = p.scopes.since(start, inside);
        p.scopes.fill(start, added);
        term.parts()[part].clone()
    };

    if let Some(mut rest) = library(file, R::PURPOSE) {
        while let Kind::Let(..) = rest.kind() {
            rest = enter(p, &rest, rest.parts().len() - 1);
        }
    }
    let mut term = core(code, R::PURPOSE);
    for part in target
        .and_then(|target| path_to(&term, target))
        .unwrap_or_default()
        .into_iter()
        .rev()
    {
        term = enter(p, &term, part);
    }

    let in_scope = p.scopes.since(Env::default(), start);
    p.legend
        .define(label, R::extended(None, &p.entries(&in_scope)));
    p.legend.start_from(&[label]);
    let env = if in_scope.is_empty() {
        Env::default()
    } else {
        start
    };
    // A failure or a cut is in the tree.
    _ = R::conclude(p, env, &term);
    p.finish()
}

/// The parts that lead to the smallest term around `target`, the last first.
fn path_to(term: &Term, target: TextRange) -> Option<Vec<usize>> {
    match term.range() {
        Some(range) if range == target => return Some(Vec::new()),
        Some(range) if !range.contains_range(target) => return None,
        _ => {}
    }
    let inside = term.parts().iter().enumerate().find_map(|(n, part)| {
        let mut path = deep(|| path_to(part, target))?;
        path.push(n);
        Some(path)
    });
    inside.or(term.range().map(|_| Vec::new()))
}

/// Says in the checker's words why the derivation fails. If no premise does, the program breaks a
/// restriction that the handout makes outside its rules, such as that names be distinct.
fn explain(proof: &mut Proof, errors: &[Diagnostic]) {
    let failure = proof
        .root
        .judgements()
        .filter(|judgement| judgement.failed)
        .last();
    let place = failure.and_then(|failure| failure.range);
    let is_there =
        |error: &&Diagnostic| place.is_some_and(|place| place.contains_range(error.range));
    let Some(error) = errors.iter().find(is_there).or(errors.first()) else {
        return;
    };
    if !proof.root.failed {
        refute(&mut proof.root, error);
    }
    proof.note = Some(match proof.note.take() {
        Some(cut) => format!("{cut} The program has an error: {}.", error.message),
        None => format!("The derivation fails at ✗: {}.", error.message),
    });
}

/// Makes the error a failed premise of the smallest judgement around it.
fn refute(judgement: &mut Derivation, error: &Diagnostic) {
    let around = |judgement: &Derivation| {
        let ranges = judgement.judgements().filter_map(|above| above.range);
        ranges
            .filter(|range| range.contains_range(error.range))
            .map(TextRange::len)
            .min()
    };
    judgement.failed = true;
    let own = judgement.range.map(TextRange::len);
    let is_smaller = |premise: &&mut Derivation| {
        around(premise).is_some_and(|size| own.is_none_or(|own| size < own))
    };
    match judgement.premises.iter_mut().find(is_smaller) {
        Some(premise) => refute(premise, error),
        None => judgement.premises.push(Derivation {
            range: Some(error.range),
            ..Derivation::failure(error.message.clone())
        }),
    }
}
