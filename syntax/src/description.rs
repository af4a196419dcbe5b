//! What there is to say about a language, as plain data. `languages` holds one such value for each.
//!
//! Other code asks for a construct or a fact, and never for a particular language. The enums here
//! are matched with no wildcard, so that the compiler finds every place that a new choice concerns.
//! They grow with each family of languages, and are therefore only for Treadle's own crates.

mod constructs;
mod course;
mod lexicon;
mod notation;

pub use constructs::{Construct, Constructs};
pub use course::{
    Course, Gives, Interface, NameSet, Project, RunFault, ScalaConventions, Several, TestFunction,
};
pub(crate) use lexicon::{Advice, Comments, Lexicon, StringUnits};
pub use notation::{
    AbstractSyntax, ArgumentBrackets, Brackets, BuiltinType, LocalDefinitions, Notation,
    Quantifier, RuleNotation,
};

#[non_exhaustive]
pub struct Description {
    /// As the handout writes it.
    pub name: &'static str,
    /// Its name in the protocol and on the command line.
    pub id: &'static str,
    pub extension: &'static str,
    pub course: &'static Course,
    pub constructs: Constructs,
    pub syntax: Syntax,
    pub(crate) lexicon: Lexicon,
    pub phrasing: Phrasing,
    pub notation: Notation,
    pub type_system: TypeSystem,
    pub evaluation: Evaluation,
    pub semantics: Semantics,
    /// The other semantics that its handout or its exams ask for.
    pub alternatives: &'static [Alternative],
    pub derived_forms: DerivedForms,
    pub library: Option<Library>,
    /// The handout's own name for each rule of evaluation that it does not name in the usual way.
    pub rule_names: Renames,
    /// Nothing if the course has no Scala project for the language.
    pub project: Option<Project>,
}

/// Pairs of a usual name and the name that stands in its place.
#[derive(Clone, Copy)]
pub struct Renames(pub(crate) &'static [(&'static str, &'static str)]);

impl Renames {
    pub(crate) const NONE: Self = Self(&[]);

    pub fn of(self, usual: &'static str) -> &'static str {
        let pair = self.0.iter().find(|(name, _)| *name == usual);
        pair.map_or(usual, |(_, own)| own)
    }
}

/// Which grammar reads the language, and which printer writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    ScalaLike,
    /// After Harper's *Practical Foundations for Programming Languages*. A file may hold commands.
    Pfpl,
    /// After Standard ML: declarations, a `;` and an expression.
    MlLike,
}

/// Where the Scala-like languages write the same constructs differently.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Phrasing {
    /// Whether `1 + x => x` parses.
    pub lambda_is_operand: bool,
    /// Whether `1 + val x = 2; x` parses.
    pub val_is_operand: bool,
    /// Whether the `;` after a definition may be left out.
    pub semicolon_is_optional: bool,
    /// Whether `a == b < c` is `a == (b < c)`.
    pub equality_is_looser: bool,
    /// What the handout has between the parameters after a `λ`.
    pub lambda_separator: &'static str,
    /// And around them.
    pub lambda_brackets: Brackets,
    /// Whether `a + b match { … }` matches on the sum.
    pub match_is_loosest: bool,
    /// Whether `a; b` needs no braces. Where the `;` is optional, `a b` is a sequence too.
    pub sequences_are_bare: bool,
    /// Whether a variant is declared as `A(x: T)`, and not as `A(T)`.
    pub fields_have_names: bool,
    /// Whether it is `exit(a)`.
    pub exit_takes_argument: bool,
}

impl Phrasing {
    pub(crate) const USUAL: Self = Self {
        lambda_is_operand: false,
        val_is_operand: true,
        semicolon_is_optional: false,
        equality_is_looser: false,
        lambda_separator: ", ",
        lambda_brackets: Brackets::NONE,
        match_is_loosest: false,
        sequences_are_bare: false,
        fields_have_names: false,
        exit_takes_argument: false,
    };

