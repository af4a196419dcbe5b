//! Terms from lowered code.

use super::*;
use crate::file::{CheckedFile, Fragment, ItemView};
use crate::hir::{
    self, Anchor, BinderId, Def, DefId, Expr, ExprId, Pat, PatId, TypeId, TypeRef, UseId,
};
use crate::types::Head;
use rustc_hash::FxHashSet;
use treadle_syntax::description::Syntax;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Types are what they mean, so that they can be substituted.
    Stepping,
    /// Types are as the source has them.
    Source,
    /// The same without abbreviations, which are nothing once types are erased.
    Erased,
    /// The same as `Source`, except that the built-in types are what they mean.
    Named,
    /// Every expression and variable has its type, and no two binders share a name.
    Typed,
}

pub struct Builder {
    purpose: Purpose,
    vars: FxHashMap<SymbolId, Var>,
    /// How many binders have each name, for telling them apart in the typed view.
    namesakes: FxHashMap<(hir::Namespace, Name), usize>,
    next_id: u32,
    /// Whether `-3` stays the negation of `3`, and is not one number.
    pub keeps_negation: bool,
    /// The names that it has met and that nothing defines.
    pub unbound: FxHashSet<Name>,
    /// The numbers of the variables that are assigned somewhere.
    pub assigned: FxHashSet<u32>,
}

