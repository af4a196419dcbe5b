//! Terms: programs as trees that can be rewritten and printed. The stepper, the derivations and the
//! views work on these, since the HIR cannot hold a half-evaluated program.

mod build;
mod constructors;
mod desugar;
mod equality;
mod langf;
pub mod layout;
mod mathematical;
mod operators;
pub mod pcf;
mod piece;
mod print;
mod scala;
mod weight;

use crate::base::Name;
use crate::hir::{BinaryOp, BinderKind, MatchForm, Primitive, Side, SymbolId, UnaryOp};
use crate::types::{Head, Ty, has};
pub use build::{Builder, Purpose};
pub use constructors::in_constructors;
use dashu_int::IBig;
use dashu_int::ops::BitTest;
pub use desugar::{Fresh, RETURN, desugar, desugar_to_program, expand};
pub use equality::{TermComparer, same_definition, same_pattern, same_type, same_variants};
pub use piece::Piece;
pub use print::{Printer, Renamings, Style, operator, string_in_line, variables};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;
use std::rc::Rc;
use treadle_syntax::{TextRange, ensure_stack};
use weight::Weight;
pub use weight::live_term_bytes;

/// Every binder has a number of its own, so substitution cannot capture; the printer sees to the
/// names.
#[derive(Clone, Debug)]
pub struct Var {
    pub id: u32,
    pub name: Name,
}

impl Var {
    /// The number of a name that no binder has.
    pub const UNBOUND: u32 = u32::MAX;
}

#[derive(Clone, Debug)]
pub enum Param {
    Value(Var, Option<Ty>),
    Type(Ty),
}

impl Param {
    pub fn type_variable(&self) -> Option<&Name> {
        match self {
            Self::Type(ty) if let Head::Var(name, _) = ty.head() => Some(name),
            _ => None,
        }
    }

    /// The name and the type, which is unknown if none is written.
    pub fn value(&self) -> Option<(&Name, Ty)> {
        match self {
            Self::Value(var, ty) => Some((&var.name, ty.clone().unwrap_or_else(Ty::unknown))),
            Self::Type(_) => None,
        }
    }
}

/// Of the parameters of a data type or an abbreviation.
pub fn variable_names(params: &[Ty]) -> Vec<Name> {
    let name = |ty: &Ty| Param::Type(ty.clone()).type_variable().cloned();
    params.iter().filter_map(name).collect()
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard(Option<Ty>),
    Bind(Var, Option<Ty>),
    Unit,
    Zero,
    Successor(Rc<Pattern>),
    Inject(Side, Rc<Pattern>),
    Tuple(Vec<Rc<Pattern>>),
    Variant(Constructor, Vec<Rc<Pattern>>),
}

impl Pattern {
    pub fn names(&self) -> Vec<Name> {
        let mut found = Vec::new();
        variables(self, &mut found);
        found.into_iter().map(|var| var.name).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub id: Option<SymbolId>,
    pub name: Name,
    pub types: Vec<Ty>,
    /// Whether a call gives it its fields. Otherwise it is a variant already.
    pub is_called: bool,
}

/// A name and the types of its fields.
pub type Variant = (Name, Vec<Ty>);

/// Those with a right-hand side have it among the parts of their `Let`.
#[derive(Clone, Debug)]
pub enum Definition {
    Val {
        mutable: bool,
        pattern: Rc<Pattern>,
        annotation: Option<Ty>,
    },
    Lazy(Var, Option<Ty>, Option<TextRange>),
    Fun {
        name: Var,
        params: Vec<Param>,
        result: Option<Ty>,
        range: Option<TextRange>,
    },
    Data {
        name: Name,
        params: Vec<Ty>,
        variants: Vec<Variant>,
        /// The names of each variant's fields, where a language writes them.
        labels: Vec<Vec<Name>>,
        range: Option<TextRange>,
    },
    Alias {
        name: Name,
        params: Vec<Ty>,
        ty: Ty,
    },
}

impl Definition {
    /// Where it is written, for those that FABRIC has judgements about.
    pub fn range(&self) -> Option<TextRange> {
        match self {
            Self::Lazy(.., range) | Self::Fun { range, .. } | Self::Data { range, .. } => *range,
            Self::Val { .. } | Self::Alias { .. } => None,
        }
    }

