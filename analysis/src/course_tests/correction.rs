//! The fix that makes a test expect what its program gives.

use super::program::{Answer, Failure, Program};
use super::spelling::quoted;
use super::test::{Test, Verdict};
use std::sync::Arc;
use treadle_syntax::scala_tests::{Literal, ValueShape};
use treadle_syntax::{Edit, Fix, TextRange};

impl Test<'_> {
    pub(super) fn correction(self) -> Option<Fix> {
        if self.doubt_about_function().is_some() {
            return None;
        }
        let call = self.call;
        let program = self.program?;
        let (label, keyword, expectation) = match program.answer()? {
            _ if self.wrong_shape().is_some() && !call.is_alone => {
                let results = self.all_results()?;
                let label = format!("Expect {}", quoted(&results));
                (label, "test", self.expect(&results)?)
            }
            Answer::Returns(_) if call.expects_exception && !call.is_alone => return None,
            Answer::Returns(scala) if self.is_about_tree() => {
                let (written, _) = self
                    .shape
                    .expectation
                    .filter(|_| self.verdict() == Verdict::Fails)?;
                (
                    format!("Expect {}", quoted(scala)),
                    "test",
                    Edit::replace(written, scala),
                )
            }
            Answer::Returns(text) => {
                let label = format!("Expect {}", quoted(text));
                (label, "test", self.expect(&Literal::quote(text))?)
            }
            Answer::Throws(_) if let Some(required) = program.required_message() => {
                // A longer message may be just what the student's interpreter says.
                if !call.is_alone || self.verdict() != Verdict::Fails {
                    return None;
                }
                let label = format!("Expect the error `{required}`");
                (label, "testExc", self.expect(&Literal::quote(required))?)
            }
            Answer::Throws(failure) if call.expects_exception => match self.parser_message() {
                Some(words) if *failure == Failure::RepeatedName || !program.may_repeat_field() => {
                    let label = format!("Expect the message `{words}`");
                    (label, "testExc", self.expect(&Literal::quote(words))?)
                }
                // A message that the student chose is right for all that Treadle knows.
                None if call.expected.is_some() || self.verdict() == Verdict::Fails => return None,
                _ => ("Expect any message".into(), "testExc", self.expect("\"\"")?),
            },
            Answer::Throws(failure) if call.is_alone => {
                let is_caught = match failure {
                    // Mostly a mistake in the program, which has a fix of its own.
                    Failure::Syntax => false,
                    Failure::RepeatedName => program.function.may_expect_syntax_error(),
                    Failure::Static | Failure::Runtime => true,
                };
                let label = "Expect an exception, with `testExc`".into();
                (
                    label,
                    "testExc",
                    self.expect_any_message().filter(|_| is_caught)?,
                )
            }
            _ => return None,
        };
        let mut edits = vec![expectation];
        if call.expects_exception != (keyword == "testExc") {
            // The two name their parameters differently, so the call would not compile.
            let is_named =
                |place: TextRange| self.host[..place.start().into()].trim_end().ends_with('=');
            if is_named(call.subject) || call.expected_place.is_some_and(is_named) {
                return None;
            }
            edits.insert(0, Edit::replace(call.keyword, keyword));
        }
        Some(Fix { label, edits })
    }

    /// The Scala value that a call of several programs gives.
    fn all_results(self) -> Option<String> {
        let result = |program: &Option<Arc<Program>>| match program.as_ref()?.answer()? {
            Answer::Returns(text) => Some(Literal::quote(text)),
            _ => None,
        };
        let results: Vec<String> = self.programs.iter().map(result).collect::<Option<_>>()?;
        let is_list = matches!(self.wrong_shape()?.1, ValueShape::List(_));
        let constructor = if is_list { "List" } else { "" };
        Some(format!("{constructor}({})", results.join(", ")))
    }

    /// Puts this Scala in the place of the expectation.
    fn expect(self, scala: &str) -> Option<Edit> {
        let call = self.call;
        let Some((whole, _)) = self.shape.expectation else {
            let added = Edit::insert(call.subject.end(), format!(", {scala}"));
            return call.is_alone.then_some(added);
        };
        match &call.expected {
            _ if self.wrong_shape().is_some() => Some(Edit::replace(whole, scala)),
            Some(Ok(_)) if call.is_alone => Some(Edit::replace(whole, scala)),
            Some(Ok(_)) => Some(Edit::replace(call.expected_place?, scala)),
            _ => None,
        }
    }

    /// Turns the expectation of a `test` into the message of a `testExc`, or drops it if it can.
    fn expect_any_message(self) -> Option<Edit> {
        let written = self.expect("\"\"")?;
        let after = TextRange::new(written.range.end(), self.call.whole.end());
        let next = self.host[after].trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        // A weight that is passed by its place would become the message.
        let can_drop = next.starts_with(')') || next.starts_with("weight");
        let start = self.call.subject.end();
        if can_drop && self.program?.function.has_default_message() {
            return Some(Edit::replace(
                TextRange::new(start.min(after.start()), after.start()),
                "",
            ));
        }
        Some(written)
    }
}
