//! A name that is declared where another of that spelling already stands.

use super::Anchor;
use crate::names::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    pub kind: ClashKind,
    pub name: Name,
    pub at: Anchor,
    pub earlier: Anchor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClashKind {
    Repeated(Among),
    /// A type's name hides another, in a language that forbids it.
    TypeRedeclared,
}

/// The names that must differ from each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Among {
    Definitions,
    Parameters,
    Pattern,
    Record,
}
