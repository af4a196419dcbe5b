//! `driver`.

use super::console::print;
use super::options::languages;
use super::status::{Outcome, Status};
use clap::Args;
use treadle_syntax::Language;

/// It keeps to what Scala 2.11 and Scala 3 share, and has no `var`, loop or `catch`, which the courses ban.
const DRIVER: &str = include_str!("driver.scala");

#[derive(Args)]
pub struct Driver {
    /// The course's language: fabric, fiber or stfae
    #[arg(long, ignore_case = true, value_parser = languages())]
    language: Language,
}

impl Driver {
    pub fn execute(self) -> Outcome {
        let (package, answer) = match self.language {
            Language::Fiber => (
                "cs320",
                r#"stage("runtime-error", Implementation.run(text))(value => value)"#,
            ),
            Language::Stfae => (
                "kuplrg",
                r#"stage("static-error", Implementation.eval(text))(result => result)"#,
            ),
            Language::Fabric => (
                "cs320",
                r#"stage("syntax-error", Typed.Expr(text)) { typed =>
      stage("static-error", Implementation.typeCheck(typed)) { ty =>
        stage("runtime-error", Implementation.interp(Typed.erase(typed))) { value =>
          Untyped.showValue(value) + " : " + Typed.showType(ty)
        }
      }
    }"#,
            ),
            Language::Pcf | Language::LangF => {
                return Err(format!(
                    "the {} course has no Scala project; a driver reads one program a line, and prints `=> ` and its result",
                    self.language.name()
                ));
            }
        };
        print(DRIVER.replace("PACKAGE", package).replace("ANSWER", answer));
        Ok(Status::Success)
    }
}
