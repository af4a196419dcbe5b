//! Semantic types (section 3) and environments (section 4).
//!
//! A semantic type variable or constructor is written as the name that it was made for, with a
//! number if that would not be fresh.

use super::*;
use crate::hir::id_at;
use crate::semantics::proof::Legend;
use crate::semantics::proof::legend::{Label, in_digits};
use crate::semantics::proof::scope::Binding;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The handout's θ.
#[derive(Clone)]
pub struct TyCon {
    pub name: Name,
    pub arity: usize,
}

impl fmt::Display for TyCon {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{}⁽{}⁾",
            self.name,
            in_digits(self.arity, &SUPERSCRIPTS)
        )
    }
}

#[derive(Clone)]
pub enum Meaning {
    TyVar(Ty),
    /// Notes that a semantic type variable is in use, even if its identifier gets shadowed.
    Taken,
    Alias {
        params: Vec<Ty>,
        ty: Ty,
    },
    TyCon(TyCon),
    DaCon {
        params: Vec<Ty>,
        fields: Vec<Ty>,
        result: TyCon,
    },
    Variable(Ty),
}

#[derive(Default)]
pub struct TyCons {
    /// The identifier that each was made for.
    identifiers: FxHashMap<Name, Name>,
    namesakes: FxHashMap<Name, usize>,
}

impl Meaning {
    fn text(&self, legend: &Legend) -> Option<String> {
        let all = |types| legend.whole_types(types);
        Some(match self {
            Self::TyVar(ty) | Self::Variable(ty) => legend.whole_type(ty),
            Self::Taken => return None,
            Self::Alias { params, ty } => format!("(⟨{}⟩, {})", all(params), legend.whole_type(ty)),
            Self::TyCon(constructor) => constructor.to_string(),
            Self::DaCon {
                params,
                fields,
                result,
            } => format!("(⟨{}⟩, ⟨{}⟩, {result})", all(params), all(fields)),
        })
    }
}

impl Binding for Meaning {
    type State = TyCons;
    const LETTER: &'static str = "E";

    fn namespace(&self) -> Namespace {
        match self {
            Self::TyVar(_) | Self::Alias { .. } | Self::TyCon(_) => Namespace::Type,
            Self::Taken | Self::DaCon { .. } | Self::Variable(_) => Namespace::Value,
        }
    }

    fn write(&self, name: &Name, legend: &Legend, _: &TyCons) -> Option<String> {
        Some(format!("{name} ↦ {}", self.text(legend)?))
    }

    fn extended(base: Option<Label>, entries: &str) -> String {
        match base {
            Some(base) => format!("{base} ⊕ {{{entries}}}"),
            None => format!("{{{entries}}}"),
        }
    }
}

pub fn applied(constructor: &str, args: Vec<Ty>) -> Ty {
    Ty::new(Head::Written(Name::new(constructor)), args)
}

pub fn substitute(ty: &Ty, params: &[Ty], args: &[Ty]) -> Ty {
    Ty::forall(params, ty).instantiate(args)
}

pub fn fresh_constructor(p: &mut P, identifier: &Name, arity: usize) -> TyCon {
    let TyCons {
        identifiers,
        namesakes,
    } = &mut p.state;
    let mut name = identifier.clone();
    while identifiers.contains_key(&name) {
        let count = namesakes.entry(identifier.clone()).or_insert(1);
        *count += 1;
        name = Name::new(&format!("{identifier}__{count}"));
    }
    identifiers.insert(name.clone(), identifier.clone());
    TyCon { name, arity }
}

/// A variable for each identifier that `env` does not have, and the bindings for them.
pub fn fresh_variables(p: &P, env: Env, identifiers: &[Name]) -> (Vec<Ty>, Vec<(Name, Meaning)>) {
    let mut made = FxHashSet::default();
    let mut variables = Vec::new();
    let mut bindings = Vec::new();
    for identifier in identifiers {
        let mut name = identifier.clone();
        for number in 1.. {
            if p.scopes.get(env, Namespace::Value, &name).is_none() && made.insert(name.clone()) {
                break;
            }
            name = Name::new(&format!("{identifier}{number}"));
        }
        let variable = Ty::atom(Head::Var(name.clone(), id_at(0)));
        bindings.push((identifier.clone(), Meaning::TyVar(variable.clone())));
        bindings.push((name, Meaning::Taken));
        variables.push(variable);
    }
    (variables, bindings)
}

