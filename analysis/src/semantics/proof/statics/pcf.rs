//! PCF's statics (appendix B), with the judgements for rules and patterns of section 3.1.

use super::Rules;
use crate::hir::{MatchForm, Namespace, Side, UnaryOp};
use crate::names::Name;
use crate::semantics::proof::Legend;
use crate::semantics::proof::legend::Label;
use crate::semantics::proof::prover::{Derived, Halt, Prover};
use crate::semantics::proof::scope::{Binding, Env};
use crate::semantics::term::{Definition, Kind, Param, Pattern, Piece, Purpose, Term};
use crate::types::{Head, Ty};
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone)]
pub struct Typed(Ty);

type P<'a> = Prover<'a, Typed>;
/// The handout's Λ.
type Context = Vec<(Name, Typed)>;

impl Binding for Typed {
    type State = ();
    const LETTER: &'static str = "Γ";

    fn write(&self, name: &Name, legend: &Legend, _: &()) -> Option<String> {
        Some(format!("{name} : {}", legend.whole_type(&self.0)))
    }

    fn extended(base: Option<Label>, entries: &str) -> String {
        base.map_or_else(|| entries.into(), |base| format!("{base}, {entries}"))
    }
}

impl Rules for Typed {
    const PURPOSE: Purpose = Purpose::Stepping;

    fn enter(p: &mut P, env: Env, term: &Term, part: usize) -> Env {
        let bound = match term.kind() {
            Kind::Lambda(params) => return with_param(p, env, &params[0]).0,
            Kind::Fix(param) => return with_param(p, env, param).0,
            Kind::Let(definitions, _)
                if let (1, [Definition::Val { pattern, .. }]) = (part, &definitions[..]) =>
            {
                pattern
            }
            Kind::Match(_, patterns) if part > 0 => &patterns[part - 1],
            _ => return env,
        };
        let context = p.aside(|p| {
            let matched = expr(p, env, &term.parts()[0])?;
            pattern(p, bound, &matched)
        });
        p.extend(
            env,
            context.unwrap_or_else(|| each_variable(bound, &Ty::unknown())),
        )
    }

    fn conclude(p: &mut P, env: Env, term: &Term) -> Derived {
        expr(p, env, term).map(drop)
    }
}

fn with_param(p: &mut P, env: Env, param: &Param) -> (Env, Ty) {
    match param {
        Param::Value(var, Some(ty)) => (
            p.extend(env, vec![(var.name.clone(), Typed(ty.clone()))]),
            ty.clone(),
        ),
        _ => (env, Ty::unknown()),
    }
}

/// For `let`, `ifz` and `case`, whose rules bind at most one variable and have no patterns.
fn each_variable(pattern: &Pattern, ty: &Ty) -> Context {
    pattern
        .names()
        .into_iter()
        .map(|name| (name, Typed(ty.clone())))
        .collect()
}

fn under(p: &mut P, env: Env, binder: &Pattern, ty: &Ty, body: &Term) -> Derived<Ty> {
    let inside = p.extend(env, each_variable(binder, ty));
    expr(p, inside, body)
}

fn check(p: &mut P, env: Env, term: &Term, expected: &Ty) -> Derived {
    let found = expr(p, env, term)?;
    p.same(&found, expected)
}

fn sides<'t>(p: &mut P, ty: &'t Ty, head: Head) -> Derived<&'t [Ty]> {
    match head {
        _ if *ty.head() == head => Ok(ty.parts()),
        Head::Function => Err(p.is_not(ty, "a function type")),
        Head::Tuple => Err(p.is_not(ty, "a product type")),
        _ => Err(p.is_not(ty, "a sum type")),
    }
}

