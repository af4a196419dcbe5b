//! Mathematical text that is not yet printed. `x ∈ Domain(Γ)` is the shape `{} ∈ Domain({})` with two
//! parts, a name and an environment, so it can be printed in any notation, or compared part by part.

use super::objects::{Address, Bindings, Env, Generalised, Id, Store};
use crate::base::Name;
use crate::term::{Definition, Kind, Param, Pattern, Piece, Term, Variant, with_values};
use crate::types::Ty;
use dashu_int::IBig;
use std::ops::Range;
use std::rc::Rc;
use std::slice::from_ref;

/// A shape, and a part for each of its `{}`.
macro_rules! phrase {
    ($shape:expr $(, $part:expr)* $(,)?) => {
        $crate::derivation::phrase::Part::Phrase($shape, vec![$($part.into()),*])
    };
}
pub(crate) use phrase;

#[derive(Clone)]
pub enum Part {
    Phrase(&'static str, Vec<Part>),
    /// With the text that separates the members.
    List(&'static str, Vec<Part>),
    Word(&'static str),
    Name(Name),
    Number(usize),
    Integer(IBig),
    /// A number with its noun, such as `2 parameters`.
    Count(usize, &'static str),
    Superscript(usize),
    Named(Rc<Named>),
    /// A type, a term or a value is printed as a name if it is long, except in the forms called whole.
    Type(Ty),
    WholeType(Ty),
    Scheme(Generalised),
    Term(Term),
    /// A term inside a value, where there is less room.
    InnerTerm(Term),
    /// The same outside a closure, and so in the usual notation.
    ShortTerm(Term),
    /// With the letter of its name.
    Code(&'static str, Code),
    WholeCode(Code),
    /// Each case is written out, though a long body is named.
    EachCase(Cases),
    Value(Id),
    WholeValue(Id),
    Env(Env),
    /// What the name of an environment stands for, such as `Γ₁[x : Int]`.
    WholeEnv(Env),
    /// The entries of an environment, with commas between them.
    Entries(Bindings),
    Store(Store),
    Address(Address),
    /// The place in a judgement of what it gives.
    Output,
}

/// A part that is printed as a letter with a subscript, and defined under `where`.
pub struct Named {
    pub letter: &'static str,
    pub only_if_long: bool,
    pub part: Part,
}

impl Part {
    pub fn list<T: Into<Part>>(
        items: impl IntoIterator<Item = T>,
        separator: &'static str,
    ) -> Self {
        Self::List(separator, items.into_iter().map(T::into).collect())
    }

    pub fn whole_types(types: &[Ty]) -> Self {
        Self::list(types.iter().cloned().map(Self::WholeType), ", ")
    }

    pub fn named(self, letter: &'static str) -> Self {
        self.with_name(letter, false)
    }

    pub fn named_if_long(self, letter: &'static str) -> Self {
        self.with_name(letter, true)
    }

    fn with_name(self, letter: &'static str, only_if_long: bool) -> Self {
        Self::Named(Rc::new(Named {
            letter,
            only_if_long,
            part: self,
        }))
    }

    /// The side condition that says what a name stands for, such as `Γ₂ = Γ₁[x : Int]`.
    pub fn equation(&self) -> Self {
        let meaning = match self {
            Self::Named(named) => named.part.clone(),
            Self::Env(env) => Self::WholeEnv(*env),
            other => other.clone(),
        };
        phrase!("{} = {}", self, meaning)
    }
}

macro_rules! parts_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Part {
            fn from(source: $source) -> Self {
                Self::$variant(source)
            }
        }
    )*};
}

parts_from!(&'static str => Word, Name => Name, usize => Number, Ty => Type, Term => Term);
parts_from!(Id => Value, Env => Env, Store => Store, Address => Address);

impl<T: Clone + Into<Part>> From<&T> for Part {
    fn from(source: &T) -> Self {
        source.clone().into()
    }
}

/// A piece of a program, other than an expression, that a judgement is about.
#[derive(Clone)]
pub enum Code {
    Member(Rc<Member>),
    /// The first group of definitions of a `Let`.
    Group(Term),
    /// All the groups of a `let` or of a program.
    Declarations(Term),
    Pattern(Rc<Pattern>),
    Params(Vec<Param>),
    Cases(Cases),
    Variants(Vec<Variant>),
}

impl Code {
    pub fn variant(variant: &Variant) -> Self {
        Self::Variants(vec![variant.clone()])
    }

    pub fn piece(&self) -> Piece<'_> {
        match self {
            Self::Member(member) => {
                Piece::Definitions(from_ref(&member.definition), member.value.as_slice())
            }
            Self::Group(term) => match term.kind() {
                Kind::Let(definitions, _) => Piece::Definitions(definitions, term.parts()),
                _ => Piece::Term(term),
            },
            Self::Declarations(term) => Piece::Declarations(term),
            Self::Pattern(pattern) => Piece::Pattern(pattern),
            Self::Params(params) => Piece::Params(params),
            Self::Cases(cases) => cases.piece(),
            Self::Variants(variants) => Piece::Variants(variants),
        }
    }
}

/// One definition of a recursive group, with its right-hand side if it has one.
pub struct Member {
    pub definition: Definition,
    pub value: Option<Term>,
}

impl Member {
    pub fn all(definitions: &[Definition], parts: &[Term]) -> Vec<Rc<Self>> {
        let member = |(definition, value): (&Definition, &[Term])| {
            Rc::new(Self {
                definition: definition.clone(),
                value: value.first().cloned(),
            })
        };
        with_values(definitions, parts).map(member).collect()
    }
}

/// Some neighbouring cases of a match.
#[derive(Clone)]
pub struct Cases {
    whole: Term,
    positions: Range<usize>,
}

impl Cases {
    pub fn of(whole: &Term) -> Self {
        Self {
            whole: whole.clone(),
            positions: 0..whole.parts().len() - 1,
        }
    }

    pub fn patterns(&self) -> &[Rc<Pattern>] {
        match self.whole.kind() {
            Kind::Match(_, patterns) => &patterns[self.positions.clone()],
            _ => &[],
        }
    }

    pub fn bodies(&self) -> &[Term] {
        &self.whole.parts()[1..][self.positions.clone()]
    }

    pub fn each(&self) -> impl Iterator<Item = Self> {
        self.positions.clone().map(|position| Self {
            whole: self.whole.clone(),
            positions: position..position + 1,
        })
    }

    pub fn piece(&self) -> Piece<'_> {
        Piece::Cases(self.patterns(), self.bodies())
    }
}
