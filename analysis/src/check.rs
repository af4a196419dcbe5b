//! The type checker. It checks one item at a time, given the types of the names that the item
//! imports. It records each expression's type, and each mistake as a `Problem`.
//!
//! This file has what all languages share. The rules are in `scala_like`, `untyped`, `pcf` and
//! `langf`, one for each construct. A mistake gives the type `Unknown`, which fits everything and so
//! causes no second error. A language that infers all its types has its own checker, in `inferred`.

mod annotation;
mod common;
mod definition;
mod inference;
pub mod inferred;
mod joins;
mod langf;
mod matching;
mod pcf;
mod polymorphism;
pub mod problem;
mod results;
mod scala_like;
mod subtyping;
mod unification;
mod untyped;

use crate::base::{ItemKey, Name};
use crate::hir::{SymbolId, *};
use problem::*;
pub use results::{Checked, Instance, Interface};
use treadle_syntax::description::{self, TypeSystem};

use crate::types::{Head, Symbol, Ty, has};
pub use definition::data_symbols;
use inference::equal;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use treadle_syntax::{Lang, Severity};

/// An item and the meaning of its free names.
pub struct Surroundings<'a> {
    pub language: Lang,
    pub key: ItemKey,
    pub body: &'a Body,
    pub types: &'a [Option<Symbol>],
    pub values: &'a [Option<Symbol>],
    /// The variants of a top-level data type.
    pub variants: &'a dyn Fn(SymbolId) -> Option<Arc<[Symbol]>>,
    /// The `Bool` of LangF's initial environment, whatever that name has come to mean.
    pub library_bool: fn() -> Ty,
}

pub fn interface(surroundings: &Surroundings) -> Interface {
    let body = surroundings.body;
    let is_val = |def: &DefId| matches!(body.defs[*def], Def::Val { .. });
    if body.definitions().iter().all(is_val) {
        return Interface::default();
    }
    let mut checker = Checker::new(surroundings);
    checker.declare(body.definitions());
    let mut interface = Interface::default();
    for (id, binder) in body.exports() {
        match binder.kind {
            BinderKind::Val | BinderKind::Var => {}
            BinderKind::Data if !body.unreliable => interface.variants.extend(
                checker
                    .out
                    .variants
                    .remove(&id)
                    .map(|variants| (id, variants)),
            ),
            BinderKind::Data => {}
            _ => {
                let symbol = checker.out.exported_symbol(surroundings.key, body, id);
                interface.symbols.push(symbol);
            }
        }
    }
    interface
}

pub fn check(surroundings: &Surroundings) -> Checked {
    let mut checker = Checker::new(surroundings);
    checker.group(surroundings.body.definitions());
    if let Some(result) = surroundings.body.expr() {
        let ty = checker.infer(result, None);
        checker.program_result(result, &ty);
    }
    checker.finish_inference();
    checker
        .out
        .matched
        .sort_unstable_by_key(|(pat, _)| index(*pat));
    checker.out.instances.shrink_to_fit();
    checker.out
}

/// Whether the language lets a value of type `found` stand where `expected` is wanted.
pub fn conforms(language: Lang, key: ItemKey, found: &Ty, expected: &Ty) -> bool {
    let surroundings = Surroundings {
        language,
        key,
        body: &Body::default(),
        types: &[],
        values: &[],
        variants: &|_| None,
        library_bool: Ty::unknown,
    };
    let mut checker = Checker::new(&surroundings);
    checker.conforms(found, expected).is_ok()
}

pub struct Checker<'a> {
    around: &'a Surroundings<'a>,
    body: &'a Body,
    language: Lang,
    out: Checked,
    inference: inference::State,
    unbound_types: rustc_hash::FxHashSet<Name>,
    jumps: untyped::Jumps,
}

impl<'a> Checker<'a> {
    fn new(around: &'a Surroundings<'a>) -> Self {
        let body = around.body;
        let unknown = |count: usize| vec![Ty::unknown(); count];
        let out = Checked {
            exprs: unknown(body.exprs.len()),
            binders: unknown(body.binders.len()),
            annotations: unknown(body.types.len()),
            expected: vec![None; body.exprs.len()],
            ..Checked::default()
        };
        Self {
            around,
            body,
            language: around.language,
            out,
            inference: Default::default(),
            unbound_types: Default::default(),
            jumps: Default::default(),
        }
    }

    fn infer(&mut self, expr: ExprId, hint: Option<&Ty>) -> Ty {
        self.out.expected[index(expr)] = hint.cloned();
        let ty = treadle_syntax::ensure_stack(|| self.apply_rule(expr, hint));
        let ty = self.within_limit(Anchor::Expr(expr), self.resolved(&ty));
        self.out.exprs[index(expr)] = ty.clone();
        ty
    }

    /// The language's typing rule for `expr`. The hint is only what the context hopes for.
    fn apply_rule(&mut self, expr: ExprId, hint: Option<&Ty>) -> Ty {
        match self.language.type_system {
            TypeSystem::Untyped => untyped::infer(self, expr),
            TypeSystem::Simple
            | TypeSystem::Subtyping
            | TypeSystem::Generic
            | TypeSystem::Joins => scala_like::infer(self, expr, hint),
            TypeSystem::Algebraic => pcf::infer(self, expr, hint),
            TypeSystem::SystemF => langf::infer(self, expr, hint),
            TypeSystem::Inferred => unreachable!("`inferred` checks its whole file"),
        }
    }

