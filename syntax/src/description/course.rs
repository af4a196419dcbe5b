//! A course, and the Scala project in which its students implement a language.

use super::Alternative;
use crate::SyntaxKind;

#[non_exhaustive]
pub struct Course {
    /// Its number, such as `CS320`.
    pub name: &'static str,
    pub school: &'static str,
    /// Nothing if its projects are not in Scala.
    pub scala: Option<ScalaConventions>,
    /// Nothing if its handouts' rules are written in the concrete syntax.
    pub rule_notation: Option<&'static super::RuleNotation>,
}

/// What all the Scala projects of a course have in common.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct ScalaConventions {
    pub package: &'static str,
    pub is_scala_3: bool,
    pub interface: Interface,
    /// Whether the given parser throws what `testExc` catches.
    pub may_expect_syntax_error: bool,
    /// Whether `testExc` may go without a message.
    pub has_default_message: bool,
    /// The constructors of a number and a Boolean, and of their types.
    pub number: &'static str,
    pub boolean: &'static str,
    pub number_type: &'static str,
    pub boolean_type: &'static str,
    /// The course's own name for each other constructor that it does not name in the usual way.
    pub constructors: super::Renames,
    /// Whether, where there is a prefix minus, the given parser reads `-3` as the negation of `3`.
    pub minus_always_negates: bool,
    /// The given parser takes these keywords from the start of any name that is used.
    pub greedy_keywords: &'static [SyntaxKind],
}

/// How a project's `typeCheck` and `interp` are called, and their results printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// They take a program alone: `Value.show(interp(e))`. A typed language has the objects `Typed`
    /// and `Untyped`, and runs its programs with their types erased.
    WholePrograms,
    /// They take what the handout's judgement does: `interp(e, Map.empty).str`.
    Judgements,
}

#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Project {
    /// Those that the tests call on a program. Today's edition's come first.
    pub functions: &'static [TestFunction],
    /// Those that `compare` calls with a program's text, in a project that has no `interp` of the usual form. Each runs
    /// another function of the student's.
    pub evaluators: &'static [&'static str],
    /// How the message of each run-time error must start. Empty if the student may choose.
    pub messages: &'static [(RunFault, &'static str)],
    /// A main source that no other project has.
    pub landmark: Option<&'static str>,
    /// Whether a function's type prints in parentheses, as `(Int => Int)`.
    pub encloses_arrows: bool,
    /// The keywords that the given parser lets be names, which Treadle does not.
    pub unreserved: &'static [SyntaxKind],
    /// The words that it reserves, which the handout does not.
    pub reserved: &'static [&'static str],
    /// The operator that the given parser refuses in a `val`'s value, unless it is in brackets.
    pub refused_in_val: Option<SyntaxKind>,
    /// Whether the given parser refuses `1 + if …`, and likewise a definition or a function there.
    pub refuses_open_operands: bool,
    /// Whether it reads `a == b == c` as `a == (b == c)`.
    pub equality_groups_right: bool,
    /// Whether it refuses a `;` after the last variant.
    pub refuses_last_separator: bool,
}

impl Project {
    /// How the message of such an error must start.
    pub fn message_for(self, fault: RunFault) -> Option<&'static str> {
        let pair = self.messages.iter().find(|(known, _)| *known == fault);
        pair.map(|(_, message)| *message)
    }

    pub(crate) const fn testing(functions: &'static [TestFunction]) -> Self {
        Self {
            functions,
            evaluators: &[],
            messages: &[],
            landmark: None,
            encloses_arrows: false,
            unreserved: &[],
            reserved: &[],
            refused_in_val: None,
            refuses_open_operands: false,
            equality_groups_right: false,
            refuses_last_separator: false,
        }
    }
}

/// The run-time errors that a project's tests may tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunFault {
    UnboundName,
    /// An operand that is no number, or a divisor that is zero.
    Operand,
    Callee,
    Condition,
    UnknownFunction,
    /// `get` or `set` on what is no box.
    Box,
    /// It is found before the run starts.
    DuplicateFunction,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TestFunction {
    pub name: &'static str,
    pub gives: Gives,
    pub loads_library: bool,
    /// What holds the results, if it can be given several programs.
    pub several: Option<Several>,
    /// Whether the handout leaves it open if this finds that `1(y)` calls a number, or that `y` is free.
    pub may_check_early: bool,
    /// The semantics that it runs the program under, if not the usual one.
    pub alternative: Option<Alternative>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    /// The type, or this text for an ill-typed program. It runs nothing.
    Type(&'static str),
    /// The value. It throws on any error.
    Value,
    /// The same with no type check.
    UncheckedValue,
    /// `Type: Int, Value: 3`. It throws on any error.
    TypeThenValue,
    /// `3: Number`. It throws on any error, unless there is a word for the value of a failed run.
    ValueThenType(Option<&'static str>),
    /// How many numbers the program has. It takes the parsed program, as the next does.
    NumberCount,
    Names(NameSet),
}

impl Gives {
    /// Whether the function is called as in `countNums(Expr("1"))`, and gives no string.
    pub fn is_about_tree(self) -> bool {
        matches!(self, Self::NumberCount | Self::Names(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameSet {
    /// Those with a use that nothing binds.
    Free,
    /// Those that a definition or a parameter binds.
    Binding,
    /// Those with a use that something binds.
    Bound,
    /// Those that are bound again while they are in scope.
    Shadowed,
}

impl NameSet {
    pub const ALL: [Self; 4] = [Self::Free, Self::Binding, Self::Bound, Self::Shadowed];

    pub fn name(self) -> &'static str {
        match self {
            Self::Free => "free",
            Self::Binding => "binding",
            Self::Bound => "bound",
            Self::Shadowed => "shadowed",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Several {
    List,
    Tuple,
}

impl TestFunction {
    pub(crate) const fn new(name: &'static str, gives: Gives) -> Self {
        Self {
            name,
            gives,
            loads_library: false,
            several: None,
            may_check_early: false,
            alternative: None,
        }
    }

    pub(crate) const fn with_several(self, results: Several) -> Self {
        Self {
            several: Some(results),
            ..self
        }
    }

    pub(crate) const fn under(self, alternative: Alternative) -> Self {
        Self {
            alternative: Some(alternative),
            ..self
        }
    }

    pub(crate) const fn with_library(self) -> Self {
        Self {
            loads_library: true,
            ..self
        }
    }
}
