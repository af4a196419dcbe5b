//! How a run ended.

use crate::file::Fragment;
use crate::types;
use treadle_syntax::description::RunFault;
use treadle_syntax::{Diagnostic, TextRange};

/// Where a printed value or type is cut.
pub const REPORT_BYTES: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Value,
    SyntaxError,
    StaticError,
    RuntimeError,
    Limit,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::SyntaxError => "syntax-error",
            Self::StaticError => "static-error",
            Self::RuntimeError => "runtime-error",
            Self::Limit => "limit",
        }
    }

    /// The outcome of a program that these diagnostics stop from running, if they do.
    pub fn of_rejection(diagnostics: &[Diagnostic]) -> Option<Self> {
        let outcomes = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .map(|error| match error.code {
                code if code.is_syntax() => Self::SyntaxError,
                code if code.is_limit() => Self::Limit,
                _ => Self::StaticError,
            });
        outcomes.min_by_key(|outcome| *outcome as u8)
    }

    pub(crate) fn of_failure(error: &Diagnostic) -> Self {
        if error.code.is_limit() {
            Self::Limit
        } else {
            Self::RuntimeError
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub outcome: Outcome,
    pub ty: Option<String>,
    pub value: Option<String>,
    pub output: String,
    /// A run-time error or a limit comes last.
    pub diagnostics: Vec<Diagnostic>,
}

/// A line of a worksheet: a top-level `val` or `var`, and the value that it was given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub name: String,
    /// Of the name.
    pub range: TextRange,
    pub value: String,
    pub ty: Option<String>,
}

/// What the VM or the stepper made of some code.
pub struct Ending {
    /// The printed value, or the failure.
    pub result: Result<String, Diagnostic>,
    pub fault: Option<RunFault>,
    pub output: String,
}

impl Report {
    pub(crate) fn of_run(
        code: &Fragment,
        ending: Ending,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Self {
        let language = code.item.file.language();
        let ty = code.expr.filter(|_| language.is_typed()).map(|expr| {
            let ty = &code.item.result_type(expr);
            types::show(language.notation(), ty, REPORT_BYTES)
        });
        let (outcome, value) = match ending.result {
            Ok(value) => (Outcome::Value, code.expr.map(|_| value)),
            Err(failure) => {
                let outcome = Outcome::of_failure(&failure);
                diagnostics.push(failure);
                (outcome, None)
            }
        };
        Self {
            outcome,
            ty,
            value,
            output: ending.output,
            diagnostics,
        }
    }
    pub fn rejected(diagnostics: Vec<Diagnostic>) -> Self {
        let outcome = Outcome::of_rejection(&diagnostics).unwrap_or(Outcome::StaticError);
        Self {
            outcome,
            ty: None,
            value: None,
            output: String::new(),
            diagnostics,
        }
    }

    /// `VALUE : TYPE`, if there is a value.
    pub fn result(&self) -> Option<String> {
        let value = self.value.as_ref()?;
        Some(
            self.ty
                .as_ref()
                .map_or_else(|| value.clone(), |ty| format!("{value} : {ty}")),
        )
    }
}
