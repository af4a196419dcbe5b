//! A diagnostic before it has ranges. Its types are printed late, when it is known which names are shadowed.

use crate::dialects::ArgumentBrackets;
use crate::hir::{Anchor, ExprId, Namespace, SymbolId, TypeId, UseId};
use crate::types::Ty;
use treadle_syntax::{Code, Severity};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Words(String),
    /// Shown in backquotes.
    Type(Ty),
    BareType(Ty),
    /// The user's own text, in backquotes.
    Source(Anchor),
}

impl From<&str> for Piece {
    fn from(words: &str) -> Self {
        Self::Words(words.into())
    }
}

impl From<String> for Piece {
    fn from(words: String) -> Self {
        Self::Words(words)
    }
}

impl From<&Ty> for Piece {
    fn from(ty: &Ty) -> Self {
        Self::Type(ty.clone())
    }
}

impl From<Anchor> for Piece {
    fn from(anchor: Anchor) -> Self {
        Self::Source(anchor)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(pub Vec<Piece>);

/// A `Text` of strings, types and anchors.
#[macro_export]
#[doc(hidden)]
macro_rules! text {
    ($($piece:expr),* $(,)?) => { $crate::diagnostics::Text(vec![$($piece.into()),*]) };
}

impl Text {
    pub fn then(mut self, more: Text) -> Text {
        self.0.extend(more.0);
        self
    }

    pub fn types(&self) -> impl Iterator<Item = &Ty> {
        self.0
            .iter()
            .filter_map(|piece| if let Piece::Type(ty) | Piece::BareType(ty) = piece { Some(ty) } else { None })
    }

    pub fn types_mut(&mut self) -> impl Iterator<Item = &mut Ty> {
        self.0
            .iter_mut()
            .filter_map(|piece| if let Piece::Type(ty) | Piece::BareType(ty) = piece { Some(ty) } else { None })
    }
}

/// What might mend a problem. `repairs` turns it into edits, where it can be done for certain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Repair {
    /// The name is unbound: find out why.
    Unbound(UseId, Namespace),
    /// The closest of these names.
    Respell(Vec<String>),
    /// Write `types` after the anchor: in one pair of brackets or in one each.
    TypeArguments {
        after: Anchor,
        types: Vec<Ty>,
        brackets: ArgumentBrackets,
        parenthesize: bool,
    },
    /// Cases with these patterns, after the last.
    AddCases(ExprId, Vec<Text>),
    MakeMutable(SymbolId),
    Annotation(TypeId, Ty),
    FillHole(Ty),
}

impl Repair {
    pub fn searches_scope(&self) -> bool {
        matches!(self, Self::Unbound(..) | Self::FillHole(_))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub severity: Severity,
    pub code: Code,
    pub at: Anchor,
    pub message: Text,
    pub help: Option<String>,
    pub related: Vec<(Anchor, String)>,
    pub repair: Option<Repair>,
    /// It does not stop the same expression from being evaluated as a selection.
    pub only_as_program: bool,
}

impl Problem {
    pub fn error(code: Code, at: Anchor, message: Text) -> Self {
        Self {
            severity: Severity::Error,
            code,
            at,
            message,
            help: None,
            related: Vec::new(),
            repair: None,
            only_as_program: false,
        }
    }

    pub fn warning(code: Code, at: Anchor, message: Text) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, at, message) }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn related(mut self, at: impl Into<Option<Anchor>>, why: impl Into<String>) -> Self {
        self.related.extend(at.into().map(|at| (at, why.into())));
        self
    }

    pub fn repair(self, repair: Repair) -> Self {
        Self { repair: Some(repair), ..self }
    }

    pub fn types_mut(&mut self) -> impl Iterator<Item = &mut Ty> {
        let repaired: Vec<&mut Ty> = match &mut self.repair {
            Some(Repair::TypeArguments { types, .. }) => types.iter_mut().collect(),
            Some(Repair::AddCases(_, patterns)) => patterns.iter_mut().flat_map(Text::types_mut).collect(),
            Some(Repair::Annotation(_, ty) | Repair::FillHole(ty)) => vec![ty],
            _ => Vec::new(),
        };
        self.message.types_mut().chain(repaired)
    }
}
