//! Names the variables that inference has left unsolved, and writes down its results.
//!
//! Each `val` numbers its own from `T1`, as the course prints a scheme. One that can mention variables
//! of the code around it goes on after those, so that no type has two variables of one name.

use super::{Found, Inferrer, Item};
use crate::base::Name;
use crate::check::problem::{Problem, TypeFault};
use crate::check::results::{Checked, Instance};
use crate::check::unification::Id;
use crate::hir::{Anchor, Expr, SymbolId, index};
use crate::types::{Head, Ty};
use rustc_hash::FxHashMap;

/// The program or a `val`, with the variables that occur nowhere outside it.
#[derive(Default)]
pub struct Owner {
    /// The one around it, if it can mention that one's variables.
    follows: Option<usize>,
    variables: Vec<Id>,
}

impl Owner {
    /// Those in its own type come first. Both lists are in order.
    pub fn new(follows: Option<usize>, in_its_type: &[Id], mut all: Vec<Id>) -> Self {
        all.sort_by_key(|id| in_its_type.binary_search(id).is_err());
        Self {
            follows,
            variables: all,
        }
    }
}

impl Inferrer<'_> {
    pub(super) fn finish(mut self, items: &[Item], found: Vec<Found>, result: Id) -> Vec<Checked> {
        let parts = self.graph.parts(result);
        let unowned = self.graph.variables(&self.unowned);
        self.owners[0] = Owner::new(None, &self.graph.variables(&parts), unowned);
        let mut known = FxHashMap::default();
        let mut ends: Vec<usize> = Vec::new();
        for Owner { follows, variables } in &self.owners {
            let taken = follows.map_or(0, |outer| ends[outer]);
            known.extend(
                variables
                    .iter()
                    .copied()
                    .zip((taken + 1..).map(Ty::numbered)),
            );
            ends.push(taken + variables.len());
        }
        let results = items.iter().zip(found);
        results
            .map(|(item, found)| self.results(item, found, &mut known))
            .collect()
    }

    fn results(&mut self, item: &Item, found: Found, known: &mut FxHashMap<Id, Ty>) -> Checked {
        let mut export = |ty: Id| self.graph.export(ty, known);
        let name = |variable: Ty| match variable.head() {
            Head::Written(name) => name.clone(),
            _ => Name::new("?"),
        };
        let mut checked = Checked {
            exprs: found.exprs.iter().map(|ty| export(*ty)).collect(),
            expected: vec![None; found.exprs.len()],
            annotations: vec![Ty::unknown(); item.body.types.len()],
            problems: found.problems,
            ..Checked::default()
        };
        for (binder, _) in item.body.binders.iter() {
            let scheme = self.schemes.get(&SymbolId {
                item: item.key,
                binder,
            });
            checked
                .binders
                .push(scheme.map_or_else(Ty::unknown, |scheme| {
                    let names = scheme.quantified.iter().map(|id| name(export(*id)));
                    let names: Vec<Name> = names.collect();
                    let ty = export(scheme.ty);
                    if names.is_empty() {
                        ty
                    } else {
                        ty.bind_names(&names)
                    }
                }));
        }
        for used in found.uses {
            let pairs = used.scheme.quantified.iter().zip(used.arguments);
            let bindings =
                pairs.map(|(variable, argument)| (name(export(*variable)), export(argument)));
            checked.instances.push(Instance {
                site: Anchor::Use(used.name),
                bindings: bindings.collect(),
                ty: export(used.ty),
                inferred: true,
            });
        }
        for (hole, _) in item.body.exprs.iter().filter(|(_, it)| **it == Expr::Hole) {
            let is_open = |ty: &Ty| matches!(ty.head(), Head::Written(_) | Head::Unknown);
            let expected = Some(checked.expr(hole).clone()).filter(|ty| !is_open(ty));
            checked.expected[index(hole)] = expected.clone();
            let problem = Problem::error(Anchor::Expr(hole), TypeFault::Hole { expected });
            checked.problems.push(problem);
        }
        checked
    }
}
