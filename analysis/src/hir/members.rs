//! The built-in members that may follow a `.`, such as FIBER's `head` and PCF's `l`.

use super::{UnaryOp, ValueKind};
use treadle_syntax::Lang;
use treadle_syntax::description::{Construct, Syntax};

/// The members that have a name of their own.
pub fn named_members(language: Lang) -> &'static [(&'static str, UnaryOp)] {
    match language.syntax {
        Syntax::ScalaLike if language.has(Construct::Lists) => &[
            ("isEmpty", UnaryOp::IsEmpty),
            ("nonEmpty", UnaryOp::NonEmpty),
            ("head", UnaryOp::Head),
            ("tail", UnaryOp::Tail),
            ("isInstanceOf[Int]", UnaryOp::Is(ValueKind::Int)),
            ("isInstanceOf[Boolean]", UnaryOp::Is(ValueKind::Boolean)),
            ("isInstanceOf[Tuple]", UnaryOp::Is(ValueKind::Tuple)),
            ("isInstanceOf[List]", UnaryOp::Is(ValueKind::List)),
            ("isInstanceOf[Function]", UnaryOp::Is(ValueKind::Function)),
        ],
        Syntax::ScalaLike if language.has(Construct::Boxes) => &[("get", UnaryOp::GetBox)],
        Syntax::ScalaLike | Syntax::MlLike => &[],
        Syntax::Pfpl => &[("l", UnaryOp::Project(0)), ("r", UnaryOp::Project(1))],
    }
}

/// Whether `._1` is a tuple's first part.
pub fn has_numbered_members(language: Lang) -> bool {
    language.syntax == Syntax::ScalaLike && language.has(Construct::Tuples)
}

pub fn member(language: Lang, spelling: &str) -> Option<UnaryOp> {
    if has_numbered_members(language)
        && let Some(digits) = spelling.strip_prefix('_')
    {
        let position: u32 = digits.parse().unwrap_or(u32::MAX);
        return Some(UnaryOp::Project(position.saturating_sub(1)));
    }
    let mut members = named_members(language).iter();
    members
        .find(|(name, _)| *name == spelling)
        .map(|(_, op)| *op)
}
