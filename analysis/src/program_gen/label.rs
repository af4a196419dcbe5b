//! Works out a generated program's right answer. A program that runs too long, or that the course's
//! parser refuses, is dropped.

use super::templates;
use crate::db::LiveFile;
use crate::file::{CheckedFile, Fragment, Stdlib};
use crate::runtime::{Budget, Outcome, Plan, Report, RunOptions};
use crate::{course_tests, eval, stepping};
use treadle_syntax::description::{Evaluation, TestFunction, TypeSystem};
use treadle_syntax::{Code, Diagnostic, Lang, SyntaxKind, tokens};

pub fn most_steps(language: Lang) -> usize {
    1_000 * stepping::steps_per_reduction(language)
}

/// The part of an interpreter's work that an answer is judged by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    Both,
    /// Whether the program is accepted, and its type if one is given.
    Static,
    /// The value of an accepted program.
    Dynamic,
    /// The result of another of the project's functions, such as `evalDS` or `freeIds`.
    Function(&'static str),
}

#[derive(Clone, Debug)]
pub struct Trial {
    pub language: Lang,
    pub source: String,
    pub report: Report,
    /// The premise that it was made to break.
    pub premise: Option<&'static str>,
    /// How the message of its run-time error must start, if the course says.
    pub message: Option<&'static str>,
}

impl Trial {
    /// As a command may answer it.
    pub fn expected(&self) -> String {
        self.report.result().unwrap_or_else(|| self.failure())
    }

    /// The same for one stage: the type alone, or the value alone.
    pub fn expected_of(&self, stage: Stage) -> String {
        let part = match stage {
            Stage::Both => return self.expected(),
            Stage::Static => &self.report.ty,
            Stage::Function(_) if let Some(result) = self.tree_result(stage) => return result,
            Stage::Dynamic | Stage::Function(_) => &self.report.value,
        };
        part.clone().unwrap_or_else(|| self.failure())
    }

    /// What the stage gives, if it is a function of the program's tree.
    pub fn tree_result(&self, stage: Stage) -> Option<String> {
        let mut functions = self.language.project?.functions.iter();
        let function =
            functions.find(|it| stage == Stage::Function(it.name) && it.gives.is_about_tree())?;
        course_tests::tree_result(function.gives, &self.check())
    }

    /// The project's functions besides its checker and its usual evaluator, each with the trial for it.
    /// One whose semantics does not let the program end is left out.
    pub fn for_other_functions(&self) -> Vec<(Stage, Trial)> {
        let with_trial = |function: &TestFunction| {
            let trial = match function.alternative {
                Some(alternative) => label(self.language.under(alternative)?, self.source.clone())?,
                None => function.gives.is_about_tree().then(|| self.clone())?,
            };
            Some((Stage::Function(function.name), trial))
        };
        let functions = self.language.project.iter().flat_map(|it| it.functions);
        functions.filter_map(with_trial).collect()
    }

    fn failure(&self) -> String {
        let outcome = self.report.outcome.name();
        match self.message {
            Some(message) => format!("{outcome}: {message}"),
            None => outcome.into(),
        }
    }

    pub fn is_ill_typed(&self) -> bool {
        self.report.outcome == Outcome::StaticError
    }

    pub fn error(&self) -> Option<&Diagnostic> {
        self.report
            .diagnostics
            .iter()
            .find(|found| found.is_error())
    }

    pub(super) fn check(&self) -> CheckedFile {
        check(self.language, self.source.clone())
    }
}

/// No student's interpreter loads the library by itself.
fn check(language: Lang, source: String) -> CheckedFile {
    LiveFile::new(language, source, Stdlib::Never).into_checked()
}

/// Nothing unless the course's parser reads it as Treadle does, it ends within `most_steps`, and
/// its answer can be spelt in only one way.
pub fn label(language: Lang, source: String) -> Option<Trial> {
    let file = check(language, source);
    let lacks_opening = !templates::of(language).opening.is_empty() && !has_opening(&file);
    if lacks_opening || file.parse.errors().next().is_some() {
        return None;
    }
    let mut message = None;
    let report = match Plan::new(&file, None) {
        Err(diagnostics) => Report::rejected(diagnostics),
        Ok(plan) => {
            let options = RunOptions::default();
            let limit = most_steps(language);
            if !stepping::ends_within(&plan.code, limit, &options.budget) {
                return None;
            }
            let ending = eval::run(&plan.code, options);
            if let (Some(project), Some(fault)) = (language.project, ending.fault) {
                message = project.message_for(fault);
            }
            let budget = Budget::default();
            if message.is_some() && has_open_message(&plan.code, &budget) {
                return None;
            }
            Report::of_run(&plan.code, ending, plan.diagnostics)
        }
    };
    let is_refused = |found: &Diagnostic| match found.code {
        Code::Comment | Code::CourseSyntax | Code::Hole => true,
        // The Scala courses find it while parsing.
        Code::DuplicateName => language.course.scala.is_some(),
        _ => false,
    };
    let has_type_variable = report
        .ty
        .as_ref()
        .is_some_and(|ty| ty.contains('\'') || ty.contains('[') && language.has_plain_type_names());
    // The answer must start a line, and no other line may look like one.
    let output_is_harmless =
        report.output.is_empty() || report.output.ends_with('\n') && !report.output.contains("=>");
    let is_fit = report.outcome != Outcome::Limit
        && !report.diagnostics.iter().any(is_refused)
        && !has_type_variable
        && !has_open_numbering(&file, &report)
        && output_is_harmless;
    is_fit.then_some(Trial {
        language,
        source: file.text.to_string(),
        report,
        premise: None,
        message,
    })
}

/// Whether the numbering of the type's variables may depend on the order in which one use of a name
/// makes several, which the handout leaves open.
fn has_open_numbering(file: &CheckedFile, report: &Report) -> bool {
    let mut uses = file.all_items().flat_map(|item| &item.checked().instances);
    file.language().type_system == TypeSystem::Inferred
        && report.ty.as_ref().is_some_and(|ty| ty.contains("T2"))
        && uses.any(|instance| instance.bindings.len() > 1)
}

/// Whether right interpreters differ in their message, as on `1(y)`: it calls a number, and `y` is free.
fn has_open_message(code: &Fragment, budget: &Budget) -> bool {
    let language = code.item.file.language();
    if language.evaluation != Evaluation::Machine {
        let limit = most_steps(language);
        return stepping::some_state(code, limit, budget, |run| run.may_fail_in_two_ways());
    }
    let mut functions = language.project.iter().flat_map(|it| it.functions);
    functions.any(|it| it.may_check_early) && stepping::has_second_error(code, budget)
}

/// Where the grammar has declarations and a `;` first, only Treadle lets a program go without them.
fn has_opening(file: &CheckedFile) -> bool {
    use SyntaxKind::*;
    let first = tokens(file.language(), &file.text).find(|(kind, _)| !kind.is_trivia());
    matches!(first, Some((Semi | ValKw | FunKw | TypeKw | DatatypeKw, _)))
}
