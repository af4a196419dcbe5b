//! The verdict on one test: whether its expectation matches what its program gives.

use super::functions::Gives;
use super::hash_order::in_hash_order;
use super::program::{Answer, Failure, Program, in_a_test};
use super::{spelling, trees};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use treadle_syntax::scala_tests::{CallShape, Literal, TestCall, ValueShape};
use treadle_syntax::{Code, Diagnostic, Lang, Severity, TextRange};

/// How the messages of a course's parser start, where `testExc` catches them.
const PARSE_ERROR: &str = "parse error";
const REPEATED_FIELD: &str = "duplicate field name: ";
const UNSURE_OF_MESSAGE: &str =
    "the course's parser refuses the program, but its words are not certain";

#[derive(Clone, Copy)]
pub struct Test<'a> {
    pub call: &'a TestCall,
    pub(super) language: Lang,
    /// If it is a literal, given to a function that the course has.
    pub program: Option<&'a Arc<Program>>,
    pub(super) shape: CallShape,
    /// Those of the whole call, with this one.
    pub(super) programs: &'a [Option<Arc<Program>>],
    /// Whether the file gives the function under test a meaning of its own.
    pub(super) is_redefined: bool,
    /// The parts of programs that several tests share.
    pub(super) shared: &'a FxHashSet<TextRange>,
    pub(super) host: &'a str,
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

    /// Whether a range of its program lies in a helper that another program is built from too.
    pub fn is_shared(self, range: TextRange) -> bool {
        self.literal().is_some_and(|literal| {
            let place = literal.host_range(range);
            let mut parts = literal.parts().filter(|part| part.contains_range(place));
            parts.any(|part| self.shared.contains(&part))
        })
    }

    /// Whether a part of its program touches `range`.
    pub fn touches(self, range: TextRange) -> bool {
        self.literal().is_some_and(|literal| literal.touches(range))
    }

    pub(super) fn expected_literal(self) -> Option<&'a Literal> {
        self.call.expected.as_ref()?.as_ref().ok()
    }

    /// In the course's spelling. For an exception it is the message, if the course prescribes one, or
    /// else the kind.
    pub fn expected(self) -> Option<&'a str> {
        if self.call.expects_exception {
            let program = self.program?;
            let message = self.expected_literal().map(Literal::result);
            return Some(match message {
                Some(message) if program.required_message().is_some() && !message.is_empty() => {
                    message
                }
                _ => program.function.exception(),
            });
        }
        match self.wrong_shape().is_some() || self.is_about_tree() {
            true => Some(&self.host[self.shape.expectation?.0]),
            false => Some(self.expected_literal()?.result()),
        }
    }

    pub(super) fn is_about_tree(self) -> bool {
        self.program
            .is_some_and(|it| it.function.gives.is_about_tree())
    }

    /// What the test expects and what the call gives, if they are different kinds of Scala value.
    pub(super) fn wrong_shape(self) -> Option<(ValueShape, ValueShape)> {
        let expected = self.shape.expectation?.1?;
        let given = self.program?.function.result_shape(self.shape.programs)?;
        (expected != given && !self.call.expects_exception).then_some((expected, given))
    }

    /// Why the call may not do what the course's function does.
    pub(super) fn doubt_about_function(self) -> Option<String> {
        let function = self.program?.function;
        let name = function.name;
        if self.shape.may_call_another {
            Some(format!("this `{name}` may not be the course's"))
        } else if self.is_redefined {
            Some(format!("this file's `{name}` differs from the course's"))
        } else if function.result_shape(self.shape.programs).is_none() {
            Some(format!("the course's `{name}` takes one program"))
        } else {
            None
        }
    }

    /// The same of what the language gives.
    pub fn actual(self) -> Option<&'a str> {
        let program = self.program?;
        match program.answer()? {
            Answer::Returns(text) => Some(text),
            Answer::Throws(failure) => program.required_message().or(Some(failure.spelling())),
            Answer::Unknown(_) => None,
        }
    }

    pub fn verdict(self) -> Verdict {
        let Some(program) = self.program else {
            return Verdict::Skipped(self.why_unread());
        };
        if let Some(doubt) = self.doubt_about_function() {
            return Verdict::Skipped(doubt);
        }
        if self.wrong_shape().is_some() {
            return Verdict::Fails;
        }
        let is_readable = match self.is_about_tree() {
            true => self.expected().and_then(trees::expectation).is_some(),
            false => self.expected_literal().is_some(),
        };
        if !self.call.expects_exception && !is_readable {
            return Verdict::Skipped(match &self.call.expected {
                Some(Err(unreadable)) => format!("the expectation {}", unreadable.reason),
                _ => "the test expects nothing".into(),
            });
        }
        let ill_typed = |why: &str| {
            let name = program.function.name;
            let mut errors = program
                .checked()
                .diagnostics
                .iter()
                .filter(|it| it.is_error());
            let error = errors.next().map_or("", |error| &error.message);
            Verdict::Skipped(format!(
                "the program is ill-typed ({error}), and `{name}` skips the checker; {why}"
            ))
        };
        match program.answer() {
            Some(Answer::Unknown(why)) if program.runs_ill_typed() => ill_typed(why),
            Some(Answer::Unknown(why)) => Verdict::Skipped(why.clone()),
            Some(answer) => match self.verdict_on(program, answer) {
                Verdict::Fails if program.runs_ill_typed() => ill_typed(&format!(
                    "by the rules it gives `{}`",
                    self.actual().unwrap_or_default()
                )),
                verdict => verdict,
            },
            None if program.runs_ill_typed() || self.may_pass_once_run(program) => Verdict::Pending,
            None => Verdict::Fails,
        }
    }

    fn verdict_on(self, program: &Program, answer: &Answer) -> Verdict {
        let expected = self.expected().unwrap_or_default();
        match answer {
            Answer::Throws(failure) if self.call.expects_exception => {
                self.verdict_on_message(program, *failure)
            }
            _ if self.call.expects_exception => Verdict::Fails,
            Answer::Returns(actual)
                if self.is_about_tree()
                    && trees::expectation(expected).as_ref() == Some(actual) =>
            {
                Verdict::Passes
            }
            Answer::Returns(actual) if actual == expected => Verdict::Passes,
            Answer::Returns(actual) if *actual == in_hash_order(expected) => Verdict::Skipped(
                "from five fields on, their order depends on the interpreter's kind of `Map`; \
                 Scala's usual one gives another"
                    .into(),
            ),
            Answer::Throws(failure)
                if failure.is_of_parser()
                    && program.function.may_give_for_syntax_error(expected) =>
            {
                let name = program.function.name;
                Verdict::Skipped(format!(
                    "what `{name}` gives for a syntax error depends on the course's edition"
                ))
            }
            _ => Verdict::Fails,
        }
    }

    /// For a `testExc` whose program throws.
    fn verdict_on_message(self, program: &Program, failure: Failure) -> Verdict {
        let skipped = |reason: &str| Verdict::Skipped(reason.into());
        if failure.is_of_parser() && !program.function.may_expect_syntax_error() {
            return Verdict::Fails;
        }
        let message = match &self.call.expected {
            Some(Ok(message)) => message.result(),
            Some(Err(unreadable)) => return skipped(&format!("the message {}", unreadable.reason)),
            None if program.function.has_default_message() => "",
            None => return skipped("the course's `testExc` needs a message, be it only `\"\"`"),
        };
        // The parser may come to a repeated field before it comes to a later syntax error.
        let may_be_repeat = failure == Failure::RepeatedName || program.may_repeat_field();
        let fits_repeat =
            REPEATED_FIELD.starts_with(message) || message.starts_with(REPEATED_FIELD);
        match failure {
            _ if message.is_empty() => Verdict::Passes,
            Failure::RepeatedName if REPEATED_FIELD.starts_with(message) => Verdict::Passes,
            Failure::Syntax if PARSE_ERROR.starts_with(message) && !may_be_repeat => {
                Verdict::Passes
            }
            Failure::Syntax if PARSE_ERROR.starts_with(message) => skipped(UNSURE_OF_MESSAGE),
            Failure::Syntax | Failure::RepeatedName if may_be_repeat && fits_repeat => {
                skipped(UNSURE_OF_MESSAGE)
            }
            Failure::Syntax | Failure::RepeatedName => Verdict::Fails,
            Failure::Static | Failure::Runtime => match program.required_message() {
                Some(required) if required.starts_with(message) => Verdict::Passes,
                Some(required) if message.starts_with(required) => skipped(&format!(
                    "the message does start with `{required}`, but the rest is your interpreter's choice"
                )),
                Some(_) => Verdict::Fails,
                None => skipped(
                    "the program does fail, but the error's message is your interpreter's choice",
                ),
            },
        }
    }

    /// For a `testExc` that catches the parser's error, how that error's message starts.
    pub(super) fn parser_message(self) -> Option<&'static str> {
        let program = self.program?;
        let is_caught = self.call.expects_exception && program.function.may_expect_syntax_error();
        match program.answer().filter(|_| is_caught)? {
            Answer::Throws(Failure::Syntax) => Some(PARSE_ERROR),
            Answer::Throws(Failure::RepeatedName) => {
                Some(REPEATED_FIELD.trim_end_matches([':', ' ']))
            }
            _ => None,
        }
    }

    /// For a `testExc` that catches a run-time error, how the course has its message start.
    pub(super) fn required_message(self) -> Option<&'static str> {
        let required = self.program?.required_message();
        required.filter(|_| self.call.expects_exception)
    }

    fn may_pass_once_run(self, program: &Program) -> bool {
        if self.call.expects_exception {
            return !matches!(program.function.gives, Gives::ValueThenType(Some(_)));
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
            (_, called) => {
                let names: Vec<String> = functions.clone().map(|it| format!("`{it}`")).collect();
                let names = names.join(", ");
                let is_other_function = |name: &&str| {
                    name.starts_with(char::is_lowercase) && functions.clone().all(|it| it != *name)
                };
                match called.filter(is_other_function) {
                    Some(other) => format!("Treadle judges tests of {names}, and not of `{other}`"),
                    None => format!("the test is not of a plain call of {names}"),
                }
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
            failure if failure.is_of_parser() && self.call.expects_exception => {
                function.may_expect_syntax_error()
            }
            failure if failure.is_of_parser() => {
                function.may_give_for_syntax_error(self.expected().unwrap_or_default())
            }
            _ if function.gives == Gives::UncheckedValue => true,
            _ if self.call.expects_exception => !matches!(function.gives, Gives::Type(_)),
            _ => {
                let expected = self.expected_literal().map(Literal::result);
                expected.is_some() && expected == function.type_error()
            }
        }
    }

    /// One of the program's diagnostics as this test has it: nothing if the test expects it, and a
    /// hint if Treadle cannot tell.
    pub fn judge(self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let diagnostic = in_a_test(diagnostic);
        let may_be_expected = matches!(self.call.expected, Some(Err(_)))
            && Failure::of(&diagnostic) == Failure::Static;
        match diagnostic.is_error() {
            // Another test may use the name.
            false if diagnostic.code == Code::Unused && self.is_shared(diagnostic.range) => None,
            true if self.excuses(&diagnostic) => None,
            true if may_be_expected || self.doubt_about_function().is_some() => {
                Some(diagnostic.with_severity(Severity::Hint))
            }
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
        let late = program.runtime_error().filter(|_| match self.verdict() {
            Verdict::Skipped(_) => self.call.expects_exception,
            verdict => verdict == Verdict::Passes,
        });
        early
            .map(|error| (why(), error))
            .chain(late.map(|error| (expected(), error)))
            .collect()
    }
}
