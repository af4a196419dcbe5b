//! What the function under test makes of one program. It is checked once, and run once.

use super::functions::{Function, Gives, RUNTIME_ERROR, TYPE_ERROR};
use super::spelling;
use crate::file::{CheckedFile, ItemView, LiveFile};
use crate::hir::{BinderId, BinderKind, Def};
use crate::run::{Budget, REPORT_BYTES, Setting};
use crate::semantics::{self, Bare};
use crate::{diagnostics, eval};
use std::sync::OnceLock;
use treadle_syntax::{Code, Diagnostic, Language, Severity};

/// Type errors after which the stepper's rules still do just what the untyped interpreter does.
const HARMLESS_TO_THE_RULES: [Code; 6] = [
    Code::TypeMismatch,
    Code::NotAFunction,
    Code::ArgumentCount,
    Code::UnboundName,
    Code::UnboundType,
    Code::TypeEscapes,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Syntax,
    Static,
    Runtime,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Returns(String),
    Throws(Failure),
    /// With the reason.
    Unknown(String),
}

pub struct Program {
    pub(super) text: String,
    pub(super) function: &'static Function,
    checked: OnceLock<Checked>,
    run: OnceLock<Run>,
}

pub(super) struct Checked {
    file: CheckedFile,
    /// As the course would have them.
    pub diagnostics: Vec<Diagnostic>,
    pub failure: Option<Failure>,
    pub ty: Option<String>,
    /// If it takes no run.
    answer: Option<Answer>,
}

struct Run {
    answer: Answer,
    error: Option<Diagnostic>,
}

impl Failure {
    pub fn of(error: &Diagnostic) -> Self {
        // Holes and comments are Treadle's own.
        let is_syntax = error.code.is_syntax() || matches!(error.code, Code::Hole | Code::Comment);
        if is_syntax {
            Self::Syntax
        } else {
            Self::Static
        }
    }

    pub fn spelling(self, language: Language) -> &'static str {
        match self {
            Self::Syntax => "Syntax error",
            Self::Static if language == Language::Fiber => "Error before the run",
            Self::Static => TYPE_ERROR,
            Self::Runtime => RUNTIME_ERROR,
        }
    }
}

/// The course refuses a comment. Otherwise tests are odd on purpose, so a warning is only a hint.
pub(super) fn in_a_test(diagnostic: Diagnostic) -> Diagnostic {
    match (diagnostic.code, diagnostic.severity) {
        (Code::Comment, _) => Diagnostic {
            severity: Severity::Error,
            help: None,
            ..diagnostic
        },
        (_, Severity::Warning) => diagnostic.with_severity(Severity::Hint),
        _ => diagnostic,
    }
}

impl Program {
    pub(super) fn new(function: &'static Function, text: &str) -> Self {
        Self {
            text: text.into(),
            function,
            checked: OnceLock::new(),
            run: OnceLock::new(),
        }
    }

    pub(crate) fn open(&self) -> LiveFile {
        LiveFile::new(
            self.function.language,
            self.text.clone(),
            self.function.stdlib,
        )
    }

    pub(crate) fn file(&self) -> &CheckedFile {
        &self.checked().file
    }

    pub fn has_been_checked(&self) -> bool {
        self.checked.get().is_some()
    }

    pub(super) fn checked(&self) -> &Checked {
        self.checked.get_or_init(|| {
            let file = self.open().into_checked();
            let diagnostics: Vec<_> = diagnostics::of_file(&file)
                .into_iter()
                .map(in_a_test)
                .collect();
            let errors = || {
                diagnostics
                    .iter()
                    .filter(|diagnostic| diagnostic.is_error())
            };
            let failure = errors()
                .map(Failure::of)
                .min_by_key(|failure| *failure as u8);
            let ty = failure
                .is_none()
                .then(|| spelling::result_type(&file))
                .flatten();
            let answer = match (errors().find(|error| error.code.is_limit()), failure) {
                (Some(limit), _) => Some(Answer::Unknown(limit.message.clone())),
                (_, Some(failure)) => self.refusal(failure),
                (_, None) => ty
                    .clone()
                    .filter(|_| matches!(self.function.gives, Gives::Type(_)))
                    .map(returns),
            };
            Checked {
                file,
                diagnostics,
                failure,
                ty,
                answer,
            }
        })
    }

    fn refusal(&self, failure: Failure) -> Option<Answer> {
        match (failure, self.function.type_error()) {
            (Failure::Static, _) if self.function.gives == Gives::UncheckedValue => None,
            (Failure::Static, Some(text)) => Some(Answer::Returns(text.into())),
            _ => Some(Answer::Throws(failure)),
        }
    }

