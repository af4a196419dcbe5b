//! One program, and whether its test expects what it gives.

use super::functions::Gives;
use super::program::{Answer, Failure, Program, in_a_test};
use super::spelling;
use treadle_syntax::host::{Literal, TestCall};
use treadle_syntax::{Diagnostic, Language, Severity, TextRange};

#[derive(Clone, Copy)]
pub struct Test<'a> {
    pub call: &'a TestCall,
    pub(super) language: Language,
    /// If it is a literal, given to a function that the course has.
    pub program: Option<&'a std::sync::Arc<Program>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Passes,
    /// It may fail by its type alone, before it has run.
    Fails,
    /// With the reason.
    Skipped(String),
    /// It has not run yet.
    Pending,
}

impl<'a> Test<'a> {
    /// The literal that holds the program.
    pub fn literal(self) -> Option<&'a Literal> {
        self.program.and(self.call.program.as_ref().ok())
    }

    /// Of the literal, or of what stands in its place.
    pub fn range(self) -> TextRange {
        match &self.call.program {
            Ok(literal) => literal.range,
            Err(unreadable) => unreadable.range,
        }
    }

    pub(super) fn expected_literal(self) -> Option<&'a Literal> {
        self.call.expected.as_ref()?.as_ref().ok()
    }

    /// In the course's spelling, or the kind of exception.
    pub fn expected(self) -> Option<&'a str> {
        if self.call.expects_exception {
            return Some(self.program?.function.exception());
        }
        Some(self.expected_literal()?.result())
    }

    /// The same of what the language gives.
    pub fn actual(self) -> Option<&'a str> {
        match self.program?.answer()? {
            Answer::Returns(text) => Some(text),
            Answer::Throws(failure) => Some(failure.spelling(self.language)),
            Answer::Unknown(_) => None,
        }
    }

    pub fn verdict(self) -> Verdict {
        let Some(program) = self.program else {
            return Verdict::Skipped(self.why_unread());
        };
        if !self.call.expects_exception && self.expected_literal().is_none() {
            return Verdict::Skipped(match &self.call.expected {
                Some(Err(unreadable)) => format!("the expectation {}", unreadable.reason),
                _ => "the test expects nothing".into(),
            });
        }
        let ill_typed = |why: &str| {
            let name = program.function.name;
            Verdict::Skipped(format!(
                "the program is ill-typed, and `{name}` skips the checker; {why}"
            ))
        };
        match program.answer() {
            Some(Answer::Unknown(why)) if program.runs_ill_typed() => ill_typed(why),
            Some(Answer::Unknown(why)) => Verdict::Skipped(why.clone()),
            Some(answer) if self.expects(program, answer) => Verdict::Passes,
            Some(_) if program.runs_ill_typed() => ill_typed(&format!(
                "by the rules it gives `{}`",
                self.actual().unwrap_or_default()
            )),
            Some(_) => Verdict::Fails,
            None if program.runs_ill_typed() || self.may_pass_once_run(program) => Verdict::Pending,
            None => Verdict::Fails,
        }
    }

    fn expects(self, program: &Program, answer: &Answer) -> bool {
        match (self.call.expects_exception, answer) {
            (true, Answer::Throws(Failure::Syntax)) => program.function.may_expect_syntax_error(),
            (true, Answer::Throws(_)) => true,
            // Whether `lib` catches an error is up to the project, so both forms pass.
            (true, _) => {
                let has_error =
                    program.checked().failure.is_some() || program.runtime_error().is_some();
                has_error && program.function.gives == Gives::TypeThenValue
            }
            (false, Answer::Returns(actual)) => self
                .expected()
                .is_some_and(|expected| spelling::are_same(expected, actual)),
            (false, _) => false,
        }
    }

    fn may_pass_once_run(self, program: &Program) -> bool {
        if self.call.expects_exception {
            return program.function.gives != Gives::ValueThenType;
        }
        let ty = program.checked().ty.as_deref().unwrap_or_default();
        spelling::could_be_of_type(program.function, self.expected().unwrap_or_default(), ty)
    }

    fn why_unread(self) -> String {
        let functions =
            super::functions::Function::all(self.language).map(|function| function.name);
        match (&self.call.program, self.call.function.as_deref()) {
            (Err(unreadable), Some(name)) if functions.clone().any(|known| known == name) => {
                format!("the program {}", unreadable.reason)
            }
            _ => {
                let names: Vec<String> = functions.map(|name| format!("`{name}`")).collect();
                format!("the test is not of a plain call of {}", names.join(", "))
            }
        }
    }

    /// Whether an error that is found before the run is what the test is after.
    fn excuses(self, error: &Diagnostic) -> bool {
        let Some(function) = self.program.map(|program| program.function) else {
            return false;
        };
        match Failure::of(error) {
            _ if error.code.is_limit() => false,
            Failure::Syntax => self.call.expects_exception && function.may_expect_syntax_error(),
            _ if function.gives == Gives::UncheckedValue => true,
            _ if self.call.expects_exception => !matches!(function.gives, Gives::Type(_)),
            _ => function.type_error().is_some() && function.type_error() == self.expected(),
        }
    }

    /// One of the program's diagnostics as this test has it: nothing if the test expects it, and a
    /// hint if Treadle cannot tell.
    pub fn judge(self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let diagnostic = in_a_test(diagnostic);
        let may_be_expected = matches!(self.call.expected, Some(Err(_)))
            && Failure::of(&diagnostic) == Failure::Static;
        match diagnostic.is_error() {
            true if self.excuses(&diagnostic) => None,
            true if may_be_expected => Some(diagnostic.with_severity(Severity::Hint)),
            _ => Some(diagnostic),
        }
    }

    /// For a hover: the errors that get no squiggle, each after the reason for that.
    pub fn expected_errors(self) -> Vec<(String, &'a Diagnostic)> {
        let Some(program) = self.program else {
            return Vec::new();
        };
        let expected = || "The test expects this error".to_owned();
        let why = || match program.runs_ill_typed() {
            true => format!(
                "`{}` skips the checker, which would say",
                program.function.name
            ),
            false => expected(),
        };
        let found = program.checked().diagnostics.iter();
        let early = found.filter(|found| found.is_error() && self.excuses(found));
        let late = program
            .runtime_error()
            .filter(|_| self.verdict() == Verdict::Passes);
        early
            .map(|error| (why(), error))
            .chain(late.map(|error| (expected(), error)))
            .collect()
    }
}
