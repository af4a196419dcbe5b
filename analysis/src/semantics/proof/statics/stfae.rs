//! STFAE's typing and subtyping rules (section 4). The handout names only the first.

use super::Rules;
use crate::hir::{BinaryOp, Namespace};
use crate::names::Name;
use crate::semantics::proof::Legend;
use crate::semantics::proof::prover::{Derived, Halt, Prover};
use crate::semantics::proof::scope::{Binding, Env};
use crate::semantics::term::{Definition, Kind, Param, Pattern, Purpose, Term};
use crate::types::{Head, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone)]
pub struct Typed(Ty);

type P<'a> = Prover<'a, Typed>;

impl Binding for Typed {
    type State = ();
    const LETTER: &'static str = "Γ";

    fn write(&self, name: &Name, legend: &Legend, _: &()) -> Option<String> {
        Some(format!("{name} : {}", legend.whole_type(&self.0)))
    }
}

impl Rules for Typed {
    const PURPOSE: Purpose = Purpose::Stepping;

    fn enter(p: &mut P, env: Env, term: &Term, part: usize) -> Env {
        let (name, ty) = match term.kind() {
            Kind::Lambda(params) if let [Param::Value(var, ty)] = &params[..] => {
                (&var.name, ty.clone())
            }
            Kind::Let(definitions, _)
                if let (
                    1,
                    [
                        Definition::Val {
                            pattern,
                            annotation,
                            ..
                        },
                    ],
                ) = (part, &definitions[..])
                    && let Pattern::Bind(var, _) = &**pattern =>
            {
                let inferred = || p.aside(|p| expr(p, env, &term.parts()[0]));
                (&var.name, annotation.clone().or_else(inferred))
            }
            _ => return env,
        };
        with(p, env, name, &ty.unwrap_or_else(Ty::unknown))
    }

    fn conclude(p: &mut P, env: Env, term: &Term) -> Derived {
        expr(p, env, term).map(drop)
    }
}

fn with(p: &mut P, env: Env, name: &Name, ty: &Ty) -> Env {
    p.extend(env, vec![(name.clone(), Typed(ty.clone()))])
}

/// `Γ ⊢ e : τ`
fn expr(p: &mut P, env: Env, term: &Term) -> Derived<Ty> {
    let parts = term.parts();
    let claim = format!("{env} ⊢ {} :", p.legend.term(term));
    p.yields(term.range(), claim, |p| match term.kind() {
        Kind::Int(_) => p.axiom("τ-Num", Ty::int()),
        Kind::Binary(op) => {
            p.rule(if *op == BinaryOp::Add {
                "τ-Add"
            } else {
                "τ-Mul"
            });
            for operand in parts {
                let ty = expr(p, env, operand)?;
                subtype(p, &ty, &Ty::int())?;
            }
            Ok(Ty::int())
        }
        Kind::Var(var, _) => {
            p.rule("τ-Id");
            let bound = p.scopes.get(env, Namespace::Value, &var.name);
            Ok(p.found(bound, format!("{} ∈ Domain({env})", var.name))?.0)
        }
        Kind::Let(definitions, _)
            if let [
                Definition::Val {
                    pattern,
                    annotation,
                    ..
                },
            ] = &definitions[..]
                && let Pattern::Bind(var, _) = &**pattern =>
        {
            p.rule(if annotation.is_some() {
                "τ-Val_τ"
            } else {
                "τ-Val"
            });
            let found = expr(p, env, &parts[0])?;
            if let Some(declared) = annotation {
                subtype(p, &found, declared)?;
            }
            let inside = with(p, env, &var.name, annotation.as_ref().unwrap_or(&found));
            expr(p, inside, &parts[1])
        }
        Kind::Lambda(params) if let [Param::Value(var, Some(ty))] = &params[..] => {
            p.rule("τ-Fun");
            // The handout has this premise, and no rules for it.
            let well_formed = format!("{env} ⊢ {}", p.legend.ty(ty));
            p.given(well_formed);
            let inside = with(p, env, &var.name, ty);
            Ok(Ty::function([ty.clone()], expr(p, inside, &parts[0])?))
        }
        Kind::Call => {
            p.rule("τ-App");
            let function = expr(p, env, &parts[0])?;
            let Some(([param], result)) = function.signature() else {
                return Err(p.is_not(&function, "a function type"));
            };
            let argument = expr(p, env, &parts[1])?;
            subtype(p, &argument, param)?;
            Ok(result.clone())
        }
        Kind::Record(names) => {
            p.rule("τ-Record");
            let types: Derived<Vec<Ty>> = parts.iter().map(|field| expr(p, env, field)).collect();
            Ok(Ty::new(Head::Record((**names).into()), types?))
        }
        Kind::Field(name) => {
            p.rule("τ-Access");
            let record = expr(p, env, &parts[0])?;
            let fields = fields(&record);
            let Some(position) = fields.iter().position(|(field, _)| field == name) else {
                return Err(p.is_not(&record, &format!("a record type with a field {name}")));
            };
            p.given(format!("1 ≤ {} ≤ {}", position + 1, fields.len()));
            Ok(fields[position].1.clone())
        }
        Kind::Exit => p.axiom("τ-Exit", Ty::atom(Head::Bot)),
        _ => Err(Halt::Failed),
    })
}

