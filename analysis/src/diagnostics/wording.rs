//! The code and the words of each problem.

mod failures;
mod names;
mod patterns;
mod types;
mod unification;

use super::draft::Draft;
use crate::base::count;
use crate::check::problem::{Counts, Fault, Problem};
use crate::file::ItemView;
use crate::types::Head;

pub fn draft(item: ItemView, problem: &Problem) -> Draft {
    match &problem.fault {
        Fault::Name(fault) => names::draft(item, fault),
        Fault::Type(fault) => types::draft(item, problem.at, fault),
        Fault::Pattern(fault) => patterns::draft(item, problem.at, fault),
        Fault::Unification(fault) => unification::draft(item, problem.at, fault),
        Fault::WillFail(failure) => failures::draft(item, problem.at, failure),
    }
}

/// What follows the name of a function that is given too few or too many arguments.
fn takes_arguments(Counts { takes, given }: Counts) -> String {
    format!(" takes {}, but is given {given}", count(takes, "argument"))
}

/// The values of a built-in type that a pattern or an eliminator takes apart.
fn sort_of(head: &Head) -> &'static str {
    match head {
        Head::Unit => "the unit value",
        Head::Int => "a number",
        Head::Sum => "a sum",
        _ => "a pair",
    }
}
