//! What the five checkers share: the environment, expectations, and the record of what they find.
//! Each language's own rules are in the module of its name, in the handout's order.

mod annotation;
mod common;
mod definition;
mod fabric;
mod fiber;
mod inference;
mod langf;
mod matching;
mod pcf;
pub mod problem;
mod results;
pub mod rule_names;
mod stfae;
pub mod trace;

use crate::dialects::{Dialect, dialect};
use crate::hir::{SymbolId, *};
use crate::names::{ItemKey, Name, RunKey};
use problem::*;
pub use results::{Checked, Instance, Interface};

use crate::types::{Symbol, Ty, has};
pub use definition::data_symbols;
use inference::equal;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use trace::Subject;
use treadle_syntax::{Language, Severity};

/// An item and the meaning of its free names.
pub struct Surroundings<'a> {
    pub language: Language,
    pub key: ItemKey,
    pub body: &'a Body,
    pub types: &'a [Option<Symbol>],
    pub values: &'a [Option<Symbol>],
    /// The variants of a top-level data type.
    pub variants: &'a dyn Fn(SymbolId) -> Option<Arc<[Symbol]>>,
    /// The run that another item stands in.
    pub run_of: &'a dyn Fn(ItemKey) -> Option<RunKey>,
    /// The `Bool` of LangF's initial environment, whatever that name has come to mean.
    pub library_bool: fn() -> Ty,
}

pub fn interface(surroundings: &Surroundings) -> Interface {
    let body = surroundings.body;
    if body.shell.is_none()
        && body
            .definitions()
            .iter()
            .all(|def| matches!(body.defs[*def], Def::Val { .. }))
    {
        return Interface::default();
    }
    let mut checker = Checker::new(surroundings, false);
    checker.declare(body.definitions());
    let mut interface = Interface::default();
    for (number, run) in (0..).zip(body.runs()) {
        checker.parameters(&run.params, Checker::meaning);
        let symbols = run.params.iter().map(|param| checker.local(param.binder));
        interface
            .parameters
            .extend(symbols.map(|symbol| (number, symbol)));
    }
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
            _ if body.unreliable => interface.symbols.push(Symbol {
                ty: Ty::unknown(),
                ..checker.local(id)
            }),
            _ => interface.symbols.push(checker.local(id)),
        }
    }
    interface
}

pub fn check(surroundings: &Surroundings, traced: bool) -> Checked {
    let mut checker = Checker::new(surroundings, traced);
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
pub fn conforms(language: Language, key: ItemKey, found: &Ty, expected: &Ty) -> bool {
    let surroundings = Surroundings {
        language,
        key,
        body: &Body::default(),
        types: &[],
        values: &[],
        variants: &|_| None,
        run_of: &|_| None,
        library_bool: Ty::unknown,
    };
    let mut checker = Checker::new(&surroundings, false);
    checker.conforms(found, expected).is_ok()
}

pub struct Checker<'a> {
    around: &'a Surroundings<'a>,
    body: &'a Body,
    language: Language,
    dialect: &'static Dialect,
    out: Checked,
    inference: inference::State,
    unbound_types: rustc_hash::FxHashSet<Name>,
}

impl<'a> Checker<'a> {
    fn new(around: &'a Surroundings<'a>, traced: bool) -> Self {
        let body = around.body;
        let unknown = |count: usize| vec![Ty::unknown(); count];
        let out = Checked {
            exprs: unknown(body.exprs.len()),
            binders: unknown(body.binders.len()),
            annotations: unknown(body.types.len()),
            trace: traced.then(Box::default),
            ..Checked::default()
        };
        Self {
            around,
            body,
            language: around.language,
            dialect: dialect(around.language),
            out,
            inference: Default::default(),
            unbound_types: Default::default(),
        }
    }

    fn infer(&mut self, expr: ExprId, hint: Option<&Ty>) -> Ty {
        self.open(Subject::Expr(expr));
        if let (Some(trace), Some(hint)) = (&mut self.out.trace, hint) {
            trace.hints.push((expr, hint.clone()));
        }
        let ty = treadle_syntax::deep(|| self.apply_rule(expr, hint));
        let ty = self.within_limit(Anchor::Expr(expr), self.resolved(&ty));
        self.out.exprs[index(expr)] = ty.clone();
        self.close(&ty);
        ty
    }

    /// The language's typing rule for `expr`. The hint is only what the context hopes for.
    fn apply_rule(&mut self, expr: ExprId, hint: Option<&Ty>) -> Ty {
        match self.language {
            Language::Fabric => fabric::infer(self, expr, hint),
            Language::Fiber => fiber::infer(self, expr),
            Language::Stfae => stfae::infer(self, expr, hint),
            Language::Pcf => pcf::infer(self, expr, hint),
            Language::LangF => langf::infer(self, expr, hint),
        }
    }

    /// Whether a value of type `found` may stand where `expected` is wanted.
    fn conforms(&mut self, found: &Ty, expected: &Ty) -> Result<(), Misfit> {
        match self.language {
            Language::Stfae => stfae::subtype(self, found, expected),
            Language::Fabric | Language::Fiber | Language::Pcf | Language::LangF => {
                equal(self, found, expected)
            }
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
            slip: self.slip(at, found, expected, why),
        };
        self.error(Anchor::Expr(at), TypeFault::Mismatch(mismatch));
        false
    }

    fn is_subtraction(&self, why: Why) -> bool {
        let Why::Operand(operation) = why else {
            return false;
        };
        matches!(
            self.body.exprs[operation],
            Expr::Binary(BinaryOp::Subtract, ..)
        )
    }

    fn slip(&self, at: ExprId, found: &Ty, expected: &Ty, why: Why) -> Option<Slip> {
        if matches!(self.body.exprs[at], Expr::Assign(..)) {
            return Some(Slip::AssignedToCompare);
        }
        let (_, result) = found.signature()?;
        if self.dialect.negation_is_not_minus && self.is_subtraction(why) {
            return Some(Slip::SubtractedToNegate);
        }
        (result == expected).then_some(Slip::ForgotArguments)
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
        if severity == Severity::Error {
            self.failed_premise(|| Subject::Failure(Box::new(problem.clone())));
        }
        self.out.problems.push(problem);
        Ty::unknown()
    }

    fn local(&self, id: BinderId) -> Symbol {
        let binder = &self.body.binders[id];
        let arity = match binder.def.map(|def| &self.body.defs[def]) {
            Some(Def::Data { params, .. } | Def::Alias { params, .. })
                if matches!(binder.kind, BinderKind::Data | BinderKind::Alias) =>
            {
                params.len()
            }
            _ => 0,
        };
        Symbol {
            id: SymbolId {
                item: self.around.key,
                binder: id,
            },
            name: binder.name.clone(),
            kind: binder.kind,
            ty: self.out.binder(id).clone(),
            arity: arity as u32,
        }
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
        let severity = if self.dialect.typed {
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