    pub fn has_value(&self) -> bool {
        !matches!(self, Self::Data { .. } | Self::Alias { .. })
    }
}

/// Each definition of a `Let`, with its right-hand side among `parts` if it has one.
pub fn with_values<'a>(
    definitions: &'a [Definition],
    mut parts: &'a [Term],
) -> impl Iterator<Item = (&'a Definition, &'a [Term])> + Clone {
    definitions.iter().map(move |definition| {
        let (own, later) = parts.split_at(usize::from(definition.has_value()));
        parts = later;
        (definition, own)
    })
}

/// Where a group of definitions stands in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    TopLevel,
    FirstOfLet,
    RestOfLet,
}

/// A name that stays folded: a function, or a place in the store.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: Name,
    pub kind: BinderKind,
    pub home: Home,
}

#[derive(Clone, Copy, Debug)]
pub enum Home {
    Store(usize),
    Library(SymbolId),
    /// A function or a closed `fix` that a listing shows by its name. It is never reduced.
    Folded,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Int(IBig),
    Bool(bool),
    Unit,
    Str(Rc<[u16]>),
    Nil,
    /// With its argument, where it takes one.
    Exit,
    Hole,
    Var(Var, Vec<Ty>),
    Global(Global, Vec<Ty>),
    /// With its arguments as parts, once it has them.
    Construct(Constructor),
    Unary(UnaryOp),
    Binary(BinaryOp),
    If,
    Sequence,
    /// The right-hand sides, then the body.
    Let(Vec<Definition>, Placement),
    Lambda(Vec<Param>),
    Call,
    TypeApply(Ty),
    /// A callee with the type arguments of its call.
    Instantiate(Vec<Ty>),
    /// The variable, then the value.
    Assign,
    Match(MatchForm, Vec<Rc<Pattern>>),
    Fold(Rc<[u16]>),
    Tuple,
    Record(Rc<[Name]>),
    Field(Name),
    Inject(Side, [Ty; 2]),
    Abort(Ty),
    Fix(Param),
    Ascribe(Ty),
    /// With its type arguments.
    Primitive(Primitive, Name, Vec<Ty>),
    /// `vcc k; e`
    Capture(Var),
    Throw,
    /// The body, then the handler.
    Try,
    Return,
    /// The right-hand side of the lazy value at this place in the store, being computed.
    Forcing(usize),
    /// An argument that is passed by name. It is a value until an operator or a call needs it.
    Delayed,
    /// A box, by its name and its place in the store.
    Address(Name, usize),
}

impl Kind {
    /// What it holds outside its own node, as far as that can be large.
    fn heap_bytes(&self) -> usize {
        match self {
            Self::Int(number) => number.bit_len() / 8,
            Self::Str(units) => size_of_val(&**units),
            Self::Let(definitions, _) => size_of_val(&**definitions),
            Self::Lambda(parameters) => size_of_val(&**parameters),
            _ => 0,
        }
    }
}

const LONG_INTEGER_BITS: usize = 1_000;

#[derive(Clone, Debug)]
pub struct Term(Rc<Node>);

#[derive(Clone, Debug)]
struct Node {
    kind: Kind,
    parts: Vec<Term>,
    /// Where it was written, for errors.
    range: Option<TextRange>,
    is_value: bool,
    /// No variable numbered below this occurs in it, so substitution can pass it by. Type variables
    /// count as 0.
    lowest: u32,
    /// For a function, the first `val` that it was the value of. A listing shows it by that name.
    bound_to: Option<Rc<Var>>,
    /// Whether such a function or a `fix` is anywhere in it.
    has_foldable: bool,
    /// For a long integer, its decimal digits. Working them out costs far more than a step does.
    digits: Option<Rc<OnceCell<String>>>,
    _weight: Weight,
}

