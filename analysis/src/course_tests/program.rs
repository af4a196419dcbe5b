//! One test's program, with what the course's function would return for it. It is checked at most
//! once, and run at most once.

use super::functions::{Function, Gives, RUNTIME_ERROR, TYPE_ERROR};
use super::{spelling, trees};
use crate::check::problem::{Fault, Mismatch, Problem, TypeFault, Why};
use crate::db::{LiveFile, Snapshot};
use crate::eval;
use crate::file::{CheckedFile, ItemView};
use crate::hir::{Anchor, BinaryOp, BinderKind, Expr};
use crate::runtime::Plan;
use crate::runtime::{Budget, Outcome, REPORT_BYTES, Report, RunOptions};
use crate::stepper::{self, UncheckedValue};
use crate::stepping::has_second_error;
use crate::subjects::subjects;
use rustc_hash::FxHashSet;
use std::sync::OnceLock;
use treadle_syntax::course_reading::{Reading, reading, respelled};
use treadle_syntax::description::{Construct, RunFault};
use treadle_syntax::{Code, Diagnostic, Severity, tokens};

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
    /// A name that stands twice, which the courses' parsers refuse too.
    RepeatedName,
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
    snapshot: Snapshot,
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
    fault: Option<RunFault>,
}

/// How the message of the program's run-time error must start, if the course says. It runs the
/// program again, since a `Report` does not keep the error's kind.
pub fn required_message(file: &CheckedFile, report: &Report) -> Option<&'static str> {
    let project = file.language().project?;
    if report.outcome != Outcome::RuntimeError || project.messages.is_empty() {
        return None;
    }
    project.message_for(eval::evaluate_with_fault(file, RunOptions::default()).1?)
}

impl Failure {
    pub fn of(error: &Diagnostic) -> Self {
        match error.code {
            // Holes and comments are Treadle's own.
            Code::Hole | Code::Comment | Code::CourseSyntax => Self::Syntax,
            code if code.is_syntax() => Self::Syntax,
            // FABRIC's patterns do not nest, so only a repeated case is redundant.
            Code::DuplicateName | Code::Redundant => Self::RepeatedName,
            _ => Self::Static,
        }
    }

    pub fn is_of_parser(self) -> bool {
        matches!(self, Self::Syntax | Self::RepeatedName)
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Syntax | Self::RepeatedName => "Syntax error",
            Self::Static => TYPE_ERROR,
            Self::Runtime => RUNTIME_ERROR,
        }
    }
}

