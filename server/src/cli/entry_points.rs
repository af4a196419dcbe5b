//! How a course project's parser, checker and evaluator are called. `driver` writes these calls as
//! Scala, and `compare` has `Runner.java` make them.

use treadle_analysis::program_gen::has_required_messages;
use treadle_syntax::Lang;
use treadle_syntax::description::{Construct, Evaluation, Interface, TypeSystem};

pub struct EntryPoints {
    pub package: &'static str,
    /// The object whose `apply` parses a program.
    pub parser: &'static str,
    /// The function that a tree goes through on its way to `interp`.
    pub eraser: Option<&'static str>,
    /// The functions from a program's text to its value's, which stand in place of `interp`.
    pub evaluators: &'static [&'static str],
    /// Whether `typeCheck` and `interp` also take an empty map.
    pub takes_environment: bool,
    /// Whether that of `typeCheck` is a `TypeEnv()` instead.
    pub has_type_environment: bool,
    /// Whether `typeCheck` takes an empty solution too, and its result goes through `toScheme`.
    pub takes_solution: bool,
    /// The functions, such as `freeIds`, that take a tree and give a number or a set of names.
    pub tree_functions: Vec<&'static str>,
    /// A function of an object, such as `Value.show`, or a method of the value, such as `.str`.
    pub value_printer: &'static str,
    /// The same for a type. Nothing if there is no checker.
    pub type_printer: Option<&'static str>,
    /// Whether the message of a run-time error is part of the answer.
    pub reports_messages: bool,
}

impl EntryPoints {
    /// Fails if the language has no Scala project.
    pub fn of(language: Lang) -> Result<Self, String> {
        let (Some(scala), Some(project)) = (language.course.scala, language.project) else {
            return Err(lacks(language, "project"));
        };
        let is_typed = language.is_typed();
        let of_trees = project
            .functions
            .iter()
            .filter(|it| it.gives.is_about_tree());
        let plain = Self {
            package: scala.package,
            parser: if language.has(Construct::FirstOrderFunctions) {
                "Program"
            } else {
                "Expr"
            },
            eraser: None,
            evaluators: project.evaluators,
            takes_environment: false,
            has_type_environment: language.has_plain_type_names(),
            takes_solution: language.type_system == TypeSystem::Inferred,
            tree_functions: of_trees.map(|function| function.name).collect(),
            value_printer: "Value.show",
            type_printer: None,
            reports_messages: has_required_messages(language),
        };
        Ok(match scala.interface {
            Interface::WholePrograms if is_typed => Self {
                parser: "Typed.Expr",
                eraser: Some("Typed.erase"),
                value_printer: "Untyped.showValue",
                type_printer: Some("Typed.showType"),
                ..plain
            },
            Interface::WholePrograms => plain,
            Interface::Judgements => Self {
                takes_environment: language.evaluation != Evaluation::WithoutEnvironment,
                // Where every value is a number, the project's `Value` is Scala's `BigInt`.
                value_printer: if language.has(Construct::Functions) {
                    ".str"
                } else {
                    ".toString"
                },
                type_printer: is_typed.then_some(".str"),
                ..plain
            },
        })
    }
}

/// Says that the language has no Scala `things`, though its course may have some for others.
pub fn lacks(language: Lang, things: &str) -> String {
    match language.course.scala {
        Some(_) => format!("{} has no Scala {things} in its course", language.name()),
        None => format!("the {} course has no Scala {things}", language.name()),
    }
}