impl Drop for Node {
    fn drop(&mut self) {
        if !self.parts.is_empty() {
            ensure_stack(|| self.parts.clear());
        }
    }
}

impl Term {
    pub fn new(mut kind: Kind, parts: Vec<Term>, range: Option<TextRange>) -> Term {
        let all_values = || parts.iter().all(Term::is_value);
        let is_value = match &kind {
            Kind::Int(_)
            | Kind::Bool(_)
            | Kind::Unit
            | Kind::Str(_)
            | Kind::Nil
            | Kind::Delayed
            | Kind::Address(..)
            | Kind::Lambda(_) => true,
            Kind::Global(global, _) => global.kind == BinderKind::Function,
            Kind::Construct(_)
            | Kind::Tuple
            | Kind::Record(_)
            | Kind::Inject(..)
            | Kind::Instantiate(_)
            | Kind::Unary(UnaryOp::Successor) => all_values(),
            Kind::Call => {
                matches!(parts[0].instantiated().0.kind(), Kind::Construct(it) if it.is_called)
                    && all_values()
            }
            Kind::Binary(BinaryOp::Cons) => {
                matches!(parts[1].kind(), Kind::Nil | Kind::Binary(BinaryOp::Cons)) && all_values()
            }
            _ => false,
        };
        let mut lowest = if let Kind::Var(var, _) = &kind {
            var.id
        } else {
            u32::MAX
        };
        kind.visit_types(&mut |ty| ty.has(has::VAR).then(|| lowest = 0).and(None));
        let lowest = parts
            .iter()
            .map(|part| part.0.lowest)
            .fold(lowest, u32::min);
        Term(Rc::new(Node {
            bound_to: None,
            digits: matches!(&kind, Kind::Int(number) if number.bit_len() > LONG_INTEGER_BITS)
                .then(Rc::default),
            _weight: Weight::new(size_of::<Node>() + kind.heap_bytes() + size_of_val(&*parts)),
            has_foldable: matches!(kind, Kind::Fix(_)) || parts.iter().any(Term::has_foldable),
            kind,
            parts,
            range,
            is_value,
            lowest,
        }))
    }

