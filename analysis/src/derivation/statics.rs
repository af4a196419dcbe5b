//! Builds a typing derivation: chooses the code, and the environment that it starts in.

mod declared;
mod errors;
mod fabric;
mod inferred;
mod langf;
mod mini_scala;
mod pcf;
mod simple;
mod solution;
mod subtyping;

use super::driver::{P, System};
use super::judgement::Judgement;
use super::objects::{Bindings, Env};
use super::phrase::{Part, phrase};
use super::printer::Printer;
use super::recorder::Recorder;
use super::{Notation, core, library};
use crate::derivation::Proof;
use crate::derivation::short_form::shorten;
use crate::diagnostics::{self, Role, refusal};
use crate::file::{CheckedFile, Fragment};
use crate::hir::{Namespace, Root};
use crate::runtime::Budget;
use crate::subjects::typing_subject;
use crate::term::{Kind, Purpose, Term, Var};
use crate::types::has;
use errors::explain;
use rustc_hash::FxHashSet;
pub use subtyping::TRANSITIVITY;
use treadle_syntax::description::TypeSystem;
use treadle_syntax::{Diagnostic, Lang, TextRange, ensure_stack, tokens};

/// A language's typing rules, with what it takes to start from any place in a program.
struct Typing {
    rules: System,
    /// How the types in its terms are to be read.
    purpose: Purpose,
    /// The names that not even a library defines.
    built_in: fn(&mut P) -> Bindings,
    /// The environment in which the rule for a term types the part at this position. What has no type,
    /// after a mistake, is bound to `?`.
    enter: fn(&mut P, Env, &Term, usize) -> Env,
    /// The judgement that says that a term is well-typed.
    root: fn(Env, Term) -> Judgement,
}

/// How much of a derivation is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    Full,
    /// Without the side conditions and the routine premises.
    Short,
}

/// The derivation of the selection's type, or of the whole program's.
pub fn typing(
    file: &CheckedFile,
    selection: Option<TextRange>,
    form: Form,
    notation: Notation,
    budget: &Budget,
) -> Result<Proof, Vec<Diagnostic>> {
    let mut code = typing_subject(file, selection)?;
    // LangF's only rule for top-level declarations is the one for a whole program.
    if selection.is_some()
        && file.language().type_system == TypeSystem::SystemF
        && !code.definitions.is_empty()
    {
        return typing(file, None, form, notation, budget);
    }
    let item = code.item;
    let target = selection.map(|_| code.extent());
    let mut errors = match (target, &item.body.root) {
        (None, Root::Result(_)) => diagnostics::of_file(file),
        _ => (code.items())
            .flat_map(|item| diagnostics::of_item_briefly(item, Role::Program))
            .collect(),
    };
    errors.retain(|error| {
        error.is_error() && target.is_none_or(|target| target.contains_range(error.range))
    });
    if target.is_some() {
        let from_here = file.all_items().skip(item.position);
        let own_group = from_here.take_while(|member| member.is_recursive()).count();
        code = Fragment {
            definitions: file.definitions_before(item.position + own_group.max(1)),
            ..Fragment::alone(item, item.body.expr())
        };
    }
    let system = typing_of(file.language());
    let mut proof = derive(system, &code, target, form, notation, budget)?;
    explain(&mut proof, &errors, target.is_none());
    if let Some(note) = proof.note.as_mut().filter(|it| it.contains("T1"))
        && file.language().type_system == TypeSystem::Inferred
    {
        *note += " That sentence numbers its variables afresh, from `T1`.";
    }
    Ok(match form {
        Form::Full => proof,
        Form::Short => shorten(proof),
    })
}

fn typing_of(language: Lang) -> &'static Typing {
    match language.type_system {
        TypeSystem::Generic => &fabric::SYSTEM,
        TypeSystem::Simple | TypeSystem::Subtyping => &simple::SYSTEM,
        TypeSystem::Algebraic => &pcf::SYSTEM,
        TypeSystem::SystemF => &langf::SYSTEM,
        TypeSystem::Joins => &mini_scala::SYSTEM,
        TypeSystem::Inferred => &inferred::SYSTEM,
        TypeSystem::Untyped => unreachable!("it has no typing judgement"),
    }
}

pub fn rules(language: Lang) -> &'static System {
    &typing_of(language).rules
}