fn fields(ty: &Ty) -> Vec<(Name, Ty)> {
    match ty.head() {
        Head::Record(names) => names.iter().cloned().zip(ty.parts().to_vec()).collect(),
        _ => Vec::new(),
    }
}

fn record(fields: impl IntoIterator<Item = (Name, Ty)>) -> Ty {
    let (names, types): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
    Ty::new(Head::Record(names.into()), types)
}

/// `τ <: τ′`
fn subtype(p: &mut P, sub: &Ty, sup: &Ty) -> Derived {
    let claim = format!("{} <: {}", p.legend.ty(sub), p.legend.ty(sup));
    p.holds(claim, |p| match (sub.head(), sup.head()) {
        _ if sub == sup => p.axiom("S-Refl", ()),
        (Head::Bot, _) => p.axiom("S-Bot", ()),
        (_, Head::Top) => p.axiom("S-Top", ()),
        (Head::Function, Head::Function) => {
            p.rule("S-Arrow");
            subtype(p, &sup.parts()[0], &sub.parts()[0])?;
            subtype(p, &sub.parts()[1], &sup.parts()[1])
        }
        (Head::Record(_), Head::Record(needed)) => records(p, sub, sup, needed),
        _ => Err(Halt::Failed),
    })
}

/// The needed fields are brought to the front, the others dropped one by one from the end, and the
/// types of the rest widened. Transitivity joins each of these steps to those after it.
fn records(p: &mut P, sub: &Ty, sup: &Ty, needed: &[Name]) -> Derived {
    let own = fields(sub);
    let types: FxHashMap<&Name, &Ty> = own.iter().map(|(name, ty)| (name, ty)).collect();
    let kept = needed
        .iter()
        .map(|name| Some((name.clone(), (*types.get(name)?).clone())));
    let kept: Vec<(Name, Ty)> = kept.collect::<Option<_>>().ok_or(Halt::Failed)?;

    let is_in_order = own.starts_with(&kept);
    let next = if !is_in_order {
        let needed: FxHashSet<&Name> = needed.iter().collect();
        let others = own.iter().filter(|(name, _)| !needed.contains(name));
        record(kept.iter().chain(others).cloned())
    } else if own.len() > kept.len() {
        record(own[..own.len() - 1].to_vec())
    } else {
        p.rule("S-Depth");
        let mut pairs = sub.parts().iter().zip(sup.parts());
        return pairs.try_for_each(|(sub, sup)| subtype(p, sub, sup));
    };

    if next != *sup {
        p.rule("S-Trans");
        subtype(p, sub, &next)?;
        subtype(p, &next, sup)
    } else if is_in_order {
        p.axiom("S-Width", ())
    } else {
        p.rule("S-Perm");
        let condition = format!(
            "{} is a permutation of {}",
            p.legend.ty(sub),
            p.legend.ty(sup)
        );
        p.require(true, condition)
    }
}
