//! The functions on a solution `ψ` that TIFAE's rules use: `resolve`, `unify` and `free`.

use crate::derivation::objects::{Address, Objects, Value};
use crate::types::{Ty, has};
use rustc_hash::{FxHashMap, FxHashSet};
use treadle_syntax::ensure_stack;

/// The current solution with some more entries. Each function gives nothing where the handout's is
/// undefined, as on a solution that leads in a circle, which only a person can write.
pub struct Solution<'o> {
    objects: &'o mut Objects,
    added: Vec<(Address, Ty)>,
    /// Nothing for a type that is being resolved.
    resolved: FxHashMap<Ty, Option<Ty>>,
}

impl<'o> Solution<'o> {
    pub fn new(objects: &'o mut Objects, added: Vec<(Address, Ty)>) -> Self {
        Self {
            objects,
            added,
            resolved: FxHashMap::default(),
        }
    }

    fn entry(&mut self, variable: Address) -> Option<Ty> {
        self.objects.work += self.added.len() / 16;
        if let Some((_, ty)) = self.added.iter().find(|(added, _)| *added == variable) {
            return Some(ty.clone());
        }
        match &*self.objects.value(self.objects.read(variable)?) {
            Value::Type(ty) => ty.clone(),
            _ => None,
        }
    }

    pub fn resolve(&mut self, ty: &Ty) -> Option<Ty> {
        self.objects.work += 1;
        if !ty.has(has::META) {
            return Some(ty.clone());
        } else if let Some(known) = self.resolved.get(ty) {
            return known.clone();
        }
        self.resolved.insert(ty.clone(), None);
        let resolved = ensure_stack(|| match Address::of_type(ty) {
            Some(variable) => self
                .entry(variable)
                .map_or(Some(ty.clone()), |it| self.resolve(&it)),
            None => {
                let parts: Option<Vec<Ty>> =
                    ty.parts().iter().map(|part| self.resolve(part)).collect();
                Some(Ty::new(ty.head().clone(), parts?))
            }
        });
        self.resolved.insert(ty.clone(), resolved.clone());
        resolved
    }

    /// The unsolved variables of the type, the oldest first.
    pub fn free(&mut self, ty: &Ty) -> Option<Vec<Address>> {
        let resolved = self.resolve(ty)?;
        let mut variables =
            Vec::from_iter(resolved.parts_with(has::META).filter_map(Address::of_type));
        self.objects.work += variables.len();
        variables.sort_unstable();
        Some(variables)
    }

    /// Makes the unified solution the current one.
    pub fn unify(mut self, left: &Ty, right: &Ty) -> Option<()> {
        self.unify_once(left, right, &mut FxHashSet::default())?;
        let cell = |(variable, ty)| (variable, self.objects.make(Value::Type(Some(ty))));
        let cells = self.added.into_iter().map(cell).collect();
        self.objects.write(cells);
        Some(())
    }

    fn unify_once(&mut self, left: &Ty, right: &Ty, met: &mut FxHashSet<(Ty, Ty)>) -> Option<()> {
        let (left, right) = (self.resolve(left)?, self.resolve(right)?);
        if left == right || !met.insert((left.clone(), right.clone())) {
            return Some(());
        }
        let (variable, ty) = match (Address::of_type(&left), Address::of_type(&right)) {
            (Some(variable), _) => (variable, right),
            (_, Some(variable)) => (variable, left),
            (None, None) => {
                left.signature().and(right.signature())?;
                let mut pairs = left.parts().iter().zip(right.parts());
                return ensure_stack(|| {
                    pairs.try_for_each(|(left, right)| self.unify_once(left, right, met))
                });
            }
        };
        if self.free(&ty)?.contains(&variable) {
            return None;
        }
        self.added.push((variable, ty));
        self.resolved.clear();
        Some(())
    }
}
