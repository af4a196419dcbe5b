//! What the five checkers share: the record of types, expectations, and the wording of a mismatch.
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
pub mod rule_names;
mod stfae;
pub mod trace;

use crate::diagnostics::{Problem, Repair, Text};
use crate::dialects::{Dialect, dialect};
use crate::hir::{SymbolId, *};
use crate::names::{ItemKey, Name};
use crate::text;
use crate::types::{Symbol, Ty, has};
pub use definition::data_symbols;
use inference::equal;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use trace::{Subject, Trace};
use treadle_syntax::{Code, Language};

/// An item and the meaning of its free names.
pub struct Surroundings<'a> {
    pub language: Language,
    pub key: ItemKey,
    pub body: &'a Body,
    pub types: &'a [Option<Symbol>],
    pub values: &'a [Option<Symbol>],
    /// The variants of a top-level data type.
    pub variants: &'a dyn Fn(SymbolId) -> Option<Arc<[Symbol]>>,
}

/// The top-level names of an item whose types are declared.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Interface {
    pub symbols: Vec<Symbol>,
    variants: Vec<(BinderId, Arc<[Symbol]>)>,
}

impl Interface {
    pub fn variants_of(&self, data: BinderId) -> Option<Arc<[Symbol]>> {
        let at = self.variants.binary_search_by_key(&index(data), |(binder, _)| index(*binder)).ok()?;
        Some(self.variants[at].1.clone())
    }
}

/// A polymorphic use.
#[derive(Debug)]
pub struct Instance {
    /// The name, or the expression if it has none.
    pub site: Anchor,
    pub bindings: Vec<(Name, Ty)>,
    pub ty: Ty,
    pub inferred: bool,
}

#[derive(Debug, Default)]
pub struct Checked {
    exprs: Vec<Ty>,
    binders: Vec<Ty>,
    annotations: Vec<Ty>,
    pub problems: Vec<Problem>,
    pub instances: Vec<Instance>,
    /// Values used at a strict supertype.
    pub widened: Vec<(ExprId, Ty)>,
    /// The variant that each constructor pattern names, in the order of the patterns.
    pub matched: Vec<(PatId, SymbolId)>,
    pub variants: FxHashMap<BinderId, Arc<[Symbol]>>,
    /// Types in the result of a `let` that only the linked file can show to be nameable outside it.
    pub must_be_nameable: Vec<(ExprId, Ty)>,
    pub trace: Option<Box<Trace>>,
}

impl Checked {
    pub fn expr(&self, expr: ExprId) -> &Ty {
        &self.exprs[index(expr)]
    }

    pub fn binder(&self, binder: BinderId) -> &Ty {
        &self.binders[index(binder)]
    }

    pub fn annotation(&self, annotation: TypeId) -> &Ty {
        &self.annotations[index(annotation)]
    }

    pub fn variant_in(&self, pat: PatId) -> Option<SymbolId> {
        self.matched.binary_search_by_key(&index(pat), |(pat, _)| index(*pat)).ok().map(|at| self.matched[at].1)
    }
}

