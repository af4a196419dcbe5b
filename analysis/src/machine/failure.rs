//! A failed run, in the user's words.

use super::vm::{Failure, Fault, Value, Want};
use crate::file::Runnable;
use crate::names::{count, one_line};
use crate::run::{Budget, Limit};
use treadle_syntax::{Code, Diagnostic};

const SHOWN_CALLS: usize = 12;
const SHOWN_VALUE: usize = 80;

pub(crate) fn explain(
    code: &Runnable,
    failure: &Failure,
    budget: &Budget,
    show: &dyn Fn(Value, usize) -> String,
) -> Diagnostic {
    // A fault inside the library is shown at the call that entered it.
    let mut own_frames = failure
        .frames
        .iter()
        .filter_map(|frame| Some((frame.place?, frame)));
    let place = own_frames
        .next()
        .map_or((code.range(), code.range()), |(place, _)| place);
    let (range, head) = place;
    let operation = one_line(
        code.item
            .file
            .text
            .get(std::ops::Range::<usize>::from(head))
            .unwrap_or_default(),
        40,
    );
    let error = |code, message: String| Diagnostic::error(code, range, message);
    let mut diagnostic = match &failure.fault {
        Fault::DivisionByZero => error(Code::DivisionByZero, "division by zero".into()),
        Fault::Unbound => error(
            Code::UnboundName,
            format!("`{operation}` is not defined here"),
        ),
        Fault::Exit => error(Code::Exit, "the program reached `exit`".into()),
        Fault::Failed(message) => error(
            Code::Exit,
            format!("the program called `fail` with {}", show(*message, 2_000)),
        ),
        Fault::NoMatch(value) => error(
            Code::MatchFailure,
            format!(
                "no rule of this `match` takes the value `{}`",
                show(*value, SHOWN_VALUE)
            ),
        ),
        Fault::OutOfRange {
            what,
            position,
            length,
        } => error(
            Code::OutOfRange,
            format!(
                "position {position} is out of range: there {}",
                match length {
                    1 => format!("is 1 {what}"),
                    _ => format!("are {}", count(*length, what)),
                }
            ),
        ),
        Fault::Arity { takes, given } => error(
            Code::WrongValue,
            format!(
                "the function takes {}, but is given {given}",
                count(*takes as usize, "argument")
            ),
        ),
        Fault::Wrong(want, value) => {
            let needs = match want {
                Want::Integer => format!("`{operation}` needs integers"),
                Want::Boolean => format!("`{operation}` needs a Boolean"),
                Want::List if operation == "::" => "`::` needs a list on its right".into(),
                Want::List => format!("`{operation}` needs a list"),
                Want::NonEmptyList => format!("`{operation}` needs a list that is not empty"),
                Want::Tuple(length) => {
                    format!(
                        "`{operation}` needs a tuple of at least {}",
                        count(*length as usize, "value")
                    )
                }
                Want::Function(_) => "only a function can be called".into(),
            };
            error(
                Code::WrongValue,
                format!("{needs}, but the value is `{}`", show(*value, SHOWN_VALUE)),
            )
        }
        Fault::Limit(limit) => with_cause(budget.exceeded(*limit, range), *limit, failure),
    };
    let mut calls: Vec<_> = own_frames
        .map(|((range, _), frame)| (range, frame.function.as_ref()))
        .collect();
    calls.dedup();
    diagnostic.related.extend(
        calls
            .into_iter()
            .take(SHOWN_CALLS)
            .map(|(range, function)| {
                (
                    range,
                    function.map_or("called from here".into(), |name| {
                        format!("called from here, in `{name}`")
                    }),
                )
            }),
    );
    diagnostic
}

/// Names the lazy value or the function that the run was stuck in.
fn with_cause(mut diagnostic: Diagnostic, limit: Limit, failure: &Failure) -> Diagnostic {
    let repeats = |frame: &&super::vm::Frame| {
        failure
            .frames
            .iter()
            .filter(|other| other.function == frame.function)
            .count()
            > 8
    };
    let recurring = || {
        failure
            .frames
            .iter()
            .filter(|frame| frame.function.is_some() && frame.place.is_some())
            .filter(repeats)
    };
    let culprit = recurring()
        .find(|frame| frame.is_lazy)
        .or(recurring().next())
        .filter(|_| matches!(limit, Limit::Time | Limit::Memory));
    if let Some((frame, name)) = culprit.and_then(|frame| Some((frame, frame.function.as_ref()?))) {
        diagnostic.message += &match frame.is_lazy {
            true => format!(": the lazy value `{name}` keeps needing itself"),
            false => format!(": `{name}` keeps calling itself; does it reach a base case?"),
        };
    }
    diagnostic
}