    /// Whether the course runs it though it is ill-typed.
    pub(super) fn runs_ill_typed(&self) -> bool {
        self.function.gives == Gives::UncheckedValue
            && self.checked().failure == Some(Failure::Static)
    }

    /// Nothing until it has run, if it must.
    pub(super) fn answer(&self) -> Option<&Answer> {
        self.checked()
            .answer
            .as_ref()
            .or(self.run.get().map(|run| &run.answer))
    }

    pub(super) fn runtime_error(&self) -> Option<&Diagnostic> {
        self.run.get()?.error.as_ref()
    }

    pub fn needs_run(&self) -> bool {
        self.answer().is_none()
    }

    /// Runs it, if it needs that. A run that meets a limit counts, and one that is cancelled does not.
    pub fn run(&self, budget: &Budget) {
        self.run_unless(budget, |code| code == Code::Cancelled);
    }

    /// The same for a budget that is too small to give up on the program.
    pub fn try_briefly(&self, budget: &Budget) {
        self.run_unless(budget, Code::is_limit);
    }

    fn run_unless(&self, budget: &Budget, is_void: fn(Code) -> bool) {
        if !self.needs_run() {
            return;
        }
        let budget = Budget {
            started: crate::run::Instant::now(),
            ..budget.clone()
        };
        let ending = if self.runs_ill_typed() {
            self.by_the_rules(&budget)
        } else {
            self.on_the_machine(budget)
        };
        let run = match ending {
            Ok(answer) => Run {
                answer,
                error: None,
            },
            Err(error) if is_void(error.code) => return,
            Err(error) if error.code.is_limit() => Run {
                answer: Answer::Unknown(error.message),
                error: None,
            },
            Err(error) => Run {
                answer: self.spell(None),
                error: Some(error),
            },
        };
        _ = self.run.set(run);
    }

    fn spell(&self, value: Option<&str>) -> Answer {
        let ty = self.checked().ty.as_deref().unwrap_or_default();
        spelling::of_run(self.function, ty, value).map_or(Answer::Throws(Failure::Runtime), returns)
    }

    fn on_the_machine(&self, budget: Budget) -> Result<Answer, Diagnostic> {
        let mut report = eval::evaluate(
            self.file(),
            None,
            Setting {
                budget,
                ..Setting::default()
            },
        );
        match report.diagnostics.pop().filter(|_| report.value.is_none()) {
            Some(error) => Err(error),
            None => Ok(self.spell(report.value.as_deref())),
        }
    }

    fn by_the_rules(&self, budget: &Budget) -> Result<Answer, Diagnostic> {
        let Checked {
            file, diagnostics, ..
        } = self.checked();
        let unknown = |why: &str| Ok(Answer::Unknown(why.into()));
        // The rules find a case's variant through the types, so they need those to be right.
        let has_variants = file.all_items().any(|item| {
            item.body
                .binders
                .values()
                .any(|binder| binder.kind == BinderKind::Variant)
        });
        let is_harmless = |code| {
            if has_variants {
                code == Code::TypeEscapes
            } else {
                HARMLESS_TO_THE_RULES.contains(&code)
            }
        };
        let can_run = diagnostics
            .iter()
            .all(|found| !found.is_error() || is_harmless(found.code));
        let Some(code) = semantics::subjects(file, None)
            .ok()
            .and_then(|mut all| all.pop())
            .filter(|_| can_run)
        else {
            return unknown("Treadle cannot run it without its types");
        };
        Ok(Answer::Returns(
            match semantics::evaluate_unchecked(&code, budget)? {
                Bare::Printed(text) => text,
                Bare::Function => "<function>".into(),
                Bare::Applied => {
                    return unknown("the course prints a variant's fields as Scala does");
                }
                Bare::Constructor(variant) => {
                    let Some(owner) = file.item_of(variant.item) else {
                        return unknown("Treadle cannot run it without its types");
                    };
                    let name = &owner.body.binders[variant.binder].name;
                    if has_fields(owner, variant.binder) {
                        format!("<constructor:{name}>")
                    } else {
                        name.to_string()
                    }
                }
            },
        ))
    }
}

fn has_fields(owner: ItemView, binder: BinderId) -> bool {
    let Some(Def::Data { variants, .. }) = owner.def_of(binder) else {
        return false;
    };
    variants
        .iter()
        .any(|variant| variant.binder == binder && !variant.fields.is_empty())
}

fn returns(text: String) -> Answer {
    if text.len() >= REPORT_BYTES {
        Answer::Unknown("the result is too long to compare".into())
    } else {
        Answer::Returns(text)
    }
}
