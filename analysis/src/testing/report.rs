//! A test's diagnostics, at their places in the Scala file.

use super::program::{Answer, Failure};
use super::spelling::has_hashed_record;
use super::test::{Test, Verdict};
use crate::names::one_line;
use treadle_syntax::host::Literal;
use treadle_syntax::{Code, Diagnostic, Edit, Fix, Language, Severity, TextRange};

const QUOTED_BYTES: usize = 200;

impl Test<'_> {
    /// Those of the program come without their fixes, which are asked for inside it.
    pub fn diagnostics(self) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        if let Some((program, literal)) = self.program.zip(self.literal()) {
            let own = program
                .checked()
                .diagnostics
                .iter()
                .filter_map(|one| self.judge(one.clone()));
            found.extend(own.map(|one| {
                Diagnostic {
                    fixes: Vec::new(),
                    ..one
                }
                .map_ranges(|range| literal.host_range(range))
            }));
        }
        found.extend(self.finding());
        found
    }

    /// What there is to say of the test itself.
    pub fn finding(self) -> Option<Diagnostic> {
        let finding = match self.verdict() {
            Verdict::Passes | Verdict::Pending => return None,
            Verdict::Fails => self.contradiction()?,
            Verdict::Skipped(reason) => {
                let place = if self.program.is_some() {
                    self.place_of_expectation()
                } else {
                    self.range()
                };
                let message = format!(
                    "this test is skipped: {}",
                    one_line(&reason, 2 * QUOTED_BYTES)
                );
                Diagnostic::error(Code::SkippedTest, place, message).with_severity(Severity::Hint)
            }
        };
        Some(Diagnostic {
            fixes: Vec::from_iter(self.correction()),
            ..finding
        })
    }

    /// Whether `range` touches what the test expects, or a `testExc` that is its only sign of that.
    pub fn is_expected_at(self, range: TextRange) -> bool {
        self.place_of_expectation().intersect(range).is_some()
    }

    fn place_of_expectation(self) -> TextRange {
        self.call.expected_place.unwrap_or(self.call.keyword)
    }

    /// Nothing for a syntax error, which is marked where it is.
    fn contradiction(self) -> Option<Diagnostic> {
        let program = self.program?;
        let quoted = |text: &str| format!("`{}`", one_line(text, QUOTED_BYTES));
        let gives = match (program.answer(), &program.checked().ty) {
            (Some(Answer::Throws(Failure::Syntax)), _) => return None,
            (Some(Answer::Throws(Failure::Static)), _) => "is refused before it runs".into(),
            (Some(Answer::Throws(Failure::Runtime)), _) => "ends in a run-time error".into(),
            (Some(Answer::Returns(text)), _) => format!("gives {}", quoted(text)),
            (_, Some(ty)) => format!("has the type {}", quoted(ty)),
            (_, None) => "gives a value or an error".into(),
        };
        let expected = match self.expected()? {
            _ if self.call.expects_exception => "an exception".into(),
            "" => "an empty text".into(),
            text => quoted(text),
        };
        let message = format!(
            "the test expects {expected}, but in {} this program {gives}",
            self.language.name()
        );
        let mut warning =
            Diagnostic::error(Code::WrongExpectation, self.place_of_expectation(), message)
                .with_severity(Severity::Warning);
        if let Some((error, literal)) = program.runtime_error().zip(self.literal()) {
            warning
                .related
                .push((literal.host_range(error.range), error.message.clone()));
        }
        warning.help = self.advice().map(str::to_owned);
        Some(warning)
    }

    fn advice(self) -> Option<&'static str> {
        let actual = self.actual()?;
        let bare = |text: &str| text.replace([' ', '(', ')'], "");
        if has_hashed_record(actual) {
            Some("the course prints a record of five fields or more in an order of its own")
        } else {
            (bare(actual) == bare(self.expected()?))
                .then_some("the course compares the text, so spaces and parentheses count")
        }
    }

    /// Makes the test expect what the program gives.
    fn correction(self) -> Option<Fix> {
        let call = self.call;
        let answer = self.program?.answer()?;
        let after_subject = TextRange::empty(call.subject.end());
        let write = |text: &str| match &call.expected {
            Some(Ok(_)) => Some(Edit::replace(call.expected_place?, Literal::quote(text))),
            Some(Err(_)) => None,
            None => call
                .is_alone
                .then(|| Edit::replace(after_subject, format!(", {}", Literal::quote(text)))),
        };
        let (label, keyword, expectation) = match answer {
            Answer::Returns(text) => (
                format!("Expect `{}`", one_line(text, QUOTED_BYTES)),
                "test",
                write(text)?,
            ),
            Answer::Throws(Failure::Static | Failure::Runtime) if call.is_alone => {
                // STFAE's `testExc` takes no message.
                let edit = match self.language {
                    Language::Stfae => Edit::replace(after_subject.cover(call.expected_place?), ""),
                    _ => write("")?,
                };
                (
                    "Expect an exception, with `testExc`".into(),
                    "testExc",
                    edit,
                )
            }
            _ => return None,
        };
        let mut edits = vec![expectation];
        if call.expects_exception != (keyword == "testExc") {
            edits.insert(0, Edit::replace(call.keyword, keyword));
        }
        Some(Fix { label, edits })
    }
}
