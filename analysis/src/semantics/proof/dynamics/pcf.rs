//! The derivation of one of PCF's steps (appendix C and section 3.2).

use super::value::P;
use crate::file::Fragment;
use crate::hir::{MatchForm, Side, UnaryOp};
use crate::run::Budget;
use crate::semantics::Proof;
use crate::semantics::proof::listed;
use crate::semantics::proof::prover::{Derived, Halt, Output, Prover};
use crate::semantics::stepper::{congruence, term_before};
use crate::semantics::term::*;
use std::rc::Rc;
use treadle_syntax::{Language, deep};

/// The handout's θ.
type Bindings = Vec<(Var, Term)>;

impl Output<super::value::Slot> for Term {
    fn show(&self, p: &mut P) -> String {
        p.legend.term(self)
    }
}

/// A program that is a value takes no step, and is derived to be one.
pub fn derive(code: &Fragment, number: Option<usize>, budget: &Budget) -> Result<Proof, String> {
    let term = term_before(code, number, budget)?;
    let p = &mut Prover::new(Language::Pcf, Style::default(), budget);
    // A failure or a cut is in the tree.
    _ = if term.is_value() {
        value(p, &term)
    } else {
        step(p, &term).map(drop)
    };
    Ok(p.finish())
}

/// `e val`
fn value(p: &mut P, term: &Term) -> Derived {
    let claim = format!("{} val", p.legend.term(term));
    let premises = |p: &mut P| {
        p.rule(match term.kind() {
            Kind::Lambda(_) => return p.axiom("→_v", ()),
            Kind::Int(_) => "nat_v1",
            Kind::Unary(_) => "nat_v2",
            Kind::Unit => "unit_v",
            Kind::Inject(side, _) => ["+_v1", "+_v2"][*side as usize],
            _ => "×_v",
        });
        term.parts().iter().try_for_each(|part| value(p, part))
    };
    p.derive(term.range(), premises, |_, _| claim)
}

fn substitute(bindings: &Bindings, body: &Term) -> Term {
    let mut substitution = Substitution::default();
    bindings
        .iter()
        .for_each(|(var, value)| substitution.value(var, value));
    body.substitute(&substitution)
}

/// `[e/x]e′` for the one variable that `binder` has, if it has one.
fn put(value: &Term, binder: &Pattern, body: &Term) -> Term {
    let mut bound = Vec::new();
    variables(binder, &mut bound);
    substitute(
        &bound.into_iter().map(|var| (var, value.clone())).collect(),
        body,
    )
}

/// `e ↦ e′`
fn step(p: &mut P, term: &Term) -> Derived<Term> {
    let parts = term.parts();
    let claim = format!("{} ↦", p.legend.term(term));
    p.yields(term.range(), claim, |p| {
        let strict = match term.kind() {
            Kind::Fix(_) => &[],
            Kind::Call | Kind::Tuple => parts,
            _ => &parts[..parts.len().min(1)],
        };
        let Some(position) = strict.iter().position(|part| !part.is_value()) else {
            return reduce(p, term);
        };
        p.rule(congruence(p.language, term, position).unwrap_or_default());
        parts[..position]
            .iter()
            .try_for_each(|part| value(p, part))?;
        Ok(term.with_part(position, step(p, &parts[position])?))
    })
}

/// The rules whose premises take no step inside the term.
fn reduce(p: &mut P, term: &Term) -> Derived<Term> {
    let parts = term.parts();
    let first = parts.first().ok_or(Halt::Failed)?;
    match (term.kind(), first.kind()) {
        (Kind::Match(MatchForm::Ifz, _), Kind::Int(_)) => p.axiom("ifz_e1", parts[1].clone()),
        (Kind::Match(MatchForm::Ifz, binders), _) => {
            p.rule("ifz_e2");
            value(p, first)?;
            Ok(put(first.body(), &binders[1], &parts[2]))
        }
        (Kind::Call, Kind::Lambda(params)) if let [Param::Value(var, _)] = &params[..] => {
            p.rule("ap_e");
            value(p, &parts[1])?;
            Ok(substitute(
                &vec![(var.clone(), parts[1].clone())],
                first.body(),
            ))
        }
        (Kind::Let(definitions, _), _)
            if let [Definition::Val { pattern, .. }] = &definitions[..] =>
        {
            p.rule("let_e");
            value(p, first)?;
            Ok(put(first, pattern, &parts[1]))
        }
        (Kind::Fix(Param::Value(var, _)), _) => p.axiom(
            "fix_s",
            substitute(&vec![(var.clone(), term.clone())], first),
        ),
        (&Kind::Unary(UnaryOp::Project(side)), Kind::Tuple) => {
            p.rule(["prl_e", "prr_e"][side as usize]);
            first.parts().iter().try_for_each(|part| value(p, part))?;
            Ok(first.parts()[side as usize].clone())
        }
        (Kind::Match(MatchForm::Case, binders), &Kind::Inject(side, _)) => {
            p.rule(["case_e1", "case_e2"][side as usize]);
            value(p, first.body())?;
            Ok(put(
                first.body(),
                &binders[side as usize],
                &parts[1 + side as usize],
            ))
        }
        (Kind::Match(MatchForm::Match, patterns), _) => match_rules(p, term, patterns),
        _ => Err(Halt::Failed),
    }
}