fn derive(
    system: &'static Typing,
    code: &Fragment,
    target: Option<TextRange>,
    form: Form,
    notation: Notation,
    budget: &Budget,
) -> Result<Proof, Vec<Diagnostic>> {
    let file = code.item.file;
    let language = file.language();
    let mut recorder = Recorder::new(language, &system.rules, budget);
    recorder.limits_size = false;
    let (start, term) = starting_point(&mut recorder, system, code, target);
    recorder.limits_size = true;
    if let (Some(target), Some(why)) = (target, recorder.overwork()) {
        return Err(refusal(
            target,
            format!("this has no derivation to show: {why}"),
        ));
    }

    let has_no_type = |var: &&Var| {
        let binding = recorder.objects.lookup(start, Namespace::Value, &var.name);
        binding.is_some_and(|binding| binding.ty().is_some_and(|ty| ty.has(has::UNKNOWN)))
    };
    if let (Some(target), Ok(())) = (target, budget.check())
        && let Some(var) = term.free_variables().iter().find(has_no_type)
    {
        let message = format!(
            "`{}` has no type, since there is an error where it is bound",
            var.name
        );
        return Err(refusal(target, message));
    }

    let in_scope = recorder.objects.since(Env::default(), start);
    let env = if in_scope.is_empty() {
        Env::default()
    } else {
        start
    };
    let entries = match form {
        Form::Full => Part::Entries(in_scope),
        Form::Short => {
            let source = &file.text[term.range().unwrap_or_default()];
            used_entries(language, in_scope, source)
        }
    };
    let envs = system.rules.environments;
    let mut printer = Printer::new(language, notation.style(language), envs, budget);
    let preparation = recorder.take();
    // The environment is complete even if that work is too long to print.
    _ = printer.pass_over(&recorder.objects, &preparation);
    printer.speller.define(&recorder.objects, start, entries);
    let solution = recorder.objects.store;
    printer.speller.start_from(start, solution);
    let root = match (system.root)(env, term) {
        Judgement::Inference(env, _, term) => Judgement::Inference(env, solution, term),
        root => root,
    };
    let root = recorder.record(root);
    Ok(printer.print(&recorder.objects, &root))
}

/// The term at `target`, or the whole code, and one environment with all that is in scope there.
fn starting_point(
    p: &mut P,
    system: &Typing,
    code: &Fragment,
    target: Option<TextRange>,
) -> (Env, Term) {
    let start = p.objects().recursive(Env::default());
    let built_in = (system.built_in)(p);
    p.objects().fill(start, built_in);
    let mut enter = |term: &Term, part: usize| {
        let inside = (system.enter)(p, start, term, part);
        let added = p.objects().since(start, inside);
        p.objects().fill(start, added);
        term.parts()[part].clone()
    };

    if let Some(mut rest) = library(code.item.file, system.purpose) {
        while let Kind::Let(..) = rest.kind() {
            rest = enter(&rest, rest.parts().len() - 1);
        }
    }
    let mut term = core(code, system.purpose);
    let path = target.and_then(|target| path_to(&term, target));
    for part in path.unwrap_or_default().into_iter().rev() {
        term = enter(&term, part);
    }
    (start, term)
}

/// The entries whose names stand in `source`. A library would otherwise fill pages.
fn used_entries(language: Lang, mut entries: Bindings, source: &str) -> Part {
    let words: FxHashSet<&str> = (tokens(language, source))
        .map(|(_, range)| &source[range])
        .collect();
    let count = entries.len();
    entries.retain(|(name, _)| words.contains(&**name));
    if entries.len() == count {
        Part::Entries(entries)
    } else if entries.iter().all(|(name, one)| one.entry(name).is_none()) {
        "...".into()
    } else {
        phrase!("..., {}", Part::Entries(entries))
    }
}

/// The parts that lead to the smallest term around `target`, the last first.
fn path_to(term: &Term, target: TextRange) -> Option<Vec<usize>> {
    match term.range() {
        Some(range) if range == target => return Some(Vec::new()),
        Some(range) if !range.contains_range(target) => return None,
        _ => {}
    }
    let inside = term.parts().iter().enumerate().find_map(|(n, part)| {
        let mut path = ensure_stack(|| path_to(part, target))?;
        path.push(n);
        Some(path)
    });
    inside.or(term.range().map(|_| Vec::new()))
}
