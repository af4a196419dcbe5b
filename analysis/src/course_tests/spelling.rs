//! Prints values and types as a course's project does, such as `(Int => Int)` with its parentheses.

use super::functions::{Function, Gives};
use super::hash_order::in_hash_order;
use crate::base::one_line;
use crate::file::CheckedFile;
use crate::runtime::REPORT_BYTES;
use crate::types::{Reader, show_to};

pub const QUOTED_BYTES: usize = 200;

/// The type of a well-typed program.
pub fn result_type(file: &CheckedFile) -> Option<String> {
    let language = file.language();
    let reader = match language.project {
        _ if !language.is_typed() => return None,
        Some(project) if project.encloses_arrows => Reader::CourseTests,
        _ => Reader::Person,
    };
    let result = file.result_item()?;
    let ty = &result.result_type(result.body.expr()?);
    Some(show_to(
        reader,
        file.language().notation(),
        ty,
        REPORT_BYTES,
    ))
}

/// What `function` returns for a run that gave `value`, or that failed. Nothing if it throws.
pub fn of_run(function: &Function, ty: &str, value: Option<&str>) -> Option<String> {
    match function.gives {
        Gives::TypeThenValue => Some(format!("Type: {ty}, Value: {}", value?)),
        Gives::ValueThenType(failed) => {
            Some(in_hash_order(&format!("{}: {ty}", value.or(failed)?)).into())
        }
        _ => value.map(str::to_owned),
    }
}

/// Whether some run of a program of this type could give `expected`.
pub fn could_be_of_type(function: &Function, expected: &str, ty: &str) -> bool {
    match function.gives {
        Gives::TypeThenValue => {
            let rest = expected
                .strip_prefix("Type: ")
                .and_then(|rest| rest.strip_prefix(ty));
            rest.is_some_and(|rest| rest.starts_with(", Value: "))
        }
        Gives::ValueThenType(_) => {
            let expected = in_hash_order(expected);
            expected
                .strip_suffix(&*in_hash_order(ty))
                .is_some_and(|value| value.ends_with(": "))
        }
        _ => !expected.is_empty(),
    }
}

/// A result as a message shows it.
pub fn quoted(text: &str) -> String {
    format!("`{}`", one_line(text, QUOTED_BYTES))
}