    /// Whether two expressions side by side are a sequence.
    pub fn joins_neighbours(self) -> bool {
        self.sequences_are_bare && self.semicolon_is_optional
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeSystem {
    Untyped,
    /// A type fits only itself, and no definition has type parameters.
    Simple,
    /// With `Top`, `Bot` and records.
    Subtyping,
    /// Definitions take type parameters, and a written type must be well formed.
    Generic,
    /// Natural numbers, sums and products.
    Algebraic,
    /// Types are passed to functions as values are.
    SystemF,
    /// Subtyping with type parameters, where a choice has the join of its branches' types. It is
    /// unsound, since every data type is covariant.
    Joins,
    /// No type is written. They are found by unification, and a `val` is polymorphic.
    Inferred,
}

/// The form of the handout's evaluation judgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evaluation {
    /// `⊢ e ⇒ n`
    WithoutEnvironment,
    /// `σ ⊢ e ⇒ v`
    WithEnvironment,
    /// `σ, M ⊢ e ⇒ v, M`, of a program whose types, if it has any, are erased.
    WithStore,
    /// `e ↦ e′`
    SmallStep,
    /// `⟨κ || s⟩ → ⟨κ′ || s′⟩`: a machine with a continuation and a stack of values.
    Machine,
    /// The handout has no rules of evaluation.
    Unspecified,
}

/// The details of scope, calls and numbers on which the handouts differ.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Semantics {
    /// Whether a function of several parameters takes them one at a time.
    pub curried: bool,
    /// Whether neighbouring definitions are one recursive group, with no `and`.
    pub neighbours_recurse: bool,
    pub types_may_shadow: bool,
    pub pattern_names_may_repeat: bool,
    pub patterns_take_type_arguments: bool,
    /// Otherwise a pattern's constructor is whatever its name means there.
    pub patterns_find_variants_by_type: bool,
    pub result_may_be_data: bool,
    pub wraps_at_31_bits: bool,
    /// Whether `==` compares any two values, part by part.
    pub equality_is_structural: bool,
    /// Whether a parameter or a variant may repeat another's name with other types. The last counts.
    pub names_may_repeat_with_other_types: bool,
    /// Whether an argument waits until its value is needed, and is then evaluated each time.
    pub passes_by_name: bool,
    /// Whether a parameter can be assigned too, and an assignment gives the assigned value.
    pub every_name_is_variable: bool,
}

impl Semantics {
    pub(crate) const USUAL: Self = Self {
        curried: false,
        neighbours_recurse: false,
        types_may_shadow: false,
        pattern_names_may_repeat: false,
        patterns_take_type_arguments: false,
        patterns_find_variants_by_type: false,
        result_may_be_data: false,
        wraps_at_31_bits: false,
        equality_is_structural: false,
        names_may_repeat_with_other_types: false,
        passes_by_name: false,
        every_name_is_variable: false,
    };
}

/// Another rule for calls, which a handout gives besides its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Alternative {
    /// A function's body sees the names of its caller.
    DynamicScope,
    /// A parameter shares the address of a variable that is passed to it.
    ByReference,
}

impl Alternative {
    pub const ALL: [Self; 2] = [Self::DynamicScope, Self::ByReference];

    /// Its name in the protocol and on the command line.
    pub fn id(self) -> &'static str {
        match self {
            Self::DynamicScope => "dynamic-scope",
            Self::ByReference => "by-reference",
        }
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.id() == id)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::DynamicScope => "dynamic scope",
            Self::ByReference => "call by reference",
        }
    }

    /// The name of what it replaces.
    pub fn usual_name(self) -> &'static str {
        match self {
            Self::DynamicScope => "static scope",
            Self::ByReference => "call by value",
        }
    }
}

