//! The typing rules of a language that infers all its types. They make and unify variables in the
//! handout's order, since that decides how the variables of the result are numbered.
//!
//! A later item can settle the type of an earlier `def`, so a whole file is checked at once.

mod conflicts;
mod naming;

use super::problem::{Demand, NameFault, Origin, Problem, Role, UnificationFault};
use super::results::Checked;
use super::unification::{Graph, Id, Node, UNKNOWN};
use crate::base::ItemKey;
use crate::hir::*;
use naming::Owner;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use treadle_syntax::ensure_stack;

/// The work that a file may take, and what each of its expressions adds to that.
const WORK: usize = 5_000_000;
const WORK_PER_EXPRESSION: usize = 400;
/// Of the type of a `val` or of the program, written out.
const MOST_PARTS: usize = 100_000;
const MOST_VARIABLES: usize = 1_000;

pub struct Item<'a> {
    pub key: ItemKey,
    pub body: &'a Body,
    /// What each of its free names means.
    pub imports: Vec<Option<SymbolId>>,
}

struct Scheme {
    /// The oldest first.
    quantified: Vec<Id>,
    ty: Id,
}

/// A use of a polymorphic name.
struct Use {
    name: UseId,
    scheme: Rc<Scheme>,
    arguments: Vec<Id>,
    ty: Id,
}

/// What is found in one item, while its types may still change.
struct Found {
    exprs: Vec<Id>,
    uses: Vec<Use>,
    problems: Vec<Problem>,
}

struct Inferrer<'a> {
    graph: Graph,
    item: &'a Item<'a>,
    found: Found,
    schemes: FxHashMap<SymbolId, Rc<Scheme>>,
    /// How many `val`s have this place in their right-hand side.
    level: u32,
    /// The lowest level among the variables of the names that the innermost of those has used.
    reach: u32,
    /// The program, then each `val`. `owner` is the position of the innermost.
    owners: Vec<Owner>,
    owner: usize,
    /// The variables that none of those has taken yet, the oldest first.
    unowned: Vec<Id>,
    has_given_up: bool,
}

/// The results for each of a file's items.
pub fn infer_file(items: &[Item]) -> Vec<Checked> {
    let Some(first) = items.first() else {
        return Vec::new();
    };
    let size: usize = items.iter().map(|item| item.body.exprs.len()).sum();
    let mut inferrer = Inferrer {
        graph: Graph::new(WORK + WORK_PER_EXPRESSION * size),
        item: first,
        found: Found::new(0),
        schemes: FxHashMap::default(),
        level: 0,
        reach: 0,
        owners: vec![Owner::default()],
        owner: 0,
        unowned: Vec::new(),
        has_given_up: false,
    };
    let mut result = UNKNOWN;
    let mut found = Vec::new();
    for item in items {
        inferrer.item = item;
        inferrer.found = Found::new(item.body.exprs.len());
        inferrer.group(item.body.definitions());
        if let Some(expr) = item.body.expr() {
            result = inferrer.infer(expr);
            inferrer.parts_within_limit(result, Anchor::Expr(item.body.tail(expr)));
        }
        found.push(std::mem::replace(&mut inferrer.found, Found::new(0)));
    }
    inferrer.finish(items, found, result)
}

impl Found {
    fn new(exprs: usize) -> Self {
        Self {
            exprs: vec![UNKNOWN; exprs],
            uses: Vec::new(),
            problems: Vec::new(),
        }
    }
}

