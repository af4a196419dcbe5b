//! Whether a command's answer means what the right one does, and what is wrong with it if not.

use super::label::{Stage, Trial};
use super::meaning::{mean_the_same, split_at_colon};
use crate::runtime::Outcome;
use treadle_syntax::Lang;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mistake {
    AcceptsIllTyped,
    RejectsWellTyped,
    WrongType,
    WrongValue,
    /// A run-time error in place of a value.
    Fails,
    /// A value in place of a run-time error.
    DoesNotFail,
    /// A run-time error whose message does not start as the course says.
    WrongMessage,
}

impl Mistake {
    /// Whether an interpreter could make it on this program.
    pub fn is_possible_in(self, trial: &Trial) -> bool {
        let outcome = trial.report.outcome;
        match self {
            Self::AcceptsIllTyped => outcome == Outcome::StaticError,
            Self::RejectsWellTyped | Self::WrongType => outcome != Outcome::StaticError,
            Self::WrongValue | Self::Fails => outcome == Outcome::Value,
            Self::DoesNotFail => outcome == Outcome::RuntimeError,
            Self::WrongMessage => trial.message.is_some(),
        }
    }

    /// The stage that makes it.
    pub fn stage(self) -> Stage {
        match self {
            Self::AcceptsIllTyped | Self::RejectsWellTyped | Self::WrongType => Stage::Static,
            Self::WrongValue | Self::Fails | Self::DoesNotFail | Self::WrongMessage => {
                Stage::Dynamic
            }
        }
    }
}

/// What an answer says of the program.
enum Claim<'a> {
    SyntaxError,
    StaticError,
    /// It does not say which.
    AnyError,
    /// With the program's type, if that is given.
    RuntimeError(Option<&'a str>),
    /// It is accepted, and nothing is said of its run.
    Accepted(Option<&'a str>),
    Value(&'a str, Option<&'a str>),
}

fn read(answer: &str, stage: Stage) -> Claim<'_> {
    let answer = answer.trim();
    let in_fuzzer_spelling = answer
        .strip_prefix("Type:")
        .and_then(|rest| rest.rsplit_once("Value:"));
    let (value, ty) = match in_fuzzer_spelling {
        Some((ty, value)) => (value, Some(ty.trim_end().trim_end_matches(','))),
        None => split_at_colon(answer),
    };
    match (value.trim(), ty) {
        ("syntax-error", None) => Claim::SyntaxError,
        ("static-error" | "Type error", None) => Claim::StaticError,
        ("error", None) => Claim::AnyError,
        ("runtime-error" | "Runtime error", _) | ("ERROR", Some(_)) => Claim::RuntimeError(ty),
        ("ok", _) if stage == Stage::Static => Claim::Accepted(ty),
        (alone, None) if stage == Stage::Static => Claim::Accepted(Some(alone)),
        (value, _) => Claim::Value(value, ty),
    }
}

/// Whether the course says how the message of each run-time error starts.
pub fn has_required_messages(language: Lang) -> bool {
    language.project.is_some_and(|it| !it.messages.is_empty())
}

/// What follows `runtime-error: `, where that is the error's message and not the program's type.
fn message_in(language: Lang, answer: &str) -> Option<&str> {
    let rest = answer.trim().strip_prefix("runtime-error:")?;
    (!language.is_typed()).then(|| rest.strip_prefix(' ').unwrap_or(rest))
}

/// `answer` is what follows `=> `.
pub fn agrees(trial: &Trial, answer: &str) -> bool {
    mistake_in(trial, Stage::Both, answer).is_none()
}

pub fn mistake_in(trial: &Trial, stage: Stage, answer: &str) -> Option<Mistake> {
    let report = &trial.report;
    if let Some(right) = trial.tree_result(stage) {
        return (answer.trim() != right).then_some(Mistake::WrongValue);
    }
    if let Some(given) = message_in(trial.language, answer) {
        return match trial.message {
            Some(required) if !given.starts_with(required) => Some(Mistake::WrongMessage),
            _ => mistake_in(trial, stage, "runtime-error"),
        };
    }
    let claim = read(answer, stage);
    if report.outcome == Outcome::StaticError {
        return match claim {
            Claim::StaticError | Claim::AnyError => None,
            _ => Some(Mistake::AcceptsIllTyped),
        };
    }
    let (value, ty) = match claim {
        Claim::SyntaxError | Claim::StaticError => return Some(Mistake::RejectsWellTyped),
        Claim::AnyError if stage == Stage::Static && report.value.is_some() => {
            return Some(Mistake::RejectsWellTyped);
        }
        Claim::AnyError => (None, None),
        Claim::RuntimeError(ty) | Claim::Accepted(ty) => (None, ty),
        Claim::Value(value, ty) => (Some(value), ty),
    };
    let is_right = |right: &str, given: &str| mean_the_same(trial.language, right, given);
    let has_right_type = match (&report.ty, ty) {
        _ if stage == Stage::Dynamic => true,
        (Some(right), Some(given)) => is_right(right, given),
        (None, Some(_)) => false,
        (_, None) => true,
    };
    if !has_right_type {
        return Some(Mistake::WrongType);
    }
    let lacks_type = stage == Stage::Both && report.ty.is_some() && ty.is_none();
    match (&report.value, value) {
        _ if stage == Stage::Static => None,
        (None, None) => None,
        (None, Some(_)) => Some(Mistake::DoesNotFail),
        (Some(_), None) => Some(Mistake::Fails),
        (Some(right), Some(given)) if !is_right(right, given) => Some(Mistake::WrongValue),
        (Some(_), Some(_)) if lacks_type => Some(Mistake::WrongType),
        (Some(_), Some(_)) => None,
    }
}
