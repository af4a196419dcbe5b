//! The warnings about untyped code that is sure to fail if it is reached.

use super::takes_arguments;
use crate::check::problem::{CertainFailure, Wanted};
use crate::diagnostics::draft::{Draft, Piece, text};
use crate::file::ItemView;
use crate::hir::Anchor;
use crate::types::{Head, Ty};
use treadle_syntax::Code;

pub fn draft(item: ItemView, at: Anchor, failure: &CertainFailure) -> Draft {
    let kind = |found: &Ty| match found.head() {
        Head::Continuation => "a continuation".into(),
        Head::Box => "a box".into(),
        _ if item.file.language().has_words_for_types() => Piece::from(found),
        Head::Int => "an integer".into(),
        Head::Boolean => "a Boolean".into(),
        Head::Closure(_) => "a function".into(),
        _ => found.into(),
    };
    let message = match failure {
        CertainFailure::DivisionByZero => text!("this divides by zero"),
        CertainFailure::ArgumentCount { callee, counts } => {
            text!(Anchor::Expr(*callee), takes_arguments(*counts))
        }
        CertainFailure::NotAFunction(found) => {
            text!("only a function can be called, but this is ", kind(found))
        }
        CertainFailure::EmptyList => text!("the empty list has no ", at),
        CertainFailure::ReturnOutsideFunction => text!("this `return` is in no function"),
        CertainFailure::ShortTuple { length } => {
            text!(format!("a tuple of {length} values has no "), at)
        }
        CertainFailure::Operand {
            operation,
            wanted,
            found,
        } => {
            let needs = format!(" needs {}, but this is ", describe(*wanted));
            text!(Anchor::Head(*operation), needs, kind(found))
        }
        CertainFailure::Destructure { length, found } => {
            let needs = format!("this pattern needs a tuple of at least {length} values");
            text!(needs, ", but gets ", found)
        }
    };
    Draft::new(Code::WillFail, message).help("the program stops with an error if it gets here")
}

fn describe(wanted: Wanted) -> &'static str {
    match wanted {
        Wanted::Integer => "an integer",
        Wanted::Integers => "integers",
        Wanted::Boolean => "a Boolean",
        Wanted::BooleanOnLeft => "a Boolean on its left",
        Wanted::Condition => "a Boolean condition",
        Wanted::List => "a list",
        Wanted::ListOnRight => "a list on its right",
        Wanted::Tuple => "a tuple",
        Wanted::Box => "a box",
    }
}
