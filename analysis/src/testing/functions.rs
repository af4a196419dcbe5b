//! The functions that the courses' tests call on a program.

use crate::file::Stdlib;
use treadle_syntax::Language::{self, Fabric, Fiber, Stfae};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    /// The type, or this text for an ill-typed program. It runs nothing.
    Type(&'static str),
    /// The value. It throws on any error.
    Value,
    /// The same with no type check.
    UncheckedValue,
    /// `Type: Int, Value: 3`, with an error in words.
    TypeThenValue,
    /// `3: Number`. It throws on an error before the run.
    ValueThenType,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    pub language: Language,
    pub name: &'static str,
    pub stdlib: Stdlib,
    pub gives: Gives,
}

pub const TYPE_ERROR: &str = "Type error";
pub const RUNTIME_ERROR: &str = "Runtime error";

const FUNCTIONS: [Function; 8] = [
    Function::new(Fiber, "run", Gives::Value),
    Function::new(Fabric, "check", Gives::Type(TYPE_ERROR)),
    Function::new(Fabric, "interp", Gives::UncheckedValue),
    Function::new(Fabric, "lib", Gives::TypeThenValue).with_library(),
    // These three are from FABRIC's 2020 edition.
    Function::new(Fabric, "run", Gives::Value),
    Function::new(Fabric, "runWithStdLib", Gives::Value).with_library(),
    Function::new(Fabric, "typeOf", Gives::Type("!Error!")),
    Function::new(Stfae, "eval", Gives::ValueThenType),
];

/// Whether the language's course keeps its programs in Scala tests.
pub fn has_course_tests(language: Language) -> bool {
    Function::all(language).next().is_some()
}

impl Function {
    const fn new(language: Language, name: &'static str, gives: Gives) -> Self {
        Self {
            language,
            name,
            stdlib: Stdlib::Never,
            gives,
        }
    }

    const fn with_library(self) -> Self {
        Self {
            stdlib: Stdlib::Always,
            ..self
        }
    }

    pub fn all(language: Language) -> impl Iterator<Item = &'static Self> + Clone {
        FUNCTIONS
            .iter()
            .filter(move |function| function.language == language)
    }

    /// What it returns for an ill-typed program, if it does not throw.
    pub fn type_error(&self) -> Option<&'static str> {
        match self.gives {
            Gives::Type(text) => Some(text),
            Gives::TypeThenValue => Some(TYPE_ERROR),
            Gives::Value | Gives::UncheckedValue | Gives::ValueThenType => None,
        }
    }

    /// Only in STFAE's course is a syntax error one that `testExc` accepts.
    pub fn may_expect_syntax_error(&self) -> bool {
        self.language == Stfae
    }

    /// What `testExc` expects of it.
    pub fn exception(&self) -> &'static str {
        match (self.language, self.gives) {
            (Stfae, _) => "Syntax or type error",
            (Fiber, _) | (_, Gives::UncheckedValue) => RUNTIME_ERROR,
            (_, Gives::Type(_)) => "An exception",
            _ => "Type or runtime error",
        }
    }
}
