//! The high-level intermediate representation (HIR): one set of expressions that all languages
//! are lowered to. Each item has a `Body`, which holds no offsets, so that moving an item checks
//! nothing again.
//!
//! Derived forms such as `-` and `&&` keep their own operator, so that messages and steps speak of
//! what the user wrote. `term::desugar` expands them by the handouts' figures.

mod clash;
pub(crate) mod lower;
mod members;
mod operators;
mod source_map;

use crate::base::{ItemKey, Name};
pub use clash::{Among, Clash, ClashKind};
use dashu_int::IBig;
use la_arena::{Arena, Idx};
pub use members::{has_numbered_members, member, named_members};
pub use operators::{BinaryOp, Primitive, Side, UnaryOp, ValueKind};
pub use source_map::{Anchor, DefSource, SourceMap};

pub type ExprId = Idx<Expr>;
pub type PatId = Idx<Pat>;
pub type TypeId = Idx<TypeRef>;
pub type DefId = Idx<Def>;
pub type BinderId = Idx<Binder>;
pub type UseId = Idx<Target>;

/// Definitions that enter the scope together.
pub type Group = Box<[DefId]>;

pub(crate) fn index<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}

pub(crate) fn id_at<T>(index: usize) -> Idx<T> {
    Idx::from_raw((index as u32).into())
}

/// A name, by the item and the binder that declare it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId {
    pub item: ItemKey,
    pub binder: BinderId,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub root: Root,
    pub exprs: Arena<Expr>,
    pub pats: Arena<Pat>,
    pub types: Arena<TypeRef>,
    pub defs: Arena<Def>,
    pub binders: Arena<Binder>,
    pub uses: Arena<Target>,
    /// The first `exported` binders are the item's top-level names, so an edit in a body renumbers
    /// none.
    pub exported: usize,
    pub free_values: Vec<(Namespace, Name)>,
    pub free_types: Vec<(Namespace, Name)>,
    /// Whether a syntax error makes the types of the top-level names unreliable.
    pub unreliable: bool,
    /// The local names of which the same is true, in order.
    pub doubtful: Vec<BinderId>,
    pub clashes: Vec<Clash>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub enum Root {
    #[default]
    Empty,
    Definitions(Group),
    Result(ExprId),
    /// A command of a PCF script.
    Command {
        steps: bool,
        expr: Option<ExprId>,
    },
}

