//! The functions that the courses' tests call on a program.

use crate::file::Stdlib;
use std::sync::LazyLock;
use treadle_syntax::Lang;
pub use treadle_syntax::description::Gives;
use treadle_syntax::description::{ScalaConventions, Several};
use treadle_syntax::scala_tests::ValueShape;

#[derive(Debug)]
pub struct Function {
    /// Under the semantics that the function has.
    pub language: Lang,
    pub name: &'static str,
    pub stdlib: Stdlib,
    pub gives: Gives,
    pub(super) may_check_early: bool,
    several: Option<Several>,
}

pub const TYPE_ERROR: &str = "Type error";
pub const RUNTIME_ERROR: &str = "Runtime error";
const OLD_TYPE_ERROR: &str = "!Error!";
const OLD_OTHER_ERROR: &str = "!Crash!";

/// What the templates' own definitions of these functions mention, besides their local names.
const TEMPLATE_WORDS: &str = "def val try case String List Seq Nil toList map Map empty str PLError \
    Exception cs320 kuplrg Implementation Expr Value Typed Untyped StdLib code typeCheck interp erase \
    show showType showValue TypeEnv";

/// Whether the language's course keeps its programs in Scala tests.
pub fn has_course_tests(language: impl Into<Lang>) -> bool {
    language.into().project.is_some()
}

/// The Scala for it, where `typeCheck` takes one.
pub fn empty_type_environment(language: Lang) -> &'static str {
    if language.has_plain_type_names() {
        "TypeEnv()"
    } else {
        "Map.empty"
    }
}

impl Function {
    pub fn all(language: Lang) -> impl Iterator<Item = &'static Self> + Clone {
        static BY_LANGUAGE: LazyLock<Vec<Vec<Function>>> =
            LazyLock::new(|| Lang::all().map(Function::of_project).collect());
        BY_LANGUAGE[language.index()].iter()
    }

    fn of_project(language: Lang) -> Vec<Self> {
        let described = language.project.iter().flat_map(|it| it.functions);
        described
            .map(|function| Self {
                language: function
                    .alternative
                    .and_then(|it| language.under(it))
                    .unwrap_or(language),
                name: function.name,
                stdlib: if function.loads_library {
                    Stdlib::Always
                } else {
                    Stdlib::Never
                },
                gives: function.gives,
                may_check_early: function.may_check_early,
                several: function.several,
            })
            .collect()
    }

    fn in_course(&self, holds: fn(ScalaConventions) -> bool) -> bool {
        self.language.course.scala.is_some_and(holds)
    }

    /// What it returns for an ill-typed program, if it does not throw.
    pub fn type_error(&self) -> Option<&'static str> {
        match self.gives {
            Gives::Type(text) => Some(text),
            _ => None,
        }
    }

    /// What a call with so many programs gives. Nothing if the course has no such call.
    pub fn result_shape(&self, programs: usize) -> Option<ValueShape> {
        match programs {
            1 => Some(match self.gives {
                Gives::NumberCount => ValueShape::NumberOrBoolean,
                Gives::Names(_) => ValueShape::Set,
                _ => ValueShape::Text,
            }),
            _ => Some(match self.several? {
                Several::List => ValueShape::List(programs),
                Several::Tuple => ValueShape::Tuple(programs),
            }),
        }
    }

    /// Whether the course's parser throws what `testExc` catches. KAIST's throws `ParsingError`.
    pub fn may_expect_syntax_error(&self) -> bool {
        self.in_course(|course| course.may_expect_syntax_error)
    }

    /// Whether a syntax error gives `expected` in one edition of the course, and not in another.
    pub fn may_give_for_syntax_error(&self, expected: &str) -> bool {
        self.gives == Gives::Type(OLD_TYPE_ERROR)
            && [OLD_TYPE_ERROR, OLD_OTHER_ERROR].contains(&expected)
    }

    /// Whether the course's `testExc` may go without a message.
    pub fn has_default_message(&self) -> bool {
        self.in_course(|course| course.has_default_message)
    }

    /// Whether a test file's own definition of it, as Scala tokens, may do more than the template's:
    /// it uses something of the file's own, adds to the program, catches errors, or spells a result
    /// in other words.
    pub fn is_changed_by(&self, definition: &[String]) -> bool {
        let declares = |three: &[String], name: &str| {
            three[1] == name && (three[0] == "val" || matches!(&*three[2], ":" | "=>"))
        };
        let is_known = |name: &str| {
            TEMPLATE_WORDS.split(' ').any(|word| word == name)
                || Self::all(self.language).any(|function| function.name == name)
                || definition.windows(3).any(|three| declares(three, name))
        };
        let is_course_text = |string: &str| {
            let text = string.trim_start_matches('s').trim_matches('"');
            let is_result = text.starts_with("Type: $") && text.contains(", Value: $");
            is_result || ["", TYPE_ERROR, OLD_TYPE_ERROR, OLD_OTHER_ERROR].contains(&text)
        };
        definition.windows(2).any(|pair| match &*pair[1] {
            "+" | "++" => pair[0] != "code" || self.stdlib == Stdlib::Never,
            "catch" => self.type_error().is_none(),
            string if string.ends_with('"') => !is_course_text(string),
            word => word.starts_with(char::is_alphabetic) && !is_known(word),
        })
    }

    /// What `testExc` expects of it.
    pub fn exception(&self) -> &'static str {
        match self.gives {
            Gives::ValueThenType(Some(_)) => "Syntax or type error",
            Gives::ValueThenType(None) => "Syntax, type or runtime error",
            Gives::Type(_) | Gives::NumberCount | Gives::Names(_) => "An exception",
            Gives::Value if self.may_expect_syntax_error() => "Syntax or runtime error",
            Gives::Value | Gives::TypeThenValue if self.language.is_typed() => {
                "Type or runtime error"
            }
            Gives::Value | Gives::TypeThenValue | Gives::UncheckedValue => RUNTIME_ERROR,
        }
    }
}