/// `Γ ⊢ e : τ`
fn expr(p: &mut P, env: Env, term: &Term) -> Derived<Ty> {
    let parts = term.parts();
    let nat = Ty::int();
    let claim = format!("{env} ⊢ {} :", p.legend.term(term));
    p.yields(term.range(), claim, |p| match term.kind() {
        Kind::Var(var, _) => {
            p.rule("var");
            let bound = p.scopes.get(env, Namespace::Value, &var.name);
            let ty = bound
                .as_ref()
                .map_or("?".into(), |bound| p.legend.ty(&bound.0));
            Ok(p.found(bound, format!("{} : {ty} ∈ {env}", var.name))?.0)
        }
        Kind::Int(number) if number.is_zero() => p.axiom("nat-I1", nat),
        Kind::Unary(UnaryOp::Successor) => {
            p.rule("nat-I2");
            check(p, env, &parts[0], &nat)?;
            Ok(nat)
        }
        Kind::Match(MatchForm::Ifz, binders) => {
            p.rule("nat-E");
            check(p, env, &parts[0], &nat)?;
            let zero = expr(p, env, &parts[1])?;
            let successor = under(p, env, &binders[1], &nat, &parts[2])?;
            p.same(&successor, &zero)?;
            Ok(zero)
        }
        Kind::Let(definitions, _) if let [Definition::Val { pattern, .. }] = &definitions[..] => {
            p.rule("let");
            let ty = expr(p, env, &parts[0])?;
            under(p, env, pattern, &ty, &parts[1])
        }
        Kind::Lambda(params) => {
            p.rule("→-I");
            let (inside, param) = with_param(p, env, &params[0]);
            Ok(Ty::function([param], expr(p, inside, &parts[0])?))
        }
        Kind::Call => {
            p.rule("→-E");
            let function = expr(p, env, &parts[0])?;
            let sides = sides(p, &function, Head::Function)?;
            check(p, env, &parts[1], &sides[0])?;
            Ok(sides[1].clone())
        }
        Kind::Fix(param) => {
            p.rule("fix");
            let (inside, ty) = with_param(p, env, param);
            check(p, inside, &parts[0], &ty)?;
            Ok(ty)
        }

        Kind::Unit => p.axiom("unit-I", Ty::unit()),
        Kind::Tuple => {
            p.rule("×-I");
            Ok(Ty::new(
                Head::Tuple,
                [expr(p, env, &parts[0])?, expr(p, env, &parts[1])?],
            ))
        }
        &Kind::Unary(UnaryOp::Project(side)) => {
            p.rule(["×-E1", "×-E2"][side as usize]);
            let pair = expr(p, env, &parts[0])?;
            Ok(sides(p, &pair, Head::Tuple)?[side as usize].clone())
        }

        Kind::Abort(ty) => {
            p.rule("void-E");
            check(p, env, &parts[0], &Ty::atom(Head::Void))?;
            Ok(ty.clone())
        }
        Kind::Inject(side, types) => {
            p.rule(["+-I1", "+-I2"][*side as usize]);
            check(p, env, &parts[0], &types[*side as usize])?;
            Ok(Ty::new(Head::Sum, types.clone()))
        }
        Kind::Match(MatchForm::Case, binders) => {
            p.rule("+-E");
            let sum = expr(p, env, &parts[0])?;
            let sides = sides(p, &sum, Head::Sum)?;
            let left = under(p, env, &binders[0], &sides[0], &parts[1])?;
            let right = under(p, env, &binders[1], &sides[1], &parts[2])?;
            p.same(&right, &left)?;
            Ok(left)
        }

        Kind::Match(MatchForm::Match, patterns) => {
            p.rule("match");
            let matched = expr(p, env, &parts[0])?;
            rules(p, env, patterns, &parts[1..], &matched)
        }
        _ => Err(Halt::Failed),
    })
}

/// `Γ ⊢ rs : τ ⇝ τ′`, and the same for each rule.
fn rules(
    p: &mut P,
    env: Env,
    patterns: &[Rc<Pattern>],
    bodies: &[Term],
    matched: &Ty,
) -> Derived<Ty> {
    let claim = |p: &mut P, patterns, bodies| {
        let rules = p.legend.piece("rs", Piece::Cases(patterns, bodies));
        format!("{env} ⊢ {rules} : {} ⇝", p.legend.ty(matched))
    };
    let all = claim(p, patterns, bodies);
    p.yields(None, all, |p| {
        p.rule("rules");
        let mut first = None;
        for n in 0..patterns.len() {
            let one = claim(p, &patterns[n..=n], &bodies[n..=n]);
            let ty = p.yields(None, one, |p| {
                p.rule("rule");
                let context = pattern(p, &patterns[n], matched)?;
                let inside = p.extend(env, context);
                expr(p, inside, &bodies[n])
            })?;
            p.same(&ty, first.get_or_insert_with(|| ty.clone()))?;
        }
        first.ok_or(Halt::Failed)
    })
}

fn written(p: &mut P, context: &Context) -> String {
    if context.is_empty() {
        return "∅".into();
    }
    p.legend.fit("Λ", p.entries(context))
}

/// `Λ ⊩ p : τ`
fn pattern(p: &mut P, subject: &Pattern, ty: &Ty) -> Derived<Context> {
    let premises = |p: &mut P| match subject {
        Pattern::Bind(..) => p.axiom("pat-var", each_variable(subject, ty)),
        Pattern::Wildcard(_) => p.axiom("pat-_", Vec::new()),
        Pattern::Unit => {
            p.rule("pat-⟨⟩");
            p.same(ty, &Ty::unit()).map(|()| Vec::new())
        }
        Pattern::Zero => {
            p.rule("pat-z");
            p.same(ty, &Ty::int()).map(|()| Vec::new())
        }
        Pattern::Successor(inner) => {
            p.rule("pat-s");
            p.same(ty, &Ty::int())?;
            pattern(p, inner, ty)
        }
        Pattern::Inject(side, inner) => {
            p.rule(if *side == Side::Left {
                "pat-inl"
            } else {
                "pat-inr"
            });
            let sides = sides(p, ty, Head::Sum)?;
            pattern(p, inner, &sides[*side as usize])
        }
        Pattern::Tuple(parts) => {
            p.rule("pat-×");
            let sides = sides(p, ty, Head::Tuple)?;
            let left = pattern(p, &parts[0], &sides[0])?;
            let right = pattern(p, &parts[1], &sides[1])?;
            let taken: FxHashSet<&Name> = left.iter().map(|(name, _)| name).collect();
            let are_apart = !right.iter().any(|(name, _)| taken.contains(name));
            let condition = format!(
                "dom({}) ∩ dom({}) = ∅",
                written(p, &left),
                written(p, &right)
            );
            p.require(are_apart, condition)?;
            Ok([left, right].concat())
        }
        Pattern::Variant(..) => Err(Halt::Failed),
    };
    p.derive(None, premises, |p, context| {
        let context = context.map_or_else(str::to_owned, |context| written(p, context));
        let subject = p.legend.piece("p", Piece::Pattern(subject));
        format!("{context} ⊩ {subject} : {}", p.legend.ty(ty))
    })
}
