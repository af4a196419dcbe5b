//! What a variant is to the rules: a name and some fields, whatever their type.

use crate::base::Name;
use crate::term::{Kind, Term};
use rustc_hash::FxHashSet;

pub fn as_variant(value: &Term) -> Option<(&Name, &[Term])> {
    if let Kind::Construct(constructor) = value.kind() {
        return (!constructor.is_called).then(|| (&constructor.name, value.parts()));
    }
    let (callee, fields) = value.parts().split_first()?;
    match (value.kind(), callee.instantiated().0.kind()) {
        (Kind::Call, Kind::Construct(constructor)) => Some((&constructor.name, fields)),
        _ => None,
    }
}

/// The handout's `eq`. A function is equal to nothing, not even to itself.
pub fn are_equal(a: &Term, b: &Term) -> bool {
    let mut seen = FxHashSet::default();
    let mut pending = vec![(a, b)];
    while let Some((a, b)) = pending.pop() {
        match (a.kind(), b.kind(), as_variant(a).zip(as_variant(b))) {
            (Kind::Unit, Kind::Unit, _) => {}
            (Kind::Int(a), Kind::Int(b), _) if a == b => {}
            (Kind::Bool(a), Kind::Bool(b), _) if a == b => {}
            (Kind::Str(a), Kind::Str(b), _) if a == b => {}
            (.., Some(((one, own), (other, others))))
                if one == other && own.len() == others.len() =>
            {
                if seen.insert((a.identity(), b.identity())) {
                    pending.extend(own.iter().zip(others));
                }
            }
            _ => return false,
        }
    }
    true
}