/// The forms that the handout defines by other forms, and gives no rules of their own.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct DerivedForms {
    /// Nothing if every operator has its own rule.
    pub operators: Option<DerivedOperators>,
    /// Whether `val x = a; b` is `(x => b)(a)`.
    pub val_is_call: bool,
    /// Whether `a && b` and `a || b` give `!!b`, and so need a Boolean there.
    pub logic_tests_both: bool,
}

/// Both kinds keep only `+ * / % == <`. They differ in what `a <= b` becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivedOperators {
    /// `val x = a; val y = b; x == y || x < y`
    NamingOperands,
    /// `a < b || a == b`
    RepeatingOperands,
}

impl DerivedForms {
    pub(crate) const NONE: Self = Self {
        operators: None,
        val_is_call: false,
        logic_tests_both: false,
    };

    pub fn exist(self) -> bool {
        self.operators.is_some() || self.val_is_call
    }
}

/// The definitions that come before every program: a library, or an initial environment.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Library {
    pub source: &'static str,
    /// Whether a program that uses none of its names goes without it.
    pub is_optional: bool,
}

impl Description {
    pub fn has(&self, construct: Construct) -> bool {
        self.constructs.contains(construct)
    }

    pub fn is_typed(&self) -> bool {
        self.type_system != TypeSystem::Untyped
    }

    /// Whether a parameter is written with its type.
    pub fn writes_types(&self) -> bool {
        self.is_typed() && self.type_system != TypeSystem::Inferred
    }

    /// Whether a program can define a function, be it only at its start.
    pub fn has_calls(&self) -> bool {
        self.has(Construct::Functions) || self.has(Construct::FirstOrderFunctions)
    }

    /// Whether its rules of evaluation are about a form of their own, which has no types.
    pub fn evaluates_erased(&self) -> bool {
        self.evaluation == Evaluation::WithStore && self.is_typed()
    }

    /// Whether a program that is accepted may still give an operation the wrong kind of value.
    pub fn needs_guards(&self) -> bool {
        matches!(self.type_system, TypeSystem::Untyped | TypeSystem::Joins)
    }

    pub fn has_subtyping(&self) -> bool {
        matches!(self.type_system, TypeSystem::Subtyping | TypeSystem::Joins)
    }

    /// Whether a program declares types or type variables, and writes both as plain names.
    pub fn has_plain_type_names(&self) -> bool {
        self.has(Construct::Enums) || self.has(Construct::TypeAbstractions)
    }

    /// Whether an expression may be left before it has a value, other than by an error.
    pub fn has_jumps(&self) -> bool {
        [
            Construct::Continuations,
            Construct::Exceptions,
            Construct::Return,
        ]
        .into_iter()
        .any(|construct| self.has(construct))
    }

    /// An untyped language has words for the kinds of its values only if it can test for them.
    pub fn has_words_for_types(&self) -> bool {
        self.is_typed() || self.has(Construct::KindTests)
    }

    /// The keyword that names a value.
    pub fn value_keyword(&self) -> &'static str {
        if self.semantics.every_name_is_variable {
            "var"
        } else {
            "val"
        }
    }

    pub fn keywords(&self) -> &'static [crate::SyntaxKind] {
        self.lexicon.keywords
    }

    /// What a name may hold besides letters, digits and `_`.
    pub fn name_marks(&self) -> &'static str {
        self.lexicon.name_marks
    }

    /// Whether comments are Treadle's addition, which the course's own parser refuses.
    pub fn course_refuses_comments(&self) -> bool {
        self.lexicon.course_refuses_comments
    }

    pub fn builtin_type(&self, name: &str) -> Option<BuiltinType> {
        let mut types = self.notation.builtin_types.iter();
        types
            .find(|(spelling, _)| *spelling == name)
            .map(|(_, ty)| *ty)
    }

    pub fn library_source(&self) -> Option<&'static str> {
        self.library.map(|library| library.source)
    }

    pub fn library_is_optional(&self) -> bool {
        self.library.is_some_and(|library| library.is_optional)
    }
}
