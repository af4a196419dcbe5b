//! Writes a program and its right answer as Scala tests, to paste into `Spec.scala`.

use super::functions::{Function, Gives};
use super::program::required_message;
use super::spelling::{of_run, result_type};
use crate::file::{CheckedFile, Stdlib};
use crate::runtime::{Outcome, Report};
use treadle_syntax::Lang;
use treadle_syntax::scala_tests::{HostFile, Literal};

pub struct TestWriter<'a> {
    language: Lang,
    /// As a Scala literal.
    program: String,
    ty: Option<String>,
    report: &'a Report,
    /// How the message of its run-time error starts. Empty if the student may choose.
    message: &'static str,
    /// The course's functions that the test file has, those of today's edition first.
    functions: Vec<&'static Function>,
}

impl<'a> TestWriter<'a> {
    pub fn for_template(file: &CheckedFile, report: &'a Report) -> Self {
        let language = file.language();
        let functions = Function::all(language)
            .filter(|it| it.stdlib == Stdlib::Never && it.language == language);
        Self {
            language,
            program: Literal::quote(&file.text),
            ty: match report.outcome {
                Outcome::StaticError => None,
                _ => result_type(file),
            },
            report,
            message: required_message(file, report).unwrap_or_default(),
            functions: functions.collect(),
        }
    }

    /// Editions of a course differ in their functions, so it uses those that `spec` already tests.
    pub fn for_file(file: &CheckedFile, report: &'a Report, spec: &str) -> Self {
        let host = HostFile::new(file.language(), spec);
        let is_usable = |function: &&Function| {
            let is_called = host.calls.iter().zip(host.shapes()).any(|(call, shape)| {
                call.function.as_deref() == Some(function.name)
                    && spec[call.subject].starts_with(function.name)
                    && !shape.may_call_another
            });
            is_called && !function.is_changed_by(host.definition_of(function.name))
        };
        let mut writer = Self::for_template(file, report);
        writer.functions.retain(is_usable);
        writer
    }

    pub fn both(&self) -> Vec<String> {
        let mut tests: Vec<String> = self.of_type().into_iter().chain(self.of_value()).collect();
        tests.dedup();
        tests
    }

    pub fn of_type(&self) -> Option<String> {
        let program = &self.program;
        if !self.language.is_typed() {
            return None;
        }
        let first = Function::all(self.language).next()?;
        if let Gives::ValueThenType(_) = first.gives {
            return Some(self.of_both(first));
        }
        let mut functions = self.functions.iter();
        let checker = functions.find_map(|it| Some((it.name, it.type_error()?)));
        let checked = format!("Implementation.typeCheck(Typed.Expr({program}))");
        Some(match (checker, self.ty.as_deref()) {
            (Some((name, error)), ty) => test(&format!("{name}({program})"), ty.unwrap_or(error)),
            (None, Some(ty)) => test(&format!("Typed.showType({checked})"), ty),
            (None, None) => format!("testExc({checked}, \"\")"),
        })
    }

    /// One for each evaluator that the student writes.
    pub fn of_value(&self) -> Vec<String> {
        let evaluators = self.language.project.map_or(&[][..], |it| it.evaluators);
        match Function::all(self.language).next() {
            _ if self.report.outcome == Outcome::StaticError => Vec::new(),
            Some(first) if let Gives::ValueThenType(_) = first.gives => vec![self.of_both(first)],
            _ if evaluators.len() > 1 => {
                let of_one = |name: &&str| match self.functions.iter().any(|it| it.name == *name) {
                    true => self.of_run(name),
                    false => self.of_run(&format!("Implementation.{name}")),
                };
                evaluators.iter().map(of_one).collect()
            }
            _ => Vec::from_iter(self.runner().map(|name| self.of_run(&name))),
        }
    }

    /// The function that gives a program's value.
    fn runner(&self) -> Option<String> {
        let mut functions = self.functions.iter();
        let runner = functions.find(|it| matches!(it.gives, Gives::Value | Gives::UncheckedValue));
        Some(match runner {
            Some(function) => function.name.into(),
            None => format!(
                "Implementation.{}",
                Function::all(self.language)
                    .find(|it| it.gives == Gives::Value && it.language == self.language)?
                    .name
            ),
        })
    }

    fn of_run(&self, name: &str) -> String {
        let call = format!("{name}({})", self.program);
        match &self.report.value {
            Some(value) => test(&call, value),
            None => format!("testExc({call}, {})", Literal::quote(self.message)),
        }
    }

    /// For a function that gives both a value and a type.
    fn of_both(&self, function: &Function) -> String {
        let owner = if self.functions.is_empty() {
            "Implementation."
        } else {
            ""
        };
        let call = format!("{owner}{}({})", function.name, self.program);
        let result = |ty| of_run(function, ty, self.report.value.as_deref());
        match self.ty.as_deref().and_then(result) {
            Some(expected) => test(&call, &expected),
            None => format!("testExc({call})"),
        }
    }
}

fn test(call: &str, expected: &str) -> String {
    format!("test({call}, {})", Literal::quote(expected))
}