    /// Whether a value of type `found` may stand where `expected` is wanted.
    fn conforms(&mut self, found: &Ty, expected: &Ty) -> Result<(), Misfit> {
        match self.language.type_system {
            TypeSystem::Subtyping => subtyping::subtype(found, expected),
            TypeSystem::Joins => {
                self.infer_from_bound(found, expected);
                subtyping::subtype(&self.resolved(found), &self.resolved(expected))
            }
            TypeSystem::Untyped
            | TypeSystem::Simple
            | TypeSystem::Generic
            | TypeSystem::Algebraic
            | TypeSystem::SystemF
            | TypeSystem::Inferred => equal(self, found, expected),
        }
    }

    fn within_limit(&mut self, at: Anchor, ty: Ty) -> Ty {
        if !ty.has(has::OVERSIZED) {
            return ty;
        }
        self.error(at, TypeFault::Oversized)
    }

    /// The premise that `expr` has the type `expected`.
    fn check(&mut self, expr: ExprId, expected: &Ty, why: Why) {
        let found = self.infer(expr, Some(expected));
        self.require(expr, &found, expected, why);
    }

    fn require(&mut self, expr: ExprId, found: &Ty, expected: &Ty, why: Why) -> bool {
        let at = self.body.tail(expr);
        let found = &self.instantiate_if_forgotten(at, found, expected);
        let Err(misfit) = self.conforms(found, expected) else {
            if found != expected && !found.has(has::INEXACT) && !expected.has(has::INEXACT) {
                self.out.widened.push((at, expected.clone()));
            }
            return true;
        };
        let mismatch = Mismatch {
            found: found.clone(),
            expected: expected.clone(),
            why,
            misfit,
            likely_cause: self.likely_cause(at, found, expected, why),
        };
        self.error(Anchor::Expr(at), TypeFault::Mismatch(mismatch));
        false
    }

    fn is_operand_of(&self, wanted: BinaryOp, why: Why) -> bool {
        let Why::Operand(operation) = why else {
            return false;
        };
        matches!(
            self.body.exprs[operation],
            Expr::Binary(op, ..) if op == wanted
        )
    }

    fn likely_cause(&self, at: ExprId, found: &Ty, expected: &Ty, why: Why) -> Option<LikelyCause> {
        if matches!(self.body.exprs[at], Expr::Assign(..)) {
            return Some(LikelyCause::AssignedToCompare);
        }
        if *found.head() == Head::String
            && self.language.has(description::Construct::StringValues)
            && self.is_operand_of(BinaryOp::Add, why)
        {
            return Some(LikelyCause::AddedToConcatenate);
        }
        let function = found.instantiate(&vec![Ty::unknown(); found.quantified().count()]);
        let (_, result) = function.signature()?;
        // Where a negative number has another sign, `f -1` subtracts.
        if self.language.notation.negative_sign != "-"
            && self.is_operand_of(BinaryOp::Subtract, why)
        {
            return Some(LikelyCause::SubtractedToNegate);
        }
        let is_of_its_type = result.has(has::UNKNOWN)
            && matches!(result.head(), Head::Data(..))
            && result.head() == expected.head();
        (result == expected || is_of_its_type).then_some(LikelyCause::ForgotArguments)
    }

    fn error(&mut self, at: Anchor, fault: impl Into<Fault>) -> Ty {
        self.report(Severity::Error, at, fault)
    }

    /// Records a problem, and returns the type that hides its consequences.
    fn report(&mut self, severity: Severity, at: Anchor, fault: impl Into<Fault>) -> Ty {
        let problem = Problem {
            at,
            severity,
            fault: fault.into(),
        };
        self.out.problems.push(problem);
        Ty::unknown()
    }

    fn local(&self, id: BinderId) -> Symbol {
        self.out.symbol(self.around.key, self.body, id)
    }

    fn symbol(&self, name: UseId) -> Option<Symbol> {
        match self.body.uses[name] {
            Target::Local(binder) => Some(self.local(binder)),
            Target::FreeValue(at) => self.around.values.get(at as usize)?.clone(),
            Target::FreeType(at) => self.around.types.get(at as usize)?.clone(),
        }
    }

    /// The premise that a value's name is in the environment.
    fn lookup(&mut self, name: UseId) -> Ty {
        match self.body.uses[name] {
            Target::Local(binder) if self.is_doubtful(binder) => return Ty::unknown(),
            Target::Local(binder) => return self.out.binder(binder).clone(),
            Target::FreeValue(at)
                if let Some(Some(symbol)) = self.around.values.get(at as usize) =>
            {
                return symbol.ty.clone();
            }
            _ => {}
        }
        let severity = if self.language.is_typed() {
            Severity::Error
        } else {
            Severity::Warning
        };
        self.report(severity, Anchor::Use(name), NameFault::UnboundValue(name))
    }

    fn is_doubtful(&self, binder: BinderId) -> bool {
        self.body.doubtful.binary_search(&binder).is_ok()
    }

    fn bind(&mut self, binder: BinderId, ty: Ty) {
        self.out.binders[index(binder)] = ty;
    }
}
