//! What an item knows of the long runs of definitions in it, which are items of their own.
//!
//! A run lowers to a `Let` with no groups. Every name in that `Let` is free, since the run may define
//! it, and the parameters around the `Let` are declared along with the run's own names.

use super::{Body, ExprId, Namespace, Param};
use crate::names::Name;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Shell {
    pub runs: Vec<Run>,
    /// For each of the item's free names, the innermost run that it is used under.
    pub(super) value_runs: Vec<Option<u32>>,
    pub(super) type_runs: Vec<Option<u32>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Run {
    /// Nothing if it stands in code that a syntax error has made the parser skip.
    pub expr: Option<ExprId>,
    /// The run in whose result it stands.
    pub outer: Option<u32>,
    /// Those that have come into scope since that one, or since the item's start.
    pub params: Box<[Param]>,
}

impl Body {
    pub fn runs(&self) -> &[Run] {
        self.shell.as_ref().map_or(&[], |shell| &shell.runs)
    }

    /// The free names, each with the innermost of the item's runs that it is used under.
    pub fn free_names(&self, namespace: Namespace) -> impl Iterator<Item = (&Name, Option<u32>)> {
        let shell = self.shell.as_deref();
        let (names, runs) = match namespace {
            Namespace::Value => (&self.free_values, shell.map(|shell| &shell.value_runs)),
            Namespace::Type => (&self.free_types, shell.map(|shell| &shell.type_runs)),
        };
        let numbered = names.iter().enumerate();
        numbered.map(move |(n, name)| (name, runs.and_then(|runs| runs[n])))
    }
}