pub fn interface(surroundings: &Surroundings) -> Interface {
    let body = surroundings.body;
    if body.definitions().iter().all(|def| matches!(body.defs[*def], Def::Val { .. })) {
        return Interface::default();
    }
    let mut checker = Checker::new(surroundings, false);
    checker.declare(body.definitions());
    let mut interface = Interface::default();
    for (id, binder) in body.exports() {
        match binder.kind {
            BinderKind::Data if !body.unreliable => {
                interface.variants.extend(checker.out.variants.remove(&id).map(|variants| (id, variants)))
            }
            BinderKind::Data => {}
            _ if body.unreliable => interface.symbols.push(Symbol { ty: Ty::unknown(), ..checker.local(id) }),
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
    checker.out.matched.sort_unstable_by_key(|(pat, _)| index(*pat));
    checker.out.instances.shrink_to_fit();
    checker.out
}

/// Whether the language lets a value of type `found` stand where `expected` is wanted.
pub fn conforms(language: Language, key: ItemKey, found: &Ty, expected: &Ty) -> bool {
    let surroundings =
        Surroundings { language, key, body: &Body::default(), types: &[], values: &[], variants: &|_| None };
    let mut checker = Checker::new(&surroundings, false);
    checker.conforms(found, expected).is_ok()
}

/// Why two types do not fit, where there is more to say than that they differ.
pub type Mismatch = Option<Text>;

/// Where an expectation comes from.
#[derive(Clone, Copy)]
pub enum Why {
    Annotation(TypeId),
    Argument {
        callee: ExprId,
    },
    /// An operand of this expression.
    Operand(ExprId),
    /// Another branch, which has the expected type.
    Branch(ExprId),
    Assignment(UseId),
    /// A rule, in words.
    Rule(&'static str),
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
    fn conforms(&mut self, found: &Ty, expected: &Ty) -> Result<(), Mismatch> {
        match self.language {
            Language::Stfae => stfae::subtype(self, found, expected),
            Language::Fabric | Language::Fiber | Language::Pcf | Language::LangF => equal(self, found, expected),
        }
    }

    fn within_limit(&mut self, at: Anchor, ty: Ty) -> Ty {
        if !ty.has(has::OVERSIZED) {
            return ty;
        }
        self.report(Problem::error(Code::SizeLimit, at, text!("this type is past the limit of 100,000 distinct parts")))
    }

    /// The premise that `expr` has the type `expected`.
    fn check(&mut self, expr: ExprId, expected: &Ty, why: Why) {
        let found = self.infer(expr, Some(expected));
        self.require(expr, &found, expected, why);
    }

    fn require(&mut self, expr: ExprId, found: &Ty, expected: &Ty, why: Why) -> bool {
        let at = self.body.tail(expr);
        let found = &self.instantiate_if_forgotten(at, found, expected);
        let Err(detail) = self.conforms(found, expected) else {
            if found != expected && !found.has(has::INEXACT) && !expected.has(has::INEXACT) {
                self.out.widened.push((at, expected.clone()));
            }
            return true;
        };
        let problem = self.mismatch(at, found, expected, why, detail);
        self.report(problem);
        false
    }

    fn mismatch(&self, at: ExprId, found: &Ty, expected: &Ty, why: Why, detail: Mismatch) -> Problem {
        let reason = detail.or(match why {
            Why::Operand(operation) => Some(text!(Anchor::Head(operation), " takes only ", expected)),
            Why::Branch(_) => Some(text!("all branches must have the same type")),
            Why::Rule(rule) => Some(text!(rule)),
            _ => None,
        });
        let message = reason.into_iter().fold(text!("expected ", expected, ", found ", found), |message, reason| {
            message.then(text!(": ")).then(reason)
        });
        let problem = Problem::error(Code::TypeMismatch, Anchor::Expr(at), message);
        let problem = match &self.body.exprs[at] {
            Expr::Assign(..) => problem.help("`=` assigns; to compare, write `==`"),
            _ if found.signature().is_some() && self.dialect.negation_is_not_minus && self.is_subtraction(why) => {
                problem.help("`-` subtracts; a negative number is written `~1`")
            }
            _ if found.signature().is_some_and(|(_, result)| result == expected) => {
                problem.help("this is a function; give it its arguments")
            }
            _ => problem,
        };
        match why {
            Why::Annotation(annotation) => problem
                .related(Anchor::Type(annotation), "expected because of this annotation")
                .repair(Repair::Annotation(annotation, found.clone())),
            Why::Argument { callee } => {
                problem.related(self.declaration_of(callee), "the parameter's type is declared here")
            }
            Why::Branch(other) => {
                problem.related(Anchor::Expr(self.body.tail(other)), "this branch has the expected type")
            }
            Why::Assignment(name) => problem
                .related(self.symbol(name).map(|symbol| Anchor::Symbol(symbol.id)), "the variable is declared here"),
            Why::Operand(_) | Why::Rule(_) => problem,
        }
    }

    fn is_subtraction(&self, why: Why) -> bool {
        matches!(why, Why::Operand(operation) if matches!(self.body.exprs[operation], Expr::Binary(BinaryOp::Subtract, ..)))
    }

    fn declaration_of(&self, callee: ExprId) -> Option<Anchor> {
        Some(Anchor::Symbol(self.symbol(self.body.head_name(callee)?)?.id))
    }

    /// Records a problem, and returns the type that hides its consequences.
    fn report(&mut self, problem: Problem) -> Ty {
        if problem.severity == treadle_syntax::Severity::Error {
            self.failed_premise(&problem.message);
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
        let (name, ty) = (binder.name.clone(), self.out.binder(id).clone());
        Symbol { id: SymbolId { item: self.around.key, binder: id }, name, kind: binder.kind, ty, arity: arity as u32 }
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
            Target::Local(binder) => return self.out.binder(binder).clone(),
            Target::FreeValue(at) if let Some(Some(symbol)) = self.around.values.get(at as usize) => {
                return symbol.ty.clone();
            }
            _ => {}
        }
        let report = if self.dialect.typed { Problem::error } else { Problem::warning };
        let problem = report(
            Code::UnboundName,
            Anchor::Use(name),
            text!(format!("`{}` is not defined here", self.body.name_of(name))),
        );
        self.report(problem.repair(Repair::Unbound(name, Namespace::Value)))
    }

    fn bind(&mut self, binder: BinderId, ty: Ty) {
        self.out.binders[index(binder)] = ty;
    }
}
