//! Types with variables that unification solves, for a language that infers all its types.
//!
//! A type is a node in a graph, so a type whose text doubles with each line still takes a few nodes a
//! line. A solved variable is a link to its solution. Each node knows the code that it comes from, so
//! a failure can name both sides.

use super::problem::Origin;
use crate::types::Ty;
use rustc_hash::{FxHashMap, FxHashSet};
use treadle_syntax::ensure_stack;

/// Making a node counts as this many looks at one, since it takes memory.
const WORK_OF_NODE: usize = 16;

/// A type. An older variable has a lower one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

/// It follows an error. It fits everything and solves nothing.
pub const UNKNOWN: Id = Id(0);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Node {
    Unknown,
    Number,
    Boolean,
    Arrow(Id, Id),
    /// `level` is the number of `val`s around the outermost place that can mention it. A `val` may
    /// generalise just the variables that are deeper than itself.
    Variable {
        level: u32,
    },
    Link(Id),
}

/// The two parts at which a unification has failed, in the order of its two types.
pub enum Failure {
    Clash(Id, Id),
    Infinite { variable: Id, ty: Id },
}

pub struct Graph {
    nodes: Vec<(Node, Option<Origin>)>,
    /// How much has been done so far, and how much may be.
    work: usize,
    most_work: usize,
}

impl Graph {
    pub fn new(most_work: usize) -> Self {
        Self {
            nodes: vec![(Node::Unknown, None)],
            work: 0,
            most_work,
        }
    }

    /// From then on `unify` does nothing, so the caller must report it.
    pub fn is_exhausted(&self) -> bool {
        self.work > self.most_work
    }

    pub fn add(&mut self, node: Node, origin: Option<Origin>) -> Id {
        self.work += WORK_OF_NODE;
        self.nodes.push((node, origin));
        Id(self.nodes.len() as u32 - 1)
    }

    pub fn origin(&self, id: Id) -> Option<Origin> {
        self.nodes[id.0 as usize].1
    }