/// What a name refers to. Every top-level name is free, even in its own definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Local(BinderId),
    FreeValue(u32),
    FreeType(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    /// First-order functions, which are no values.
    Function,
    /// Type variables are here too. In some languages their `'` keeps them apart.
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinderKind {
    Val,
    Var,
    Lazy,
    Function,
    Parameter,
    Pattern,
    Fix,
    Variant,
    Data,
    Alias,
    TypeVar,
}

impl BinderKind {
    pub fn is_parameter(self) -> bool {
        matches!(self, Self::Parameter | Self::Fix)
    }

    pub fn namespace(self) -> Namespace {
        if matches!(self, Self::Data | Self::Alias | Self::TypeVar) {
            Namespace::Type
        } else {
            Namespace::Value
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Binder {
    /// Empty where a syntax error left it out.
    pub name: Name,
    pub kind: BinderKind,
    pub namespace: Namespace,
    /// The definition that makes this name, or has it as a parameter.
    pub def: Option<DefId>,
    pub used: bool,
    /// Whether a function other than the one that binds it mentions it.
    pub captured: bool,
    /// Whether its own item assigns to it.
    pub assigned: bool,
}

impl Binder {
    pub fn may_change(&self) -> bool {
        self.kind == BinderKind::Var || self.assigned
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Param {
    pub binder: BinderId,
    pub annotation: Option<TypeId>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Variant {
    pub binder: BinderId,
    pub fields: Box<[TypeId]>,
    /// The fields' names, where a language writes them. Nothing refers to one.
    pub labels: Box<[Name]>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Def {
    Val {
        pat: PatId,
        annotation: Option<TypeId>,
        init: ExprId,
    },
    Lazy {
        binder: BinderId,
        annotation: Option<TypeId>,
        init: ExprId,
    },
    Fun {
        binder: BinderId,
        params: Box<[Param]>,
        result: Option<TypeId>,
        body: ExprId,
    },
    Data {
        binder: BinderId,
        params: Box<[Param]>,
        variants: Box<[Variant]>,
    },
    Alias {
        binder: BinderId,
        params: Box<[Param]>,
        ty: TypeId,
    },
}

impl Def {
    /// Whether its names are in scope in its own group.
    pub fn is_recursive(&self) -> bool {
        !matches!(self, Self::Val { .. } | Self::Alias { .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchForm {
    Match,
    Ifz,
    Case,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arm {
    pub pat: PatId,
    pub body: ExprId,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Expr {
    Missing,
    Hole,
    Int(IBig),
    Bool(bool),
    Unit,
    Str(Box<[u16]>),
    Nil,
    /// MiniScala's has an argument.
    Exit(Option<ExprId>),
    Name {
        name: UseId,
        type_args: Box<[TypeId]>,
    },
    Unary(UnaryOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    },
    Sequence(Box<[ExprId]>),
    Let {
        groups: Box<[Group]>,
        body: ExprId,
    },
    Lambda {
        params: Box<[Param]>,
        body: ExprId,
    },
    Call {
        callee: ExprId,
        args: Box<[ExprId]>,
    },
    TypeApply(ExprId, TypeId),
    /// The `f[A, B]` of `f[A, B](x)`. It is only ever a callee, and no expression of the language.
    Instantiate(ExprId, Box<[TypeId]>),
    Assign(UseId, ExprId),
    Match {
        form: MatchForm,
        scrutinee: ExprId,
        arms: Box<[Arm]>,
    },
    /// FABRIC's string.
    Fold {
        units: Box<[u16]>,
        function: ExprId,
        seed: ExprId,
    },
    Tuple(Box<[ExprId]>),
    Record(Box<[(Name, ExprId)]>),
    Field(ExprId, Name),
    Construct(Box<Construct>),
    Inject {
        side: Side,
        types: [TypeId; 2],
        value: ExprId,
    },
    Abort(TypeId, ExprId),
    Fix {
        param: Param,
        body: ExprId,
    },
    Ascribe(ExprId, TypeId),
    Primitive(Primitive, Box<[BinderId]>),
    /// `vcc k; e`
    Capture(BinderId, ExprId),
    Throw(ExprId),
    Try {
        body: ExprId,
        handler: ExprId,
    },
    Return(ExprId),
}

/// LangF's `C [types] {arguments}`.
#[derive(Debug, PartialEq, Eq)]
pub struct Construct {
    pub name: UseId,
    pub type_args: Box<[TypeId]>,
    pub args: Box<[ExprId]>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Pat {
    Missing,
    Wildcard,
    Bind(BinderId),
    Unit,
    Zero,
    Successor(PatId),
    Inject(Side, PatId),
    Tuple(Box<[PatId]>),
    /// `in_scope` is how LangF finds the constructor; FABRIC looks `name` up in the matched type.
    Variant {
        name: Name,
        in_scope: Option<UseId>,
        type_args: Box<[TypeId]>,
        fields: Box<[PatId]>,
    },
}

#[derive(Debug, PartialEq, Eq)]
pub enum TypeRef {
    Missing,
    Name {
        name: UseId,
        args: Box<[TypeId]>,
    },
    /// The parameters, then the result.
    Function(Box<[TypeId]>),
    Product([TypeId; 2]),
    Sum([TypeId; 2]),
    Record(Box<[(Name, TypeId)]>),
    Forall(BinderId, TypeId),
}

impl Body {
    pub fn name_of(&self, name: UseId) -> &Name {
        match self.uses[name] {
            Target::Local(binder) => &self.binders[binder].name,
            Target::FreeValue(at) => &self.free_values[at as usize].1,
            Target::FreeType(at) => &self.free_types[at as usize].1,
        }
    }

    pub fn namespace_of(&self, name: UseId) -> Namespace {
        match self.uses[name] {
            Target::Local(binder) => self.binders[binder].namespace,
            Target::FreeValue(at) => self.free_values[at as usize].0,
            Target::FreeType(_) => Namespace::Type,
        }
    }

    pub fn definitions(&self) -> &[DefId] {
        if let Root::Definitions(group) = &self.root {
            group
        } else {
            &[]
        }
    }

    pub fn expr(&self) -> Option<ExprId> {
        match self.root {
            Root::Result(expr) => Some(expr),
            Root::Command { expr, .. } => expr,
            _ => None,
        }
    }

    pub fn is_recursive(&self, group: &[DefId]) -> bool {
        group
            .first()
            .is_some_and(|def| self.defs[*def].is_recursive())
    }

    pub fn exports(&self) -> impl Iterator<Item = (BinderId, &Binder)> {
        self.binders.iter().take(self.exported)
    }

    /// The top-level `val`s and `var`s.
    pub fn exported_values(&self) -> impl Iterator<Item = BinderId> {
        self.exports()
            .filter(|(_, binder)| matches!(binder.kind, BinderKind::Val | BinderKind::Var))
            .map(|(id, _)| id)
    }

    /// The values that this body defines and does not use. A name that starts with `_` is meant so.
    pub fn unused_binders(&self) -> impl Iterator<Item = BinderId> {
        let is_unused = |binder: &Binder| {
            let is_reportable = binder.namespace != Namespace::Type
                && binder.kind != BinderKind::Variant
                && !binder.name.starts_with('_');
            let used_in_group = || {
                self.definitions().len() > 1
                    && self
                        .free_values
                        .contains(&(binder.namespace, binder.name.clone()))
            };
            is_reportable && !binder.used && !used_in_group()
        };
        let binders = self.binders.iter();
        binders.filter_map(move |(id, binder)| is_unused(binder).then_some(id))
    }

    /// Whether the pattern is the name of a `var`.
    pub fn binds_variable(&self, pat: PatId) -> bool {
        matches!(self.pats[pat], Pat::Bind(binder) if self.binders[binder].kind == BinderKind::Var)
    }

    pub fn is_type_param(&self, param: &Param) -> bool {
        self.binders[param.binder].kind == BinderKind::TypeVar
    }

    /// The expression that gives `expr` its value, past definitions and earlier parts of a
    /// sequence.
    pub fn tail(&self, mut expr: ExprId) -> ExprId {
        loop {
            expr = match &self.exprs[expr] {
                Expr::Let { body, .. } => *body,
                Expr::Sequence(parts) => parts[parts.len() - 1],
                _ => return expr,
            };
        }
    }

    /// The name at the head of a chain of calls and type applications.
    pub fn head_name(&self, mut expr: ExprId) -> Option<UseId> {
        // Bounded, since every link of a long chain asks.
        for _ in 0..64 {
            expr = match &self.exprs[expr] {
                Expr::Name { name, .. } => return Some(*name),
                Expr::Construct(construct) => return Some(construct.name),
                Expr::Call { callee: inner, .. }
                | Expr::TypeApply(inner, _)
                | Expr::Instantiate(inner, _) => *inner,
                _ => break,
            };
        }
        None
    }

    /// The expressions directly inside `expr`, in the order they are written.
    pub fn children(&self, expr: ExprId) -> Vec<ExprId> {
        use Expr::*;
        match &self.exprs[expr] {
            Missing
            | Hole
            | Int(_)
            | Bool(_)
            | Unit
            | Str(_)
            | Nil
            | Exit(None)
            | Name { .. }
            | Primitive(..) => Vec::new(),
            Unary(_, only)
            | TypeApply(only, _)
            | Instantiate(only, _)
            | Exit(Some(only))
            | Assign(_, only)
            | Field(only, _)
            | Abort(_, only)
            | Capture(_, only)
            | Throw(only)
            | Return(only)
            | Ascribe(only, _) => vec![*only],
            Lambda { body: only, .. } | Fix { body: only, .. } | Inject { value: only, .. } => {
                vec![*only]
            }
            Binary(_, left, right)
            | Try {
                body: left,
                handler: right,
            }
            | Fold {
                function: left,
                seed: right,
                ..
            } => vec![*left, *right],
            If {
                condition,
                then,
                otherwise,
            } => [*condition, *then].into_iter().chain(*otherwise).collect(),
            Sequence(parts) | Tuple(parts) => parts.to_vec(),
            Let { groups, body } => {
                let defs = groups.iter().flatten();
                let values = defs.filter_map(|def| self.value_of(*def));
                values.chain([*body]).collect()
            }
            Call { callee, args } => [*callee].into_iter().chain(args.iter().copied()).collect(),
            Match {
                scrutinee, arms, ..
            } => [*scrutinee]
                .into_iter()
                .chain(arms.iter().map(|arm| arm.body))
                .collect(),
            Record(fields) => fields.iter().map(|(_, value)| *value).collect(),
            Construct(construct) => construct.args.to_vec(),
        }
    }

    /// The right-hand side of a definition that has one.
    pub fn value_of(&self, def: DefId) -> Option<ExprId> {
        match self.defs[def] {
            Def::Val { init, .. } | Def::Lazy { init, .. } | Def::Fun { body: init, .. } => {
                Some(init)
            }
            Def::Data { .. } | Def::Alias { .. } => None,
        }
    }
}