/// What the course's parser refuses is an error. Otherwise tests are odd on purpose, so a warning is
/// only a hint.
pub(super) fn in_a_test(diagnostic: Diagnostic) -> Diagnostic {
    match (diagnostic.code, diagnostic.severity) {
        (Code::Comment, _) => Diagnostic {
            severity: Severity::Error,
            help: None,
            ..diagnostic
        },
        (Code::CourseSyntax, Severity::Warning) => diagnostic.with_severity(Severity::Error),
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
        let Function {
            language, stdlib, ..
        } = *self.function;
        LiveFile::new(language, respelled(language, &self.text).0, stdlib)
    }

    pub(crate) fn file(&self) -> &CheckedFile {
        &self.snapshot().file
    }

    pub(crate) fn snapshot(&self) -> &Snapshot {
        &self.checked().snapshot
    }

    pub fn has_been_checked(&self) -> bool {
        self.checked.get().is_some()
    }

    pub(super) fn checked(&self) -> &Checked {
        self.checked.get_or_init(|| {
            let snapshot = self.open().snapshot().clone();
            let (diagnostics, doubt) = self.diagnose(&snapshot);
            let errors = || {
                diagnostics
                    .iter()
                    .filter(|diagnostic| diagnostic.is_error())
            };
            let failure = match errors()
                .map(Failure::of)
                .min_by_key(|failure| *failure as u8)
            {
                // There it is not the parser that finds it.
                Some(Failure::RepeatedName)
                    if self.message_for(RunFault::DuplicateFunction).is_some() =>
                {
                    Some(Failure::Static)
                }
                failure => failure,
            };
            let ty = (failure.is_none() && doubt.is_none())
                .then(|| spelling::result_type(&snapshot.file))
                .flatten();
            let limit = errors().find(|error| error.code.is_limit());
            let answer = match (doubt.or(limit.map(|limit| limit.message.clone())), failure) {
                (Some(why), _) => Some(Answer::Unknown(why)),
                (_, Some(failure)) => self.refusal(failure),
                (_, None) if self.function.gives.is_about_tree() => {
                    trees::result(self.function.gives, &snapshot.file).map(returns)
                }
                (_, None) => ty
                    .clone()
                    .filter(|_| matches!(self.function.gives, Gives::Type(_)))
                    .map(returns),
            };
            Checked {
                snapshot,
                diagnostics,
                failure,
                ty,
                answer,
            }
        })
    }

    /// The diagnostics by the course's reading, and why Treadle cannot follow that, if it cannot.
    fn diagnose(&self, snapshot: &Snapshot) -> (Vec<Diagnostic>, Option<String>) {
        let file = &snapshot.file;
        let own = snapshot.diagnostics.iter().cloned().map(in_a_test);
        let mut found: Vec<_> = own.collect();
        let mut doubt = None;
        match reading(&file.parse, &file.text) {
            Reading::Refuses(error) => {
                let is_same = |other: &Diagnostic| {
                    other.is_error() && Failure::of(other) == Failure::of(&error)
                };
                if !found.iter().any(is_same) {
                    found.push(error);
                }
            }
            Reading::Unsure(why) => {
                found
                    .iter_mut()
                    .for_each(|one| one.severity = Severity::Hint);
                doubt = Some(why);
            }
            _ => {}
        }
        if doubt.is_none() && has_untested_operand(file) {
            doubt = Some(
                "the course's parser lets `||` take any value on its right, unlike the handout"
                    .into(),
            );
        }
        if *file.text != self.text {
            let dropped = respelled(file.language(), &self.text).1.into_iter();
            found.extend(dropped.map(|warning| warning.with_severity(Severity::Hint)));
        }
        (found, doubt)
    }

    fn refusal(&self, failure: Failure) -> Option<Answer> {
        match (failure, self.function.type_error()) {
            (Failure::Static, _) if self.function.gives == Gives::UncheckedValue => None,
            (Failure::Static, Some(text)) => Some(Answer::Returns(text.into())),
            _ => Some(Answer::Throws(failure)),
        }
    }

    /// Whether a field's name stands twice anywhere in it. Past a syntax error, the diagnostics
    /// cannot be relied on to tell.
    pub(super) fn may_repeat_field(&self) -> bool {
        if !self.function.language.has(Construct::Records) {
            return false;
        }
        let words =
            tokens(self.function.language, &self.text).filter(|(kind, _)| !kind.is_trivia());
        let words: Vec<&str> = words.map(|(_, range)| &self.text[range]).collect();
        let mut seen = FxHashSet::default();
        let mut fields = words
            .windows(3)
            .filter(|it| matches!((it[0], it[2]), ("{" | ",", "=" | ":")));
        fields.any(|it| !seen.insert(it[1]) && it[0] == ",")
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

    /// How the message of its run-time error must start, if the course says.
    pub(super) fn required_message(&self) -> Option<&'static str> {
        match self.checked().failure {
            Some(Failure::Static) => self.message_for(RunFault::DuplicateFunction),
            _ => self.message_for(self.run.get()?.fault?),
        }
    }

    fn message_for(&self, fault: RunFault) -> Option<&'static str> {
        self.function.language.project?.message_for(fault)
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
            started: crate::runtime::Instant::now(),
            ..budget.clone()
        };
        let (ending, fault) = if self.runs_ill_typed() {
            (self.by_the_rules(&budget), None)
        } else {
            self.on_the_machine(budget.clone())
        };
        let fault = fault.filter(|_| !self.may_fail_otherwise(&budget));
        let (answer, error) = match ending {
            Ok(answer) => (answer, None),
            Err(error) if is_void(error.code) => return,
            Err(error) if error.code.is_limit() => (Answer::Unknown(error.message), None),
            Err(error) => (self.spell(None), Some(error)),
        };
        _ = self.run.set(Run {
            answer,
            error,
            fault,
        });
    }

    /// Whether a right interpreter could report another error than Treadle does.
    fn may_fail_otherwise(&self, budget: &Budget) -> bool {
        self.function.may_check_early
            && Plan::new(self.file(), None).is_ok_and(|it| has_second_error(&it.code, budget))
    }

    fn spell(&self, value: Option<&str>) -> Answer {
        let ty = self.checked().ty.as_deref().unwrap_or_default();
        spelling::of_run(self.function, ty, value).map_or(Answer::Throws(Failure::Runtime), returns)
    }

    fn on_the_machine(&self, budget: Budget) -> (Result<Answer, Diagnostic>, Option<RunFault>) {
        let options = RunOptions {
            budget,
            ..RunOptions::default()
        };
        let (mut report, fault) = eval::evaluate_with_fault(self.file(), options);
        let ending = match report.diagnostics.pop().filter(|_| report.value.is_none()) {
            Some(error) => Err(error),
            None => Ok(self.spell(report.value.as_deref())),
        };
        (ending, fault)
    }

    fn by_the_rules(&self, budget: &Budget) -> Result<Answer, Diagnostic> {
        let (file, diagnostics) = (self.file(), &self.checked().diagnostics);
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
        let Some(code) = subjects(file, None)
            .ok()
            .and_then(|mut all| all.pop())
            .filter(|_| can_run)
        else {
            return unknown("Treadle cannot run it without its types");
        };
        Ok(Answer::Returns(
            match stepper::evaluate_unchecked(&code, budget)? {
                UncheckedValue::Printed(text) => text,
                UncheckedValue::Function => "<function>".into(),
                UncheckedValue::Applied => {
                    return unknown("the course prints a variant's fields as Scala does");
                }
                UncheckedValue::Constructor(variant) => {
                    let Some(owner) = file.item_of(variant.item) else {
                        return unknown("Treadle cannot run it without its types");
                    };
                    let name = &owner.body.binders[variant.binder].name;
                    if owner.has_fields(variant.binder) {
                        format!("<constructor:{name}>")
                    } else {
                        name.to_string()
                    }
                }
            },
        ))
    }
}

/// Whether the right operand of an `||` is no Boolean, where only the handout asks that.
fn has_untested_operand(file: &CheckedFile) -> bool {
    let is_one = |item: ItemView, problem: &Problem| match problem.fault {
        Fault::Type(TypeFault::Mismatch(Mismatch {
            why: Why::Operand(operation),
            ..
        })) => {
            matches!(item.body.exprs[operation], Expr::Binary(BinaryOp::Or, _, right)
if problem.at == Anchor::Expr(item.body.tail(right)))
        }
        _ => false,
    };
    file.language().derived_forms.logic_tests_both
        && file
            .all_items()
            .any(|item| item.checked().problems.iter().any(|it| is_one(item, it)))
}

fn returns(text: String) -> Answer {
    if text.len() >= REPORT_BYTES {
        Answer::Unknown("the result is too long to compare".into())
    } else {
        Answer::Returns(text)
    }
}
