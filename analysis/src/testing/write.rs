//! A program and its report as tests of the course's.

use super::functions::TYPE_ERROR;
use super::spelling::result_type;
use crate::file::CheckedFile;
use crate::run::{Outcome, Report};
use treadle_syntax::Language;
use treadle_syntax::host::Literal;

pub fn write_tests(file: &CheckedFile, report: &Report) -> Vec<String> {
    let program = Literal::quote(&file.text);
    let gives = |function: &str, expected: &str| {
        format!("test({function}({program}), {})", Literal::quote(expected))
    };
    let run_by = |function: &str| match &report.value {
        Some(value) => gives(function, value),
        None => format!("testExc({function}({program}), \"\")"),
    };
    let ty = (report.outcome != Outcome::StaticError)
        .then(|| result_type(file))
        .flatten();
    match (file.language(), ty) {
        (Language::Fiber, _) => vec![run_by("run")],
        (Language::Fabric, None) => vec![gives("check", TYPE_ERROR)],
        (Language::Fabric, Some(ty)) => vec![gives("check", &ty), run_by("interp")],
        (Language::Stfae, None) => vec![format!("testExc(eval({program}))")],
        (Language::Stfae, Some(ty)) => vec![gives(
            "eval",
            &format!("{}: {ty}", report.value.as_deref().unwrap_or("ERROR")),
        )],
        (Language::Pcf | Language::LangF, _) => Vec::new(),
    }
}