fn match_rules(p: &mut P, term: &Term, patterns: &[Rc<Pattern>]) -> Derived<Term> {
    let parts = term.parts();
    let matched = &parts[0];
    let Some((pattern, later)) = patterns.split_first() else {
        // It takes no step: what can be derived is that it is an error.
        let claim = format!("{} err", p.legend.term(term));
        p.holds(claim, |p| {
            p.rule("match_e");
            value(p, matched)
        })?;
        return Err(Halt::Failed);
    };
    let does_fit = fits(pattern, matched);
    p.rule(if does_fit { "match_e1" } else { "match_e2" });
    value(p, matched)?;
    if does_fit {
        return Ok(substitute(&matches(p, pattern, matched)?, &parts[1]));
    }
    mismatches(p, matched, pattern)?;
    let rest = [matched].into_iter().chain(&parts[2..]).cloned().collect();
    step(
        p,
        &Term::new(
            Kind::Match(MatchForm::Match, later.to_vec()),
            rest,
            term.range(),
        ),
    )
}

fn fits(pattern: &Pattern, value: &Term) -> bool {
    deep(|| match (pattern, value.kind()) {
        (Pattern::Zero, kind) => matches!(kind, Kind::Int(_)),
        (Pattern::Successor(inner), Kind::Unary(_)) => fits(inner, value.body()),
        (Pattern::Inject(wanted, inner), Kind::Inject(side, _)) => {
            wanted == side && fits(inner, value.body())
        }
        (Pattern::Tuple(parts), _) => parts
            .iter()
            .zip(value.parts())
            .all(|(part, value)| fits(part, value)),
        _ => matches!(
            pattern,
            Pattern::Bind(..) | Pattern::Wildcard(_) | Pattern::Unit
        ),
    })
}

fn written(p: &mut P, bindings: &Bindings) -> String {
    if bindings.is_empty() {
        return "∅".into();
    }
    let entries = bindings
        .iter()
        .map(|(var, value)| format!("{} ↦ {}", var.name, p.legend.part(value)));
    let text = listed(entries, " ⊗ ");
    p.legend.fit("θ", text)
}

/// `θ ⊩ p ◁ e`, for a value that fits.
fn matches(p: &mut P, pattern: &Pattern, value: &Term) -> Derived<Bindings> {
    let premises = |p: &mut P| match pattern {
        Pattern::Bind(var, _) => p.axiom("sub-var", vec![(var.clone(), value.clone())]),
        Pattern::Unit => p.axiom("sub⟨⟩", Vec::new()),
        Pattern::Zero => p.axiom("sub-z", Vec::new()),
        Pattern::Successor(inner) => {
            p.rule("sub-s");
            matches(p, inner, value.body())
        }
        Pattern::Tuple(parts) => {
            p.rule("sub×");
            let left = matches(p, &parts[0], &value.parts()[0])?;
            let right = matches(p, &parts[1], &value.parts()[1])?;
            // A well-typed pattern has no name twice.
            let condition = format!(
                "dom({}) ∩ dom({}) = ∅",
                written(p, &left),
                written(p, &right)
            );
            p.given(condition);
            Ok([left, right].concat())
        }
        Pattern::Inject(side, inner) => {
            p.rule(["sub+1", "sub+2"][*side as usize]);
            matches(p, inner, value.body())
        }
        Pattern::Wildcard(_) | Pattern::Variant(..) => p.axiom("sub-wild", Vec::new()),
    };
    p.derive(None, premises, |p, bindings| {
        let bindings = bindings.map_or_else(str::to_owned, |bindings| written(p, bindings));
        let pattern = p.legend.piece("p", Piece::Pattern(pattern));
        format!("{bindings} ⊩ {pattern} ◁ {}", p.legend.term(value))
    })
}

/// `e ⊥ p`, for a value that does not fit.
fn mismatches(p: &mut P, value: &Term, pattern: &Pattern) -> Derived {
    let claim = format!(
        "{} ⊥ {}",
        p.legend.term(value),
        p.legend.piece("p", Piece::Pattern(pattern))
    );
    p.holds(claim, |p| {
        let (rule, position, inner) = match (value.kind(), pattern) {
            (_, Pattern::Tuple(parts)) if !fits(&parts[0], &value.parts()[0]) => {
                ("mfail×1", 0, &parts[0])
            }
            (_, Pattern::Tuple(parts)) => ("mfail×2", 1, &parts[1]),
            (_, Pattern::Zero) => return p.axiom("mfail-nat1", ()),
            (Kind::Int(_), _) => return p.axiom("mfail-nat2", ()),
            (_, Pattern::Successor(inner)) => ("mfail-nat3", 0, inner),
            (Kind::Inject(Side::Left, _), Pattern::Inject(Side::Left, inner)) => {
                ("mfail+2", 0, inner)
            }
            (Kind::Inject(Side::Left, _), _) => return p.axiom("mfail+1", ()),
            (_, Pattern::Inject(Side::Right, inner)) => ("mfail+4", 0, inner),
            _ => return p.axiom("mfail+3", ()),
        };
        p.rule(rule);
        mismatches(p, &value.parts()[position], inner)
    })
}