impl Inferrer<'_> {
    fn infer(&mut self, expr: ExprId) -> Id {
        if self.has_given_up {
            return UNKNOWN;
        }
        let ty = ensure_stack(|| self.apply_rule(expr));
        self.stop_if_exhausted(expr);
        self.found.exprs[index(expr)] = if self.has_given_up { UNKNOWN } else { ty };
        self.found.exprs[index(expr)]
    }

    fn stop_if_exhausted(&mut self, at: ExprId) {
        if self.graph.is_exhausted() && !self.has_given_up {
            self.has_given_up = true;
            self.error(Anchor::Expr(at), UnificationFault::TooMuchWork);
        }
    }

    fn apply_rule(&mut self, expr: ExprId) -> Id {
        let body = self.item.body;
        match &body.exprs[expr] {
            Expr::Int(_) => self.make(Node::Number, expr, Role::Value),
            Expr::Bool(_) => self.make(Node::Boolean, expr, Role::Value),
            Expr::Name { name, .. } => self.instantiate(expr, *name),
            &Expr::Unary(UnaryOp::Not, operand) => {
                self.operator(expr, &[operand], Node::Boolean, Node::Boolean)
            }
            &Expr::Unary(_, operand) => self.operator(expr, &[operand], Node::Number, Node::Number),
            &Expr::Binary(op, left, right) => self.binary(expr, op, [left, right]),
            &Expr::If {
                condition,
                then,
                otherwise: Some(otherwise),
            } => self.conditional(condition, then, otherwise),
            Expr::Let { groups, body } => {
                groups.iter().for_each(|group| self.group(group));
                self.infer(*body)
            }
            Expr::Lambda { params, body } if let [param] = **params => {
                let parameter = self.parameter(param.binder);
                let result = self.infer(*body);
                self.make(Node::Arrow(parameter, result), expr, Role::Value)
            }
            Expr::Call { callee, args } if let [argument] = **args => {
                self.call(expr, *callee, argument)
            }
            // Its error waits until the rest of the program has shown what it must be.
            Expr::Hole => self.variable(Anchor::ExprOf(self.item.key, expr)),
            // What is left of a syntax error.
            _ => {
                for part in body.children(expr) {
                    self.infer(part);
                }
                UNKNOWN
            }
        }
    }

    fn make(&mut self, node: Node, expr: ExprId, role: Role) -> Id {
        let at = Anchor::ExprOf(self.item.key, self.item.body.tail(expr));
        self.graph.add(node, Some(Origin { at, role }))
    }

    fn variable(&mut self, at: Anchor) -> Id {
        let origin = Origin {
            at,
            role: Role::Variable,
        };
        let variable = self
            .graph
            .add(Node::Variable { level: self.level }, Some(origin));
        self.unowned.push(variable);
        variable
    }

    fn symbol(&self, binder: BinderId) -> SymbolId {
        SymbolId {
            item: self.item.key,
            binder,
        }
    }

    fn bind(&mut self, binder: BinderId, quantified: Vec<Id>, ty: Id) {
        self.schemes
            .insert(self.symbol(binder), Rc::new(Scheme { quantified, ty }));
    }

    fn parameter(&mut self, binder: BinderId) -> Id {
        let ty = self.variable(Anchor::Symbol(self.symbol(binder)));
        self.bind(binder, Vec::new(), ty);
        ty
    }

    fn error(&mut self, at: Anchor, fault: impl Into<super::problem::Fault>) -> Id {
        self.found.problems.push(Problem::error(at, fault));
        UNKNOWN
    }

    fn meaning(&self, name: UseId) -> Option<SymbolId> {
        match self.item.body.uses[name] {
            Target::Local(binder) => Some(self.symbol(binder)),
            Target::FreeValue(at) => self.item.imports[at as usize],
            Target::FreeType(_) => None,
        }
    }

    fn instantiate(&mut self, expr: ExprId, name: UseId) -> Id {
        let Some(symbol) = self.meaning(name) else {
            return self.error(Anchor::Use(name), NameFault::UnboundValue(name));
        };
        let Some(scheme) = self.schemes.get(&symbol).cloned() else {
            return UNKNOWN;
        };
        let parts = self.graph.parts(scheme.ty);
        let free = parts
            .iter()
            .filter(|id| scheme.quantified.binary_search(id).is_err());
        self.reach = free
            .filter_map(|id| self.graph.level(*id))
            .fold(self.reach, u32::min);
        if scheme.quantified.is_empty() {
            return scheme.ty;
        }
        let here = Anchor::ExprOf(self.item.key, expr);
        let arguments: Vec<Id> = scheme
            .quantified
            .iter()
            .map(|_| self.variable(here))
            .collect();
        let copies = scheme
            .quantified
            .iter()
            .copied()
            .zip(arguments.iter().copied());
        let ty = self.graph.substitute(&parts, copies.collect());
        self.found.uses.push(Use {
            name,
            scheme,
            arguments,
            ty,
        });
        ty
    }

    fn binary(&mut self, expr: ExprId, op: BinaryOp, operands: [ExprId; 2]) -> Id {
        if op.is_arithmetic() {
            return self.operator(expr, &operands, Node::Number, Node::Number);
        } else if !op.is_comparison() {
            return self.operator(expr, &operands, Node::Boolean, Node::Boolean);
        }
        let Found { uses, problems, .. } = &self.found;
        let before = (uses.len(), problems.len(), self.unowned.len());
        let ty = self.operator(expr, &operands, Node::Number, Node::Boolean);
        // These two stand for a form that has each operand twice. The second copy's variables can
        // take the place of the first's.
        let is_repeated = matches!(op, BinaryOp::LessEqual | BinaryOp::Greater)
            && self.found.problems.len() == before.1
            && self.unowned[before.2..]
                .iter()
                .any(|id| self.graph.level(*id).is_some());
        if !is_repeated || self.has_given_up {
            return ty;
        }
        self.found.uses.truncate(before.0);
        self.operator(expr, &operands, Node::Number, Node::Boolean)
    }

    fn operator(&mut self, expr: ExprId, operands: &[ExprId], wanted: Node, result: Node) -> Id {
        let types: Vec<Id> = operands
            .iter()
            .map(|operand| self.infer(*operand))
            .collect();
        for (&operand, found) in operands.iter().zip(types) {
            let expected = self.make(wanted, operand, Role::Operand);
            // `true == false` is one mistake, not two.
            if !self.require(operand, found, expected, Demand::Operand(expr)) {
                break;
            }
        }
        self.make(result, expr, Role::Value)
    }

    fn conditional(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) -> Id {
        let [tested, first, second] = [condition, then, otherwise].map(|part| self.infer(part));
        let boolean = self.make(Node::Boolean, condition, Role::Condition);
        self.require(condition, tested, boolean, Demand::Condition);
        match self.graph.unify(first, second) {
            Ok(()) => first,
            Err(failure) => {
                self.conflict(otherwise, [second, first], failure, Demand::Branch(then))
            }
        }
    }

    fn call(&mut self, expr: ExprId, callee: ExprId, argument: ExprId) -> Id {
        let (function, given) = (self.infer(callee), self.infer(argument));
        let result = self.variable(Anchor::ExprOf(self.item.key, expr));
        let wanted = self.make(Node::Arrow(given, result), callee, Role::Callee);
        let function = self.graph.resolve(function);
        let before = self.graph.node(function);
        match (self.graph.unify(wanted, function), before) {
            (Ok(()), Node::Unknown) => UNKNOWN,
            (Ok(()), Node::Arrow(_, gives)) if self.graph.resolve(gives) == UNKNOWN => UNKNOWN,
            (Ok(()), _) => result,
            (Err(failure), Node::Arrow(parameter, _)) => self.conflict(
                argument,
                [given, parameter],
                failure,
                Demand::Argument { callee },
            ),
            (Err(failure), _) => self.conflict(callee, [function, wanted], failure, Demand::Callee),
        }
    }

    fn require(&mut self, expr: ExprId, found: Id, expected: Id, demand: Demand) -> bool {
        let unified = self.graph.unify(found, expected);
        unified
            .map_err(|failure| self.conflict(expr, [found, expected], failure, demand))
            .is_ok()
    }

    fn group(&mut self, group: &[DefId]) {
        let body = self.item.body;
        for &def in group {
            let (binder, value) = match body.defs[def] {
                Def::Val { pat, init, .. } if let Pat::Bind(binder) = body.pats[pat] => {
                    self.value(binder, init);
                    (binder, init)
                }
                Def::Fun {
                    binder,
                    ref params,
                    body,
                    ..
                } if let [param] = **params => {
                    self.function(binder, param.binder, body);
                    (binder, body)
                }
                _ => continue,
            };
            self.stop_if_exhausted(value);
            let is_exported = index(binder) < body.exported;
            if is_exported && body.unreliable || body.doubtful.binary_search(&binder).is_ok() {
                self.bind(binder, Vec::new(), UNKNOWN);
            }
        }
    }

    fn function(&mut self, binder: BinderId, param: BinderId, body: ExprId) {
        let parameter = self.parameter(param);
        let result = self.variable(Anchor::ExprOf(self.item.key, body));
        let origin = Origin {
            at: Anchor::Symbol(self.symbol(binder)),
            role: Role::Value,
        };
        let ty = self.graph.add(Node::Arrow(parameter, result), Some(origin));
        self.bind(binder, Vec::new(), ty);
        let found = self.infer(body);
        if !self.require(body, found, result, Demand::Result(binder))
            || self.graph.resolve(found) == UNKNOWN
        {
            let ty = self
                .graph
                .add(Node::Arrow(parameter, UNKNOWN), Some(origin));
            self.bind(binder, Vec::new(), ty);
        }
    }

    fn value(&mut self, binder: BinderId, init: ExprId) {
        let (outer_owner, outer_reach, first) = (self.owner, self.reach, self.unowned.len());
        self.owner = self.owners.len();
        self.owners.push(Owner::default());
        (self.level, self.reach) = (self.level + 1, u32::MAX);
        let ty = self.infer(init);
        self.level -= 1;

        let parts = self.parts_within_limit(ty, Anchor::Binder(binder));
        let level = self.level;
        let mut quantified = self.graph.variables(parts.as_deref().unwrap_or_default());
        quantified.retain(|id| self.graph.level(*id) > Some(level));
        let unsolved = self.graph.variables(&self.unowned.split_off(first));
        let (own, outer): (Vec<Id>, Vec<Id>) = unsolved
            .into_iter()
            .partition(|id| self.graph.level(*id) > Some(level));
        self.unowned.extend(outer);
        self.owners[self.owner] = Owner::new(
            (self.reach <= level).then_some(outer_owner),
            &quantified,
            own,
        );
        (self.owner, self.reach) = (outer_owner, self.reach.min(outer_reach));
        self.bind(binder, quantified, parts.map_or(UNKNOWN, |_| ty));
    }

    fn parts_within_limit(&mut self, ty: Id, at: Anchor) -> Option<Vec<Id>> {
        let parts = self.graph.parts(ty);
        if self.graph.written_size(&parts) > MOST_PARTS
            || self.graph.variables(&parts).len() > MOST_VARIABLES
        {
            self.error(at, UnificationFault::TooLarge);
            return None;
        }
        Some(parts)
    }
}
