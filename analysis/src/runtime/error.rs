//! The errors that a program can meet while it runs. The VM and the stepper each find them in their
//! own way, and both word them here.

use crate::base::{count, one_line};
use treadle_syntax::description::RunFault;
use treadle_syntax::{Code, Diagnostic, TextRange};

/// Where the code and the values that a message quotes are cut.
const OPERATION_BYTES: usize = 40;
const VALUE_BYTES: usize = 80;
const FAIL_MESSAGE_BYTES: usize = 2_000;

/// What an operation needs a value to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Integer,
    Boolean,
    String,
    List,
    NonEmptyList,
    Box,
    /// Of at least this many values.
    Tuple(u32),
    /// Of this many parameters.
    Function(u32),
}

/// `V` is the evaluator's type of values.
#[derive(Debug)]
pub enum RuntimeError<V> {
    DivisionByZero,
    Wrong(Want, V),
    Arity {
        takes: u32,
        given: u32,
    },
    NoMatch(V),
    OutOfRange {
        /// What is counted, such as "argument".
        what: &'static str,
        position: i64,
        length: usize,
    },
    /// LangF's `fail`, with its message.
    Failed(V),
    Unbound,
    UnknownFunction,
    /// A `fix` is used while its body is first evaluated.
    NeedsItself,
    Exit,
    /// With the value that was thrown.
    Uncaught(V),
    /// A continuation is given this many arguments.
    ContinuationArity(u32),
    ReturnOutsideFunction,
}

impl<V> RuntimeError<V> {
    /// Its kind, if it is one that a course's tests tell from the others.
    pub fn fault(&self) -> Option<RunFault> {
        match self {
            Self::Unbound => Some(RunFault::UnboundName),
            Self::UnknownFunction => Some(RunFault::UnknownFunction),
            Self::Wrong(Want::Box, _) => Some(RunFault::Box),
            Self::DivisionByZero | Self::Wrong(Want::Integer, _) => Some(RunFault::Operand),
            Self::Wrong(Want::Function(_), _) => Some(RunFault::Callee),
            Self::Wrong(Want::Boolean, _) => Some(RunFault::Condition),
            Self::Wrong(Want::String | Want::List | Want::NonEmptyList | Want::Tuple(_), _)
            | Self::Arity { .. }
            | Self::NoMatch(_)
            | Self::OutOfRange { .. }
            | Self::Failed(_)
            | Self::NeedsItself
            | Self::Uncaught(_)
            | Self::ContinuationArity(_)
            | Self::ReturnOutsideFunction
            | Self::Exit => None,
        }
    }

    /// `operation` is the source of the operator or the name that failed. `show` prints a value
    /// within a number of bytes.
    pub fn diagnostic(
        &self,
        range: TextRange,
        operation: &str,
        show: impl Fn(&V, usize) -> String,
    ) -> Diagnostic {
        let operation = one_line(operation, OPERATION_BYTES);
        let error = |code, message: String| Diagnostic::error(code, range, message);
        match self {
            Self::DivisionByZero => error(Code::DivisionByZero, "division by zero".into()),
            Self::Wrong(want, value) => {
                let (needs, value) = (want.phrase(&operation), show(value, VALUE_BYTES));
                error(
                    Code::WrongValue,
                    format!("{needs}, but the value is `{value}`"),
                )
            }
            Self::Arity { takes, given } => {
                let takes = count(*takes as usize, "argument");
                error(
                    Code::WrongValue,
                    format!("the function takes {takes}, but is given {given}"),
                )
            }
            Self::NoMatch(value) => {
                let value = show(value, VALUE_BYTES);
                error(
                    Code::MatchFailure,
                    format!("no rule of this `match` takes the value `{value}`"),
                )
            }
            Self::OutOfRange {
                what,
                position,
                length,
            } => {
                let verb = if *length == 1 { "is" } else { "are" };
                let existing = count(*length, what);
                error(
                    Code::OutOfRange,
                    format!("position {position} is out of range: there {verb} {existing}"),
                )
            }
            Self::Failed(message) => {
                let message = show(message, FAIL_MESSAGE_BYTES);
                error(
                    Code::Exit,
                    format!("the program called `fail` with {message}"),
                )
            }
            Self::Unbound => error(
                Code::UnboundName,
                format!("`{operation}` is not defined here"),
            ),
            Self::UnknownFunction => error(
                Code::UnboundName,
                format!("there is no function `{operation}`"),
            ),
            Self::NeedsItself => {
                let message = format!(
                    "`{operation}` needs its own value before it has one, so the run would never end"
                );
                error(Code::TimeLimit, message).with_help(
                    "an argument is evaluated before its call, \
                     so put the use inside a `fn`, where it waits until that is called",
                )
            }
            Self::Uncaught(value) => {
                let value = show(value, VALUE_BYTES);
                error(
                    Code::UncaughtException,
                    format!("`{value}` is thrown, and no `try` is there to catch it"),
                )
            }
            Self::ContinuationArity(given) => error(
                Code::WrongValue,
                format!("a continuation takes 1 argument, but is given {given}"),
            ),
            Self::ReturnOutsideFunction => {
                error(Code::UnboundName, "this `return` is in no function".into())
            }
            Self::Exit => error(Code::Exit, "the program reached `exit`".into()),
        }
    }
}

impl Want {
    fn phrase(self, operation: &str) -> String {
        match self {
            Self::Integer => format!("`{operation}` needs integers"),
            Self::Boolean => format!("`{operation}` needs a Boolean"),
            Self::String => format!("`{operation}` needs strings"),
            Self::Box => format!("`{operation}` needs a box"),
            Self::List if operation == "::" => "`::` needs a list on its right".into(),
            Self::List => format!("`{operation}` needs a list"),
            Self::NonEmptyList => format!("`{operation}` needs a list that is not empty"),
            Self::Tuple(length) => {
                let values = count(length as usize, "value");
                format!("`{operation}` needs a tuple of at least {values}")
            }
            Self::Function(_) => "only a function can be called".into(),
        }
    }
}
