//! `treadle driver`: prints Scala that answers `compare`, for a project that is built without sbt.

use super::console::print;
use super::entry_points::EntryPoints;
use super::options::languages;
use super::status::{Outcome, Status};
use clap::Args;
use treadle_analysis::course_tests::empty_type_environment;
use treadle_syntax::Lang;
use treadle_syntax::description::Gives;

/// It keeps to what Scala 2.13 and Scala 3 share.
const DRIVER: &str = include_str!("driver.scala");

#[derive(Args)]
pub struct Driver {
    /// The project's language
    #[arg(long, ignore_case = true, value_parser = languages())]
    language: Lang,
}

impl Driver {
    pub fn execute(self) -> Outcome {
        let entry = EntryPoints::of(self.language).map_err(|lack| {
            format!("{lack}; a driver reads one program a line, and prints `=> ` and its result")
        })?;
        let error = match entry.reports_messages {
            true => r#"error + ": " + thrown.getMessage"#,
            false => "error",
        };
        let driver = DRIVER
            .replace("PACKAGE", entry.package)
            .replace("ERROR", error);
        print(driver.replace("ANSWER", &answer(self.language, &entry)));
        Ok(Status::Success)
    }
}

/// The Scala expression that answers the program `text`.
fn answer(language: Lang, entry: &EntryPoints) -> String {
    // The project's own function does, if its result tells each stage's failure from the others.
    let own = language.project.and_then(|it| it.functions.first());
    let whole = |error: &str, name: &str| {
        format!(r#"stage("{error}", Implementation.{name}(text))(result => result)"#)
    };
    match own {
        Some(own) if !language.is_typed() => return whole("runtime-error", own.name),
        Some(own) if matches!(own.gives, Gives::ValueThenType(Some(_))) => {
            return whole("static-error", own.name);
        }
        _ => {}
    }
    let parser = entry.parser;
    let (types, environment) = match entry.takes_environment {
        true => (
            format!(", {}", empty_type_environment(language)),
            ", Map.empty",
        ),
        false => (String::new(), ""),
    };
    let checked = match entry.takes_solution {
        true => {
            format!("Implementation.toScheme(Implementation.typeCheck(tree{types}, Map.empty))")
        }
        false => format!("Implementation.typeCheck(tree{types})"),
    };
    let runnable = applied(entry.eraser, "tree");
    let (value, ty) = (
        applied(Some(entry.value_printer), "value"),
        applied(entry.type_printer, "ty"),
    );
    format!(
        r#"stage("syntax-error", {parser}(text)) {{ tree =>
      stage("static-error", {checked}) {{ ty =>
        stage("runtime-error", Implementation.interp({runnable}{environment})) {{ value =>
          {value} + " : " + {ty}
        }}
      }}
    }}"#
    )
}

fn applied(function: Option<&str>, argument: &str) -> String {
    match function {
        None => argument.into(),
        Some(method) if method.starts_with('.') => format!("{argument}{method}"),
        Some(function) => format!("{function}({argument})"),
    }
}
