//! LangF's typing rules (section 5), under the handout's names.

mod declarations;
mod environment;
mod expressions;
mod patterns;
mod types;

use super::Rules;
use crate::hir::Namespace;
use crate::names::Name;
use crate::semantics::proof::listed;
use crate::semantics::proof::prover::{Derived, Halt, Prover};
use crate::semantics::proof::scope::Env;
use crate::semantics::term::*;
use crate::types::{Head, Ty};
pub use environment::Meaning;
use environment::*;

type P<'a> = Prover<'a, Meaning>;

impl Rules for Meaning {
    const PURPOSE: Purpose = Purpose::Source;

    fn built_in(p: &mut P) -> Vec<(Name, Self)> {
        let abstract_type = |name| {
            let name = Name::new(name);
            (name.clone(), Meaning::TyCon(fresh_constructor(p, &name, 0)))
        };
        ["Integer", "String"].map(abstract_type).into()
    }

    fn enter(p: &mut P, env: Env, term: &Term, part: usize) -> Env {
        let first = &term.parts()[0];
        let is_body = part + 1 == term.parts().len();
        let (added, binder) = match term.kind() {
            Kind::Lambda(params) => (p.aside(|p| Ok(types::params(p, env, params)?.0)), None),
            Kind::Match(_, patterns) if part > 0 => {
                let pattern = &patterns[part - 1];
                let added = p.aside(|p| {
                    let matched = expressions::expr(p, env, first)?;
                    patterns::pattern(p, env, &matched, pattern)
                });
                (added, Some(pattern))
            }
            Kind::Let(definitions, _) => match &definitions[0] {
                Definition::Val { .. } if !is_body => return env,
                Definition::Val {
                    pattern,
                    annotation,
                    ..
                } => {
                    let added = p.aside(|p| {
                        let ty = match annotation {
                            Some(written) => types::ty(p, env, written)?,
                            None => expressions::expr(p, env, first)?,
                        };
                        patterns::simple(p, env, &ty, pattern)
                    });
                    (added, Some(pattern))
                }
                Definition::Fun { .. } => {
                    let added = p.aside(|p| {
                        let (functions, signatures) =
                            declarations::signatures(p, env, definitions)?;
                        let params = signatures.get(part).map(|(params, _)| *params);
                        Ok(union(
                            p,
                            &Vec::from_iter([functions].into_iter().chain(params)),
                        ))
                    });
                    (added, None)
                }
                _ => (p.aside(|p| declarations::declaration(p, env, term)), None),
            },
            _ => return env,
        };
        let added = added.unwrap_or_else(|| {
            let mut bound = Vec::new();
            match binder {
                Some(pattern) => variables(pattern, &mut bound),
                None => term.kind().binders(&mut bound),
            }
            single(
                p,
                bound
                    .into_iter()
                    .map(|var| (var.name, Meaning::Variable(Ty::unknown())))
                    .collect(),
            )
        });
        join(p, env, added)
    }

    /// Section 5.7. An expression with no declarations before it is derived by itself.
    fn conclude(p: &mut P, env: Env, term: &Term) -> Derived {
        if !matches!(term.kind(), Kind::Let(_, Placement::TopLevel)) {
            return expressions::expr(p, env, term).map(drop);
        }
        let premises = |p: &mut P| {
            p.rule("PROG");
            let (declared, body) = declarations::all(p, env, term)?;
            let inside = join(p, env, declared);
            expressions::expr(p, inside, body).map(drop)
        };
        p.derive(term.range(), premises, |p, result| {
            format!(
                "⊢ {} ⇒ {}",
                p.legend.term(term),
                result.map_or_else(|sign| sign, |()| "✓")
            )
        })
    }
}

/// The side condition `n ≥ 0` of the rules for a list.
fn counted(p: &mut P, count: usize) {
    p.given(format!("n = {count} ≥ 0"));
}