    pub fn leaf(kind: Kind) -> Term {
        Term::new(kind, Vec::new(), None)
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn parts(&self) -> &[Term] {
        &self.0.parts
    }

    pub fn range(&self) -> Option<TextRange> {
        self.0.range
    }

    /// A callee, and the type arguments that it has.
    pub fn instantiated(&self) -> (&Term, &[Ty]) {
        match self.kind() {
            Kind::Instantiate(types) => (&self.parts()[0], types),
            _ => (self, &[]),
        }
    }

    /// The body of a `Let` or a function.
    pub fn body(&self) -> &Term {
        &self.parts()[self.parts().len() - 1]
    }

    /// The `Let` that holds the next declarations of the same LangF `let` or program.
    pub fn continuation(&self) -> Option<&Term> {
        use Placement::{RestOfLet, TopLevel};
        match (self.kind(), self.body().kind()) {
            (Kind::Let(_, TopLevel), Kind::Let(_, TopLevel))
            | (Kind::Let(..), Kind::Let(_, RestOfLet)) => Some(self.body()),
            _ => None,
        }
    }

    pub fn is_value(&self) -> bool {
        self.0.is_value
    }

    /// Whether it is an integer that does not fit in 32 bits.
    pub fn is_big_integer(&self) -> bool {
        matches!(self.kind(), Kind::Int(number) if i32::try_from(number).is_err())
    }

    /// Tells this node from every other that is alive.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// Whether anything else holds this node too.
    fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    /// Whether it is known to have no free variable, without a search.
    pub fn is_known_closed(&self) -> bool {
        self.0.lowest == u32::MAX
    }

    /// Every binder has a number of its own, so a variable is bound if its binder is anywhere inside.
    pub fn free_variables(&self) -> Vec<Var> {
        let mut bound = Vec::new();
        let mut used = Vec::new();
        let mut pending = vec![self];
        // A shared part is visited once, or nested sharing would take exponential time.
        let mut shared = FxHashSet::default();
        while let Some(term) = pending.pop() {
            match term.kind() {
                _ if term.is_known_closed() => continue,
                _ if term.is_shared() && !shared.insert(Rc::as_ptr(&term.0)) => {
                    continue;
                }
                Kind::Var(var, _) => used.push(var.clone()),
                kind => kind.binders(&mut bound),
            }
            pending.extend(term.parts().iter().rev());
        }
        let bound: FxHashSet<u32> = bound.iter().map(|var| var.id).collect();
        used.retain(|var| !bound.contains(&var.id));
        used
    }

    pub fn written_at(&self, range: Option<TextRange>) -> Term {
        let mut node = Node::clone(&self.0);
        node.range = range;
        Term(Rc::new(node))
    }

    /// The decimal form of a long integer, which is worked out only once.
    fn long_digits(&self) -> Option<&str> {
        let (Kind::Int(number), Some(digits)) = (self.kind(), &self.0.digits) else {
            return None;
        };
        Some(digits.get_or_init(|| number.to_string()))
    }

    pub fn has_foldable(&self) -> bool {
        self.0.has_foldable
    }

    pub fn bound_to(&self) -> Option<&Var> {
        self.0.bound_to.as_deref()
    }

    /// This value as that of `var`. Only a function, or a pair or a record of some, keeps the name.
    pub fn as_value_of(&self, var: &Var) -> Term {
        let is_function = |term: &Term| matches!(term.kind(), Kind::Lambda(_));
        let is_data = !is_function(self) && !self.parts().iter().any(is_function);
        if is_data || self.bound_to().is_some() {
            return self.clone();
        }
        let mut node = Node::clone(&self.0);
        node.bound_to = Some(Rc::new(var.clone()));
        node.has_foldable = true;
        Term(Rc::new(node))
    }

    pub fn with_parts(&self, parts: Vec<Term>) -> Term {
        Term::new(self.kind().clone(), parts, self.range())
    }

    pub fn with_part(&self, position: usize, part: Term) -> Term {
        let mut parts = self.parts().to_vec();
        parts[position] = part;
        self.with_parts(parts)
    }

    /// The same term, noted to have no free variable. Substitution never enters it again, so
    /// sharing survives.
    fn closed(&self) -> Term {
        if self.is_known_closed() {
            return self.clone();
        }
        let mut node = Node::clone(&self.0);
        node.lowest = u32::MAX;
        Term(Rc::new(node))
    }

    pub fn substitute(&self, substitution: &Substitution) -> Term {
        if self.0.lowest > substitution.highest {
            return self.clone();
        }
        let mut kind = self.kind().clone();
        if !substitution.types.is_empty() {
            kind.visit_types(&mut |ty| {
                Some(ty.rewrite(&mut |part, _| {
                    if part.has(has::VAR) {
                        substitution.types.get(part).cloned()
                    } else {
                        Some(part.clone())
                    }
                }))
            });
        }
        match &kind {
            Kind::Var(var, types) if let Some(value) = substitution.values.get(&var.id) => {
                match value.kind() {
                    Kind::Global(global, own) if own.is_empty() => Term::new(
                        Kind::Global(global.clone(), types.clone()),
                        Vec::new(),
                        self.range(),
                    ),
                    _ => value.clone(),
                }
            }
            _ => Term::new(
                kind,
                ensure_stack(|| {
                    self.parts()
                        .iter()
                        .map(|part| part.substitute(substitution))
                        .collect()
                }),
                self.range(),
            ),
        }
    }
}

/// Closed terms for variables, and types for type variables.
#[derive(Default)]
pub struct Substitution {
    values: FxHashMap<u32, Term>,
    types: FxHashMap<Ty, Ty>,
    highest: u32,
}

impl Substitution {
    pub fn value(&mut self, var: &Var, value: &Term) {
        self.highest = self.highest.max(var.id);
        self.values.insert(var.id, value.closed());
    }

