//! A test's diagnostics, at their places in the Scala file.

use super::functions::{RUNTIME_ERROR, TYPE_ERROR};
use super::program::{Answer, Failure};
use super::spelling::{QUOTED_BYTES, quoted};
use super::test::{Test, Verdict};
use crate::base::{count, one_line};
use treadle_syntax::scala_tests::ValueShape;
use treadle_syntax::{Code, Diagnostic, Severity, TextRange};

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
        for error in found.iter_mut().filter(|one| one.code.is_syntax()) {
            error.help = self
                .scala_slip(error.range)
                .map(str::to_owned)
                .or(error.help.take());
        }
        found.extend(self.finding());
        found
    }

    /// For a syntax error at this place of the file, what the Scala around the program may lack.
    fn scala_slip(self, place: TextRange) -> Option<&'static str> {
        let before = self.host[..place.start().into()].trim_end_matches([' ', '\t']);
        match &self.host[place] {
            "|" if before.ends_with(['\n', '"']) => {
                Some("if this is a margin, write `.stripMargin` after the string")
            }
            "$" => Some("to put a Scala value here, write `s` before the string's opening quote"),
            _ => None,
        }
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
        match self.shape.expectation {
            Some((whole, _)) if self.wrong_shape().is_some() => whole,
            _ => self.call.expected_place.unwrap_or(self.call.keyword),
        }
    }

    fn contradiction(self) -> Option<Diagnostic> {
        let place = self.place_of_expectation();
        let mut warning = Diagnostic::error(Code::WrongExpectation, place, self.what_differs()?)
            .with_severity(Severity::Warning);
        if let Some((error, literal)) = self.program?.runtime_error().zip(self.literal()) {
            warning
                .related
                .push((literal.host_range(error.range), error.message.clone()));
        }
        warning.help = self.advice();
        Some(warning)
    }

    /// Nothing if that is said elsewhere: at a syntax error, or for another program of the call.
    fn what_differs(self) -> Option<String> {
        if let Some((expected, given)) = self.wrong_shape() {
            let is_first = self.programs[..self.shape.position]
                .iter()
                .all(Option::is_none);
            let [expected, given] = [expected, given].map(describe);
            return is_first
                .then(|| format!("the test expects {expected}, but this call gives {given}"));
        }
        let program = self.program?;
        let expected = match self.expected()? {
            _ if self.call.expects_exception => "an exception".into(),
            "" => "an empty text".into(),
            text => quoted(text),
        };
        if let Some(words) = self.parser_message() {
            let message = quoted(self.expected_literal()?.result());
            return Some(format!(
                "the test expects a message that starts with {message}, \
                 but the course's parser says `{words}`"
            ));
        }
        let language = self.language.name();
        if let Some(required) = self.required_message() {
            let message = quoted(self.expected_literal()?.result());
            return Some(format!(
                "the test expects a message that starts with {message}, \
                 but in {language} this program fails with `{required}`"
            ));
        }
        let gives = match (program.answer(), &program.checked().ty) {
            (Some(Answer::Throws(Failure::Syntax)), _) => return None,
            (Some(Answer::Throws(Failure::RepeatedName)), _)
                if !program.function.may_expect_syntax_error() =>
            {
                return Some(format!(
                    "the test expects {expected}, but for a repeated name the course's parser \
                     throws `ParsingError`, which no test catches"
                ));
            }
            (Some(Answer::Throws(Failure::Runtime)), _) => match program.required_message() {
                Some(required) => format!("fails with `{required}`"),
                None => "ends in a run-time error".into(),
            },
            (Some(Answer::Throws(_)), _) => "is refused before it runs".into(),
            (Some(Answer::Returns(text)), _) => format!("gives {}", quoted(text)),
            (_, Some(ty)) => format!("has the type {}", quoted(ty)),
            (_, None) => "gives a value or an error".into(),
        };
        Some(format!(
            "the test expects {expected}, but in {language} this program {gives}"
        ))
    }

    fn advice(self) -> Option<String> {
        let program = self.program.filter(|_| self.wrong_shape().is_none())?;
        let mut found = program.checked().diagnostics.iter();
        if let Some(dropped) = found.find(|it| it.code == Code::CourseSyntax && !it.is_error()) {
            return Some(dropped.message.clone());
        }
        let expects_words = [TYPE_ERROR, RUNTIME_ERROR]
            .iter()
            .any(|words| self.expected().is_some_and(|text| text.ends_with(words)));
        let is_thrown = matches!(program.answer()?, Answer::Throws(it) if !it.is_of_parser());
        let is_about_error = expects_words || program.required_message().is_some();
        if is_thrown && is_about_error && !self.call.expects_exception {
            let name = program.function.name;
            return Some(format!(
                "the course's `{name}` catches no error, so this needs `testExc`"
            ));
        }
        let bare = |text: &str| text.replace([' ', '(', ')'], "");
        (!is_thrown && bare(self.actual()?) == bare(self.expected()?))
            .then(|| "the course compares the text, so spaces and parentheses count".into())
    }
}

fn describe(shape: ValueShape) -> String {
    match shape {
        ValueShape::List(length) => format!("a list of {}", count(length, "result")),
        ValueShape::Tuple(length) => format!("a tuple of {length} results"),
        ValueShape::NumberOrBoolean => "a number or a Boolean".into(),
        ValueShape::Set => "a set of names".into(),
        _ => "one string".into(),
    }
}