    /// The node itself, which may be a link.
    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.0 as usize].0
    }

    fn set(&mut self, id: Id, node: Node) {
        self.nodes[id.0 as usize].0 = node;
    }

    /// Where the links from `id` end.
    pub fn resolve(&mut self, mut id: Id) -> Id {
        let mut end = id;
        while let Node::Link(next) = self.node(end) {
            end = next;
        }
        while let Node::Link(next) = self.node(id) {
            self.set(id, Node::Link(end));
            id = next;
        }
        end
    }

    /// The handout's `unify`. Of two variables, the left is bound to the right.
    pub fn unify(&mut self, left: Id, right: Id) -> Result<(), Failure> {
        self.unify_once(left, right, &mut FxHashSet::default())
    }

    /// `met` has the pairs of arrows so far, since a shared part can be reached in many ways.
    fn unify_once(
        &mut self,
        left: Id,
        right: Id,
        met: &mut FxHashSet<(Id, Id)>,
    ) -> Result<(), Failure> {
        let (left, right) = (self.resolve(left), self.resolve(right));
        self.work += 1;
        match (self.node(left), self.node(right)) {
            _ if left == right => Ok(()),
            _ if self.is_exhausted() => Ok(()),
            (Node::Unknown, _) | (_, Node::Unknown) => Ok(()),
            (Node::Number, Node::Number) | (Node::Boolean, Node::Boolean) => Ok(()),
            (Node::Variable { level }, _) => self.bind(left, level, right),
            (_, Node::Variable { level }) => self.bind(right, level, left),
            (Node::Arrow(parameter, result), Node::Arrow(other_parameter, other_result)) => {
                if met.insert((left, right)) {
                    ensure_stack(|| self.unify_once(parameter, other_parameter, met))?;
                    ensure_stack(|| self.unify_once(result, other_result, met))?;
                }
                Ok(())
            }
            _ => Err(Failure::Clash(left, right)),
        }
    }

    fn bind(&mut self, variable: Id, level: u32, ty: Id) -> Result<(), Failure> {
        let parts = self.parts(ty);
        if parts.contains(&variable) {
            return Err(Failure::Infinite { variable, ty });
        }
        for part in parts {
            if let Node::Variable { level: own } = self.node(part) {
                self.set(
                    part,
                    Node::Variable {
                        level: own.min(level),
                    },
                );
            }
        }
        self.set(variable, Node::Link(ty));
        Ok(())
    }

    /// The distinct parts of a type, each after its own.
    pub fn parts(&mut self, ty: Id) -> Vec<Id> {
        self.parts_except(ty, |_| false)
    }

    /// The same without those that are `known`, and their parts. Afterwards no arrow among them has a
    /// link as a part.
    fn parts_except(&mut self, ty: Id, known: impl Fn(Id) -> bool) -> Vec<Id> {
        let mut parts = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(self.resolve(ty), false)];
        while let Some((id, is_finished)) = pending.pop() {
            match self.node(id) {
                _ if is_finished => parts.push(id),
                _ if known(id) || !seen.insert(id) => {}
                Node::Arrow(parameter, result) => {
                    let (parameter, result) = (self.resolve(parameter), self.resolve(result));
                    self.set(id, Node::Arrow(parameter, result));
                    pending.extend([(id, true), (result, false), (parameter, false)]);
                }
                _ => parts.push(id),
            }
        }
        self.work += parts.len();
        parts
    }

    /// Nothing unless it is a variable that has no solution.
    pub fn level(&self, id: Id) -> Option<u32> {
        match self.node(id) {
            Node::Variable { level } => Some(level),
            _ => None,
        }
    }

    /// Those among some parts that have no solution, the oldest first.
    pub fn variables(&self, parts: &[Id]) -> Vec<Id> {
        let mut variables = parts.to_vec();
        variables.retain(|id| self.level(*id).is_some());
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// How many parts the type with these `parts` has when it is written out.
    pub fn written_size(&self, parts: &[Id]) -> usize {
        let mut sizes = FxHashMap::<Id, usize>::default();
        let mut size = 0;
        for &id in parts {
            size = match self.node(id) {
                Node::Arrow(parameter, result) => sizes[&parameter]
                    .saturating_add(sizes[&result])
                    .saturating_add(1),
                _ => 1,
            };
            sizes.insert(id, size);
        }
        size
    }

    /// The type with these `parts`, with some of its variables replaced.
    pub fn substitute(&mut self, parts: &[Id], mut copies: FxHashMap<Id, Id>) -> Id {
        let mut copy = UNKNOWN;
        for &id in parts {
            let copy_of = |part| copies.get(&part).copied().unwrap_or(part);
            copy = match self.node(id) {
                Node::Arrow(parameter, result)
                    if (copy_of(parameter), copy_of(result)) != (parameter, result) =>
                {
                    self.add(
                        Node::Arrow(copy_of(parameter), copy_of(result)),
                        self.origin(id),
                    )
                }
                _ => copy_of(id),
            };
            copies.insert(id, copy);
        }
        copy
    }

    /// The type as the rest of Treadle has them. `known` must have each of its variables, and gets its
    /// other parts too.
    pub fn export(&mut self, ty: Id, known: &mut FxHashMap<Id, Ty>) -> Ty {
        for id in self.parts_except(ty, |id| known.contains_key(&id)) {
            let exported = match self.node(id) {
                Node::Number => Ty::int(),
                Node::Boolean => Ty::boolean(),
                Node::Arrow(parameter, result) => {
                    Ty::function([known[&parameter].clone()], known[&result].clone())
                }
                Node::Unknown | Node::Variable { .. } | Node::Link(_) => Ty::unknown(),
            };
            known.insert(id, exported);
        }
        known[&self.resolve(ty)].clone()
    }
}