impl Builder {
    pub fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            vars: FxHashMap::default(),
            namesakes: FxHashMap::default(),
            next_id: 1,
            keeps_negation: false,
            unbound: FxHashSet::default(),
            assigned: FxHashSet::default(),
        }
    }

    pub fn fragment(&mut self, code: &Fragment) -> Term {
        let item = code.item;
        let neighbours_recurse = item.file.language().semantics.neighbours_recurse;
        let are_one_group =
            |a: &ItemView, b: &ItemView| neighbours_recurse && a.is_recursive() && b.is_recursive();
        let mut groups = Vec::new();
        for members in code.definitions.chunk_by(are_one_group) {
            let defs = members
                .iter()
                .flat_map(|member| member.body.definitions().iter().map(|def| (*member, *def)));
            groups.push(self.group(defs, Placement::TopLevel));
        }
        for group in &code.locals {
            let defs = group.iter().map(|def| (item, *def));
            groups.push(self.group(defs, Placement::FirstOfLet));
        }
        let body = code
            .expr
            .map_or(Term::leaf(Kind::Hole), |expr| self.expr(item, expr));
        nest(groups, body)
    }

    /// The value of one of the library's names.
    pub fn library_value(&mut self, owner: ItemView, symbol: SymbolId) -> Term {
        match owner.def_of(symbol.binder) {
            Some(Def::Fun { params, body, .. }) => Term::new(
                Kind::Lambda(self.params(owner, params)),
                vec![self.expr(owner, *body)],
                None,
            ),
            Some(Def::Val { init, .. }) => self.expr(owner, *init),
            _ => Term::leaf(Kind::Hole),
        }
    }

    fn group<'a>(
        &mut self,
        defs: impl Iterator<Item = (ItemView<'a>, DefId)>,
        placement: Placement,
    ) -> Group {
        let mut definitions = Vec::new();
        let mut values = Vec::new();
        let mut range: Option<TextRange> = None;
        for (item, def) in defs {
            if !item.item.key.in_library {
                let written = item.def_source(def).whole;
                range = Some(range.map_or(written, |range| range.cover(written)));
            }
            let keeps_abbreviations = self.purpose == Purpose::Source;
            definitions.extend(
                Some(self.definition(item, def)).filter(|made| {
                    keeps_abbreviations || !matches!(made, Definition::Alias { .. })
                }),
            );
            values.extend(item.body.value_of(def).map(|value| self.expr(item, value)));
        }
        Group {
            definitions,
            placement,
            values,
            range,
        }
    }

    fn definition(&mut self, item: ItemView, def: DefId) -> Definition {
        let variables = |this: &mut Self, params: &[hir::Param]| {
            params
                .iter()
                .map(|param| this.type_variable(item, param.binder))
                .collect()
        };
        let range = (!item.item.key.in_library).then(|| item.def_source(def).whole);
        match &item.body.defs[def] {
            &Def::Val {
                pat,
                annotation,
                init,
            } => Definition::Val {
                mutable: item.body.binds_variable(pat),
                pattern: self.pattern(item, pat, item.checked().expr(init)),
                annotation: annotation
                    .filter(|_| self.purpose != Purpose::Typed)
                    .map(|ty| self.ty(item, ty)),
            },
            Def::Lazy {
                binder, annotation, ..
            } => Definition::Lazy(
                self.var(item, *binder),
                annotation.map(|ty| self.ty(item, ty)),
                range,
            ),
            Def::Fun {
                binder,
                params,
                result,
                ..
            } => Definition::Fun {
                name: self.var(item, *binder),
                params: self.params(item, params),
                result: result.map(|ty| self.ty(item, ty)),
                range,
            },
            Def::Data {
                binder,
                params,
                variants,
            } => Definition::Data {
                name: self.var(item, *binder).name,
                params: variables(self, params),
                variants: variants
                    .iter()
                    .map(|variant| {
                        (
                            self.var(item, variant.binder).name,
                            self.types(item, &variant.fields),
                        )
                    })
                    .collect(),
                labels: variants
                    .iter()
                    .map(|variant| variant.labels.to_vec())
                    .collect(),
                range,
            },
            Def::Alias { binder, params, ty } => Definition::Alias {
                name: item.body.binders[*binder].name.clone(),
                params: variables(self, params),
                ty: self.ty(item, *ty),
            },
        }
    }

    fn var(&mut self, item: ItemView, binder: BinderId) -> Var {
        let hir::Binder {
            name, namespace, ..
        } = &item.body.binders[binder];
        let fresh = || {
            let namesakes = self
                .namesakes
                .entry((*namespace, name.clone()))
                .or_default();
            *namesakes += 1;
            self.next_id += 1;
            let numbered = self.purpose == Purpose::Typed && *namesakes > 1;
            Var {
                id: self.next_id,
                name: if numbered {
                    Name::new(&format!("{name}__{namesakes}"))
                } else {
                    name.clone()
                },
            }
        };
        self.vars
            .entry(item.id(binder))
            .or_insert_with(fresh)
            .clone()
    }

    fn symbol(&mut self, item: ItemView, symbol: SymbolId) -> Option<(Var, BinderKind)> {
        let owner = item.file.item_of(symbol.item)?;
        Some((
            self.var(owner, symbol.binder),
            owner.body.binders[symbol.binder].kind,
        ))
    }

    fn name(&mut self, item: ItemView, name: UseId, types: Vec<Ty>) -> Kind {
        let id = item.resolve(name);
        let Some((symbol, (var, kind))) =
            id.and_then(|symbol| Some((symbol, self.symbol(item, symbol)?)))
        else {
            self.unbound.insert(item.body.name_of(name).clone());
            return Kind::Var(
                Var {
                    id: Var::UNBOUND,
                    name: item.body.name_of(name).clone(),
                },
                types,
            );
        };
        match kind {
            BinderKind::Variant => Kind::Construct(Constructor {
                id,
                name: var.name,
                types,
                is_called: is_called(item.file, symbol),
            }),
            _ if symbol.item.in_library
                && !matches!(item.body.uses[name], hir::Target::Local(_)) =>
            {
                Kind::Global(
                    Global {
                        name: var.name,
                        kind,
                        home: Home::Library(symbol),
                    },
                    types,
                )
            }
            _ => Kind::Var(var, types),
        }
    }

    /// LangF's `Bool` and `Unit` are what comparisons and `print` give.
    fn built_in(item: ItemView, constructor: &Constructor) -> Option<Kind> {
        let notation = item.file.language().notation();
        let name = Some(&*constructor.name)
            .filter(|_| constructor.id.is_some_and(|id| id.item.in_library))?;
        match name {
            _ if name == notation.false_word => Some(Kind::Bool(false)),
            _ if name == notation.true_word => Some(Kind::Bool(true)),
            _ if name == notation.unit => Some(Kind::Unit),
            _ => None,
        }
    }

    fn type_variable(&mut self, item: ItemView, binder: BinderId) -> Ty {
        self.meaning(item, item.checked().binder(binder))
    }

    fn meaning(&mut self, item: ItemView, ty: &Ty) -> Ty {
        if self.purpose != Purpose::Typed {
            return ty.clone();
        }
        ty.map_heads(has::DATA | has::VAR, &mut |head| {
            let symbol = match head {
                Head::Data(_, id) => *id,
                Head::Var(_, binder) => item.id(*binder),
                _ => return None,
            };
            Some(Head::Written(self.symbol(item, symbol)?.0.name))
        })
    }

    fn types(&mut self, item: ItemView, written: &[TypeId]) -> Vec<Ty> {
        written.iter().map(|ty| self.ty(item, *ty)).collect()
    }

    fn ty(&mut self, item: ItemView, written: TypeId) -> Ty {
        if !matches!(
            self.purpose,
            Purpose::Source | Purpose::Erased | Purpose::Named
        ) {
            return self.meaning(item, item.checked().annotation(written));
        }
        ensure_stack(|| match &item.body.types[written] {
            TypeRef::Missing => Ty::unknown(),
            TypeRef::Name { name, .. }
                if self.purpose == Purpose::Named
                    && let Some(builtin) =
                        item.file.language().builtin_type(item.body.name_of(*name)) =>
            {
                Ty::builtin(builtin)
            }
            TypeRef::Forall(binder, body) if item.file.language().has_plain_type_names() => {
                (self.ty(item, *body)).bind_names(&[item.body.binders[*binder].name.clone()])
            }
            TypeRef::Name { name, args } => Ty::new(
                Head::Written(item.body.name_of(*name).clone()),
                self.types(item, args),
            ),
            TypeRef::Function(parts) => Ty::new(Head::Function, self.types(item, parts)),
            TypeRef::Product(parts) => Ty::new(Head::Tuple, self.types(item, parts)),
            TypeRef::Sum(parts) => Ty::new(Head::Sum, self.types(item, parts)),
            TypeRef::Record(fields) => {
                let (names, types): (Vec<_>, Vec<_>) = fields.iter().cloned().unzip();
                Ty::new(Head::Record(names.into()), self.types(item, &types))
            }
            TypeRef::Forall(binder, body) => Ty::new(
                Head::Forall(item.body.binders[*binder].name.clone()),
                [self.ty(item, *body)],
            ),
        })
    }

    fn params(&mut self, item: ItemView, params: &[hir::Param]) -> Vec<Param> {
        let param = |param: &hir::Param| match item.body.is_type_param(param) {
            true => Param::Type(self.type_variable(item, param.binder)),
            false => Param::Value(
                self.var(item, param.binder),
                param.annotation.map(|ty| self.ty(item, ty)),
            ),
        };
        params.iter().map(param).collect()
    }

    fn pattern(&mut self, item: ItemView, pat: PatId, matched: &Ty) -> Rc<Pattern> {
        let part_type = |n: usize| matched.parts().get(n).cloned().unwrap_or_else(Ty::unknown);
        let typed = |this: &mut Self, ty: &Ty| {
            (this.purpose == Purpose::Typed).then(|| this.meaning(item, ty))
        };
        Rc::new(ensure_stack(|| match &item.body.pats[pat] {
            Pat::Missing | Pat::Wildcard => Pattern::Wildcard(typed(self, matched)),
            Pat::Bind(binder) => Pattern::Bind(
                self.var(item, *binder),
                typed(self, item.checked().binder(*binder)),
            ),
            Pat::Unit => Pattern::Unit,
            Pat::Zero => Pattern::Zero,
            Pat::Successor(inner) => Pattern::Successor(self.pattern(item, *inner, matched)),
            Pat::Inject(side, inner) => Pattern::Inject(
                *side,
                self.pattern(item, *inner, &part_type(*side as usize)),
            ),
            Pat::Tuple(parts) => Pattern::Tuple(
                parts
                    .iter()
                    .enumerate()
                    .map(|(n, part)| self.pattern(item, *part, &part_type(n)))
                    .collect(),
            ),
            Pat::Variant {
                name,
                type_args,
                fields,
                ..
            } => {
                let id = item.checked().variant_in(pat);
                let name = id
                    .and_then(|id| self.symbol(item, id))
                    .map_or(name.clone(), |(var, _)| var.name);
                let scheme = id.and_then(|id| {
                    Some(
                        item.file
                            .item_of(id.item)?
                            .checked()
                            .binder(id.binder)
                            .instantiate(matched.parts()),
                    )
                });
                let field = |n: usize| {
                    scheme
                        .as_ref()
                        .and_then(|ty| ty.parts().get(n).cloned())
                        .unwrap_or_else(Ty::unknown)
                };
                let fields = fields
                    .iter()
                    .enumerate()
                    .map(|(n, part)| self.pattern(item, *part, &field(n)))
                    .collect();
                Pattern::Variant(
                    Constructor {
                        id,
                        name,
                        types: self.types(item, type_args),
                        is_called: false,
                    },
                    fields,
                )
            }
        }))
    }

    fn expr(&mut self, item: ItemView, expr: ExprId) -> Term {
        let term = ensure_stack(|| self.bare(item, expr));
        let is_constraint = matches!(
            item.body.exprs[expr],
            Expr::Ascribe(..) | Expr::Instantiate(..)
        );
        if self.purpose != Purpose::Typed || is_constraint {
            return term;
        }
        Term::new(
            Kind::Ascribe(self.meaning(item, item.checked().expr(expr))),
            vec![term],
            None,
        )
    }

    fn bare(&mut self, item: ItemView, expr: ExprId) -> Term {
        let range = (!item.item.key.in_library).then(|| item.range(Anchor::Expr(expr)));
        let mut parts = Vec::new();
        let kind = match &item.body.exprs[expr] {
            Expr::Let { groups, body } => {
                let placement = |n| {
                    if n == 0 {
                        Placement::FirstOfLet
                    } else {
                        Placement::RestOfLet
                    }
                };
                let groups = groups
                    .iter()
                    .enumerate()
                    .map(|(n, group)| {
                        self.group(group.iter().map(|def| (item, *def)), placement(n))
                    })
                    .collect();
                let nested = nest(groups, self.expr(item, *body));
                return nested.written_at(range);
            }
            &Expr::Unary(UnaryOp::Negate, operand)
                if let Expr::Int(number) = &item.body.exprs[operand]
                    && !self.keeps_negation
                    && !item.file.language().semantics.wraps_at_31_bits =>
            {
                return Term::new(Kind::Int(-number), Vec::new(), range);
            }
            Expr::Ascribe(inner, _) if self.purpose == Purpose::Typed => {
                return self.expr(item, *inner);
            }
            Expr::Missing | Expr::Hole => Kind::Hole,
            Expr::Int(number) => Kind::Int(number.clone()),
            Expr::Bool(truth) => Kind::Bool(*truth),
            Expr::Unit => Kind::Unit,
            Expr::Str(units) => Kind::Str((**units).into()),
            Expr::Nil => Kind::Nil,
            Expr::Exit(_) => Kind::Exit,
            Expr::Instantiate(_, types) => Kind::Instantiate(self.types(item, types)),
            Expr::Name { name, type_args } => {
                let types = self.types(item, type_args);
                self.name(item, *name, types)
            }
            Expr::Construct(construct) => {
                let types = self.types(item, &construct.type_args);
                match self.name(item, construct.name, types) {
                    // `True {1}` is wrong, and must stay so.
                    Kind::Construct(constructor)
                        if construct.args.is_empty() && construct.type_args.is_empty() =>
                    {
                        Self::built_in(item, &constructor).unwrap_or(Kind::Construct(constructor))
                    }
                    Kind::Var(Var { name, .. }, types)
                        if self.purpose != Purpose::Stepping || !construct.args.is_empty() =>
                    {
                        Kind::Construct(Constructor {
                            id: None,
                            name,
                            types,
                            is_called: false,
                        })
                    }
                    other => other,
                }
            }
            Expr::Unary(op, _) => Kind::Unary(*op),
            Expr::Binary(op, ..) => Kind::Binary(*op),
            Expr::If { .. } => Kind::If,
            Expr::Sequence(_) => Kind::Sequence,
            Expr::Lambda { params, .. } => Kind::Lambda(self.params(item, params)),
            Expr::Call { .. } => Kind::Call,
            Expr::TypeApply(_, ty) => Kind::TypeApply(self.ty(item, *ty)),
            Expr::Assign(name, _) => {
                let written = range.map(|_| item.range(Anchor::Use(*name)));
                let target = self.name(item, *name, Vec::new());
                if let Kind::Var(var, _) = &target {
                    self.assigned.insert(var.id);
                }
                parts.push(Term::new(target, Vec::new(), written));
                Kind::Assign
            }
            Expr::Match {
                form,
                scrutinee,
                arms,
            } => Kind::Match(
                *form,
                arms.iter()
                    .map(|arm| self.pattern(item, arm.pat, item.checked().expr(*scrutinee)))
                    .collect(),
            ),
            Expr::Fold { units, .. } => Kind::Fold((**units).into()),
            Expr::Tuple(_) => Kind::Tuple,
            Expr::Record(fields) => {
                Kind::Record(fields.iter().map(|(name, _)| name.clone()).collect())
            }
            Expr::Field(_, name) => Kind::Field(name.clone()),
            Expr::Inject { side, types, .. } => {
                Kind::Inject(*side, types.map(|ty| self.ty(item, ty)))
            }
            Expr::Abort(ty, _) => Kind::Abort(self.ty(item, *ty)),
            Expr::Fix { param, .. } => Kind::Fix(self.params(item, &[*param]).remove(0)),
            Expr::Capture(name, _) => Kind::Capture(self.var(item, *name)),
            Expr::Throw(_) => Kind::Throw,
            Expr::Try { .. } => Kind::Try,
            Expr::Return(_) => Kind::Return,
            Expr::Ascribe(_, ty) => Kind::Ascribe(self.ty(item, *ty)),
            Expr::Primitive(primitive, operands) => {
                parts.extend(
                    operands
                        .iter()
                        .map(|binder| Term::leaf(Kind::Var(self.var(item, *binder), Vec::new()))),
                );
                let binders = item.body.binders.iter();
                let variables = binders.filter(|(_, binder)| binder.kind == BinderKind::TypeVar);
                let types = variables
                    .map(|(id, _)| self.type_variable(item, id))
                    .collect();
                Kind::Primitive(
                    *primitive,
                    item.body.binders[hir::id_at(0)].name.clone(),
                    types,
                )
            }
        };
        parts.extend(
            item.body
                .children(expr)
                .into_iter()
                .map(|child| self.expr(item, child)),
        );
        Term::new(kind, parts, range)
    }
}

fn is_called(file: &CheckedFile, variant: SymbolId) -> bool {
    let language = file.language();
    let has_fields = || {
        file.item_of(variant.item)
            .is_some_and(|it| it.has_fields(variant.binder))
    };
    language.syntax == Syntax::ScalaLike && (!language.notation.bare_variants || has_fields())
}

/// Definitions that enter the scope together.
struct Group {
    definitions: Vec<Definition>,
    placement: Placement,
    values: Vec<Term>,
    range: Option<TextRange>,
}

fn nest(groups: Vec<Group>, body: Term) -> Term {
    groups.into_iter().rfold(body, |body, group| {
        if group.definitions.is_empty() {
            return body;
        }
        let range = group
            .range
            .zip(body.range())
            .map(|(own, rest)| own.cover(rest));
        let mut parts = group.values;
        parts.push(body);
        Term::new(Kind::Let(group.definitions, group.placement), parts, range)
    })
}
