//! What may follow a `.`, where that is not a record's field.

use super::{UnaryOp, ValueKind};
use treadle_syntax::Language;

/// The members that have a name of their own.
pub fn named_members(language: Language) -> &'static [(&'static str, UnaryOp)] {
    match language {
        Language::Fabric | Language::Stfae | Language::LangF => &[],
        Language::Fiber => &[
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
        Language::Pcf => &[("l", UnaryOp::Project(0)), ("r", UnaryOp::Project(1))],
    }
}

pub fn member(language: Language, spelling: &str) -> Option<UnaryOp> {
    if language == Language::Fiber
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