/// `Θ(τ) ⊆ Θ(E)`
pub fn is_nameable(p: &P, env: Env, ty: &Ty) -> bool {
    let mut seen = FxHashSet::default();
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        if let Head::Written(name) = ty.head() {
            let identifier = p.state.identifiers.get(name).unwrap_or(name);
            let meaning = p.scopes.get(env, Namespace::Type, identifier);
            if !matches!(meaning, Some(Meaning::TyCon(found)) if found.name == *name) {
                return false;
            }
        }
        pending.extend(ty.parts().iter().filter(|part| seen.insert(*part)));
    }
    true
}

/// The premises `x ∈ dom(E)` and `E(x) = …`.
pub fn lookup(p: &mut P, env: Env, namespace: Namespace, name: &Name) -> Derived<Meaning> {
    let meaning = p.scopes.get(env, namespace, name);
    let meaning = p.found(meaning, format!("{name} ∈ dom({env})"))?;
    let text = match &meaning {
        Meaning::Variable(ty) => p.legend.ty(ty),
        other => other.text(&p.legend).unwrap_or_default(),
    };
    p.given(format!("{env}({name}) = {text}"));
    Ok(meaning)
}

/// An environment of only these.
pub fn single(p: &mut P, bindings: Vec<(Name, Meaning)>) -> Env {
    let label = p.label_for(Env::default(), &bindings);
    p.scopes.push(Env::default(), label, bindings)
}

/// `E ⊕ E′`
pub fn join(p: &mut P, env: Env, added: Env) -> Env {
    let bindings = p.scopes.since(Env::default(), added);
    if bindings.is_empty() {
        return env;
    }
    let label = p.legend.name(Meaning::LETTER, format!("{env} ⊕ {added}"));
    p.scopes.push(env, label, bindings)
}

/// `E₁ ⊕ … ⊕ Eₙ`
pub fn union(p: &mut P, parts: &[Env]) -> Env {
    match parts {
        [] => single(p, Vec::new()),
        [only] => *only,
        _ => {
            let bindings = parts
                .iter()
                .flat_map(|part| p.scopes.since(Env::default(), *part))
                .collect();
            let label = p.legend.name(Meaning::LETTER, listed(parts, " ⊕ "));
            p.scopes.push(Env::default(), label, bindings)
        }
    }
}

/// The side condition that says what an environment is, and which names in it are `fresh`.
pub fn state_fresh(p: &mut P, env: Env, fresh: &str) -> Env {
    let equation = env
        .label
        .map(|label| p.legend.equation(label))
        .unwrap_or_default();
    p.given(if fresh.is_empty() {
        equation
    } else {
        format!("{equation} with {fresh} fresh")
    });
    env
}

pub fn state_single(p: &mut P, bindings: Vec<(Name, Meaning)>) -> Env {
    let env = single(p, bindings);
    state_fresh(p, env, "")
}

pub fn state_union(p: &mut P, parts: &[Env]) -> Env {
    let env = union(p, parts);
    state_fresh(p, env, "")
}

/// The side condition that makes semantic type variables for these identifiers.
pub fn state_variables(p: &mut P, env: Env, identifiers: &[Name]) -> (Vec<Ty>, Env) {
    let (variables, bindings) = fresh_variables(p, env, identifiers);
    let added = single(p, bindings);
    let fresh = p.legend.whole_types(&variables);
    (variables, state_fresh(p, added, &fresh))
}

/// The rules count type arguments and fields with one letter, so only a failure shows.
pub fn takes(p: &mut P, name: &Name, takes: usize, given: usize, noun: &str) -> Derived {
    if takes == given {
        return Ok(());
    }
    Err(p.fails(format!("{name} takes {}", crate::names::count(given, noun))))
}
