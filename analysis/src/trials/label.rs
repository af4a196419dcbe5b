//! The right answer for a program, if it is fit to be tried.

use crate::file::{CheckedFile, LiveFile, Stdlib};
use crate::run::{Outcome, Plan, Report, Setting};
use crate::{machine, semantics};
use treadle_syntax::{Code, Diagnostic, Language, SyntaxKind, tokens};

pub const MOST_STEPS: usize = 1_000;

#[derive(Clone, Debug)]
pub struct Trial {
    pub language: Language,
    pub source: String,
    pub report: Report,
    /// The premise that it was made to break.
    pub premise: Option<&'static str>,
}

impl Trial {
    /// As a command may answer it.
    pub fn expected(&self) -> String {
        self.report
            .result()
            .unwrap_or_else(|| self.report.outcome.name().into())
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
fn check(language: Language, source: String) -> CheckedFile {
    LiveFile::new(language, source, Stdlib::Never).into_checked()
}

/// Nothing unless the course's parser reads it as Treadle does, it ends within `MOST_STEPS`, and
/// its answer can be spelt in only one way.
pub fn label(language: Language, source: String) -> Option<Trial> {
    let file = check(language, source);
    let lacks_opening = language == Language::LangF && !has_opening(&file);
    if lacks_opening || file.parse.errors().next().is_some() {
        return None;
    }
    let report = match Plan::new(&file, None) {
        Err(diagnostics) => Report::rejected(diagnostics),
        Ok(plan) => {
            let setting = Setting::default();
            if !semantics::ends_within(&plan.code, MOST_STEPS, &setting.budget) {
                return None;
            }
            Report::of_run(
                &plan.code,
                machine::run(&plan.code, setting),
                plan.diagnostics,
            )
        }
    };
    let is_refused = |found: &Diagnostic| match (found.code, language) {
        (Code::Comment | Code::CourseSyntax | Code::Hole, _) => true,
        // These courses find it while parsing.
        (Code::DuplicateName, Language::Fabric | Language::Fiber | Language::Stfae) => true,
        _ => false,
    };
    let has_type_variable = report.ty.as_ref().is_some_and(|ty| ty.contains('\''));
    // The answer must start a line, and no other line may look like one.
    let output_is_harmless =
        report.output.is_empty() || report.output.ends_with('\n') && !report.output.contains("=>");
    let is_fit = report.outcome != Outcome::Limit
        && !report.diagnostics.iter().any(is_refused)
        && !has_type_variable
        && output_is_harmless;
    is_fit.then_some(Trial {
        language,
        source: file.text,
        report,
        premise: None,
    })
}

/// Only Treadle lets a LangF program start with its expression.
fn has_opening(file: &CheckedFile) -> bool {
    use SyntaxKind::*;
    let first = tokens(file.language(), &file.text).find(|(kind, _)| !kind.is_trivia());
    matches!(first, Some((Semi | ValKw | FunKw | TypeKw | DatatypeKw, _)))
}