    pub fn ty(&mut self, variable: &Ty, ty: &Ty) {
        self.types.insert(variable.clone(), ty.clone());
    }
}

type Visitor<'a> = &'a mut dyn FnMut(&Ty) -> Option<Ty>;

fn visit<'a>(types: impl IntoIterator<Item = &'a mut Ty>, visitor: Visitor) {
    for ty in types {
        if let Some(replacement) = visitor(ty) {
            *ty = replacement;
        }
    }
}

fn visit_params(params: &mut [Param], visitor: Visitor) {
    visit(
        params.iter_mut().filter_map(|param| {
            if let Param::Value(_, ty) = param {
                ty.as_mut()
            } else {
                None
            }
        }),
        visitor,
    );
}

impl Kind {
    /// The identifier that the node is, whatever that means, with its type arguments.
    pub fn as_name(&self) -> Option<(&Name, &[Ty])> {
        match self {
            Self::Var(Var { name, .. }, types)
            | Self::Global(Global { name, .. }, types)
            | Self::Construct(Constructor { name, types, .. }) => Some((name, types)),
            _ => None,
        }
    }

    /// Adds the variables that the node itself binds.
    pub fn binders(&self, bound: &mut Vec<Var>) {
        let parameters = |params: &[Param], bound: &mut Vec<Var>| {
            for param in params {
                if let Param::Value(var, _) = param {
                    bound.push(var.clone());
                }
            }
        };
        match self {
            Self::Lambda(params) => parameters(params, bound),
            Self::Capture(var) => bound.push(var.clone()),
            Self::Fix(param) => parameters(std::slice::from_ref(param), bound),
            Self::Match(_, patterns) => patterns
                .iter()
                .for_each(|pattern| variables(pattern, bound)),
            Self::Let(definitions, _) => {
                for definition in definitions {
                    match definition {
                        Definition::Val { pattern, .. } => variables(pattern, bound),
                        Definition::Lazy(var, _, _) => bound.push(var.clone()),
                        Definition::Fun { name, params, .. } => {
                            parameters(params, bound);
                            bound.push(name.clone());
                        }
                        Definition::Data { .. } | Definition::Alias { .. } => {}
                    }
                }
            }
            _ => {}
        }
    }
    /// Shows `visitor` each type that the node itself uses, and replaces those for which it gives
    /// another.
    fn visit_types(&mut self, visitor: Visitor) {
        match self {
            Self::Var(_, types)
            | Self::Primitive(_, _, types)
            | Self::Global(_, types)
            | Self::Instantiate(types)
            | Self::Construct(Constructor { types, .. }) => visit(types, visitor),
            Self::TypeApply(ty) | Self::Abort(ty) | Self::Ascribe(ty) => visit([ty], visitor),
            Self::Lambda(params) => visit_params(params, visitor),
            Self::Match(_, patterns) => {
                for pattern in patterns {
                    // A shared pattern is copied only if it has types to visit.
                    if let Pattern::Variant(constructor, _) = &**pattern
                        && !constructor.types.is_empty()
                        && let Pattern::Variant(constructor, _) = Rc::make_mut(pattern)
                    {
                        visit(&mut constructor.types, visitor);
                    }
                }
            }
            Self::Let(definitions, _) => {
                for definition in definitions {
                    match definition {
                        Definition::Val { annotation, .. } | Definition::Lazy(_, annotation, _) => {
                            visit(annotation, visitor)
                        }
                        Definition::Fun { params, result, .. } => {
                            visit_params(params, visitor);
                            visit(result, visitor);
                        }
                        Definition::Data { variants, .. } => {
                            visit(variants.iter_mut().flat_map(|(_, fields)| fields), visitor)
                        }
                        Definition::Alias { ty, .. } => visit([ty], visitor),
                    }
                }
            }
            _ => {}
        }
    }
}
